// Multistep joint bilateral upsampling (Riemens, Gangwal, Barenbrug and Berretty, 2009): climbs a pyramid of the guide,
// doubling the source at each level.
//
//     upres::Status status = upres::multistep(low_depth, upres::Guide{colour}, depth);
//
// Pick it, with `noise`, for depth from a sensor, and for clean depth from about 8x. Otherwise joint_bilateral.hpp is
// as exact, and cheaper: this filter holds the levels below full size.
#pragma once

#include "detail/run/climb.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/joint_bilateral.hpp"
#include "detail/run/tiles/shrink.hpp"
#endif

namespace upres {

/// The fields that JointBilateralOptions also has mean the same, for each step.
struct MultistepOptions {
    Grid grid = {};
    Holes holes = {};
    bool motion = false;
    bool self_guided = false;
    bool classic = false;
    std::optional<int> radius = {};         ///< Default: 2, or 3 with noise.
    std::optional<float> sigma_space = {};  ///< Default: 0.5, or 3 with noise.
    std::optional<float> sigma_range = {};  ///< Default: 0.03, or 0.035 with noise, or 4e-4 if classic.

    /// The standard deviation of the source's noise in its stored units, which are levels for integers: 0 for none, or
    /// from 1e-6 to 1e9. The source is then cleaned first, and every step smooths what differs by about this much. It
    /// costs several times more, and does not go with classic.
    float noise = 0.0F;
};

inline namespace UPRES_FLAGS {

/// The source has 1 to 4 channels. The destination has as many, and the guide's size, which is any from the source's
/// up.
UPRES_LAZY
Status multistep(const ConstView& source, const Guide& guide, const View& destination,
                 const MultistepOptions& options = {}, const Execution& execution = {});

}  // namespace UPRES_FLAGS

// Implementation

namespace detail {
inline namespace UPRES_FLAGS {

inline constexpr Cleaning noise_cleaning{3, 2};

inline BilateralWeights cleaning_weights(const MultistepOptions& options, Scalar source, int index) {
    float sigma_value = 1.5F * options.noise / stored_one(source);
    for (int i = 0; i < index; ++i) sigma_value *= 0.55F;
    return {2 * noise_cleaning.radius + 1, 2.0F, 0.25F, 0.1F, sigma_value, false};
}

/// Checks the options that only this filter has.
inline BilateralWeights weights_of(Validator& check, const MultistepOptions& options, Scalar source) {
    if ((bit_cast<std::uint32_t>(options.noise) & magnitude_bits) != 0) check.sigma("noise", options.noise);
    const bool noisy = options.noise > 0;
    check.option(!noisy || !options.classic, "noise and classic are both set: the classic form has no noise mode");

    BilateralWeights weights;
    weights.sigma_range = options.classic ? classic_sigma_range : 0.03F;
    if (noisy) weights = {6, 3.0F, 0.035F, 0.01F, 2.3F * options.noise / stored_one(source), false};
    const int radius = given_or(options.radius, weights.taps / 2);
    weights.sigma_space = given_or(options.sigma_space, weights.sigma_space);
    weights.sigma_range = given_or(options.sigma_range, weights.sigma_range);
    weights.classic = options.classic;
    check_weights(check, radius, weights.sigma_space, weights.sigma_range);
    if (check.ok()) weights.taps = options.classic ? 3 : 2 * radius;
    return weights;
}

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

template <int>
Status multistep(const ConstView& source, const Guide& guide, const View& destination, const MultistepOptions& options,
                 const Execution& execution) {
    detail::Validator check;
    detail::check_guided(check, source, guide, destination, options);
    const BilateralWeights weights = detail::weights_of(check, options, source.scalar);
    if (!check.ok()) return check.status();

    const detail::Pyramid pyramid = detail::pyramid_of(options.grid, source.size(), guide);
    const detail::BilateralPass whole{detail::guided_images(source, guide, destination, options), weights};
    const detail::Cleaning cleaning = options.noise > 0 ? detail::noise_cleaning : detail::Cleaning{0, 0};
    return detail::execute(execution, destination.size(), [&](detail::Schedule& schedule, Rect region) {
        detail::Climb<detail::BilateralPass> climb(schedule, pyramid, guide, whole, region, (weights.taps + 1) / 2,
                                                   cleaning);
        for (int i = 0; i < cleaning.passes; ++i) climb.clean(i, detail::cleaning_weights(options, source.scalar, i));
        climb.finish();
    });
}

}  // namespace UPRES_FLAGS
}  // namespace upres
