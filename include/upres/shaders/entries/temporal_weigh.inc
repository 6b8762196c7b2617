#include "../bodies/temporal_weigh.inc"
#include "temporal_frame.inc"

UPRES_TEXTURE(upres_difference_texture, 14);
UPRES_TEXTURE_OF(upres_recalled_texture, 19);
#if UPRES_REACTIVE
UPRES_TEXTURE_OF(upres_reactive_texture, 18);
#endif

upres_float4 upres_difference_at(upres_int2 texel) { return upres_fetch_scratch(upres_difference_texture, texel); }

upres_float4 upres_recalled_at(upres_int2 texel) { return upres_fetch_scratch(upres_recalled_texture, texel); }

upres_float4 upres_shade(upres_int2 texel, out upres_float4 state) {
    float reactive = 0.0;
#if UPRES_REACTIVE
    reactive = upres_texel_fetch(upres_reactive_texture, upres_in_frame(texel, upres_pass.reactive)).x;
#endif
    return upres_temporal_weigh(texel, upres_pass.temporal, reactive, state);
}

#include "main.inc"
