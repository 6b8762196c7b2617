// Pass 3 of 3 of the neural upscaler, a tiny network that restores edges. Draw it over the destination.
//   upres_source         anti-aliased colour, no larger than the destination
//   upres_neural_detail  what `neural_detail` drew
//   upres_output_size    the destination's size in pixels
// Give all three passes the same options.

#pragma option UPRES_STRENGTH 1.0  // 0.0, which is bilinear, to 2.0
#include "colour_options.inc"
#include "plumbing.inc"
#include "../bodies/neural.inc"

upres_real4 upres_neural_colour(upres_int2 texel) { return upres_to_working(UPRES_LOW(upres_source, texel)); }

upres_float4 upres_detail_at(upres_int2 texel) { return UPRES_LOW(upres_neural_detail, texel); }

UPRES_MAIN {
    UPRES_PIXEL;
    upres_int2 source_size = UPRES_SIZE(upres_source);
    upres_int2 size = upres_int2(upres_output_size);
    float strength = float(UPRES_STRENGTH);
    UPRES_BRANCH if (size.x == source_size.x && size.y == source_size.y) {
        UPRES_OUTPUT upres_from_rgba(upres_to_rgba(UPRES_LOAD(upres_source, pixel)));
    } else {
        upres_float4 colour = upres_neural(upres_stretched(pixel, source_size, size), source_size, strength);
        UPRES_OUTPUT upres_from_working(colour);
    }
}
