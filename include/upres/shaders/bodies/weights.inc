// The constants that the guided and depth-aware bodies take, and functions that make them from the options.
// shaders/constants.hpp has the same structs in C++.
#ifndef UPRES_WEIGHTS_INC
#define UPRES_WEIGHTS_INC
#include "prelude.inc"

struct UpresBilateralWeights {
    UPRES_HIGHP float sigma_space;
    UPRES_HIGHP float sigma_range;
    UPRES_HIGHP float range_floor;
    UPRES_HIGHP float sigma_value;  // of multistep's noise mode
};

UpresBilateralWeights upres_bilateral_weights(float sigma_space, float sigma_range) {
    UpresBilateralWeights weights;
    weights.sigma_space = sigma_space;
    weights.sigma_range = sigma_range;
    weights.range_floor = UPRES_RANGE_FLOOR;
    weights.sigma_value = 1.0;
    return weights;
}

// No linear depth is taken to be over `greatest`. An infinite far plane is at 1e30.
struct UpresDepthEncoding {
    UPRES_HIGHP float near_plane;
    UPRES_HIGHP float near_over_far;
    UPRES_HIGHP float far_plane;
    UPRES_HIGHP float greatest;
};

// A `far_plane` of 0 stands for an infinite one.
UpresDepthEncoding upres_depth_encoding(float near_plane, float far_plane) {
    if (far_plane == 0.0) far_plane = UPRES_GREATEST_DEPTH;
    UpresDepthEncoding encoding;
    encoding.near_plane = near_plane;
    encoding.near_over_far = near_plane / far_plane;
    encoding.far_plane = far_plane;
    encoding.greatest = UPRES_GREATEST_DEPTH;
    return encoding;
}

// The last two are depth_aware_noisy's. Its classic form divides depths by the far plane, or by 1 if that is infinite.
struct UpresDepthWeights {
    UPRES_HIGHP float sigma_depth;
    UPRES_HIGHP float normal_power;
    UPRES_HIGHP float radius;
    UPRES_HIGHP float classic_scale;
};

UpresDepthWeights upres_depth_weights(float sigma_depth, float normal_power, float radius) {
    UpresDepthWeights weights;
    weights.sigma_depth = sigma_depth;
    weights.normal_power = normal_power;
    weights.radius = radius;
    weights.classic_scale = 1.0;
    return weights;
}

#endif
