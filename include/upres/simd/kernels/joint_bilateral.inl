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

struct BilateralRow {
    GuidedRow row;
    SignalRow out;
    BilateralWeights weights;
    int channels;
    const float* closeness_x;                ///< The spatial weight is a product: a plane for each column of taps,
    float closeness_y[most_bilateral_side];  ///< and a number for each row.

    bool floored;  ///< Whether any spatial weight may be under its floor.

    template <int GuideChannels>
    void run() const {
        const bool noise = weights.sigma_value > 0;
        if (!row.taps.holes && !floored && weights.taps == default_side(noise)) {
            if (channels == 1) return noise ? filter<GuideChannels, true, 1>() : filter<GuideChannels, false, 1>();
            if (channels == 2 && !noise) return filter<GuideChannels, false, 2>();
        }
        return noise ? filter<GuideChannels, true, 0>() : filter<GuideChannels, false, 0>();
    }

private:
    static UPRES_INLINE constexpr int default_side(bool noise) { return noise ? 6 : 4; }

    /// What the noise mode compares each tap's value with.
    struct Estimate {
        Floats
            scale;  ///< Gives a difference whose square is the exponent. 0 with no estimate: all taps are then alike.
        Floats scaled[4];

        [[nodiscard]] UPRES_INLINE Floats likeness(const float* values, int count) const {
            Floats power = 0.0F;
            for (int c = 0; c < count; ++c) {
                const Floats difference = mul_sub(load(values + c * pitch), scale, scaled[c]);
                power = neg_mul_add(difference, difference, power);
            }
            return rough_exp2(power) + constant(constants::value_floor);
        }
    };

    /// `Channels` is 0 for any row. Otherwise the row has so many, the default taps and no holes, and the steps that
    /// would change no bit are left out.
    template <int GuideChannels, bool Noise, int Channels>
    UPRES_NOINLINE void filter() const {
        const BilateralRow own = *this;  // a copy that no store can alias
        for (int x = 0; x < own.row.count; x += lanes) {
            own.row.ahead.fetch(x);
            own.filter_vector<GuideChannels, Noise, Channels>(x);
        }
    }

    template <int GuideChannels, bool Noise, int Channels>
    UPRES_INLINE void filter_vector(int x) const {
        constexpr int valid = GuideChannels * pitch;
        constexpr int most_channels = Channels > 0 ? Channels : 4;
        const int count = Channels > 0 ? Channels : channels;
        const int side = Channels > 0 ? default_side(Noise) : weights.taps;
        const auto guide = GuideTexel<GuideChannels>::at(row.guide + x);
        const Floats falloff = falloff_of(weights.sigma_range);
        const Estimate estimate = Noise ? scaled_estimate(valid, x, count) : Estimate{};

        Sums<most_channels> all{};
        for (int j = 0; j < side; ++j) {
            const Floats least_close = static_cast<float>(constants::least_spatial_weight) / closeness_y[j];
            Sums<most_channels> line{};
            constexpr int group = Channels > 0 ? default_side(Noise) : 1;  // taps that are unrolled
            for (int first = 0; first < side; first += group) {
                UPRES_UNROLL
                for (int t = 0; t < group; ++t) {
                    const int i = first + t;
                    const float* const planes = row.taps.at[j * side + i] + x;
                    Floats close = load(closeness_x + i * pitch + x);
                    if (Channels == 0) close = greater(close, least_close) * load(planes + valid);
                    Floats weight = close * (rough_exp2((guide.at(planes) - guide).length_squared() * falloff) +
                                             weights.range_floor);
                    if (Noise) weight = weight * estimate.likeness(planes + valid + pitch, count);
                    line.add(planes + valid + pitch, count, weight);
                }
            }
            all.add(line, closeness_y[j]);
        }
        const Floats scale = 1.0F / greater(all.total, 1e-37F);
        UPRES_UNROLL
        for (int c = 0; c < most_channels; ++c) {
            if (c < count) out.put(c, x, all.values[c] * scale);
        }
        if (Channels == 0 && row.taps.holes) out.put_holes(x, all.total);
    }

