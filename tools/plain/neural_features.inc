// Pass 1 of 3 of the neural upscaler. Draw it at the source's size into RGBA16F, then draw `neural_detail`.
//   upres_source  anti-aliased colour
// Give all three passes the same options.

#include "colour_options.inc"
#include "plumbing.inc"
#include "../bodies/neural_features.inc"

upres_real4 upres_neural_source(upres_int2 texel) { return upres_to_working(UPRES_LOW(upres_source, texel)); }

UPRES_MAIN {
    UPRES_PIXEL;
    UPRES_OUTPUT upres_features(pixel);
}
