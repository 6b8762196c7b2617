// Enlarges AO, shadows or lighting without bleeding across depth edges. Draw it over the destination.
//   upres_source                      the signal, no larger than the destination
//   upres_depth, upres_low_depth      depth at the destination's size, and the depth that the source was computed from
//   upres_normals, upres_low_normals  likewise, with UPRES_NORMALS
//   upres_output_size                 the destination's size in pixels

#pragma option UPRES_CHANNELS 4  // of the source, in which a texel with NaN or infinity is a hole
#include "depth_options.inc"
#pragma option UPRES_SIGMA_DEPTH 0.01  // the difference in depth, as a share of the nearer, that halves a weight
#pragma option UPRES_NORMALS 0  // 1 for normals in -1..1, and 2 for normals stored as 0..1
#pragma option UPRES_NORMAL_POWER 32.0
#include "plumbing.inc"
#include "depth.inc"
#include "../bodies/depth_aware.inc"

UpresValue upres_depth_aware_source(upres_int2 texel) { return upres_from_floats(UPRES_LOW(upres_source, texel)); }

float upres_depth_aware_low_depth(upres_int2 texel) {
    return upres_to_depth(UPRES_LOW(upres_low_depth, texel));
}

#if UPRES_NORMALS
upres_float3 upres_depth_aware_low_normal(upres_int2 texel) {
    return upres_to_normal(UPRES_LOW(upres_low_normals, texel), UPRES_NORMALS == 2);
}
#endif

UPRES_MAIN {
    UPRES_PIXEL;
    UpresPosition position = UPRES_POSITION;
    float depth = upres_to_depth(UPRES_LOAD(upres_depth, pixel));
    upres_float3 normal = upres_float3(0.0, 0.0, 0.0);
#if UPRES_NORMALS
    normal = upres_to_normal(UPRES_LOAD(upres_normals, pixel), UPRES_NORMALS == 2);
#endif
    UpresDepthWeights weights = upres_depth_weights(float(UPRES_SIGMA_DEPTH), float(UPRES_NORMAL_POWER), 0.0);
    UPRES_OUTPUT upres_to_floats(upres_depth_aware(depth, normal, position, weights));
}
