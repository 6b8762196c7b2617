// Depth, as in reference/depth.hpp. In both depth-aware filters a texel's planes start with its linear depth.

/// 2^x - 1 for x from 0 to 127, to the last digits of a float even where x is small.
UPRES_INLINE Floats exp2_minus_one(Floats x) {
    constexpr float taylor[] = {1.5403530e-4F, 1.3333558e-3F, 9.6181291e-3F, 5.5504109e-2F, 0.24022651F, 0.69314718F};
    const Ints whole = nearest_ints(x);
    const Floats rest = x - to_floats(whole);
    Floats series = 1.5252734e-5F;
    UPRES_UNROLL
    for (const float term : taylor) series = mul_add(series, rest, term);
    const Floats power = from_bits(shift_left(add(whole, 127), 23));
    return mul_add(series * rest, power, power - 1.0F);
}

/// Turns a row of stored depths into linear depths, or with `inverse` into one over those.
UPRES_NOINLINE inline void linearise(float* row, int count, DepthDecoding decoding, bool inverse = false) {
    const Floats far_away = stored_far(decoding);
    const bool logarithmic = decoding.kind == DepthKind::logarithmic;
    const Floats octaves = logarithmic ? constant(std::log1p(double{decoding.far_plane}) / std::log(2.0)) : 0.0F;
    for (int x = 0; x < count; x += lanes) {
        Floats depth = load_number(row + x, far_away);
        if (decoding.kind == DepthKind::linear) {
            depth = abs(depth);
        } else if (logarithmic) {
            depth = exp2_minus_one(saturate(depth) * octaves);
        } else {
            const Floats nearness = decoding.kind == DepthKind::reversed ? saturate(depth) : 1.0F - saturate(depth);
            const Floats divisor = mul_add(1.0F - nearness, decoding.near_over_far, nearness);
            const Mask finite = divisor * decoding.greatest > decoding.near_plane;
            depth = select(finite, decoding.near_plane / select(finite, divisor, 1.0F), decoding.greatest);
        }
        depth = clamp(depth, constant(constants::least_depth), decoding.greatest);
        store(row + x, inverse ? 1.0F / depth : depth);
    }
}

/// How far apart two depths are, as a share of the nearer. It is capped before the division, which could overflow.
UPRES_INLINE Floats depth_gap(Floats a, Floats b) {
    const Floats nearer = min_of(a, b);
    return min_of(abs(a - b), nearer * constant(constants::greatest_gap)) / nearer;
}

/// One over the depth weight.
UPRES_INLINE Floats depth_penalty(Floats gap, float inverse_sigma) {
    const Floats sigmas = gap * inverse_sigma;
    return mul_add(sigmas, sigmas, 1.0F);
}

/// Streams 4 and 5 are left for the normals.
inline Prefetcher<6> prefetcher_for(const DepthImages& images, Span pixels, int y, Span texels, int base_row) {
    Prefetcher<6> prefetcher;
    prefetcher.aim(0, images.destination.view, pixels, y, pixels.count);
    prefetcher.aim(1, images.depth, pixels, y, pixels.count);
    prefetcher.aim(2, images.source.view, texels, base_row, pixels.count);
    prefetcher.aim(3, images.low_depth, texels, base_row, pixels.count);
    return prefetcher;
}

/// A row of pixels over a ring of source rows.
struct DepthRow {
    const RowRing* texels;
    const std::int32_t* columns;
    const float* fractions;
    float fraction_y;
    int base_row;
    int count;
    int valid_plane;  ///< The source's channels follow it.
    const float* depths;
    Prefetcher<6> prefetcher;

    /// A pixel is `stranded` if all its taps lie on other surfaces. This searches the 4x4 around for a texel on its own
    /// surface, writes that texel's index in the ring to `places`, and returns the stranded pixels that found one.
    UPRES_INLINE Mask rescue(Mask stranded, int x, std::int32_t* places) const {
        const RowGather pick(columns + x);
        const Floats depth = load(depths + x);
        Floats best_gap = constant(constants::rescue_gap);
        Floats best_distance = 0.0F;
        Ints best = 0;
        for (int j = -1; j < 3; ++j) {
            const int row = texels->slot(base_row + j) * texels->row_floats();
            const float offset_y = static_cast<float>(j) - fraction_y;
            for (int i = -1; i < 3; ++i) {
                const float* const planes = texels->floats() + row + i;
                const Floats gap = select(pick.nearby(planes + valid_plane * pitch) > 0.0F,
                                          depth_gap(depth, pick.nearby(planes)), 1.0F);
                const Floats distance = square(static_cast<float>(i) - load(fractions + x)) + offset_y * offset_y;
                const Mask nearer = distance < best_distance - constant(constants::rescue_tie_margin);
                const Mask better = (gap < best_gap) | ((gap == best_gap) & nearer);
                best_gap = select(better, gap, best_gap);
                best_distance = select(better, distance, best_distance);
                best = select_ints(better, row + i, best);
            }
        }
        store_ints(places, add(best, load_ints(columns + x)));
        return stranded & (best_gap < constant(constants::rescue_gap));
    }

    [[nodiscard]] UPRES_INLINE Floats fetch(int plane, const std::int32_t* places) const {
        return gather(texels->floats() + plane * pitch, places);
    }
};
