// One step of side-window upsampling (after Yin, Gong and Qiu, 2019). Eight windows of the 3x3 texels each estimate
// the value and the guide, and the one that estimates the guide best gives the value.
#ifndef UPRES_SIDE_WINDOW_INC
#define UPRES_SIDE_WINDOW_INC
#include "guided_taps.inc"

// Windows are numbered like taps: window i lies towards tap i, and is a corner of 2x2 or a side of 2x3. There is no
// window 4. Both numbers are constants once the loops are unrolled, so the test costs nothing.
bool upres_has_tap(int window, int tap) {
    upres_int2 along = upres_step_of(window) * upres_step_of(tap);
    return window != 4 && along.x >= 0 && along.y >= 0;
}

bool upres_counts(UpresTap tap, int window, int i) { return upres_has_tap(window, i) && tap.value.presence > 0.0; }

#define UPRES_EMPTY_WINDOW 1e30  // the miss of a window that holds only holes

#if UPRES_KERNEL == 3
void upres_order(inout upres_float4 a, inout upres_float4 b) {
    upres_float4 smaller = min(a, b);
    b = max(a, b);
    a = smaller;
}

// The median of each channel of a window's values, or of its mismatches.
UpresValue upres_median(UpresTap taps[9], int window, bool of_mismatch) {
    // The taps are shifted in one by one. Holes come in as the largest float, so that they sort last.
    upres_float4 v[6];
    UPRES_UNROLL for (int k = 0; k < 6; ++k) v[k] = upres_splat(0.0);
    float present = 0.0;
    UPRES_UNROLL for (int i = 0; i < 9; ++i) {
        if (!upres_has_tap(window, i)) continue;
        v[5] = v[4], v[4] = v[3], v[3] = v[2], v[2] = v[1], v[1] = v[0];
        v[0] = of_mismatch ? taps[i].mismatch : taps[i].value.channels;
        if (taps[i].value.presence == 0.0) v[0] = upres_splat(UPRES_LARGEST_FLOAT);
        present += taps[i].value.presence;
    }

    // A sorting network for the four taps of a corner, and one that merges in the other two of a side.
    upres_order(v[0], v[1]), upres_order(v[2], v[3]), upres_order(v[0], v[2]), upres_order(v[1], v[3]);
    upres_order(v[1], v[2]);
    if ((window & 1) != 0) {
        upres_order(v[4], v[5]), upres_order(v[0], v[4]), upres_order(v[2], v[4]), upres_order(v[1], v[5]);
        upres_order(v[3], v[5]), upres_order(v[1], v[2]), upres_order(v[3], v[4]);
    } else {
        v[3] = v[2];
    }
    upres_float4 lower = present > 4.0 ? v[2] : (present > 2.0 ? v[1] : v[0]);
    upres_float4 upper = present > 5.0 ? v[3] : (present > 3.0 ? v[2] : (present > 1.0 ? v[1] : v[0]));
    UpresValue median = upres_known(0.5 * lower + 0.5 * upper);
    median.channels = upres_first_channels(median.channels, of_mismatch ? UPRES_GUIDE_CHANNELS : UPRES_CHANNELS);
    if (present == 0.0) median = upres_hole();
    return median;
}
#else
#if UPRES_KERNEL == 0
// The low guide's sample variance over the `count` taps that are no holes, summed over channels.
float upres_window_variance(UpresTap taps[9], int window, float count) {
    upres_float4 sum = upres_splat(0.0);
    UPRES_UNROLL for (int i = 0; i < 9; ++i) sum += upres_has_tap(window, i) ? taps[i].mismatch : upres_splat(0.0);
    float squares = 0.0;
    UPRES_UNROLL for (int j = 0; j < 9; ++j) {
        upres_float4 apart = taps[j].mismatch - sum / max(count, 1.0);
        if (upres_counts(taps[j], window, j)) squares += dot(apart, apart);
    }
    return squares / max(count - 1.0, 1.0);
}
#endif

struct UpresWindow {
    UPRES_HIGHP float count;  // of its taps that are no holes
    UPRES_HIGHP float weights[9];
};

// Gives each tap its weight in a window, and returns the square of how far that mean misses the guide.
float upres_weigh(UpresTap taps[9], upres_float2 offset, int window, float count, out float weights[9]) {
#if UPRES_KERNEL == 0
    float inverse_spread = 1.0 / (upres_window_variance(taps, window, count) + UPRES_WINDOW_LEAST_VARIANCE);
#endif
    upres_float4 sum = upres_splat(0.0);
    float total = 0.0;
    UPRES_UNROLL for (int i = 0; i < 9; ++i) {
        upres_float2 apart = upres_float2(upres_step_of(i)) - offset;
#if UPRES_KERNEL == 0
        // 1 / ((distance^2 + spread) (miss + spread)), times spread^2 to keep it in the range of a float.
        float miss = dot(taps[i].mismatch, taps[i].mismatch);
        float by_distance = apart.x * apart.x * inverse_spread + (apart.y * apart.y * inverse_spread + 1.0);
        float weight = 1.0 / (by_distance * (miss * inverse_spread + 1.0));
#elif UPRES_KERNEL == 1
        float weight = 1.0;
#else
        float weight = upres_gaussian(dot(apart, apart), UPRES_WINDOW_SIGMA);
#endif
        weights[i] = upres_counts(taps[i], window, i) ? weight : 0.0;
        sum += taps[i].mismatch * weights[i];
        total += weights[i];
    }
    float scale = 1.0 / max(total, 1e-37);
    UPRES_UNROLL for (int j = 0; j < 9; ++j) weights[j] *= scale;
    return total > 0.0 ? dot(sum * scale, sum * scale) : UPRES_EMPTY_WINDOW;
}
#endif

