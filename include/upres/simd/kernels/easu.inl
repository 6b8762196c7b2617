// EASU for one vector of pixels, as in reference/easu.hpp.

/// Luma's first and second differences along one axis. Both are linear in luma, so mobile EASU can blend them where the
/// reference blends luma.
struct Differences {
    Floats first;
    Floats second;

    static UPRES_INLINE Differences of(Floats before, Floats centre, Floats after) {
        return {after - before, (after - centre) - (centre - before)};
    }

    /// Half of the reference's clarity on this axis. |first| + |second| is twice the greater of the two steps from the
    /// centre.
    [[nodiscard]] UPRES_INLINE Floats clarity() const {
        const Floats contrast = max_of(abs(first) + abs(second), constant(2 * constants::easu_least_contrast));
        const Floats share = first / contrast;
        return min_of((share + share) * share, 0.5F);
    }
};

/// The planes that a kernel's shape comes from.
enum EdgePlane { gradient_x_plane, gradient_y_plane, clarity_plane, edge_planes };

UPRES_INLINE void write_edge(const Differences& across, const Differences& down, float* planes) {
    store(planes + gradient_x_plane * pitch, across.first);
    store(planes + gradient_y_plane * pitch, down.first);
    store(planes + clarity_plane * pitch, across.clarity() + down.clarity());
}

UPRES_INLINE Floats slope_of(Floats gradient_x, Floats gradient_y) {
    return mul_add(gradient_x, gradient_x, square(gradient_y));
}

/// Whether mobile EASU uses all twelve taps.
UPRES_INLINE Mask is_clear_edge(Floats gradient_x, Floats gradient_y) {
    return slope_of(gradient_x, gradient_y) >= constant(constants::easu_mobile_least_gradient);
}

/// Column and row in the 4x4 of each tap, in an order that lets each v follow from one before it.
inline constexpr int easu_taps[12][2] = {{1, 1}, {0, 1}, {3, 1}, {1, 0}, {1, 3}, {2, 1},
                                         {2, 0}, {2, 3}, {1, 2}, {2, 2}, {0, 2}, {3, 2}};

/// With v = max(1 - lobe * d^2, 0) / (1 - lobe), a tap's weight is (v^2 - v) * (v^2 - v + k * v), times a factor that
/// the mean cancels. Before the max, v = peak + a x^2 + 2 b xy + c y^2 at the tap's offset (x, y).
struct KernelShape {
    Floats peak;
    Floats a;
    Floats b;
    Floats c;

    /// The arguments have been multiplied by `unit`. The edge's direction appears only as x^2, xy and y^2, so dividing
    /// by the squared slope normalises it without a square root.
    static UPRES_INLINE KernelShape of(Floats gradient_x, Floats gradient_y, Floats clarity, float unit = 1) {
        const Floats yy = square(gradient_y);
        const Floats own_xx = square(gradient_x);
        const Mask steep = own_xx + yy >= static_cast<float>(constants::easu_least_gradient) * unit * unit;
        const Floats xx = select(steep, own_xx, 1e9F);
        const Floats slope = xx + yy;

        const Floats length = square(unit == 1 ? clarity : clarity * (1 / unit));
        const Floats across = mul_add(sqrt(quotient(slope, max_of(xx, yy))) - 1.0F, length, 1.0F);
        const Floats along = square(neg_mul_add(length, 0.5F, 1.0F));
        const Floats less_lobe =
            mul_sub(length, constant(constants::easu_lobe_slope), constant(constants::easu_flat_lobe));
        // One division serves for 1 - lobe and for the slope.
        const Floats fall_by_slope = quotient(less_lobe, mul_add(less_lobe, slope, slope));
        const Floats fall = fall_by_slope * slope;  // -lobe / (1 - lobe)
        const Floats round = along * fall;
        const Floats stretch = mul_sub(across, across, along) * fall_by_slope;
        return {1.0F - fall, mul_add(stretch, xx, round), stretch * (gradient_x * gradient_y),
                mul_add(stretch, yy, round)};
    }
};

/// The shapes of so many pixels are found in a loop of their own, ahead of their taps. Together they would not fit in
/// 16 registers, and the CPU could not work on several pixels' divisions at once.
inline constexpr int shape_batch = 256;

