#include "../bodies/multistep.inc"
#include "guided.inc"

upres_float4 upres_shade(upres_int2 texel) {
    return upres_from_value(upres_multistep_clean(texel, upres_pass.bilateral_weights), upres_pass.signal);
}

#include "main.inc"
