#include "../bodies/low_guide.inc"
#include "bindings.inc"

UPRES_TEXTURE(upres_guide_texture, 4);

upres_float4 upres_low_guide_source(upres_int2 pixel) {
    return upres_to_guide(upres_fetch(upres_guide_texture, upres_pass.guide, pixel));
}

upres_float4 upres_shade(upres_int2 texel) { return upres_low_guide(texel, upres_pass.grid, upres_pass.footprints); }

#include "main.inc"
