#include "../bodies/depth.inc"

float upres_to_depth(upres_float4 stored) {
    return upres_linear_depth(stored.x, upres_depth_encoding(float(UPRES_NEAR), float(UPRES_FAR)));
}
