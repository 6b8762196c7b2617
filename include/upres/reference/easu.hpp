// Edge-adaptive spatial upsampling, from AMD's FidelityFX Super Resolution 1.0: a Lanczos-like kernel, turned along the
// local edge and stretched by how clear that edge is. Sources and results are working colours; see colour.hpp.
#pragma once

#include "colour.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

template <class Real>
struct Edge {
    Vec2<Real> gradient;
    Real clarity;  ///< 0 for flat or noisy luma, 2 for a clean slope in both x and y.
};

/// `luma_at` takes an offset in texels.
template <class Real, class Luma>
Edge<Real> find_edge(const Luma& luma_at) {
    Edge<Real> edge{Vec2<Real>(Real(0)), 0};
    const Real centre = luma_at(glm::ivec2(0));
    for (glm::length_t axis = 0; axis < 2; ++axis) {
        glm::ivec2 step(0);
        step[axis] = 1;
        const Real before = luma_at(-step);
        const Real after = luma_at(step);
        const Real contrast = max_of(std::abs(after - centre), std::abs(centre - before));
        edge.gradient[axis] = after - before;
        edge.clarity +=
            square(saturate(std::abs(after - before) / max_of(contrast, Real(constants::easu_least_contrast))));
    }
    return edge;
}

/// The mean of the 4x4 texels less their corners, under the kernel that suits `edge`.
template <class Real, class Source>
Vec4<Real> mean_along_edge(const Source& source, const Position<Real>& position, const Edge<Real>& edge) {
    const Real slope = length_squared(edge.gradient);
    const Vec2<Real> across =
        slope < Real(constants::easu_least_gradient) ? Vec2<Real>(Real(1), Real(0)) : edge.gradient / std::sqrt(slope);
    const Vec2<Real> along(-across.y, across.x);
    const Real length = square(edge.clarity / 2);
    const Real scale_across = 1 + (1 / max_of(std::abs(across.x), std::abs(across.y)) - 1) * length;
    const Real scale_along = 1 - length / 2;
    const Real lobe = Real(constants::easu_flat_lobe) - Real(constants::easu_lobe_slope) * length;

    WeightedMean<Vec4<Real>> mean;
    for (const glm::ivec2 tap : window_around(position, 4)) {
        const glm::ivec2 place = tap - position.texel;
        if ((place.x == -1 || place.x == 2) && (place.y == -1 || place.y == 2)) continue;
        const Vec2<Real> offset = position.offset_to(tap);
        const Real distance = min_of(
            square(scale_across * reference::dot(offset, across)) + square(scale_along * reference::dot(offset, along)),
            1 / lobe);
        mean.add(source(tap), (25 * square(2 * distance / 5 - 1) - 9) / 16 * square(lobe * distance - 1));
    }
    return mean.known_value();
}

template <class Real, class Source>
Vec4<Real> easu(const Source& source, const Position<Real>& position, ColourEncoding encoding = {}) {
    Edge<Real> edge{Vec2<Real>(Real(0)), 0};
    for (const glm::ivec2 tap : window_around(position, 2)) {
        const Edge<Real> own = find_edge<Real>([&](const glm::ivec2& by) { return luma(source(tap + by), encoding); });
        edge.gradient += own.gradient * position.tent(tap);
        edge.clarity += own.clarity * position.tent(tap);
    }
    return made_valid(without_ringing(mean_along_edge(source, position, edge), source, position, encoding), encoding);
}

/// Finds the edge once, from bilinear samples, and stops at bilinear where it is weak.
template <class Real, class Source>
Vec4<Real> mobile_easu(const Source& source, const Position<Real>& position, ColourEncoding encoding = {}) {
    const auto sample = [&](const glm::ivec2& by) {
        // As steps from one tap, so that a flat area stays exactly flat. RCAS's denoising would react to rounding.
        const Vec4<Real> first = source(position.texel + by);
        Vec4<Real> sum = first;
        for (const glm::ivec2 tap : window_around(position, 2)) sum += (source(tap + by) - first) * position.tent(tap);
        return sum;
    };
    const Edge<Real> edge = find_edge<Real>([&](const glm::ivec2& by) { return luma(sample(by), encoding); });
    if (length_squared(edge.gradient) < Real(constants::easu_mobile_least_gradient)) {
        return made_valid(sample(glm::ivec2(0)), encoding);
    }
    const Vec4<Real> mean = mean_along_edge(source, position, edge);
    return made_valid(encoding.hdr ? without_ringing(mean, source, position, encoding) : saturated(mean), encoding);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
