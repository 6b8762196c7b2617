// One joint bilateral step, as in reference/joint_bilateral.hpp.

inline constexpr int most_bilateral_side = 16;

/// The two parts of a weighted mean of up to `Channels`.
template <int Channels>
struct Sums {
    Floats total;
    Floats values[Channels];

    UPRES_INLINE void add(const float* planes, int count, Floats weight) {
        total = total + weight;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            if (c == 0 || c < count) values[c] = mul_add(weight, load(planes + c * pitch), values[c]);
        }
    }

    UPRES_INLINE void add(const Sums& other, Floats weight) {
        total = mul_add(other.total, weight, total);
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) values[c] = mul_add(other.values[c], weight, values[c]);
    }
};

/// What the noise mode compares each tap's value with.
struct Estimate {
    /// Gives a difference whose square is the exponent. 0 with no estimate: all taps are then alike.
    Floats scale;
    Floats scaled[4];

    /// `valid` is where that plane is in a tap.
    static UPRES_INLINE Estimate of(const GuidedRow& row, const BilateralWeights& weights, int valid, int count,
                                    int x) {
        Estimate estimate{};
        const Mask known = weights.taps % 2 == 1 ? estimate.take_centre(row, valid + x, count)
                                                 : estimate.take_blur(row, weights.taps, valid + x, count, x);
        estimate.scale = select(known, sqrt(0.0F - Floats(falloff_of(weights.sigma_value * headroom))), 0.0F);
        for (int c = 0; c < count; ++c) {
            estimate.scaled[c] = clamp(estimate.scaled[c] * estimate.scale, -largest_float, largest_float);
        }
        return estimate;
    }

    [[nodiscard]] UPRES_INLINE Floats likeness(const float* values, int count) const {
        Floats power = 0.0F;
        for (int c = 0; c < count; ++c) {
            const Floats difference = mul_sub(load(values + c * pitch), scale, scaled[c]);
            power = neg_mul_add(difference, difference, power);
        }
        return rough_exp2(power) + constant(constants::value_floor) * rough_one;
    }

private:
    UPRES_INLINE Mask take_centre(const GuidedRow& row, int at, int count) {
        const float* const centre = row.taps.at[row.taps.count / 2] + at;
        for (int c = 0; c < count; ++c) scaled[c] = load(centre + (c + 1) * pitch);
        return load(centre) > 0.0F;
    }

    UPRES_INLINE Mask take_blur(const GuidedRow& row, int side, int at, int count, int x) {
        const float* const* const inner = row.taps.at + (side / 2 - 1) * (side + 1);
        const float* const corners[4] = {inner[0] + at, inner[1] + at, inner[side] + at, inner[side + 1] + at};
        // Only the ratios matter: the second tap's weight over the first's, on each axis.
        const float falloff = falloff_of(static_cast<float>(constants::estimate_sigma));
        const Floats right = gaussian(neg_mul_add(load(row.fractions + x), 2.0F, 1.0F), falloff);
        const Floats below = gaussian(1 - 2 * row.fraction_y, falloff);
        const Floats shares[4] = {load(corners[0]), load(corners[1]) * right, load(corners[2]) * below,
                                  load(corners[3]) * right * below};
        const Floats total = (shares[0] + shares[1]) + (shares[2] + shares[3]);
        const Floats unit = 1.0F / greater(total, 1e-37F);
        for (int c = 0; c < count; ++c) scaled[c] = weighted_sum(shares, corners, (c + 1) * pitch, 4) * unit;
        return total > 0.0F;
    }
};

/// One row of pixels, or two that lie between the same source rows and so share their taps.
struct BilateralRows {
    struct Row : GuidedRow {
        SignalRow out;
        float closeness_y[most_bilateral_side];  ///< The spatial weight is a product: a number for each row of taps,
    };