/// A shape, centred on its pixel. Since v is a quadratic, its value at one tap and a few differences give it at all
/// twelve.
struct PlacedKernel {
    Floats first_v;  ///< At the top-left inner tap.
    Floats step_x;   ///< From there to the tap on its right,
    Floats back_x;   ///< and to the one on its left.
    Floats step_y;
    Floats back_y;
    Floats twist;  ///< How much a step in x grows with each row, and one in y with each column.
    Floats k;

    static UPRES_INLINE PlacedKernel of(const KernelShape& shape, Floats fraction_x, Floats fraction_y) {
        const Floats lean_x = mul_add(shape.a, fraction_x, shape.b * fraction_y);
        const Floats lean_y = mul_add(shape.c, fraction_y, shape.b * fraction_x);
        const Floats first_v = mul_add(lean_x, fraction_x, mul_add(lean_y, fraction_y, shape.peak));
        const Floats step_x = neg_mul_add(lean_x, 2.0F, shape.a);
        const Floats step_y = neg_mul_add(lean_y, 2.0F, shape.c);
        return {first_v,
                step_x,
                mul_sub(shape.a, 2.0F, step_x),
                step_y,
                mul_sub(shape.c, 2.0F, step_y),
                shape.b + shape.b,
                mul_sub(shape.peak, 3.0F, 3.0F)};
    }

    /// of(), a quarter of a texel from the first inner tap. It takes fewer products, which are what limits EASU.
    static UPRES_INLINE PlacedKernel at_quarter(const KernelShape& shape) {
        const Floats twist = shape.b + shape.b;
        const Floats step_x = (shape.a - shape.b) * 0.5F;
        const Floats step_y = (shape.c - shape.b) * 0.5F;
        return {mul_add(shape.a + shape.c + twist, 1.0F / 16, shape.peak),
                step_x,
                shape.a + shape.a - step_x,
                step_y,
                shape.c + shape.c - step_y,
                twist,
                mul_sub(shape.peak, 3.0F, 3.0F)};
    }

    /// v at easu_taps[tap], from v at the taps before it. Along a row or a column of four taps, a quadratic changes
    /// from end to end by three times its middle step.
    [[nodiscard]] UPRES_INLINE Floats v_at(int tap, const Floats (&v)[12]) const {
        switch (tap) {
            case 0: return first_v;
            case 1: return v[0] + back_x;
            case 2: return mul_add(step_x, 3.0F, v[1]);
            case 3: return v[0] + back_y;
            case 4: return mul_add(step_y, 3.0F, v[3]);
            case 5: return v[0] + step_x;
            case 6: return v[5] + (back_y - twist);
            case 7: return mul_add(step_y + twist, 3.0F, v[6]);
            case 8: return v[0] + step_y;
            case 9: return v[8] + (step_x + twist);
            case 10: return v[8] + (back_x - twist);
            default: return mul_add(step_x + twist, 3.0F, v[10]);
        }
    }

    /// `tap(column, row)` gives a texel. If `Near`, the pixel is no further than 3/4 from the inner taps on either
    /// axis, and their v cannot be negative.
    template <int Channels, bool Near, class Reader>
    [[nodiscard]] UPRES_INLINE Colour<Channels> mean_of(const Reader& tap) const {
        Floats v[12];
        UPRES_UNROLL
        for (int i = 0; i < 12; ++i) v[i] = v_at(i, v);
        Colour<Channels> mean;
        Floats total;
        UPRES_UNROLL
        for (int i = 0; i < 12; ++i) {
            const Colour<Channels> texel = tap(easu_taps[i][0], easu_taps[i][1]);
            const bool inner = easu_taps[i][0] % 3 != 0 && easu_taps[i][1] % 3 != 0;
            const Floats clamped = Near && inner ? v[i] : max_non_negative(v[i], 0.0F);
            const Floats root = mul_sub(clamped, clamped, clamped);
            const Floats weight = root * mul_add(k, v[i], root);
            total = evaluated_now(i == 0 ? weight : total + weight);
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) {
                mean.channel[c] =
                    i == 0 ? weight * texel.channel[c] : mul_add(weight, texel.channel[c], mean.channel[c]);
            }
        }
        mean.scale(reciprocal(total));
        // A true division leaves alpha exactly 1 where the taps are opaque.
        if (mean.has_alpha) mean.channel[Channels - 1] = mean.alpha() / total;
        return mean;
    }
};

template <int Channels, class Reader>
UPRES_INLINE TapRange<Channels> inner_range(const Reader& tap, ColourEncoding encoding) {
    return TapRange<Channels>::of({tap(1, 1), tap(2, 1), tap(1, 2), tap(2, 2)}, encoding);
}
