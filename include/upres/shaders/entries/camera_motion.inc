#include "../bodies/camera_motion.inc"
#define UPRES_CAMERA_CONSTANTS 1
#include "bindings.inc"

UPRES_TEXTURE(upres_depth_texture, 6);

upres_float4 upres_shade(upres_int2 texel) {
    float stored = upres_texel_fetch(upres_depth_texture, upres_in_texture(texel, upres_pass.depth)).x;
    upres_float2 motion = upres_camera_motion(upres_float2(texel) + upres_pass.origin, stored, upres_pass.reprojection);
    return upres_float4(motion, 0.0, 0.0);
}

#include "main.inc"
