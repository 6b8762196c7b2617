// One joint bilateral step, as in reference/joint_bilateral.hpp.

inline constexpr int most_bilateral_side = 16;

struct BilateralRow {
    GuidedRow row;
    SignalRow out;
    BilateralWeights weights;
    int channels;
    const float* closeness_x;                ///< The spatial weight is a product: a plane for each column of taps,
    float closeness_y[most_bilateral_side];  ///< and a number for each row.
    Floats* tap_weights;

    bool floored;  ///< Whether any spatial weight may be under its floor.

    template <int GuideChannels>
    void run() const {
        const bool plain = channels == 1 && !row.taps.holes && !floored;
        if (weights.sigma_value > 0)
            return plain ? filter<GuideChannels, true, true>() : filter<GuideChannels, true, false>();
        return plain ? filter<GuideChannels, false, true>() : filter<GuideChannels, false, false>();
    }

private:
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

    /// `Plain` leaves out steps that would change no bit.
    template <int GuideChannels, bool Noise, bool Plain>
    UPRES_NOINLINE void filter() const {
        const BilateralRow own = *this;  // a copy that no store can alias
        for (int x = 0; x < own.row.count; x += lanes) {
            own.row.ahead.fetch(x);
            own.filter_vector<GuideChannels, Noise, Plain>(x);
        }
    }

    template <int GuideChannels, bool Noise, bool Plain>
    UPRES_INLINE void filter_vector(int x) const {
        constexpr int valid = GuideChannels * pitch;
        const auto guide = GuideTexel<GuideChannels>::at(row.guide + x);
        const Floats falloff = falloff_of(weights.sigma_range);
        Estimate estimate{};
        if constexpr (Noise) {
            const Mask known = estimate_value(valid + x, x, estimate.scaled);
            estimate.scale = select(known, sqrt(0.0F - Floats(falloff_of(weights.sigma_value * headroom))), 0.0F);
            for (int c = 0; c < (Plain ? 1 : channels); ++c) {
                estimate.scaled[c] = clamp(estimate.scaled[c] * estimate.scale, -largest_float, largest_float);
            }
        }

        // The first channel is summed on the way; any others wait for the weights.
        Floats total = 0.0F;
        Floats sum = 0.0F;
        for (int j = 0, tap = 0; j < weights.taps; ++j) {
            const Floats least_close =
                Plain ? 0.0F : static_cast<float>(constants::least_spatial_weight) / closeness_y[j];
            Floats row_total = 0.0F;
            Floats row_sum = 0.0F;
            for (int i = 0; i < weights.taps; ++i, ++tap) {
                const float* const planes = row.taps.at[tap] + x;
                Floats close = load(closeness_x + i * pitch + x);
                if (!Plain) close = greater(close, least_close) * load(planes + valid);
                Floats weight =
                    close * (rough_exp2((guide.at(planes) - guide).length_squared() * falloff) + weights.range_floor);
                if constexpr (Noise) weight = weight * estimate.likeness(planes + valid + pitch, Plain ? 1 : channels);
                row_total = row_total + weight;
                row_sum = mul_add(weight, load(planes + valid + pitch), row_sum);
                if (!Plain) tap_weights[tap] = weight * closeness_y[j];
            }
            total = mul_add(row_total, closeness_y[j], total);
            sum = mul_add(row_sum, closeness_y[j], sum);
        }
        out.put(0, x, sum / greater(total, 1e-37F));
        if (!Plain) put_means(out, 1, channels, row.taps, GuideChannels + 1, tap_weights, total, x);
    }

    [[nodiscard]] UPRES_INLINE Mask estimate_value(int valid, int x, Floats (&estimate)[4]) const {
        const int side = weights.taps;
        if (side % 2 == 1) {
            const float* const centre = row.taps.at[row.taps.count / 2] + valid;
            for (int c = 0; c < channels; ++c) estimate[c] = load(centre + (c + 1) * pitch);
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
        for (int c = 0; c < channels; ++c) {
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
          closeness_x_(take_planes(arena, pass.weights.taps)),
          tap_weights_(arena.take<Floats>(pass.weights.taps * pass.weights.taps)) {}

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
                             closeness_x_[0],  {},   tap_weights_,  floored};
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
    Floats* tap_weights_;
};
