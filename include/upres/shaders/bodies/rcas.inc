// Robust contrast-adaptive sharpening, from AMD's FidelityFX Super Resolution 1.0: the strongest cross-shaped
// sharpening that clips no channel. Sources and results are working colours.
#ifndef UPRES_RCAS_INC
#define UPRES_RCAS_INC
#include "colour.inc"

#if UPRES_FP16
#define UPRES_TINY 1e-4
#define UPRES_STEEP 32768.0
#else
#define UPRES_TINY 1e-30           // small, but with a finite reciprocal
#define UPRES_STEEP 68719476736.0  // 2^36
#endif

// Callback: upres_to_working() of a pixel, or EASU's result as it is. Every callback clamps its own coordinates.
upres_real4 upres_rcas_source(upres_int2 pixel);

// part / whole, or at least 1 where `whole` is too small to divide by. `whole` is above 0. The steep ramp is a step
// in all but name, and costs half of what a comparison and a selection do.
upres_real4 upres_headroom(upres_real4 part, upres_real4 whole) {
    upres_real steep = UPRES_REAL(UPRES_STEEP);
    return part / whole + upres_saturated(UPRES_REAL(UPRES_RCAS_LEAST_DIVISOR / 4.0) * steep - whole * steep);
}

#if UPRES_DENOISE
// 1/2 for a pixel that differs from all its neighbours alike, and 1 on a slope.
upres_real upres_denoising(upres_real4 taps[5]) {
    upres_real own = upres_luma(taps[0]);
    upres_real difference = UPRES_REAL(0.0);
    upres_real least = own;
    upres_real greatest = own;
    UPRES_UNROLL for (int i = 1; i < 5; ++i) {
        upres_real luma = upres_luma(taps[i]);
        difference += (luma - own) * UPRES_REAL(0.25);
        least = upres_min(least, luma);
        greatest = upres_max(greatest, luma);
    }
    upres_real range = upres_max(greatest - least, UPRES_REAL(UPRES_TINY));
    return UPRES_REAL(1.0) - upres_min(upres_abs(difference) / range, UPRES_REAL(1.0)) * UPRES_REAL(0.5);
}
#endif

// Sharpens the first of the taps against the other four. The colour is within -1..1.
upres_real4 upres_sharpened(upres_real4 taps[5], float sharpness) {
    upres_real4 centre = taps[0];
    upres_real4 one = upres_grey(UPRES_REAL(1.0));
    upres_real4 least = upres_min(upres_min(upres_min(taps[1], taps[2]), taps[3]), taps[4]);
    upres_real4 greatest = upres_max(upres_max(upres_max(taps[1], taps[2]), taps[3]), taps[4]);

    // The two divisors are kept off 0 by too little to matter.
    upres_real4 small = upres_grey(UPRES_REAL(UPRES_RCAS_LEAST_DIVISOR / 8.0));
    upres_real4 below = upres_max(greatest, small);
#if UPRES_HDR || UPRES_FP16
    upres_real4 above = upres_max(one - least, small);
#else
    // Bounding the range itself is free where min() and max() take three operands.
    greatest = below;
    least = upres_min(least, one - small);
    upres_real4 above = one - least;
#endif

    // How much of the neighbours' mean can be taken away before a channel passes 0 or 1.
    upres_real4 lowest = upres_min(least, centre);
    upres_real4 to_black = upres_headroom(upres_saturated(lowest), below);
    upres_real4 to_white = upres_headroom(one - upres_max(greatest, centre), above);
    upres_real amount = UPRES_REAL(4.0 * UPRES_RCAS_STRONGEST_WEIGHT);
    UPRES_UNROLL for (int c = 0; c < (UPRES_COVERAGE ? 4 : 3); ++c) {
        amount = upres_min(upres_min(amount, to_black[c]), to_white[c]);
    }
    amount *= UPRES_REAL(sharpness);
#if UPRES_DENOISE
    amount *= upres_denoising(taps);
#endif

    // (centre - amount * mean) / (1 - amount), in the form that leaves a flat colour exact in half precision.
    upres_real4 mean = ((taps[1] + taps[2]) + (taps[3] + taps[4])) * UPRES_REAL(0.25);
    upres_real4 colour = centre + (centre - mean) * (one / (one - amount) - one);
#if UPRES_HDR
    return clamp(colour, min(lowest, 0.0), one);
#else
    return upres_saturated(colour);
#endif
}

// For a caller that clamps coordinates once: `before` and `after` hold the columns and rows of the neighbours.
upres_real4 upres_rcas_between(upres_int2 before, upres_int2 pixel, upres_int2 after, float sharpness) {
    upres_real4 taps[5];
    taps[0] = upres_rcas_source(pixel);
    taps[1] = upres_rcas_source(upres_int2(before.x, pixel.y));
    taps[2] = upres_rcas_source(upres_int2(after.x, pixel.y));
    taps[3] = upres_rcas_source(upres_int2(pixel.x, before.y));
    taps[4] = upres_rcas_source(upres_int2(pixel.x, after.y));
#if UPRES_HDR
    // HDR has no white to stop at, so the limit is twice the light of the brightest tap: sqrt(2) times its root.
    float white = 0.0;
    UPRES_UNROLL for (int i = 0; i < 5; ++i) white = max(white, upres_greatest_magnitude(taps[i]));
    white = UPRES_RCAS_HDR_HEADROOM * white + UPRES_RCAS_HDR_LEAST_SCALE;
    upres_float4 scaled[5];
    UPRES_UNROLL for (int j = 0; j < 5; ++j) scaled[j] = upres_float4(taps[j].rgb / white, taps[j].a);
    upres_float4 colour = upres_sharpened(scaled, sharpness) * upres_float4(white, white, white, 1.0);
#if UPRES_STRAIGHT
    float brightest = 0.0;
    UPRES_UNROLL for (int k = 0; k < 5; ++k) brightest = max(brightest, upres_brightness(taps[k]));
    colour = upres_no_brighter_than(colour, UPRES_RCAS_HDR_HEADROOM * brightest);
#endif
#else
    upres_real4 colour = upres_sharpened(taps, sharpness);
#endif
    return upres_made_valid(colour);
}

// `sharpness` is 2^-stops.
upres_real4 upres_rcas(upres_int2 pixel, float sharpness) {
    return upres_rcas_between(pixel - 1, pixel, pixel + 1, sharpness);
}

#endif
