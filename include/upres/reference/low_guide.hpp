// A low-resolution texel of an image that is known at full size.
#pragma once

#include "samplers.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// The pixel nearest the texel's centre, rounding up.
inline glm::ivec2 pixel_of(const glm::ivec2& texel, const detail::Mapping& mapping) {
    return {mapping.x.inverse().rounded().at(texel.x).texel, mapping.y.inverse().rounded().at(texel.y).texel};
}

/// The mean over the texel's footprint. A pixel on its border counts by the share that is inside.
template <class Real, class High>
Texel<High> footprint_mean(const High& high, const glm::ivec2& texel, const detail::Mapping& mapping) {
    const Position<Real> start = position_of<Real>(texel, {mapping.x.footprints(), mapping.y.footprints()});
    const Vec2<Real> end =
        start.fraction + Vec2<Real>(static_cast<Real>(mapping.x.ratio()), static_cast<Real>(mapping.y.ratio()));
    const glm::ivec2 count(static_cast<int>(std::ceil(end.x)), static_cast<int>(std::ceil(end.y)));

    WeightedMean<Texel<High>> mean;
    for (const glm::ivec2 step : Window{glm::ivec2(0), count}) {
        const Vec2<Real> inside = least_of(Vec2<Real>(step + 1), end) - greatest_of(Vec2<Real>(step), start.fraction);
        mean.add(high(start.texel + step), inside.x * inside.y);
    }
    return mean.known_value();
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
