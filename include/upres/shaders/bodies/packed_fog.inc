// Fog and its depth in one RGBA8 texel, so that a tap of depth_aware_noisy is one fetch. R is the square root of the
// intensity. G, B and A are linear depth / far as a 24-bit fraction, G highest.
#ifndef UPRES_PACKED_FOG_INC
#define UPRES_PACKED_FOG_INC
#include "prelude.inc"

// Both are clamped to their range. NaN is no fog, or the far plane.
upres_float4 upres_pack_fog(float intensity, float depth, float far_plane) {
    float root = sqrt(upres_saturate(upres_number(intensity, 0.0)));
    depth = upres_number(depth, far_plane);
    float share = depth < far_plane ? max(depth / far_plane, 0.0) : 1.0;
    uint steps = uint(round(share * UPRES_PACKED_DEPTH_STEPS));
    return upres_float4(round(root * 255.0), steps >> 16, (steps >> 8) & 255u, steps & 255u) / 255.0;
}

// The intensity in x, and the linear depth in y.
upres_float2 upres_unpack_fog(upres_float4 stored, float far_plane) {
    upres_float3 bytes = round(stored.gba * 255.0);
    float steps = (bytes.x * 256.0 + bytes.y) * 256.0 + bytes.z;
    float depth = steps < UPRES_PACKED_DEPTH_STEPS ? steps / UPRES_PACKED_DEPTH_STEPS * far_plane : far_plane;
    return upres_float2(stored.r * stored.r, depth);
}

#endif
