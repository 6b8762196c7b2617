// One joint bilateral step, as in reference/joint_bilateral.hpp.

inline constexpr int most_bilateral_side = 16;

/// The total weight and the weighted sums of a mean, for up to `Channels` channels.
template <int Channels>
struct Sums {
    Floats total;
    Floats values[Channels];

    template <class Reader>
    UPRES_INLINE void add(const Reader& read, const float* planes, int count, Floats weight, bool first) {
        total = first ? weight : total + weight;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            if (c == 0 || c < count) values[c] = mul_add(weight, read(planes + c * pitch), values[c]);
        }
    }

    UPRES_INLINE void add(const Sums& other, Floats weight) {
        total = mul_add(other.total, weight, total);
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) values[c] = mul_add(other.values[c], weight, values[c]);
    }
};

/// The spatial weight is a product of a part for each column of taps, and a part for each row.
struct Closeness {
    /// Two planes for each column. The first is an exponent for Exp2::fast_plus(), and the second its floor.
    enum Plane { exponent_plane, floor_plane, planes };

    float weights[most_bilateral_side];          ///< Of each row of taps.
    float least_exponents[most_bilateral_side];  ///< For each row, the column exponent at which the product falls to
                                                 ///< least_spatial_weight.
};

/// One row of pixels.
struct BilateralRow : GuidedRow {
    SignalRow out;  ///< In the noise mode, it holds the estimates until the results replace them.
    Closeness closeness;
};

/// One row of pixels, or two that lie between the same source rows and so share their taps.
struct BilateralRows {
    const BilateralRow* rows;
    int row_count;
    const float* columns;  ///< Closeness::planes for each column of taps.
    const float* known;    ///< Above 0 where a pixel has an estimate. Only a row with holes needs it, and such rows are
                           ///< never paired.
    bool floored;          ///< Whether any spatial weight may be under its floor.
    BilateralWeights weights;
    int channels;

    template <int GuideChannels>
    void run() const {
        const bool noise = weights.sigma_value > 0;
        const auto is_plain = [this](int side, int count) {
            return weights.taps == side && channels == count && !rows->taps.holes && !floored;
        };
        if (!noise && is_plain(4, 1)) return run_plain<GuideChannels, false, 4, 1>();
        if (!noise && is_plain(4, 2)) return run_plain<GuideChannels, false, 4, 2>();
        if (noise && is_plain(6, 1)) return run_plain<GuideChannels, true, 6, 1>();
        for (int r = 0; r < row_count; ++r) {
            if (!noise) {
                filter<GuideChannels, false, 0, 4, 1>(rows + r);
            } else if (is_plain(5, 1)) {
                filter<GuideChannels, true, 5, 1, 1>(rows + r);
            } else {
                filter<GuideChannels, true, 0, 4, 1>(rows + r);
            }
        }
    }

private:
    template <int GuideChannels, bool Noise, int Side, int Channels>
    void run_plain() const {
        if constexpr (pairs_rows) {
            if (row_count == 2) return filter<GuideChannels, Noise, Side, Channels, 2>(rows);
        }
        for (int r = 0; r < row_count; ++r) filter<GuideChannels, Noise, Side, Channels, 1>(rows + r);
    }

    /// With a `Side` of 0 this is the general form, for any window and up to `Channels` channels. Otherwise it is
    /// specialised for exactly that window and those channels, with no holes, and leaves out the steps that would then
    /// change nothing.
    template <int GuideChannels, bool Noise, int Side, int Channels, int Rows>
    UPRES_NOINLINE void filter(const BilateralRow* first) const {
        const BilateralRows own = *this;  // a copy that no store can alias
        const int count = Side > 0 ? Channels : channels;

        for (int x = 0; x < first->count; x += lanes) {
            Sums<Channels> sums[Rows] = {};
            own.sum_taps<GuideChannels, Noise, Side>(first, x, sums);
            UPRES_UNROLL
            for (int r = 0; r < Rows; ++r) {
                const Floats scale = 1.0F / max_of(sums[r].total, 1e-37F);
                UPRES_UNROLL
                for (int c = 0; c < Channels; ++c) {
                    if (c < count) first[r].out.put(c, x, sums[r].values[c] * scale);
                }
                if (Side == 0 && first->taps.holes) first[r].out.put_holes(x, sums[r].total);
                first[r].prefetcher.fetch(x);
            }
        }
    }