// The window that misses least wins. Near ties share, or rounding would pick where the guide is flat.
void upres_share_out(float misses[9], out float shares[9]) {
    float least = UPRES_EMPTY_WINDOW;
    UPRES_UNROLL for (int w = 0; w < 9; ++w) least = min(least, misses[w]);
    float margin = UPRES_WINDOW_TIE_MARGIN + UPRES_WINDOW_TIE_SHARE * least;
    UPRES_UNROLL for (int i = 0; i < 9; ++i) shares[i] = upres_saturate(1.0 - (misses[i] - least) / margin);
}

#if UPRES_KERNEL == 0 && !UPRES_CLASSIC
// Whether a tap is one of the 2x2 around the pixel.
bool upres_is_inner(upres_float2 offset, int tap) {
    upres_int2 by = upres_step_of(tap);
    return (offset.x < 0.0 ? by.x <= 0 : by.x >= 0) && (offset.y < 0.0 ? by.y <= 0 : by.y >= 0);
}

// 1 where the 2x2 taps all match the pixel's guide, and near 0 where any does not.
float upres_flatness(UpresTap taps[9], upres_float2 offset) {
    float miss = 0.0;
    UPRES_UNROLL for (int i = 0; i < 9; ++i) {
        miss = max(miss, upres_is_inner(offset, i) ? dot(taps[i].mismatch, taps[i].mismatch) : 0.0);
    }
    return 1.0 / (1.0 + upres_square(miss / UPRES_WINDOW_FLAT_MISMATCH));
}

// Under a flat guide the windows would turn a ramp into terraces, so there the result moves to the bilinear mean.
UpresValue upres_without_terraces(UpresValue value, UpresTap taps[9], upres_float2 offset, float flatness) {
    float tents[9];
    float present = 0.0;
    UPRES_UNROLL for (int k = 0; k < 9; ++k) {
        upres_float2 tent = 1.0 - abs(upres_float2(upres_step_of(k)) - offset);
        tents[k] = upres_is_inner(offset, k) ? tent.x * tent.y : 0.0;
        present += tents[k] * taps[k].value.presence;
    }
    UpresMean mean = upres_empty_mean();
    UPRES_UNROLL for (int i = 0; i < 9; ++i) {
        upres_add(mean, taps[i].value, upres_is_inner(offset, i) ? upres_tent_among(tents[i], present) : 0.0);
    }
    UpresValue bilinear = upres_value_of(mean);
    flatness *= bilinear.presence;
    value.channels = value.channels * (1.0 - flatness) + bilinear.channels * flatness;
    return value;
}
#endif

// `guide` is upres_to_guide() of the pixel's own. Only the classic form heeds `may_sample`: pass false where the
// sampler would reach past the edge of a viewport.
UpresValue upres_side_window(upres_float4 guide, UpresPosition position, bool may_sample) {
    UpresTap taps[9];
#if UPRES_CLASSIC
    upres_float2 offset = upres_float2(0.0, 0.0);
    upres_sampled_taps(guide, position, may_sample, taps);
#else
    upres_float2 offset = position.fraction + upres_float2(position.texel - position.nearest);  // from the middle tap
    UPRES_UNROLL for (int i = 0; i < 9; ++i) taps[i] = upres_texel_tap(guide, position.nearest + upres_step_of(i));
#endif
#if UPRES_KERNEL == 0 && !UPRES_CLASSIC
    float flatness = upres_flatness(taps, offset);
#endif
    UPRES_UNROLL for (int h = 0; h < 9; ++h) taps[h].mismatch *= taps[h].value.presence;  // a hole adds nothing to sums

    float misses[9];
    float shares[9];
    UpresMean mean = upres_empty_mean();
#if UPRES_KERNEL == 3
    UPRES_UNROLL for (int w = 0; w < 9; ++w) {
        UpresValue mismatch = upres_median(taps, w, true);
        misses[w] = mismatch.presence > 0.0 ? dot(mismatch.channels, mismatch.channels) : UPRES_EMPTY_WINDOW;
    }
    upres_share_out(misses, shares);
    UPRES_UNROLL for (int m = 0; m < 9; ++m) upres_add(mean, upres_median(taps, m, false), shares[m]);
#else
    // Each window's estimate is a weighted mean of the taps, so the result is one too, and values are blended once.
    UpresWindow windows[9];
    UPRES_UNROLL for (int c = 0; c < 9; ++c) {
        windows[c].count = 0.0;
        UPRES_UNROLL for (int n = 0; n < 9; ++n) windows[c].count += float(upres_counts(taps[n], c, n));
    }
    UPRES_UNROLL for (int w = 0; w < 9; ++w) {
        misses[w] = upres_weigh(taps, offset, w, windows[w].count, windows[w].weights);
    }
    upres_share_out(misses, shares);
    float weights[9];
    UPRES_UNROLL for (int j = 0; j < 9; ++j) {
        weights[j] = 0.0;
        UPRES_UNROLL for (int k = 0; k < 9; ++k) weights[j] += shares[k] * windows[k].weights[j];
    }
    UPRES_UNROLL for (int t = 0; t < 9; ++t) {
#if !UPRES_CLASSIC
        // Values are fetched here, even if they were before to find holes: holding them would take too many registers.
        // Adding a 0 that a compiler cannot foresee keeps it from merging the two fetches.
        taps[t] = upres_texel_tap(guide, position.nearest + upres_step_of(t) + int(weights[4] > 9.0));
#endif
        upres_add(mean, taps[t].value, weights[t]);
    }
#endif
#if UPRES_KERNEL == 0 && !UPRES_CLASSIC
    return upres_without_terraces(upres_value_of(mean), taps, offset, flatness);
#else
    return upres_value_of(mean);
#endif
}

#endif
