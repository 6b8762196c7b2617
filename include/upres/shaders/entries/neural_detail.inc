#include "../bodies/neural_detail.inc"
#include "colour.inc"

UPRES_TEXTURE(upres_low_guide_texture, 5);

upres_real4 upres_neural_source(upres_int2 texel) { return upres_to_working(upres_stored_at(texel)); }

upres_float4 upres_features_at(upres_int2 texel) { return upres_fetch_scratch(upres_low_guide_texture, texel); }

upres_float4 upres_shade(upres_int2 texel) { return upres_detail(texel); }

#include "main.inc"
