// The options of joint_bilateral and their rules, for the CPU and for the shader plans alike.
#pragma once

#include "guided.hpp"

namespace upres {

struct JointBilateralOptions {
    Grid grid = {};
    Holes holes = {};
    bool motion = false;  ///< Channels 0 and 1 are vectors in pixels, and grow by the ratio in x and in y.

    /// The guide is a rough full-size estimate of the signal itself, in the destination's units, and the source is the
    /// low guide. Set sigma_range to match: about 1 for motion in pixels.
    bool self_guided = false;

    /// Nine bilinear samples with no spatial term, so radius and sigma_space go unused. Cheap on a GPU, but with a
    /// colour guide it measures worse than bilinear.
    bool classic = false;

    int radius = 2;            ///< In source texels, 1 to 8: the taps are the (2 * radius)^2 around the pixel.
    float sigma_space = 0.5F;  ///< In source texels. Every sigma is from 1e-6 to 1e9.

    /// In the guide's units, where integers are 0..1. Default: 0.05, or 4e-4 if classic.
    std::optional<float> sigma_range = {};
};

namespace detail {
inline namespace UPRES_FLAGS {

/// Returns the weights, with their defaults filled in.
template <class Check, class Images>
BilateralWeights check_call(Check& check, const Images& images, const JointBilateralOptions& options) {
    check_guided(check, images, options);
    BilateralWeights weights;
    weights.sigma_space = options.sigma_space;
    weights.sigma_range = given_or(options.sigma_range, options.classic ? classic_sigma_range : weights.sigma_range);
    weights.classic = options.classic;
    check_weights(check, options.radius, weights.sigma_space, weights.sigma_range);
    if (check.ok()) weights.taps = options.classic ? 3 : 2 * options.radius;
    return weights;
}

}  // namespace UPRES_FLAGS
}  // namespace detail
}  // namespace upres
