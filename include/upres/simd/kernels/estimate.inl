// What the noise mode compares each tap's value with, as in reference/joint_bilateral.hpp.

/// The estimate blurs 2x2 taps. Along one axis, this is the second tap's weight divided by the first's.
UPRES_INLINE Floats blur_ratio(Floats fraction) {
    return gaussian(neg_mul_add(fraction, 2.0F, 1.0F), falloff_of(static_cast<float>(constants::estimate_sigma)));
}

/// Finds the estimates of a row, from spread taps: an odd window's centre, or a blur of an even one's middle.
struct EstimateRow {
    const GuidedRow& row;
    int side;
    int valid_plane;
    int channels;
    const float* blur_right;  ///< Each pixel's blur_ratio().

    /// `known` becomes 0 where there is no estimate, and is left alone if no tap is a hole.
    UPRES_NOINLINE void run(Planes values, float* known) const {
        const bool odd = side % 2 == 1;
        const float* const* const inner = row.taps.at + (side - 1) / 2 * (side + 1);
        const float* const corners[4] = {inner[0], inner[1], inner[side], inner[side + 1]};
        const Floats below = odd ? 0.0F : blur_ratio(row.fraction_y);
        const bool holes = row.taps.holes;
        const EstimateRow own = *this;  // a copy that no store can alias
        for (int x = 0, count = row.count; x < count; x += lanes) {
            const TapReader<true> read(own.row.taps.texels, x);
            const Floats right = odd ? 0.0F : load(own.blur_right + x);
            Floats shares[4] = {1.0F, right, below, right * below};
            UPRES_UNROLL
            for (int i = 0; i < 4; ++i)
                shares[i] = evaluated_now(holes ? shares[i] * read(corners[i] + own.valid_plane * pitch) : shares[i]);
            const Floats total = (shares[0] + shares[1]) + (shares[2] + shares[3]);
            const Floats unit = 1.0F / max_of(total, 1e-37F);
            for (int c = 0; c < own.channels; ++c)
                store(values[c] + x, weighted_sum(shares, read, corners, own.valid_plane + 1 + c, 4) * unit);
            if (holes) store(known + x, total);
        }
    }
};

/// The estimates of one vector of pixels, and the exponent of a tap's weight by how near its value is to them.
struct Estimate {
    Floats falloff;  ///< 0 with no estimate: all taps are then alike.
    Floats value[4];

    [[nodiscard]] UPRES_INLINE Floats exponent(const TapReader<true>& read, const float* values, int count) const {
        Floats sum = Exp2::fast_bias;
        for (int c = 0; c < count; ++c) {
            const Floats difference = value[c] - read(values + c * pitch);
            sum = mul_add(difference * falloff, difference, sum);
        }
        return sum;
    }
};
