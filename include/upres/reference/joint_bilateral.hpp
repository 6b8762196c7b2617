// Joint bilateral upsampling (Kopf, Cohen, Lischinski and Uyttendaele, 2007), which is also each step of multistep.
#pragma once

#include "guided_taps.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// What the noise mode expects the value to be: the centre texel of an odd window, or a small blur for an even one.
template <class Real, class Source>
std::optional<Texel<Source>> estimate_value(const Source& source, const Position<Real>& position, int taps) {
    if (taps % 2 == 1) return source(position.nearest());
    WeightedMean<Texel<Source>> mean;
    for (const glm::ivec2 tap : window_around(position, 2)) {
        mean.add(source(tap), gaussian(length_squared(position.offset_to(tap)), Real(constants::estimate_sigma)));
    }
    return mean.value();
}

/// The mean of the texels around `position`, weighted by distance and by likeness to `guide`, the pixel's own guide.
/// Empty where all taps are holes.
template <class Real, class Source, class LowGuide>
std::optional<Texel<Source>> joint_bilateral(const Source& source, const LowGuide& low_guide,
                                             const Texel<LowGuide>& guide, const Position<Real>& position,
                                             const BilateralWeights& weights = {}) {
    const auto alike = [&](const Texel<LowGuide>& mismatch) {
        // The floor leaves distance to decide where no tap is like the pixel.
        return gaussian(length_squared(mismatch), Real(weights.sigma_range)) + Real(weights.range_floor);
    };
    WeightedMean<Texel<Source>> mean;
    if (weights.classic) {
        for (const glm::ivec2 step : Window{glm::ivec2(-1), glm::ivec2(3)}) {
            const auto tap = sampled_tap(source, low_guide, guide, position.moved(step));
            mean.add(tap.value, alike(tap.mismatch));
        }
        return mean.value();
    }

    std::optional<Texel<Source>> estimate;
    if (weights.sigma_value > 0) estimate = estimate_value(source, position, weights.taps);
    for (const glm::ivec2 texel : window_around(position, weights.taps)) {
        const auto tap = texel_tap(source, low_guide, guide, texel);
        const Real close = spatial(gaussian(length_squared(position.offset_to(texel)), Real(weights.sigma_space)));
        Real weight = close * alike(tap.mismatch);
        if (estimate && tap.value) {
            weight *= gaussian(length_squared(*tap.value - *estimate), Real(weights.sigma_value)) +
                      Real(constants::value_floor);
        }
        mean.add(tap.value, weight);
    }
    return mean.value();
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
