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

    template <int GuideChannels>
    UPRES_NOINLINE void run() const {
        const BilateralRow own = *this;  // a copy that no store can alias
        for (int x = 0; x < own.row.count; x += lanes) {
            Floats total = own.weigh_by_guide<GuideChannels>(x);
            if (own.weights.sigma_value > 0) total = own.weigh_by_value(GuideChannels, x);
            put_mean(own.out, own.channels, own.row.taps, GuideChannels + 1, own.tap_weights, total, x);
        }
    }

private:
    template <int GuideChannels>
    [[nodiscard]] UPRES_INLINE Floats weigh_by_guide(int x) const {
        const auto guide = GuideTexel<GuideChannels>::at(row.guide + x);
        const Floats falloff = falloff_of(weights.sigma_range);
        Floats total = 0.0F;
        for (int j = 0, tap = 0; j < weights.taps; ++j) {
            const Floats close_y = closeness_y[j];
            for (int i = 0; i < weights.taps; ++i, ++tap) {
                const float* const planes = row.taps.at[tap] + x;
                Floats close = spatial(load(closeness_x + i * pitch + x) * close_y);
                if (row.taps.holes) close = close * load(planes + GuideChannels * pitch);
                const Floats alike = gaussian((guide.at(planes) - guide).length_squared(), falloff);
                tap_weights[tap] = close * (alike + weights.range_floor);
                total = total + tap_weights[tap];
            }
        }
        return total;
    }

    /// The noise mode.
    [[nodiscard]] UPRES_INLINE Floats weigh_by_value(int valid_plane, int x) const {
        const int values = (valid_plane + 1) * pitch + x;
        Floats estimate[4];
        // With no estimate, every tap is as like it as any other.
        const Mask known = estimate_value(valid_plane * pitch + x, x, estimate);
        const float falloff = falloff_of(weights.sigma_value * headroom);
        const Floats reach = select(known, -100 / falloff, 0.0F);
        Floats total = 0.0F;
        for (int tap = 0; tap < row.taps.count; ++tap) {
            const float* const planes = row.taps.at[tap] + values;
            Floats distance = square(load(planes) - estimate[0]);
            for (int c = 1; c < channels; ++c) {
                const Floats difference = load(planes + c * pitch) - estimate[c];
                distance = mul_add(difference, difference, distance);
            }
            const Floats alike = gaussian(lesser(distance, reach), falloff);
            tap_weights[tap] = tap_weights[tap] * (alike + constant(constants::value_floor));
            total = total + tap_weights[tap];
        }
        return total;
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
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            BilateralRow row{rows_.move_to(y), out_, pass_.weights, pass_.source.view.channels,
                             closeness_x_[0],  {},   tap_weights_};
            constexpr float taps[most_bilateral_side] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
            for (int j = 0; j < pass_.weights.taps; j += lanes) {
                store(row.closeness_y + j, closeness(load(taps + j), row.row.fraction_y));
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
