// Sharpens colour, and stops short of clipping: the second half of FSR 1. Draw it over the destination.
//   upres_source  colour of the destination's size, such as what `easu` drew

#pragma option UPRES_STOPS 1.0  // 0.0 is sharpest, and each stop halves the sharpening
#pragma option UPRES_DENOISE 0  // 1 sharpens lone pixels, which are often noise, half as much
#pragma option UPRES_NORMALISED 1  // colour is in 0..1, as from `easu` or a UNORM texture. 0 clamps it first
#include "colour_options.inc"
#include "plumbing.inc"
#include "../bodies/rcas.inc"

upres_real4 upres_rcas_source(upres_int2 pixel) { return upres_to_working(UPRES_LOAD(upres_source, pixel)); }

UPRES_MAIN {
    UPRES_PIXEL;
    upres_int2 before = max(pixel - 1, 0);
    upres_int2 after = min(pixel + 1, UPRES_SIZE(upres_source) - 1);
    UPRES_OUTPUT upres_from_working(upres_rcas_between(before, pixel, after, exp2(-float(UPRES_STOPS))));
}
