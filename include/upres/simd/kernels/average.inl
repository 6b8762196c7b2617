// Shrinking by area, as in reference/area_mean.hpp: down each column first, and then across. A row's planes are its
// weights, then its channels.
//
// The means are running ones, each moved towards the next value by that value's share. Unlike a sum that is divided at
// the end, that is exact for equal values, so an opaque image stays opaque and an even alpha stays even.

template <int Lazy>
class Tile<AveragePass, Lazy> {
public:
    UPRES_NOINLINE Tile(const AveragePass& pass, Arena& arena)
        : pass_(pass),
          from_(pass.source.view.size()),
          to_(pass.destination.size()),
          channels_(pass.source.view.channels),
          alpha_(alpha_channel(pass)),
          taps_(from_.width % to_.width == 0 ? from_.width / to_.width : from_.width / to_.width + 2),
          row_(take_planes(arena, channels_ + 1, source_stride())),
          down_(take_planes(arena, channels_ + 1, source_stride())),
          across_(take_planes(arena, channels_ + 1)),
          first_taps_(arena.take<std::int32_t>(pitch)),
          first_areas_(take_planes(arena, 1)) {}

    void run(Rect rect) {
        const int first = rect.x * from_.width / to_.width;
        const Span columns{first, ((rect.x + rect.width) * from_.width - 1) / to_.width - first + 1};
        for (int x = 0; x < round_up(rect.width, lanes); ++x) {
            const int start = (rect.x + min_of(x, rect.width - 1)) * from_.width;
            first_taps_[x] = start / to_.width - first;
            first_areas_[0][x] = static_cast<float>(to_.width - start % to_.width);
        }
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            for (int done = 0; done < from_.height;) {
                const int start = y * from_.height + done;
                const int area = min_of(to_.height - start % to_.height, from_.height - done);
                load_weighted(columns, start / to_.height);
                add_row(columns.count, static_cast<float>(area), static_cast<float>(done));
                done += area;
            }
            average_across(rect.width);
            store_row(pass_.destination, {rect.x, rect.width}, y, across_.from(1));
        }
    }

private:
    [[nodiscard]] int source_stride() const {
        return round_up(min_of(tile_width, to_.width) * from_.width / to_.width + taps_ + 4 * widest_lanes,
                        widest_lanes);
    }

    void load_weighted(Span columns, int y) const {
        if (pass_.kind == AveragePass::Kind::signal) {
            load_signal_row(pass_.source, columns, y, row_);
            return;
        }
        load_row(pass_.source.view, columns, y, Reading::clamped_to(pass_.low, pass_.high), row_.from(1));
        if (alpha_ < 4) sanitise(row_.from(1 + alpha_), 1, columns.count, 0, 1);
        const bool by_alpha = alpha_ < 4 && pass_.kind == AveragePass::Kind::straight;
        for (int x = 0; x < columns.count; x += lanes) store(row_[0] + x, by_alpha ? load(row_[1 + alpha_] + x) : 1.0F);
    }

    /// Adds one vector to the means at `to`, which hold `done` of area so far. `read` gives each of its planes.
    template <class Reader>
    UPRES_INLINE void add_to_means(Planes to, const Reader& read, Floats area, Floats done) const {
        const Mask started = done > 0.0F;
        const Floats weight = area * read(0);
        const Floats total = select(started, load(to[0]), 0.0F) + weight;
        const Floats share = weight / max_of(total, 1e-37F);
        store(to[0], total);
        for (int c = 0; c < channels_; ++c) {
            const Floats mean = select(started, load(to[1 + c]), 0.0F);
            store(to[1 + c], lerp(mean, read(1 + c), c == alpha_ ? area / (done + area) : share));
        }
    }

    struct RowReader {
        Planes planes;
        UPRES_INLINE Floats operator()(int plane) const { return load(planes[plane]); }
    };

    struct ColumnReader {
        Planes planes;
        const RowGather& gather;
        UPRES_INLINE Floats operator()(int plane) const { return gather(planes[plane]); }
    };

    UPRES_NOINLINE void add_row(int count, float area, float done) const {
        for (int x = 0; x < count; x += lanes) add_to_means(down_.shifted(x), RowReader{row_.shifted(x)}, area, done);
    }

    UPRES_NOINLINE void average_across(int count) const {
        const bool is_signal = pass_.kind == AveragePass::Kind::signal;
        for (int x = 0; x < count; x += lanes) {
            const RowGather gather(first_taps_ + x);
            Floats done = 0.0F;
            Floats area = load(first_areas_[0] + x);
            for (int i = 0; i < taps_; ++i) {
                add_to_means(across_.shifted(x), ColumnReader{down_.shifted(i), gather}, area, done);
                done = done + area;
                area = min_of(static_cast<float>(from_.width) - done, static_cast<float>(to_.width));
            }
            for (int c = 0; pass_.kind == AveragePass::Kind::straight && c < alpha_ % 4; ++c) {
                const Mask clear = load(across_[1 + alpha_] + x) < constant(constants::least_alpha);
                store(across_[1 + c] + x, select(clear, 0.0F, load(across_[1 + c] + x)));
            }
            for (int c = 1; is_signal && c <= channels_; ++c) {
                const Floats mean = clamp(load(across_[c] + x) * (1 / headroom), -largest_float, largest_float);
                store_ints(across_[c] + x, select_ints(load(across_[0] + x) > 0.0F, bits_of(mean),
                                                       static_cast<std::int32_t>(nan_bits)));
            }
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
    Planes first_areas_;  ///< How much of its first column each texel covers, where a whole one is the destination's
                          ///< width.
};
