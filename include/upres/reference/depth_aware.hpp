// Depth-aware upsampling (Sloan, Govindaraju, Nowrouzezahrai and Snyder, 2007).
#pragma once

#include "depth.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// The gap between the pixel and the plane through its four taps. Across a plane, 1 / z is linear on the screen.
template <class Real, class LowDepth>
Real gap_to_plane(const LowDepth& low_depth, Real depth, const Position<Real>& position) {
    Real blend = 0;
    for (const glm::ivec2 tap : window_around(position, 2)) blend += position.tent(tap) / Real(low_depth(tap));
    return depth_gap(blend, 1 / depth);
}

/// Bilinear, less the taps that lie on another surface. `facing(texel)` is the cosine between that texel's unit normal
/// and the pixel's; return 1 if there are no normals. Empty where all four taps are holes.
template <class Real, class Source, class LowDepth, class Facing>
std::optional<Texel<Source>> depth_aware(const Source& source, const LowDepth& low_depth, Real depth,
                                         const Facing& facing, const Position<Real>& position,
                                         const DepthWeights& weights = {}) {
    WeightedMean<Texel<Source>> mean;
    Real least_gap = Real(constants::greatest_depth);
    const Real plane_gap = Real(constants::plane_gap_factor) * gap_to_plane(low_depth, depth, position);
    for (const glm::ivec2 tap : window_around(position, 2)) {
        const std::optional<Texel<Source>> value = source(tap);
        if (!value) continue;
        const Real tap_depth = low_depth(tap);
        // On a floor at a grazing angle, taps differ much in depth and yet all lie on the pixel's own surface.
        Real gap = depth_gap(depth, tap_depth);
        if (gap < Real(constants::plane_greatest_gap)) gap = min_of(gap, plane_gap);
        const Real difference = min_of(std::abs(depth - tap_depth), Real(constants::classic_greatest_difference));
        const Real level = weights.classic ? 1 / (1 + difference) : depth_weight(gap, Real(weights.sigma_depth));
        const Real parallel = std::pow(saturate<Real>(facing(tap)), Real(weights.normal_power)) +
                              Real(weights.classic ? constants::classic_normal_floor : constants::normal_floor);
        mean.add(value, (position.tent(tap) + Real(constants::bilinear_floor)) * level * parallel);
        least_gap = min_of(least_gap, gap);
    }
    if (!weights.classic && mean.value() && least_gap > Real(constants::rescue_gap)) {
        if (const auto texel = rescue(source, low_depth, depth, position)) return source(*texel);
    }
    return mean.value();
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
