// Pass 2 of 3 of the neural upscaler. Draw it at the source's size into RGBA16F, then draw `neural`.
//   upres_source           anti-aliased colour
//   upres_neural_features  what `neural_features` drew
// Give all three passes the same options.

#include "colour_options.inc"
#include "plumbing.inc"
#include "../bodies/neural_detail.inc"

upres_real4 upres_neural_source(upres_int2 texel) { return upres_to_working(UPRES_LOW(upres_source, texel)); }

upres_float4 upres_features_at(upres_int2 texel) { return UPRES_LOW(upres_neural_features, texel); }

UPRES_MAIN {
    UPRES_PIXEL;
    UPRES_OUTPUT upres_detail(pixel);
}
