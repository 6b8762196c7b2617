// Depth-aware upsampling (Sloan, Govindaraju, Nowrouzezahrai and Snyder, 2007): bilinear, less the taps that lie on
// another surface.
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
    float depth;
    upres_float3 normal;
};

UpresSurface upres_surface_of(upres_int2 texel, UpresValue value, float depth) {
    UpresSurface surface;
    surface.value = value;
    surface.depth = depth;
#if UPRES_NORMALS
    surface.normal = upres_depth_aware_low_normal(texel);
#else
    surface.normal = upres_float3(0.0, 0.0, 0.0);
#endif
    return surface;
}

UpresSurface upres_surface_at(upres_int2 texel) {
    return upres_surface_of(texel, upres_depth_aware_source(texel), upres_depth_aware_low_depth(texel));
}

UpresValue upres_depth_aware_rescue(UpresValue otherwise, float depth, UpresPosition position) {
    UpresRescue best = upres_rescue(otherwise, UPRES_RESCUE_GAP, 0.0);
    UPRES_LOOP for (int i = 0; i < 16; ++i) {
        upres_int2 texel = upres_rescue_texel(position, i);
        float gap = upres_depth_gap(depth, upres_depth_aware_low_depth(texel));
        float distance_squared = upres_distance_squared(position, texel);
        if (upres_beats(best, gap, distance_squared)) {
            UpresValue value = upres_depth_aware_source(texel);
            if (value.presence > 0.0) best = upres_rescue(value, gap, distance_squared);
        }
    }
    return best.value;
}

UpresValue upres_surface_mean(UpresSurface taps[4], float depth, upres_float3 normal, UpresPosition position,
                              UpresDepthWeights weights) {
    UpresMean mean = upres_empty_mean();
    float least_gap = UPRES_GREATEST_GAP;
    UPRES_UNROLL for (int i = 0; i < 4; ++i) {
        float weight = upres_tent(position, i) + UPRES_BILINEAR_FLOOR;
#if UPRES_CLASSIC
        weight /= 1.0 + min(abs(depth - taps[i].depth), UPRES_CLASSIC_GREATEST_DIFFERENCE);
#else
        float gap = upres_depth_gap(depth, taps[i].depth);
        weight *= upres_depth_weight(gap, weights.sigma_depth);
        if (taps[i].value.presence > 0.0) least_gap = min(least_gap, gap);
#endif
#if UPRES_NORMALS
        float facing = clamp(dot(normal, taps[i].normal), 1e-30, 1.0);  // pow() is not defined everywhere at 0
        weight *= pow(facing, weights.normal_power) +
                  (UPRES_CLASSIC != 0 ? UPRES_CLASSIC_NORMAL_FLOOR : UPRES_NORMAL_FLOOR);
#endif
        upres_add(mean, taps[i].value, weight);
    }
    UpresValue value = upres_value_of(mean);
#if !UPRES_CLASSIC
    UPRES_BRANCH if (value.presence > 0.0 && least_gap > UPRES_RESCUE_GAP) {
        value = upres_depth_aware_rescue(value, depth, position);
    }
#endif
    return value;
}

// `depth` is the pixel's linear depth, and `normal` its unit normal, which goes unused without UPRES_NORMALS.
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
