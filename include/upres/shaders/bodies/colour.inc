// The working form of a colour, which EASU and RCAS filter: RGBA in 0..1, tone mapped if HDR, and premultiplied. Grey
// is the same value in R, G and B, and an image without alpha has alpha 1.
#ifndef UPRES_COLOUR_INC
#define UPRES_COLOUR_INC
#include "prelude.inc"

#if UPRES_FP16 && UPRES_HDR
#error UPRES_HDR needs full precision, but UPRES_FP16 is set
#endif

#define UPRES_HAS_ALPHA (UPRES_COLOUR_CHANNELS == 2 || UPRES_COLOUR_CHANNELS == 4)
#define UPRES_STRAIGHT (UPRES_HAS_ALPHA && UPRES_ALPHA == 0)
#define UPRES_COVERAGE (UPRES_HAS_ALPHA && UPRES_ALPHA != 2)

upres_real4 upres_grey(upres_real level) { return UPRES_REAL4(level, level, level, level); }

upres_real4 upres_saturated(upres_real4 colour) {
    return upres_min(upres_max(colour, upres_grey(UPRES_REAL(0.0))), upres_grey(UPRES_REAL(1.0)));
}

upres_real4 upres_capped(upres_real4 colour, upres_real cap) {
    return upres_min(colour, UPRES_REAL4(cap, cap, cap, colour.a));
}

float upres_brightest_channel(upres_float4 colour) { return max(max(colour.r, colour.g), colour.b); }

upres_float4 upres_in_range(upres_float4 colour) {
    return upres_float4(clamp(colour.rgb, 0.0, UPRES_HDR != 0 ? UPRES_HDR_LIMIT : 1.0), upres_saturate(colour.a));
}

// From a texture's channels to RGBA in range.
upres_float4 upres_to_rgba(upres_float4 stored) {
    upres_float4 v = upres_numbers(stored);
    float alpha = UPRES_HAS_ALPHA ? v[UPRES_COLOUR_CHANNELS - 1] : 1.0;
    return upres_in_range(upres_float4(UPRES_COLOUR_CHANNELS < 3 ? v.rrr : v.rgb, alpha));
}

upres_float4 upres_from_rgba(upres_float4 colour) {
    return UPRES_COLOUR_CHANNELS == 2 ? colour.raaa : upres_float4(colour.rgb, UPRES_HAS_ALPHA ? colour.a : 1.0);
}

upres_float4 upres_unpremultiplied(upres_float4 colour) {
#if UPRES_STRAIGHT
    colour.rgb /= max(colour.a, 1e-30);
#endif
    return colour;
}

upres_real4 upres_to_working(upres_float4 stored) {
    upres_float4 colour = upres_to_rgba(stored);
#if UPRES_HDR
    colour.rgb /= 1.0 + upres_brightest_channel(colour);
#endif
#if UPRES_STRAIGHT
    colour.rgb *= colour.a;
#endif
    return UPRES_REAL4(colour);
}

upres_float4 upres_from_working(upres_real4 working) {
    upres_float4 colour = upres_unpremultiplied(upres_float4(working));
#if UPRES_HDR
    colour.rgb /= max(1.0 - upres_brightest_channel(colour), 1.0 / (1.0 + UPRES_HDR_LIMIT));
#endif
    return upres_from_rgba(upres_in_range(colour));
}

// Coverage counts, so that a black shape on a clear ground has an edge.
upres_real upres_luma(upres_real4 colour) {
    upres_real luma = (colour.r + colour.b) * UPRES_REAL(0.5) + colour.g;
#if UPRES_COVERAGE
    luma += colour.a - UPRES_REAL(1.0);
#endif
    return luma;
}

// No brighter than its coverage allows. Premultiplied HDR has no such bound.
upres_real4 upres_made_valid(upres_real4 colour) {
#if UPRES_STRAIGHT || (UPRES_COVERAGE && !UPRES_HDR)
    colour = upres_capped(colour, colour.a);
#endif
    return colour;
}

#if UPRES_HDR
// What the inverse tone map will see of a colour. Near 1, a small overshoot becomes a firefly.
float upres_brightness(upres_float4 colour) { return upres_brightest_channel(upres_unpremultiplied(colour)); }

upres_float4 upres_no_brighter_than(upres_float4 colour, float limit) {
    return upres_capped(colour, UPRES_STRAIGHT ? limit * colour.a : limit);
}
#endif

#endif
