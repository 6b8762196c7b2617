// The depth textures of both depth-aware filters.
#include "../bodies/depth.inc"
#include "source.inc"

float upres_to_depth(upres_float4 stored) { return upres_linear_depth(stored.x, upres_pass.depth_encoding); }

UPRES_TEXTURE(upres_depth_texture, 6);

float upres_depth_at(upres_int2 pixel) {
    return upres_to_depth(upres_fetch(upres_depth_texture, upres_pass.depth, pixel));
}

#if !UPRES_PACKED || !defined(UPRES_DEPTH_AWARE_NOISY_INC)
UPRES_TEXTURE(upres_low_depth_texture, 7);

float upres_low_depth_at(upres_int2 texel) {
    return upres_to_depth(upres_fetch(upres_low_depth_texture, upres_pass.low_depth, texel));
}
#endif