    template <int GuideChannels, bool Noise, int Side, int Channels, int Rows>
    UPRES_INLINE void sum_taps(const BilateralRow* first, int x, Sums<Channels> (&sums)[Rows]) const {
        constexpr int valid = GuideChannels * pitch;
        constexpr int unrolled = Side == 6 ? 3 : max_of(Side, 1);
        const int side = Side > 0 ? Side : weights.taps;
        const int count = Side > 0 ? Channels : channels;

        const Floats range_falloff = falloff_of(weights.sigma_range);
        const TapReader<Noise || must_spread> read(first->taps.texels, x);
        GuideTexel<GuideChannels> guides[Rows];
        Estimate estimates[Rows] = {};
        UPRES_UNROLL
        for (int r = 0; r < Rows; ++r) {
            guides[r].read(first[r].guide + x);
            if (!Noise) continue;
            estimates[r].falloff = falloff_of(weights.sigma_value * headroom);
            if (Side == 0 && first->taps.holes)
                estimates[r].falloff = select(load(known + x) > 0.0F, estimates[r].falloff, 0.0F);
            for (int c = 0; c < count; ++c) estimates[r].value[c] = load(first[r].out.planes()[c] + x);
        }

        for (int j = 0; j < side; ++j) {
            const Floats least_exponent = first->closeness.least_exponents[j];
            const Floats least_floor =
                static_cast<float>(constants::least_spatial_weight) / first->closeness.weights[j] * weights.range_floor;
            Sums<Channels> lines[Rows] = {};
            for (int group = 0; group < side; group += unrolled) {
                // Each step is taken for a group of taps before the next, so that the CPU has several to work on.
                Floats by_guide[unrolled][Rows];  // an exponent at first, and then a weight
                [[maybe_unused]] Floats by_value[unrolled][Rows];
                const float* const* const taps = first->taps.at + j * side + group;
                const float* const column = columns + group * Closeness::planes * pitch + x;
                UPRES_UNROLL
                for (int t = 0; t < unrolled; ++t) {
                    const auto low_guide = GuideTexel<GuideChannels>::at(read, taps[t]);
                    Floats exponent = load(column + (t * Closeness::planes + Closeness::exponent_plane) * pitch);
                    if (Side == 0) exponent = max_of(exponent, least_exponent);
                    UPRES_UNROLL
                    for (int r = 0; r < Rows; ++r) {
                        // Scaling the guides in advance would save an operation, but would lose digits of a guide that
                        // is far from 0.
                        const Floats mismatch = (guides[r] - low_guide).length_squared();
                        by_guide[t][r] = evaluated_now(mul_add(mismatch, range_falloff, exponent));
                        if constexpr (Noise)
                            by_value[t][r] = evaluated_now(estimates[r].exponent(read, taps[t] + valid + pitch, count));
                    }
                }
                UPRES_UNROLL
                for (int i = 0; i < unrolled * Rows; ++i) {
                    Floats floor = load(column + (i / Rows * Closeness::planes + Closeness::floor_plane) * pitch);
                    if (Side == 0) floor = max_of(floor, least_floor);
                    Floats& weight = by_guide[i / Rows][i % Rows];
                    weight = evaluated_now(Exp2(weight).fast_plus(floor));
                    if constexpr (Noise) {
                        Floats& likeness = by_value[i / Rows][i % Rows];
                        likeness = evaluated_now(Exp2(likeness).fast_plus(constant(constants::value_floor)));
                    }
                }
                UPRES_UNROLL
                for (int i = 0; i < unrolled * Rows; ++i) {
                    const int t = i / Rows;
                    Floats weight = by_guide[t][i % Rows];
                    if (Side == 0) weight = weight * read(taps[t] + valid);
                    if constexpr (Noise) weight = weight * by_value[t][i % Rows];
                    lines[i % Rows].add(read, taps[t] + valid + pitch, count, weight, Side > 0 && group + t == 0);
                }
            }
            UPRES_UNROLL
            for (int r = 0; r < Rows; ++r) sums[r].add(lines[r], first[r].closeness.weights[j]);
        }
    }
};

