// The taps of the guided filters.
#ifndef UPRES_GUIDED_TAPS_INC
#define UPRES_GUIDED_TAPS_INC
#include "signal.inc"

// A hardware sample would blend a hole into its neighbours, so it serves only where there are none.
#define UPRES_GUIDED_SAMPLES (UPRES_SAMPLER && UPRES_CLASSIC && !UPRES_HOLES)

// Callback: a texel of the source, and upres_to_guide() of the low guide there. Every callback clamps its own
// coordinates.
UpresValue upres_guided_source(upres_int2 texel, out upres_float4 low_guide);

#if UPRES_GUIDED_SAMPLES
// Callback: the same from bilinear samples, at uv = (place + 0.5) / size.
UpresValue upres_guided_sample(upres_float2 place, out upres_float4 low_guide);
#endif

struct UpresTap {
    UpresValue value;
    UPRES_HIGHP upres_float4 mismatch;  // the low guide less the pixel's guide, which stays precise in large guides
};

UpresTap upres_texel_tap(upres_float4 guide, upres_int2 texel) {
    upres_float4 low_guide;
    UpresTap tap;
    tap.value = upres_guided_source(texel, low_guide);
    tap.mismatch = low_guide - guide;
    return tap;
}

// Means of the value and of the mismatch, by the same weights.
struct UpresTapMean {
    UpresMean value;
    UpresMean mismatch;
};

UpresTapMean upres_empty_tap_mean() {
    UpresTapMean mean;
    mean.value = upres_empty_mean();
    mean.mismatch = upres_empty_mean();
    return mean;
}

void upres_add_tap(inout UpresTapMean mean, UpresTap tap, float weight) {
    upres_add(mean.value, tap.value, weight);
    tap.value.channels = tap.mismatch;
    upres_add(mean.mismatch, tap.value, weight);
}

UpresTap upres_tap_of(UpresTapMean mean) {
    UpresValue mismatch = upres_value_of(mean.mismatch);
    UpresTap tap;
    tap.value = upres_value_of(mean.value);
    tap.mismatch = mismatch.channels;
    return tap;
}

#if UPRES_CLASSIC
// The taps of the classic forms: nine bilinear samples of both images, over the texels that are no holes.
void upres_sampled_taps(upres_float4 guide, UpresPosition position, bool may_sample, out UpresTap taps[9]) {
#if UPRES_GUIDED_SAMPLES
    UPRES_BRANCH if (may_sample) {
        UPRES_UNROLL for (int i = 0; i < 9; ++i) {
            upres_float4 low_guide;
            taps[i].value = upres_guided_sample(upres_place_of(position, upres_step_of(i)), low_guide);
            taps[i].mismatch = low_guide - guide;
        }
    } else
#endif
    {
        UpresTap texels[16];
        UPRES_UNROLL for (int t = 0; t < 16; ++t) {
            texels[t] = upres_texel_tap(guide, position.texel + upres_int2(t & 3, t >> 2) - 1);
        }
        UPRES_UNROLL for (int i = 0; i < 9; ++i) {
            float present = 0.0;
            UPRES_UNROLL for (int k = 0; k < 4; ++k) {
                upres_int2 place = upres_step_of(i) + 1 + upres_corner(k);
                present += texels[place.x + 4 * place.y].value.presence * upres_tent(position, k);
            }
            UpresTapMean mean = upres_empty_tap_mean();
            UPRES_UNROLL for (int corner = 0; corner < 4; ++corner) {
                upres_int2 at = upres_step_of(i) + 1 + upres_corner(corner);
                upres_add_tap(mean, texels[at.x + 4 * at.y], upres_tent_among(upres_tent(position, corner), present));
            }
            taps[i] = upres_tap_of(mean);
        }
    }
}
#endif

#endif
