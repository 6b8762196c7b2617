// Enlarges colour along its edges: the first half of FSR 1. Draw it over the destination, then sharpen with `rcas`.
//   upres_source       anti-aliased colour, no larger than the destination
//   upres_output_size  the destination's size in pixels

#include "colour_options.inc"
#include "plumbing.inc"
#include "../bodies/easu.inc"

upres_real4 upres_easu_source(upres_int2 texel) { return upres_to_working(UPRES_LOW(upres_source, texel)); }

UPRES_MAIN {
    UPRES_PIXEL;
    upres_int2 source_size = UPRES_SIZE(upres_source);
    upres_int2 size = upres_int2(upres_output_size);
    UPRES_BRANCH if (size.x == source_size.x && size.y == source_size.y) {
        UPRES_OUTPUT upres_from_rgba(upres_to_rgba(UPRES_LOAD(upres_source, pixel)));
    } else {
        upres_float4 colour = upres_easu(upres_stretched(pixel, source_size, size));
        UPRES_OUTPUT upres_from_working(colour);
    }
}