template <int Lazy>
class Tile<BilateralPass, Lazy> {
public:
    Tile(const BilateralPass& pass, Arena& arena)
        : pass_(pass),
          falloff_(pass.weights.classic ? 0.0F : falloff_of(pass.weights.sigma_space)),
          rows_(pass, pass.weights.taps, pass.weights.classic, must_spread || is_noisy(), arena),
          outs_{take_planes(arena, pass.destination.view.channels), take_planes(arena, pass.destination.view.channels)},
          columns_(take_planes(arena, Closeness::planes * pass.weights.taps)),
          blur_right_(take_planes(arena, is_noisy() ? 1 : 0)),
          known_(take_planes(arena, is_noisy() ? 1 : 0)) {}

    void run(Rect rect) {
        const Span pixels{rect.x, rect.width};
        rows_.start(pixels);
        weigh_columns();
        // If the farthest tap's weight is over 2^-32 on each axis, no product of two can reach the floor of 1e-20.
        const float farthest = static_cast<float>(pass_.weights.taps) / 2;
        const bool floored = farthest * farthest * falloff_ < -32 * octave;
        for (int y = rect.y, end = y + rect.height; y < end;) {
            const BilateralRow first = row_at(y, {pass_.destination, pixels, y, outs_[0]});
            const int count = pairs_rows && !first.taps.holes && y + 1 < end && rows_.shares_taps_with_next(y) ? 2 : 1;
            const BilateralRow rows[2] = {
                first, count == 2 ? row_at(y + 1, {pass_.destination, pixels, y + 1, outs_[1]}) : first};
            run_with_channels(rows_.guide_channels(), BilateralRows{rows, count, columns_[0], known_[0], floored,
                                                                    pass_.weights, pass_.source.view.channels});
            for (int r = 0; r < count; ++r, ++y) rows[r].out.finish();
        }
    }

private:
    [[nodiscard]] bool is_noisy() const { return pass_.weights.sigma_value > 0; }

    void weigh_columns() {
        for (int x = 0; x < rows_.columns().count(); x += lanes) {
            const Floats fraction = load(rows_.columns().fractions() + x);
            if (is_noisy()) store(blur_right_[0] + x, blur_ratio(fraction));
            for (int i = 0; i < pass_.weights.taps; ++i) {
                const Floats apart = distance_squared(static_cast<float>(i), fraction);
                const Planes column = columns_.from(i * Closeness::planes);
                store(column[Closeness::exponent_plane] + x, mul_add(apart, falloff_, Exp2::fast_bias));
                store(column[Closeness::floor_plane] + x, gaussian(apart, falloff_) * pass_.weights.range_floor);
            }
        }
    }

    BilateralRow row_at(int y, const SignalRow& out) {
        constexpr float taps[most_bilateral_side] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
        constexpr float least = -66.438562F * octave;  // constants::least_spatial_weight
        BilateralRow row{rows_.move_to(y), out, {}};
        for (int j = 0; j < pass_.weights.taps; j += lanes) {
            const Floats apart = distance_squared(load(taps + j), row.fraction_y);
            store(row.closeness.weights + j, spatial(gaussian(apart, falloff_)));
            store(row.closeness.least_exponents + j, (least + Exp2::fast_bias) - max_of(apart * falloff_, least));
        }
        if (is_noisy()) {
            EstimateRow{row, pass_.weights.taps, rows_.guide_channels(), pass_.source.view.channels, blur_right_[0]}
                .run(out.planes(), known_[0]);
        }
        return row;
    }

    [[nodiscard]] UPRES_INLINE Floats distance_squared(Floats tap, Floats fraction) const {
        return square(tap - rows_.first_offset() - fraction);
    }

    const BilateralPass& pass_;
    float falloff_;
    GuidedRows rows_;
    Planes outs_[2];
    Planes columns_;
    Planes blur_right_;
    Planes known_;
};
