// Mobile EASU: finds the edge once, from five bilinear samples, and stops at bilinear where it is weak.
#ifndef UPRES_EASU_MOBILE_INC
#define UPRES_EASU_MOBILE_INC
#include "easu.inc"

// The hardware blends stored colours, which is right only where they are working colours already.
#define UPRES_EASU_SAMPLES (UPRES_SAMPLER && !UPRES_HDR && !UPRES_STRAIGHT)

#if UPRES_EASU_SAMPLES
// Callback: upres_to_working() of a bilinear sample, at uv = (place + 0.5) / size.
upres_real4 upres_easu_sample(upres_float2 place);
#endif

// The centre, left, right, up and down.
upres_int2 upres_cross_step(int i) { return upres_int2(int(i == 2) - int(i == 1), int(i == 4) - int(i == 3)); }

upres_real4 upres_easu_blend(upres_real4 taps[16], UpresPosition position, upres_int2 by) {
    upres_real2 fraction = UPRES_REAL2(position.fraction);
    int i = upres_easu_inner_tap(0) + by.x + 4 * by.y;
    upres_real4 upper = taps[i] + (taps[i + 1] - taps[i]) * fraction.x;
    upres_real4 lower = taps[i + 4] + (taps[i + 5] - taps[i + 4]) * fraction.x;
    return upper + (lower - upper) * fraction.y;
}

// Pass `may_sample` as false where the sampler would reach past the edge of a viewport.
upres_real4 upres_easu_mobile(UpresPosition position, bool may_sample) {
    upres_real4 taps[16];
    upres_real4 samples[5];
#if UPRES_EASU_SAMPLES
    UPRES_BRANCH if (may_sample) {
        UPRES_UNROLL for (int i = 0; i < 5; ++i) {
            samples[i] = upres_easu_sample(upres_place_of(position, upres_cross_step(i)));
        }
    } else
#endif
    {
        upres_easu_load(position, taps);
        UPRES_UNROLL for (int i = 0; i < 5; ++i) samples[i] = upres_easu_blend(taps, position, upres_cross_step(i));
    }

    upres_real4 colour = samples[0];
    UpresEdge edge = upres_find_edge(samples[0], samples[1], samples[2], samples[3], samples[4]);
    UPRES_BRANCH if (upres_dot(edge.gradient, edge.gradient) >= UPRES_REAL(UPRES_EASU_MOBILE_LEAST_GRADIENT)) {
#if UPRES_EASU_SAMPLES
        upres_easu_load(position, taps);
#endif
        colour = upres_mean_along_edge(taps, position, edge);
#if UPRES_HDR
        colour = upres_without_ringing(colour, taps);
#else
        colour = upres_saturated(colour);
#endif
    }
    return upres_made_valid(colour);
}

#endif
