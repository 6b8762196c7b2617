// Depth-aware upsampling with four noisy taps (Gjøl and Svendsen, 2016).
#pragma once

#include "depth.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// Tap 0 to 3 of a spiral that `noise`, two numbers in 0..1, turns and stretches.
template <class Real>
glm::ivec2 noisy_tap(const Position<Real>& position, const Vec2<Real>& noise, int tap, Real radius) {
    const Vec2<Real> inside = noise * Real(constants::noise_scale) + Real(constants::noise_bias);
    const Real angle = Real(6.283185307179586) * (inside.x + Real(tap) / 4);
    const Real reach = radius * std::sqrt((Real(tap) + inside.y) / 4);
    const Vec2<Real> place = position.fraction + Vec2<Real>(std::cos(angle), std::sin(angle)) * reach;
    return position.texel + Position<Real>::at(place + Real(constants::tap_tie_margin)).nearest();
}

/// The share of a texel's fog, which fills `start` to `texel_depth`, that lies in front of `depth`. Scale the source by
/// it for a fog range.
template <class Real>
Real fog_in_front(Real depth, Real texel_depth, Real start) {
    const Real part = texel_depth < start ? start - depth : depth - start;
    const Real whole = std::abs(texel_depth - start);
    if (part <= 0) return 0;
    return part >= whole ? 1 : part / whole;
}

/// From uniform noise in 0..1 to triangular noise in -1..1.
template <class Real>
Real triangular(Real noise) {
    const Real centred = 2 * noise - 1;
    const Real magnitude = 1 - std::sqrt(1 - std::abs(centred));
    return centred < 0 ? -magnitude : magnitude;
}

/// Empty where all four taps are holes.
template <class Real, class Source, class LowDepth>
std::optional<Texel<Source>> depth_aware_noisy(const Source& source, const LowDepth& low_depth, Real depth,
                                               const Position<Real>& position, const Vec2<Real>& noise,
                                               const NoisyWeights& weights = {}) {
    WeightedMean<Texel<Source>> mean;
    WeightedMean<Texel<Source>> plain_mean;
    WeightedMean<Vec2<Real>> mean_depth;
    Real least_gap = Real(constants::greatest_depth);
    Real nearest = Real(constants::greatest_depth);
    Real farthest = 0;
    for (int k = 0; k < 4; ++k) {
        const glm::ivec2 tap = noisy_tap(position, noise, k, Real(weights.radius));
        const std::optional<Texel<Source>> value = source(tap);
        if (!value) continue;
        const Real tap_depth = low_depth(tap);
        const Real gap = depth_gap(depth, tap_depth);
        const Real difference = min_of(std::abs(depth - tap_depth) / Real(weights.classic_scale),
                                       Real(constants::classic_greatest_difference));
        mean.add(value, weights.classic ? 1 / (difference + Real(constants::classic_difference_floor))
                                        : depth_weight(gap, Real(weights.sigma_depth)));
        plain_mean.add(value, 1);
        mean_depth.add(Vec2<Real>(tap_depth), 1);
        least_gap = min_of(least_gap, gap);
        nearest = min_of(nearest, tap_depth);
        farthest = max_of(farthest, tap_depth);
    }
    if (!mean.value()) return std::nullopt;

    if (weights.classic) {
        const bool flat = farthest - nearest < Real(constants::classic_flat_spread) * mean_depth.known_value().x;
        return flat ? plain_mean.value() : mean.value();
    }
    if (least_gap > Real(constants::rescue_gap)) {
        if (const auto texel = rescue(source, low_depth, depth, position)) return source(*texel);
    }
    return mean.value();
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
