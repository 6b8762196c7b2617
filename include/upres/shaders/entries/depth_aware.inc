// The entry point of depth_aware, and of its quad variant if that body comes first.
#include "../bodies/depth_aware.inc"
#include "gbuffer.inc"

UpresValue upres_depth_aware_source(upres_int2 texel) { return upres_source_at(texel); }

float upres_depth_aware_low_depth(upres_int2 texel) { return upres_low_depth_at(texel); }

#if UPRES_GATHER
void upres_depth_aware_gather(upres_int2 texel, out UpresValue values[4], out upres_float4 depths) {
    upres_source_corners(texel, values);
    upres_float4 stored = upres_splat(0.0);
    UPRES_BRANCH if (upres_is_inside(texel, texel + 1, upres_pass.low_depth)) {
        stored = upres_gather(upres_low_depth_texture, upres_pass.low_depth, upres_float2(texel) + 0.5);
    } else {
        UPRES_UNROLL for (int i = 0; i < 4; ++i) {
            stored[i] = upres_fetch(upres_low_depth_texture, upres_pass.low_depth, texel + upres_corner(i)).x;
        }
    }
    UPRES_UNROLL for (int k = 0; k < 4; ++k) stored[k] = upres_linear_depth(stored[k], upres_pass.depth_encoding);
    depths = stored;
}
#endif

#if UPRES_NORMALS
UPRES_TEXTURE(upres_normals_texture, 8);
UPRES_TEXTURE(upres_low_normals_texture, 9);

upres_float3 upres_normal_at(upres_int2 pixel) {
    return upres_to_normal(upres_fetch(upres_normals_texture, upres_pass.normals, pixel), UPRES_BIASED_NORMALS != 0);
}

upres_float3 upres_depth_aware_low_normal(upres_int2 texel) {
    upres_float4 stored = upres_fetch(upres_low_normals_texture, upres_pass.low_normals, texel);
    return upres_to_normal(stored, UPRES_BIASED_LOW_NORMALS != 0);
}
#else
upres_float3 upres_normal_at(upres_int2 pixel) { return upres_float3(0.0, 0.0, 0.0); }
#endif

#if UPRES_QUAD
upres_float4 upres_shade(upres_int2 pixel, uint lane) {
    UpresPosition position = upres_position_of(pixel, upres_pass.grid);
    UpresValue value =
        upres_depth_aware_quad(upres_depth_at(pixel), upres_normal_at(pixel), position, upres_pass.depth_weights, lane);
#else
upres_float4 upres_shade(upres_int2 pixel) {
    UpresPosition position = upres_position_of(pixel, upres_pass.grid);
    UpresValue value =
        upres_depth_aware(upres_depth_at(pixel), upres_normal_at(pixel), position, upres_pass.depth_weights);
#endif
    return upres_from_value(value, upres_pass.signal);
}

#include "main.inc"
