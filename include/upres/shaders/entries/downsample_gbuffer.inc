#include "../bodies/downsample_gbuffer.inc"
#include "bindings.inc"

UPRES_TEXTURE(upres_depth_texture, 6);

float upres_pick_depth(upres_int2 pixel) { return upres_fetch(upres_depth_texture, upres_pass.depth, pixel).x; }

upres_int2 upres_picked(upres_int2 texel) {
    return upres_pick_pixel(texel, upres_pass.grid, upres_pass.footprints, upres_pass.depth_encoding);
}

#if UPRES_NORMALS
#define UPRES_OUTPUTS 2
#define UPRES_SECOND_SLOT 2
#define UPRES_SECOND_IMAGE upres_low_normals_image
#define UPRES_SECOND_OUTPUT upres_low_normals
UPRES_TEXTURE(upres_normals_texture, 8);

upres_float4 upres_shade(upres_int2 texel, out upres_float4 normal) {
    upres_int2 pixel = upres_picked(texel);
    normal = upres_fetch(upres_normals_texture, upres_pass.normals, pixel);
    return upres_float4(upres_pick_depth(pixel), 0.0, 0.0, 0.0);
}
#else
upres_float4 upres_shade(upres_int2 texel) {
    return upres_float4(upres_pick_depth(upres_picked(texel)), 0.0, 0.0, 0.0);
}
#endif

#include "main.inc"