    const Row* rows;
    int row_count;
    const float* closeness_x;  ///< and a plane for each column.
    bool floored;              ///< Whether any such product may be under its floor.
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
        filter<GuideChannels, Noise, Side, Channels, 1>(rows);
    }

    /// A `Side` of 0 serves any row, with up to `Channels`. Otherwise the rows have just so many taps and channels, and
    /// no holes, and the steps that would change no bit are left out.
    template <int GuideChannels, bool Noise, int Side, int Channels, int Rows>
    UPRES_NOINLINE void filter(const Row* first) const {
        const BilateralRows own = *this;  // a copy that no store can alias
        const int count = Side > 0 ? Channels : channels;
        for (int x = 0; x < first->count; x += lanes) {
            Sums<Channels> sums[Rows] = {};
            own.sum_taps<GuideChannels, Noise, Side>(first, x, sums);
            UPRES_UNROLL
            for (int r = 0; r < Rows; ++r) {
                const Floats scale = 1.0F / greater(sums[r].total, 1e-37F);
                UPRES_UNROLL
                for (int c = 0; c < Channels; ++c) {
                    if (c < count) first[r].out.put(c, x, sums[r].values[c] * scale);
                }
                if (Side == 0 && first->taps.holes) first[r].out.put_holes(x, sums[r].total);
                first[r].ahead.fetch(x);
            }
        }
    }

    template <int GuideChannels, bool Noise, int Side, int Channels, int Rows>
    UPRES_INLINE void sum_taps(const Row* first, int x, Sums<Channels> (&sums)[Rows]) const {
        constexpr int valid = GuideChannels * pitch;
        constexpr int unrolled = Side > 0 ? Side : 1;
        constexpr float unit = Noise ? 1 / (rough_one * rough_one) : 1 / rough_one;  // keeps the sums in range
        const int side = Side > 0 ? Side : weights.taps;
        const int count = Side > 0 ? Channels : channels;
        const Floats falloff = falloff_of(weights.sigma_range);
        GuideTexel<GuideChannels> guides[Rows];
        Estimate estimates[Rows] = {};
        UPRES_UNROLL
        for (int r = 0; r < Rows; ++r) {
            guides[r] = guides[r].at(first[r].guide + x);
            if (Noise) estimates[r] = Estimate::of(first[r], weights, valid, count, x);
        }

        for (int j = 0; j < side; ++j) {
            const Floats least_close = static_cast<float>(constants::least_spatial_weight) / first->closeness_y[j];
            Sums<Channels> lines[Rows] = {};
            for (int group = 0; group < side; group += unrolled) {
                UPRES_UNROLL
                for (int t = 0; t < unrolled; ++t) {
                    const float* const planes = first->taps.at[j * side + group + t] + x;
                    const auto low_guide = GuideTexel<GuideChannels>::at(planes);
                    Floats close = load(closeness_x + (group + t) * pitch + x);
                    if (Side == 0) close = greater(close, least_close) * load(planes + valid);
                    const Floats least = close * (weights.range_floor * rough_one);
                    UPRES_UNROLL
                    for (int r = 0; r < Rows; ++r) {
                        Floats weight =
                            mul_add(rough_exp2((low_guide - guides[r]).length_squared() * falloff), close, least);
                        if (Noise) weight = weight * estimates[r].likeness(planes + valid + pitch, count);
                        lines[r].add(planes + valid + pitch, count, weight);
                    }
                }
            }
            UPRES_UNROLL
            for (int r = 0; r < Rows; ++r) sums[r].add(lines[r], first[r].closeness_y[j] * unit);
        }
    }
};

template <int Lazy>
class Tile<BilateralPass, Lazy> {
public:
    Tile(const BilateralPass& pass, Arena& arena)
        : pass_(pass),
          rows_(pass, pass.weights.taps, pass.weights.classic, arena),
          outs_{{pass.destination, arena}, {pass.destination, arena}},
          closeness_x_(take_planes(arena, pass.weights.taps)) {}

    void run(Rect rect) {
        const Span pixels{rect.x, rect.width};
        rows_.start(pixels);
        for (int i = 0; i < pass_.weights.taps; ++i) {
            const float* const fractions = rows_.columns().fractions();
            for (int x = 0; x < rect.width; x += lanes) {
                store(closeness_x_[i] + x, closeness(static_cast<float>(i), load(fractions + x)));
            }
        }
        // At a corner, each axis gives at worst this, and two of them must stay over the floor.
        const float farthest = static_cast<float>(pass_.weights.taps) / 2;
        const bool floored = farthest * farthest * falloff_of(pass_.weights.sigma_space) < -32;
        for (int y = rect.y, end = y + rect.height; y < end;) {
            const int count = pairs_rows && y + 1 < end && rows_.shares_taps_with_next(y) ? 2 : 1;
            const BilateralRows::Row first = row_at(y, outs_[0]);
            const BilateralRows::Row rows[2] = {first, count == 2 ? row_at(y + 1, outs_[1]) : first};
            run_with_channels(rows_.guide_channels(), BilateralRows{rows, count, closeness_x_[0], floored,
                                                                    pass_.weights, pass_.source.view.channels});
            for (int r = 0; r < count; ++r) outs_[r].write(pixels, y++);
        }
    }

private:
    BilateralRows::Row row_at(int y, const SignalRow& out) {
        constexpr float taps[most_bilateral_side] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
        BilateralRows::Row row{rows_.move_to(y), out, {}};
        for (int j = 0; j < pass_.weights.taps; j += lanes) {
            store(row.closeness_y + j, spatial(closeness(load(taps + j), row.fraction_y)));
        }
        return row;
    }

    [[nodiscard]] UPRES_INLINE Floats closeness(Floats tap, Floats fraction) const {
        if (pass_.weights.classic) return 1.0F;
        return gaussian(square(tap - rows_.first_offset() - fraction), falloff_of(pass_.weights.sigma_space));
    }

    const BilateralPass& pass_;
    GuidedRows rows_;
    SignalRow outs_[2];
    Planes closeness_x_;
};
