// The 2x2 tent.
#pragma once

#include "math.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// Empty where all four taps are holes.
template <class Real, class Source>
std::optional<Texel<Source>> bilinear(const Source& source, const Position<Real>& position) {
    WeightedMean<Texel<Source>> mean;
    for (const glm::ivec2 tap : window_around(position, 2)) mean.add(source(tap), spatial(position.tent(tap)));
    return mean.value();
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
