// Depth and normals, as the filters that read a G-buffer see them.
#ifndef UPRES_DEPTH_INC
#define UPRES_DEPTH_INC
#include "signal.inc"
#include "weights.inc"

// Replaces NaN with the stored depth of the far plane.
float upres_depth_number(float stored, UpresDepthEncoding encoding) {
    return upres_number(stored, UPRES_DEPTH_KIND == 0 ? encoding.far_plane : float(UPRES_DEPTH_KIND != 2));
}

float upres_linear_depth(float stored, UpresDepthEncoding encoding) {
    stored = upres_depth_number(stored, encoding);
#if UPRES_DEPTH_KIND == 0
    return clamp(abs(stored), UPRES_LEAST_DEPTH, encoding.greatest);
#elif UPRES_DEPTH_KIND == 3
    float power = upres_saturate(stored) * max(log(1.0 + encoding.far_plane), min(encoding.far_plane, 1e-3));
    float depth = power < 0.01 ? power + 0.5 * power * power : exp(power) - 1.0;  // exp() - 1 cancels near 0
    return clamp(stored < 1.0 ? depth : encoding.far_plane, UPRES_LEAST_DEPTH, encoding.greatest);
#else
    float nearness = UPRES_DEPTH_KIND == 2 ? upres_saturate(stored) : 1.0 - upres_saturate(stored);
    float divisor = nearness + (1.0 - nearness) * encoding.near_over_far;
    bool beyond = divisor * encoding.greatest <= encoding.near_plane;
    return beyond ? encoding.greatest : max(encoding.near_plane / divisor, UPRES_LEAST_DEPTH);
#endif
}

// A number that grows with distance, for less than upres_linear_depth() costs.
float upres_order_of(float stored) {
    return UPRES_DEPTH_KIND == 0 ? abs(stored) : (UPRES_DEPTH_KIND == 2 ? -stored : stored);
}

// How far apart two depths are, as a share of the nearer.
float upres_depth_gap(float a, float b) { return min(abs(a - b) / min(a, b), UPRES_GREATEST_GAP); }

float upres_depth_weight(float gap, float sigma) { return 1.0 / (1.0 + gap * gap / (sigma * sigma)); }

// A pixel whose taps all lie on other surfaces is rescued: it searches the 4x4 texels around for one on its own.
upres_int2 upres_rescue_texel(UpresPosition position, int i) { return position.texel + upres_int2(i & 3, i >> 2) - 1; }

// Compares two ranks, each a gap and a squared distance. The lesser gap wins, then the nearer, then `b`.
bool upres_beats(upres_float2 a, upres_float2 b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y - UPRES_RESCUE_TIE_MARGIN);
}

// A unit normal from a texel, which holds n / 2 + 1/2 if `biased`. A zero vector stays zero.
upres_float3 upres_to_normal(upres_float4 stored, bool biased) {
    upres_float4 bounded = upres_bounded(stored);
    upres_float3 normal = biased ? bounded.xyz * 2.0 - 1.0 : bounded.xyz;
#if UPRES_OCTAHEDRAL
    normal.z = 1.0 - abs(normal.x) - abs(normal.y);
    float fold = max(-normal.z, 0.0);  // the lower half of the sphere is folded out over the corners
    normal.xy += upres_float2(normal.x < 0.0 ? fold : -fold, normal.y < 0.0 ? fold : -fold);
#endif
    return normal * upres_rsqrt(max(dot(normal, normal), UPRES_LEAST_NORMAL_LENGTH_SQUARED));
}

#endif
