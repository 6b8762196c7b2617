// Depth and normals, as both depth-aware filters see them. A depth sampler returns a linear depth, as a scalar.
#pragma once

#include "../options/depth.hpp"
#include "math.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

template <class Real>
Real linear_depth(Real stored, const detail::DepthDecoding& decoding) {
    const auto least = Real(constants::least_depth);
    const auto greatest = Real(decoding.greatest);
    if (decoding.kind == DepthKind::linear) return clamped(std::abs(stored), least, greatest);
    if (decoding.kind == DepthKind::logarithmic) {
        return clamped(std::expm1(saturate(stored) * std::log1p(Real(decoding.far_plane))), least, greatest);
    }
    const Real nearness = decoding.kind == DepthKind::reversed ? saturate(stored) : 1 - saturate(stored);
    const Real divisor = nearness + (1 - nearness) * Real(decoding.near_over_far);
    const auto near_plane = Real(decoding.near_plane);
    return divisor * greatest > near_plane ? max_of(near_plane / divisor, least) : greatest;
}

/// `stored` is no NaN.
template <class Real>
Real linear_depth(Real stored, const DepthEncoding& encoding = {}) {
    return linear_depth(stored, detail::decoding_of(encoding));
}

/// How far apart two depths are, as a share of the nearer.
template <class Real>
Real depth_gap(Real a, Real b) {
    const Real nearer = min_of(a, b);
    return min_of(std::abs(a - b), nearer * Real(constants::greatest_depth)) / nearer;
}

template <class Real>
Real depth_weight(Real gap, Real sigma) {
    return 1 / (1 + square(min_of(gap, Real(constants::greatest_gap)) / sigma));
}

/// For a pixel whose taps all lie on other surfaces: the texel of the 4x4 around that is on its own, if there is one.
template <class Real, class Source, class LowDepth>
std::optional<glm::ivec2> rescue(const Source& source, const LowDepth& low_depth, Real depth,
                                 const Position<Real>& position) {
    std::optional<glm::ivec2> best;
    Real best_gap = Real(constants::rescue_gap);
    Real best_distance = 0;
    for (const glm::ivec2 texel : window_around(position, 4)) {
        if (!std::optional<Texel<Source>>(source(texel))) continue;
        const Real gap = depth_gap<Real>(depth, low_depth(texel));
        const Real distance = length_squared(position.offset_to(texel));
        if (gap < best_gap || (gap == best_gap && distance < best_distance - Real(constants::rescue_tie_margin))) {
            best = texel;
            best_gap = gap;
            best_distance = distance;
        }
    }
    return best;
}

/// A zero vector stays zero.
template <class Real>
Vec3<Real> unit_normal(const Vec3<Real>& normal) {
    return normal / std::sqrt(max_of(length_squared(normal), Real(constants::least_normal_length_squared)));
}

/// From -1..1 in two channels. The lower half of the sphere is folded out over the corners.
template <class Real>
Vec3<Real> octahedral_normal(const Vec2<Real>& stored) {
    const Real z = 1 - std::abs(stored.x) - std::abs(stored.y);
    const Real fold = max_of(-z, Real(0));
    return unit_normal(
        Vec3<Real>(stored.x + (stored.x < 0 ? fold : -fold), stored.y + (stored.y < 0 ? fold : -fold), z));
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
