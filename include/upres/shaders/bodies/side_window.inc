// One step of side-window upsampling (after Yin, Gong and Qiu, 2019).
#ifndef UPRES_SIDE_WINDOW_INC
#define UPRES_SIDE_WINDOW_INC
#include "guided_taps.inc"

// The first `count` of these are a window's taps, holes included.
struct UpresWindow {
    UpresTap taps[6];
    float distances_squared[6];
};

// Of each channel. Holes come in as the largest float, so that they sort last.
upres_float4 upres_median_of(upres_float4 sorted[6], int count, int present) {
    UPRES_UNROLL for (int i = 1; i < count; ++i) {
        UPRES_UNROLL for (int j = 0; j < i; ++j) {
            upres_float4 smaller = min(sorted[j], sorted[i]);
            sorted[i] = max(sorted[j], sorted[i]);
            sorted[j] = smaller;
        }
    }
    upres_float4 median = upres_splat(0.0);
    UPRES_UNROLL for (int k = 0; k < count; ++k) {
        median += sorted[k] * (0.5 * float(k == ((present - 1) >> 1)) + 0.5 * float(k == (present >> 1)));
    }
    return median;
}

UpresTap upres_window_median(UpresWindow window, int count) {
    upres_float4 values[6];
    upres_float4 mismatches[6];
    int present = 0;
    UPRES_UNROLL for (int i = 0; i < 6; ++i) {
        bool known = i < count && window.taps[i].value.presence > 0.0;
        values[i] = known ? window.taps[i].value.channels : upres_splat(UPRES_LARGEST_FLOAT);
        mismatches[i] = known ? window.taps[i].mismatch : upres_splat(UPRES_LARGEST_FLOAT);
        present += int(known);
    }
    UpresTap median;
    median.value = upres_known(upres_first_channels(upres_median_of(values, count, present), UPRES_CHANNELS));
    median.mismatch = upres_first_channels(upres_median_of(mismatches, count, present), UPRES_GUIDE_CHANNELS);
    if (present == 0) {
        median.value = upres_hole();
        median.mismatch = upres_splat(0.0);
    }
    return median;
}

// The low guide's sample variance, summed over channels.
float upres_window_variance(UpresWindow window, int count) {
    float sum = 0.0;
    float pairs = 0.0;
    UPRES_UNROLL for (int i = 1; i < count; ++i) {
        UPRES_UNROLL for (int j = 0; j < i; ++j) {
            upres_float4 apart = window.taps[i].mismatch - window.taps[j].mismatch;
            float both = window.taps[i].value.presence * window.taps[j].value.presence;
            sum += dot(apart, apart) * both;
            pairs += both;
        }
    }
    return sum / max(2.0 * pairs, 1.0);
}

// A window's estimate of the value and, by the same weights, of the guide.
UpresTap upres_estimate_window(UpresWindow window, int count) {
#if UPRES_KERNEL == 3
    return upres_window_median(window, count);
#else
#if UPRES_KERNEL == 0
    float spread = upres_window_variance(window, count) + UPRES_WINDOW_LEAST_VARIANCE;
#endif
    UpresTapMean mean = upres_empty_tap_mean();
    UPRES_UNROLL for (int i = 0; i < count; ++i) {
#if UPRES_KERNEL == 0
        // Times spread^2, which the mean cancels, so that it stays in the range of a float.
        float miss = dot(window.taps[i].mismatch, window.taps[i].mismatch);
        float weight = 1.0 / ((window.distances_squared[i] / spread + 1.0) * (miss / spread + 1.0));
#elif UPRES_KERNEL == 1
        float weight = 1.0;
#else
        float weight = upres_gaussian(window.distances_squared[i], UPRES_WINDOW_SIGMA);
#endif
        upres_add_tap(mean, window.taps[i], weight);
    }
    return upres_tap_of(mean);
#endif
}

// The estimate of the window that starts at tap `first` of the 3x3.
UpresTap upres_window_at(UpresTap taps[9], float distances_squared[9], int first, uint width, uint height) {
    UpresWindow window;
    UPRES_UNROLL for (uint i = 0u; i < 6u; ++i) {
        int tap = first + int(i % width + 3u * min(i / width, height - 1u));
        window.taps[i] = taps[tap];
        window.distances_squared[i] = distances_squared[tap];
    }
    return upres_estimate_window(window, int(width * height));
}

// The window whose estimate is nearest the guide wins. Near ties share, or rounding would pick where the guide is flat.
UpresValue upres_best_window(UpresTap windows[8]) {
    float misses[8];
    float least = UPRES_LARGEST_FLOAT;
    UPRES_UNROLL for (int w = 0; w < 8; ++w) {
        misses[w] = dot(windows[w].mismatch, windows[w].mismatch);
        if (windows[w].value.presence > 0.0) least = min(least, misses[w]);
    }
    float margin = UPRES_WINDOW_TIE_MARGIN + UPRES_WINDOW_TIE_SHARE * least;
    UpresMean mean = upres_empty_mean();
    UPRES_UNROLL for (int i = 0; i < 8; ++i) {
        upres_add(mean, windows[i].value, upres_saturate(1.0 - (misses[i] - least) / margin));
    }
    return upres_value_of(mean);
}

// `guide` is upres_to_guide() of the pixel's own. Only the classic form heeds `may_sample`: pass false where the
// sampler would reach past the edge of a viewport.
UpresValue upres_side_window(upres_float4 guide, UpresPosition position, bool may_sample) {
    UpresTap taps[9];
    float distances_squared[9];
#if UPRES_CLASSIC
    upres_sampled_taps(guide, position, may_sample, taps);
#endif
    UPRES_UNROLL for (int i = 0; i < 9; ++i) {
        upres_int2 by = upres_step_of(i);
#if UPRES_CLASSIC
        distances_squared[i] = float(by.x * by.x + by.y * by.y);
#else
        taps[i] = upres_texel_tap(guide, position.nearest + by);
        distances_squared[i] = upres_distance_squared(position, position.nearest + by);
#endif
    }

    UpresTap windows[8];
    windows[0] = upres_window_at(taps, distances_squared, 0, 3u, 2u);  // top
    windows[1] = upres_window_at(taps, distances_squared, 3, 3u, 2u);  // bottom
    windows[2] = upres_window_at(taps, distances_squared, 0, 2u, 3u);  // left
    windows[3] = upres_window_at(taps, distances_squared, 1, 2u, 3u);  // right
    windows[4] = upres_window_at(taps, distances_squared, 0, 2u, 2u);  // top left
    windows[5] = upres_window_at(taps, distances_squared, 1, 2u, 2u);  // top right
    windows[6] = upres_window_at(taps, distances_squared, 3, 2u, 2u);  // bottom left
    windows[7] = upres_window_at(taps, distances_squared, 4, 2u, 2u);  // bottom right
    return upres_best_window(windows);
}

#endif
