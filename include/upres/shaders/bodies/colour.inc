// The working form of a colour, which EASU, RCAS and neural filter: premultiplied RGBA in 0..1, or for HDR the signed
// square root of each channel. Grey is the same value in R, G and B, and an image without alpha has alpha 1.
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

// From a texture's channels to RGBA.
upres_float4 upres_spread(upres_float4 stored) {
#if UPRES_SANITISE
    stored = upres_numbers(stored);
#endif
    float alpha = UPRES_HAS_ALPHA ? stored[UPRES_COLOUR_CHANNELS - 1] : 1.0;
    return upres_float4(UPRES_COLOUR_CHANNELS < 3 ? stored.rrr : stored.rgb, alpha);
}

upres_float4 upres_in_range(upres_float4 colour) {
#if UPRES_HDR
    return upres_float4(clamp(colour.rgb, -UPRES_HDR_LIMIT, UPRES_HDR_LIMIT), upres_saturate(colour.a));
#else
    return upres_saturate(colour);
#endif
}

upres_float4 upres_to_rgba(upres_float4 stored) {
#if UPRES_NORMALISED && !UPRES_HDR
    return upres_spread(stored);
#else
    return upres_in_range(upres_spread(stored));
#endif
}

upres_float4 upres_from_rgba(upres_float4 colour) {
    return UPRES_COLOUR_CHANNELS == 2 ? colour.raaa : upres_float4(colour.rgb, UPRES_HAS_ALPHA ? colour.a : 1.0);
}

#if UPRES_STRAIGHT
upres_float4 upres_premultiplied(upres_float4 colour) { return upres_float4(colour.rgb * colour.a, colour.a); }

// A pixel with next to no coverage has no colour: that would be one rounding error over another.
float upres_inverse_alpha(upres_float4 colour) { return colour.a < UPRES_LEAST_ALPHA ? 0.0 : 1.0 / colour.a; }

upres_float4 upres_unpremultiplied(upres_float4 colour) {
    return upres_float4(colour.rgb * upres_inverse_alpha(colour), colour.a);
}
#endif

upres_real4 upres_to_working(upres_float4 stored) {
#if UPRES_FP16 && !UPRES_STRAIGHT && !UPRES_NORMALISED
    // Narrowing comes first, so that the texture unit does it and the clamp takes two channels at once.
    return upres_saturated(UPRES_REAL4(upres_spread(stored)));
#else
    upres_float4 colour = upres_to_rgba(stored);
#if UPRES_STRAIGHT
    colour = upres_premultiplied(colour);
#endif
#if UPRES_HDR
    upres_float4 root = upres_float4(sign(colour)) * sqrt(abs(colour));
    colour = upres_float4(root.rgb, UPRES_COVERAGE ? root.a : colour.a);
#endif
    return UPRES_REAL4(colour);
#endif
}

upres_float4 upres_from_working(upres_real4 working) {
    upres_float4 colour = UPRES_WIDENED(working);
#if UPRES_STRAIGHT
    colour = upres_unpremultiplied(colour);
#endif
#if UPRES_HDR
    colour *= upres_float4(abs(colour.rgb), UPRES_COVERAGE ? colour.a : 1.0);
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

// A premultiplied colour is no brighter than its coverage, unless it is HDR.
upres_real4 upres_made_valid(upres_real4 colour) {
#if UPRES_COVERAGE && !UPRES_HDR
    colour = upres_min(colour, colour.aaaa);
#endif
    return colour;
}

#if UPRES_HDR
float upres_greatest_magnitude(upres_float4 colour) { return max(max(abs(colour.r), abs(colour.g)), abs(colour.b)); }
#endif

#if UPRES_HDR && UPRES_STRAIGHT
// Colour is divided by alpha on the way out, so a small error where alpha is faint would become a firefly. The filters
// hold that quotient to what their taps have.
float upres_brightness(upres_float4 colour) { return upres_greatest_magnitude(colour) * upres_inverse_alpha(colour); }

upres_float4 upres_no_brighter_than(upres_float4 colour, float brightness) {
    return upres_float4(clamp(colour.rgb, -brightness * colour.a, brightness * colour.a), colour.a);
}
#endif

// Clamps a colour to the range of the 2x2 texels around it, so that it cannot ring.
upres_real4 upres_within(upres_real4 colour, upres_real4 a, upres_real4 b, upres_real4 c, upres_real4 d) {
    colour = upres_max(colour, upres_min(upres_min(a, b), upres_min(c, d)));
    colour = upres_min(colour, upres_max(upres_max(a, b), upres_max(c, d)));
#if UPRES_HDR && UPRES_STRAIGHT
    float brightest = max(max(upres_brightness(a), upres_brightness(b)), max(upres_brightness(c), upres_brightness(d)));
    colour = upres_no_brighter_than(colour, brightest);
#endif
    return colour;
}

#endif
