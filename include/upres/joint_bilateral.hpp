// Joint bilateral upsampling (Kopf, Cohen, Lischinski and Uyttendaele, 2007): motion or depth, with edges where a
// full-size guide has them.
//
//     upres::Status status = upres::joint_bilateral(low_motion, upres::Guide{colour}, motion);
//
// It is the cheapest guided filter, and holds no frames. multistep.hpp beats it only with noise, or from about 8x.
// With a depth buffer for a guide, see depth_aware.hpp.
#pragma once

#include "detail/core/guided.hpp"
#include "detail/run/schedule.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/joint_bilateral.hpp"
#endif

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

inline namespace UPRES_FLAGS {

/// The source has 1 to 4 channels. The destination has as many, and the guide's size, which is any from the source's
/// up.
UPRES_LAZY
Status joint_bilateral(const ConstView& source, const Guide& guide, const View& destination,
                       const JointBilateralOptions& options = {}, const Execution& execution = {});

}  // namespace UPRES_FLAGS

// Implementation

namespace detail {
inline namespace UPRES_FLAGS {

/// Checks the options that only this filter has.
inline BilateralWeights weights_of(Validator& check, const JointBilateralOptions& options) {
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

inline namespace UPRES_FLAGS {

template <int>
Status joint_bilateral(const ConstView& source, const Guide& guide, const View& destination,
                       const JointBilateralOptions& options, const Execution& execution) {
    detail::Validator check;
    detail::check_guided(check, source, guide, destination, options);
    const BilateralWeights weights = detail::weights_of(check, options);
    if (!check.ok()) return check.status();

    const detail::BilateralPass pass{detail::guided_images(source, guide, destination, options), weights};
    return detail::execute_pass(execution, destination.size(), pass);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