    [[nodiscard]] UPRES_INLINE Estimate scaled_estimate(int valid, int x, int count) const {
        Estimate estimate{};
        const Mask known = estimate_value(valid + x, x, count, estimate.scaled);
        estimate.scale = select(known, sqrt(0.0F - Floats(falloff_of(weights.sigma_value * headroom))), 0.0F);
        for (int c = 0; c < count; ++c) {
            estimate.scaled[c] = clamp(estimate.scaled[c] * estimate.scale, -largest_float, largest_float);
        }
        return estimate;
    }

    [[nodiscard]] UPRES_INLINE Mask estimate_value(int valid, int x, int count, Floats (&estimate)[4]) const {
        const int side = weights.taps;
        if (side % 2 == 1) {
            const float* const centre = row.taps.at[row.taps.count / 2] + valid;
            for (int c = 0; c < count; ++c) estimate[c] = load(centre + (c + 1) * pitch);
            return load(centre) > 0.0F;
        }
        const float* const* const inner = row.taps.at + (side / 2 - 1) * (side + 1);
        const float* const corners[4] = {inner[0] + valid, inner[1] + valid, inner[side] + valid,
                                         inner[side + 1] + valid};
        const Floats fraction = load(row.fractions + x);
        Floats shares[4];
        Floats total = 0.0F;
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) {
            const Floats offset_x = i % 2 == 1 ? 1.0F - fraction : fraction;
            const float offset_y = i < 2 ? row.fraction_y : 1 - row.fraction_y;
            shares[i] = gaussian(mul_add(offset_x, offset_x, offset_y * offset_y),
                                 falloff_of(static_cast<float>(constants::estimate_sigma))) *
                        load(corners[i]);
            total = total + shares[i];
        }
        const Floats scale = 1.0F / greater(total, 1e-37F);
        for (int c = 0; c < count; ++c) {
            Floats sum = 0.0F;
            UPRES_UNROLL
            for (int i = 0; i < 4; ++i) sum = mul_add(shares[i], load(corners[i] + (c + 1) * pitch), sum);
            estimate[c] = sum * scale;
        }
        return total > 0.0F;
    }
};

template <int Lazy>
class Tile<BilateralPass, Lazy> {
public:
    Tile(const BilateralPass& pass, Arena& arena)
        : pass_(pass),
          rows_(pass, pass.weights.taps, pass.weights.classic, arena),
          out_(pass.destination, arena),
          closeness_x_(take_planes(arena, pass.weights.taps)) {}

    void run(Rect rect) {
        rows_.start({rect.x, rect.width});
        for (int i = 0; i < pass_.weights.taps; ++i) {
            const float* const fractions = rows_.columns().fractions();
            for (int x = 0; x < rect.width; x += lanes) {
                store(closeness_x_[i] + x, closeness(static_cast<float>(i), load(fractions + x)));
            }
        }
        // At a corner, each axis gives at worst this, and two of them must stay over the floor.
        const float farthest = static_cast<float>(pass_.weights.taps) / 2;
        const bool floored = farthest * farthest * falloff_of(pass_.weights.sigma_space) < -32;
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            BilateralRow row{rows_.move_to(y), out_, pass_.weights, pass_.source.view.channels,
                             closeness_x_[0],  {},   floored};
            constexpr float taps[most_bilateral_side] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
            for (int j = 0; j < pass_.weights.taps; j += lanes) {
                store(row.closeness_y + j, spatial(closeness(load(taps + j), row.row.fraction_y)));
            }
            run_with_channels(rows_.guide_channels(), row);
            out_.write({rect.x, rect.width}, y);
        }
    }

private:
    [[nodiscard]] UPRES_INLINE Floats closeness(Floats tap, Floats fraction) const {
        if (pass_.weights.classic) return 1.0F;
        return gaussian(square(tap - rows_.first_offset() - fraction), falloff_of(pass_.weights.sigma_space));
    }

    const BilateralPass& pass_;
    GuidedRows rows_;
    SignalRow out_;
    Planes closeness_x_;
};
