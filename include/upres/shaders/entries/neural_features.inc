#include "../bodies/neural_features.inc"
#include "colour.inc"

upres_real4 upres_neural_source(upres_int2 texel) { return upres_to_working(upres_stored_at(texel)); }

upres_float4 upres_shade(upres_int2 texel) { return upres_features(texel); }

#include "main.inc"
