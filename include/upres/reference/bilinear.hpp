// The 2x2 tent.
#pragma once

#include "math.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// Where the taps that have any weight are all holes, the others count alike. Empty where all four are holes.
template <class Real, class Source>
std::optional<Texel<Source>> bilinear(const Source& source, const Position<Real>& position) {
    constexpr auto least = Real(constants::least_spatial_weight);
    WeightedMean<Texel<Source>> mean;
    WeightedMean<Texel<Source>> plain_mean;
    for (const glm::ivec2 tap : window_around(position, 2)) {
        const std::optional<Texel<Source>> value = source(tap);
        mean.add(value, position.tent(tap));
        plain_mean.add(value, least);
    }
    return mean.weight() < least ? plain_mean.value() : mean.value();
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
