// Robust contrast-adaptive sharpening, from AMD's FidelityFX Super Resolution 1.0: the strongest cross-shaped
// sharpening that clips no channel. Sources and results are working colours; see colour.inc.
#ifndef UPRES_RCAS_INC
#define UPRES_RCAS_INC
#include "colour.inc"

// Callback: upres_to_working() of a pixel, or EASU's result as it is. Every callback clamps its own coordinates.
upres_real4 upres_rcas_source(upres_int2 pixel);

// The most negative weight on the neighbours that keeps one channel within 0..1.
upres_real upres_sharpening_limit(upres_real centre, upres_real least, upres_real greatest) {
    upres_real one = UPRES_REAL(1.0);
    upres_real below = UPRES_REAL(4.0) * greatest;
    upres_real above = UPRES_REAL(4.0) * (one - least);
    upres_real limit = UPRES_REAL(-UPRES_RCAS_STRONGEST_WEIGHT);
    upres_real least_divisor = UPRES_REAL(UPRES_RCAS_LEAST_DIVISOR);
    if (below >= least_divisor) limit = upres_max(limit, -upres_min(least, centre) / below);
    if (above >= least_divisor) limit = upres_max(limit, (upres_max(greatest, centre) - one) / above);
    return upres_min(limit, UPRES_REAL(0.0));
}

// 1/2 for a pixel that differs from all its neighbours alike, and 1 on a slope.
upres_real upres_denoising(upres_real4 centre, upres_real4 neighbours[4]) {
    upres_real own = upres_luma(centre);
    upres_real difference = UPRES_REAL(0.0);
    upres_real least = own;
    upres_real greatest = own;
    UPRES_UNROLL for (int i = 0; i < 4; ++i) {
        upres_real luma = upres_luma(neighbours[i]);
        difference += (luma - own) * UPRES_REAL(0.25);
        least = upres_min(least, luma);
        greatest = upres_max(greatest, luma);
    }
    // At least a number whose reciprocal is finite.
    upres_real range = upres_max(greatest - least, UPRES_REAL(UPRES_FP16 != 0 ? 1e-4 : 1e-30));
    return UPRES_REAL(1.0) - upres_min(upres_abs(difference) / range, UPRES_REAL(1.0)) * UPRES_REAL(0.5);
}

// `sharpness` is 2^-stops.
upres_real4 upres_rcas(upres_int2 pixel, float sharpness) {
    upres_real4 centre = upres_rcas_source(pixel);
    upres_real4 neighbours[4];
    neighbours[0] = upres_rcas_source(pixel - upres_int2(1, 0));
    neighbours[1] = upres_rcas_source(pixel + upres_int2(1, 0));
    neighbours[2] = upres_rcas_source(pixel - upres_int2(0, 1));
    neighbours[3] = upres_rcas_source(pixel + upres_int2(0, 1));
    upres_real4 least = upres_min(upres_min(neighbours[0], neighbours[1]), upres_min(neighbours[2], neighbours[3]));
    upres_real4 greatest = upres_max(upres_max(neighbours[0], neighbours[1]), upres_max(neighbours[2], neighbours[3]));
    upres_real4 sum = (neighbours[0] + neighbours[1]) + (neighbours[2] + neighbours[3]);

    upres_real weight = UPRES_REAL(-1.0);
    UPRES_UNROLL for (int c = 0; c < (UPRES_COVERAGE ? 4 : 3); ++c) {
        weight = upres_max(weight, upres_sharpening_limit(centre[c], least[c], greatest[c]));
    }
    weight *= UPRES_REAL(sharpness);
#if UPRES_DENOISE
    weight *= upres_denoising(centre, neighbours);
#endif

    // (centre + weight * sum) / (1 + 4 * weight), in the form that leaves a flat colour exact in half precision.
    upres_real gain = weight / (UPRES_REAL(1.0) + UPRES_REAL(4.0) * weight);
    upres_real4 colour = upres_saturated(centre + (sum - centre * UPRES_REAL(4.0)) * gain);
#if UPRES_HDR
    float brightest = upres_brightness(centre);
    UPRES_UNROLL for (int i = 0; i < 4; ++i) brightest = max(brightest, upres_brightness(neighbours[i]));
    // Twice the brightest tap, as the tone map has it.
    colour = upres_no_brighter_than(colour, 2.0 * brightest / (1.0 + brightest));
#endif
    return upres_made_valid(colour);
}

#endif
