// The options of multistep and their rules, for the CPU and for the shader plans alike.
#pragma once

#include "guided.hpp"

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

namespace detail {
inline namespace UPRES_FLAGS {

/// The noise mode first cleans the source in three passes at its own size, each of which trusts the values more.
inline Cleaning cleaning_of(const MultistepOptions& options, Scalar source, const PixelLayout& layout = {}) {
    Cleaning cleaning;
    cleaning.passes = options.noise > 0 ? Cleaning::most_passes : 0;
    float sigma_value = 1.5F * options.noise / level_of_one(source, layout, 0);
    for (BilateralWeights& weights : cleaning.weights) {
        weights = {2 * Cleaning::radius + 1, 2.0F, 0.25F, 0.1F, sigma_value, false};
        sigma_value *= 0.55F;
    }
    return cleaning;
}

/// Returns the weights of each step, with their defaults filled in.
template <class Check, class Images>
BilateralWeights check_call(Check& check, const Images& images, const MultistepOptions& options) {
    check_guided(check, images, options);
    if ((bit_cast<std::uint32_t>(options.noise) & magnitude_bits) != 0) check.sigma("noise", options.noise);
    const bool noisy = options.noise > 0;
    check.option(!noisy || !options.classic, "noise and classic are both set: the classic form has no noise mode");

    const PixelLayout layout = layout_of(images.source);
    for (int c = 1; noisy && check.ok() && layout.coding == Coding::fields && c < images.source.channels; ++c) {
        check.option(layout.bits[c] == layout.bits[0],
                     "noise is in levels, but the source's channels differ in their bits");
    }

    BilateralWeights weights;
    weights.sigma_range = options.classic ? classic_sigma_range : 0.03F;
    if (noisy)
        weights = {6, 3.0F, 0.035F, 0.01F, 2.3F * options.noise / level_of_one(images.source.scalar, layout, 0), false};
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
}  // namespace upres
