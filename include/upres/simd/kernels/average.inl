// Shrinking by area, as in reference/area_mean.hpp: down each column first, and then across. A row's planes are its
// weights, then its channels.
//
// The means are running ones, each blended with the next value by their shares. Unlike a sum that is divided at the
// end, that can be exact for equal values, so an opaque image stays opaque and an even alpha stays even.

/// A vector of weighted means. Alpha is weighted by area alone.
struct RunningMeans {
    Floats weight;
    Floats values[4];

    /// With a vector of texels, which cover `area`.
    UPRES_INLINE void start(Planes from, Floats area, int channels) {
        weight = area * load(from[0]);
        UPRES_UNROLL
        for (int c = 0; c < 4; ++c) values[c] = c < channels ? load(from[1 + c]) : 0.0F;
    }

    /// The means cover `done` of area so far.
    UPRES_INLINE void add(Planes from, Floats area, Floats done, int channels, int alpha) {
        const Floats added = area * load(from[0]);
        const Floats total = max_of(weight + added, 1e-37F);
        const Floats kept = weight / total;
        const Floats share = added / total;
        weight = weight + added;
        UPRES_UNROLL
        for (int c = 0; c < 4; ++c) {
            if (c == channels) break;
            const Floats value = load(from[1 + c]);
            const Floats blend = c % 2 == 1 && c == alpha ? mul_add(values[c], done, value * area) / (done + area)
                                                          : mul_add(values[c], kept, value * share);
            values[c] = select(value == values[c], value, blend);
        }
    }

    UPRES_INLINE void write(Planes to, int channels) const {
        store(to[0], weight);
        UPRES_UNROLL
        for (int c = 0; c < 4; ++c) {
            if (c < channels) store(to[1 + c], values[c]);
        }
    }
};

template <int Lazy>
class Tile<AveragePass, Lazy> {
public:
    UPRES_NOINLINE Tile(const AveragePass& pass, Arena& arena)
        : pass_(pass),
          from_(pass.source.view.size()),
          to_(pass.size),
          channels_(pass.source.view.channels),
          alpha_(alpha_channel(pass)),
          taps_((from_.width + to_.width - common_divisor(from_.width, to_.width) - 1) / to_.width + 1),
          row_(take_planes(arena, channels_ + 1, source_stride())),
          down_(take_planes(arena, channels_ + 1, source_stride())),
          across_(take_planes(arena, channels_ + 1)),
          first_taps_(arena.take<std::int32_t>(pitch)),
          first_areas_(take_planes(arena, 1)) {}

    void run(Rect rect) {
        const int first = rect.x * from_.width / to_.width;
        // One more, since the last texel may take a tap with no area.
        const Span columns{first, ((rect.x + rect.width) * from_.width - 1) / to_.width - first + 2};
        for (int x = 0; x < round_up(rect.width, lanes); ++x) {
            const int start = (rect.x + min_of(x, rect.width - 1)) * from_.width;
            first_taps_[x] = start / to_.width - first;
            first_areas_[0][x] = static_cast<float>(to_.width - start % to_.width);
        }
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            average_down(columns, y);
            average_across(rect.width);
            store_row(pass_.destination, {rect.x - pass_.held.x, rect.width}, y - pass_.held.y, across_.from(1));
        }
    }

private:
    [[nodiscard]] int source_stride() const {
        return round_up(min_of(tile_width, to_.width) * from_.width / to_.width + taps_ + 4 * widest_lanes,
                        widest_lanes);
    }

    /// Into `row_`, unless it is there: most rows lie under two texels.
    void load_weighted(Span columns, int y) {
        if (y == loaded_) return;
        loaded_ = y;
        if (pass_.kind == AveragePass::Kind::signal) {
            load_signal_row(pass_.source, columns, y, row_);
            return;
        }
        load_row(pass_.source.view, columns, y, Reading::clamped_to(pass_.low, pass_.high), row_.from(1));
        if (alpha_ < 4) sanitise(row_.from(1 + alpha_), 1, columns.count, 0, 1);
        const bool by_alpha = alpha_ < 4 && pass_.kind == AveragePass::Kind::straight;
        for (int x = 0; x < columns.count; x += lanes) store(row_[0] + x, by_alpha ? load(row_[1 + alpha_] + x) : 1.0F);
    }

    /// Gathers one column for each texel of a vector.
    UPRES_INLINE Planes column(const RowGather& gather, int tap, float (&staged)[5 * lanes]) const {
        for (int p = 0; p <= channels_; ++p) store(staged + p * lanes, gather(down_[p] + tap));
        return {staged, lanes};
    }

    UPRES_NOINLINE void average_down(Span columns, int y) {
        const int start = y * from_.height;
        int row = start / to_.height;
        load_weighted(columns, row);
        const Planes down = row_;
        row_ = down_;
        down_ = down;
        loaded_ = no_row;
        int done = to_.height - start % to_.height;
        for (auto first_area = static_cast<float>(done); done < from_.height; done += to_.height, first_area = 1) {
            load_weighted(columns, ++row);
            Prefetcher<1> prefetcher;
            prefetcher.aim(0, pass_.source.view, columns, row, columns.count);
            const Planes next = row_;
            const auto area = static_cast<float>(min_of(to_.height, from_.height - done));
            for (int x = 0, channels = channels_, alpha = alpha_; x < columns.count; x += lanes) {
                prefetcher.fetch(x);
                RunningMeans means;
                means.start(down.shifted(x), first_area, channels);
                means.add(next.shifted(x), area, static_cast<float>(done), channels, alpha);
                means.write(down.shifted(x), channels);
            }
        }
    }

    UPRES_NOINLINE void average_across(int count) const {
        const Tile own = *this;  // a copy that no store can alias
        const AveragePass::Kind kind = pass_.kind;
        float staged[5 * lanes] = {};
        for (int x = 0; x < count; x += lanes) {
            const RowGather gather(own.first_taps_ + x);
            Floats done = load(own.first_areas_[0] + x);
            RunningMeans means;
            means.start(own.column(gather, 0, staged), done, own.channels_);
            for (int i = 1; i < own.taps_; ++i) {
                const Floats area =
                    min_of(static_cast<float>(own.from_.width) - done, static_cast<float>(own.to_.width));
                means.add(own.column(gather, i, staged), area, done, own.channels_, own.alpha_);
                done = done + area;
            }
            const Mask clear = (own.alpha_ == 1 ? means.values[1] : means.values[3]) < constant(constants::least_alpha);
            UPRES_UNROLL
            for (int c = 0; c < 4; ++c) {
                Floats& mean = means.values[c];
                if (kind == AveragePass::Kind::signal) {
                    const Ints bits = bits_of(clamp(mean * (1 / headroom), -largest_float, largest_float));
                    mean = from_bits(select_ints(means.weight > 0.0F, bits, static_cast<std::int32_t>(nan_bits)));
                } else if (kind == AveragePass::Kind::straight && own.alpha_ < 4 && c != own.alpha_) {
                    mean = select(clear, 0.0F, mean);
                }
            }
            means.write(own.across_.shifted(x), own.channels_);
        }
    }

    const AveragePass& pass_;
    Size from_;
    Size to_;
    int channels_;
    int alpha_;
    int taps_;  ///< The most columns that a texel covers.
    Planes row_;
    Planes down_;
    Planes across_;
    std::int32_t* first_taps_;
    Planes first_areas_;  ///< How much of its first column each texel covers, where a whole one is `to_.width`.
    int loaded_ = no_row;
};
