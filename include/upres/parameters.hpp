// A filter's parameters with every default filled in, as the reference kernels take them.
#pragma once

#include "alpha.hpp"
#include "detail/core/constants.hpp"

namespace upres {

/// What the channels of a colour mean.
struct ColourEncoding {
    Alpha alpha = Alpha::straight;
    bool hdr = false;
};

/// One joint bilateral step.
struct BilateralWeights {
    int taps = 4;  ///< On a side. An even number lies around the position, an odd one around the nearest texel.
    float sigma_space = 0.5F;
    float sigma_range = 0.05F;
    float range_floor = static_cast<float>(constants::range_floor);
    float sigma_value = 0.0F;  ///< Above 0, taps far from an estimate of the value weigh less: the noise mode.
    bool classic = false;      ///< Nine bilinear samples and no spatial term; `taps` is 3.
};

/// How a side window estimates the value and the guide from its taps.
enum class WindowKernel {
    adaptive,  ///< Weighted by distance and by likeness of the guide, relative to the window's variance.
    box,       ///< The plain mean: for noisy sources. On clean ones a colour guide can leave it under bilinear.
    gaussian,  ///< Weighted by distance.
    median,    ///< The median of each channel: slowest, and the one that ignores outliers.
};

/// The weights of depth_aware.
struct DepthWeights {
    float sigma_depth = 0.01F;
    int normal_power = 32;
    bool classic = false;
};

/// The taps and weights of depth_aware_noisy.
struct NoisyWeights {
    float radius = 3.1F;
    float sigma_depth = 0.05F;
    bool classic = false;
    float classic_scale = 1.0F;  ///< What the classic form divides depths by: the far plane, or 1 if that is infinite.
};

/// Which pixel of its footprint a low-resolution texel takes its depth and normal from.
enum class DepthPick {
    point,         ///< The pixel nearest the texel's centre, rounding up: at even ratios, half a pixel past it.
    nearest,       ///< The one nearest the camera.
    farthest,      ///< The one farthest from it.
    checkerboard,  ///< Nearest where the texel's x + y is even, farthest where odd: keeps both sides of an edge.
};

}  // namespace upres
