// Depth-aware upsampling (Sloan, Govindaraju, Nowrouzezahrai and Snyder, 2007): bilinear, less other surfaces' taps.
#ifndef UPRES_DEPTH_AWARE_INC
#define UPRES_DEPTH_AWARE_INC
#include "depth.inc"

// Callbacks: a texel's value, linear depth and unit normal. Every callback clamps its own coordinates.
UpresValue upres_depth_aware_source(upres_int2 texel);
float upres_depth_aware_low_depth(upres_int2 texel);
#if UPRES_NORMALS
upres_float3 upres_depth_aware_low_normal(upres_int2 texel);
#endif

#if UPRES_GATHER
// Callback: the values and linear depths of the 2x2 texels from `texel` on, row by row.
void upres_depth_aware_gather(upres_int2 texel, out UpresValue values[4], out upres_float4 depths);
#endif

struct UpresSurface {
    UpresValue value;
    UPRES_HIGHP float depth;
    UPRES_HIGHP upres_float3 normal;
};

UpresSurface upres_surface_of(upres_int2 texel, UpresValue value, float depth) {
    UpresSurface surface;
    surface.value = value;
    surface.depth = depth;
    surface.normal = upres_float3(0.0, 0.0, 0.0);
#if UPRES_NORMALS
    surface.normal = upres_depth_aware_low_normal(texel);
#endif
    return surface;
}

UpresSurface upres_surface_at(upres_int2 texel) {
    return upres_surface_of(texel, upres_depth_aware_source(texel), upres_depth_aware_low_depth(texel));
}

UpresValue upres_depth_aware_rescue(UpresValue result, float depth, UpresPosition position) {
    upres_float2 best = upres_float2(UPRES_RESCUE_GAP, 0.0);
    UPRES_LOOP for (int i = 0; i < 16; ++i) {
        upres_int2 texel = upres_rescue_texel(position, i);
        float gap = upres_depth_gap(depth, upres_depth_aware_low_depth(texel));
        upres_float2 rank = upres_float2(gap, upres_distance_squared(position, texel));
        if (!upres_beats(rank, best)) continue;
        UpresValue value = upres_depth_aware_source(texel);
        if (value.presence == 0.0) continue;
        result = value;
        best = rank;
    }
    return result;
}

UpresValue upres_surface_mean(UpresSurface taps[4], float depth, upres_float3 normal, UpresPosition position,
                              UpresDepthWeights weights) {
#if !UPRES_CLASSIC
    // On a floor at a grazing angle, taps differ much in depth. They share a plane if 1 / depth is linear across them.
    float blended = 0.0;
    UPRES_UNROLL for (int k = 0; k < 4; ++k) blended += upres_tent(position, k) / taps[k].depth;
    float plane_gap = UPRES_PLANE_GAP_FACTOR * upres_depth_gap(blended, 1.0 / depth);
#endif
    UpresMean mean = upres_empty_mean();
    float least_gap = UPRES_GREATEST_GAP;
    UPRES_UNROLL for (int i = 0; i < 4; ++i) {
        float weight = upres_tent(position, i) + UPRES_BILINEAR_FLOOR;
#if UPRES_CLASSIC
        weight /= 1.0 + min(abs(depth - taps[i].depth), UPRES_CLASSIC_GREATEST_DIFFERENCE);
#else
        float gap = upres_depth_gap(depth, taps[i].depth);
        if (gap < UPRES_PLANE_GREATEST_GAP) gap = min(gap, plane_gap);
        weight *= upres_depth_weight(gap, weights.sigma_depth);
        if (taps[i].value.presence > 0.0) least_gap = min(least_gap, gap);
#endif
#if UPRES_NORMALS
        float facing = clamp(dot(normal, taps[i].normal), 1e-30, 1.0);  // pow() is not defined everywhere at 0
#if UPRES_CLASSIC
        weight *= pow(facing, weights.normal_power) + UPRES_CLASSIC_NORMAL_FLOOR;
#else
        weight *= pow(facing, weights.normal_power) + UPRES_NORMAL_FLOOR;
#endif
#endif
        upres_add(mean, taps[i].value, weight);
    }
    UpresValue value = upres_value_of(mean);
#if !UPRES_CLASSIC
    bool stranded = value.presence > 0.0 && least_gap > UPRES_RESCUE_GAP;
    UPRES_BRANCH if (stranded) value = upres_depth_aware_rescue(value, depth, position);
#endif
    return value;
}

// `depth` is the pixel's linear depth, and `normal` its unit normal, if there are normals.
UpresValue upres_depth_aware(float depth, upres_float3 normal, UpresPosition position, UpresDepthWeights weights) {
#if UPRES_GATHER
    UpresValue values[4];
    upres_float4 depths;
    upres_depth_aware_gather(position.texel, values, depths);
#endif
    UpresSurface taps[4];
    UPRES_UNROLL for (int i = 0; i < 4; ++i) {
#if UPRES_GATHER
        taps[i] = upres_surface_of(position.texel + upres_corner(i), values[i], depths[i]);
#else
        taps[i] = upres_surface_at(position.texel + upres_corner(i));
#endif
    }
    return upres_surface_mean(taps, depth, normal, position, weights);
}

#endif
