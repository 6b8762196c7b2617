// The constants that the guided and depth-aware bodies take. shaders/constants.hpp has the same structs in C++.
#ifndef UPRES_WEIGHTS_INC
#define UPRES_WEIGHTS_INC
#include "prelude.inc"

struct UpresBilateralWeights {
    float sigma_space;
    float sigma_range;
    float range_floor;
    float sigma_value;  // of multistep's noise mode
};

struct UpresDepthEncoding {
    float near_plane;
    float near_over_far;  // 0 if the far plane is infinite
    float far_plane;      // 1e30 if it is infinite
    float greatest;       // the upper clamp
};

struct UpresDepthWeights {
    float sigma_depth;
    float normal_power;   // of depth_aware
    float radius;         // of depth_aware_noisy
    float classic_scale;  // what its classic form divides depths by: the far plane, or 1 if that is infinite
};

#endif
