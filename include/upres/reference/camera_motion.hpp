// How far a point that stands still has moved on the screen, because the camera has.
#pragma once

#include "../options/camera_motion.hpp"
#include "math.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// `stored` is the texel's depth, and no NaN.
template <class Real>
Vec2<Real> camera_motion(const glm::ivec2& texel, Real stored, const detail::Reprojection& reprojection) {
    const Vec2<Real> place = Vec2<Real>(texel) + Vec2<Real>(Real(reprojection.origin.x), Real(reprojection.origin.y));
    const Real depth =
        reprojection.linear ? 1 / max_of(std::abs(stored), Real(constants::temporal_least_depth)) : saturate(stored);
    const auto change = [&](const float(&row)[4]) {
        return Real(row[0]) * place.x + Real(row[1]) * place.y + Real(row[2]) * depth + Real(row[3]);
    };
    const Vec2<Real> limit{Real(constants::temporal_greatest_motion)};
    const Real last_w = 1 + change(reprojection.w);
    if (last_w < Real(constants::camera_least_w)) return limit;
    const Vec2<Real> motion =
        (place * change(reprojection.w) - Vec2<Real>(change(reprojection.x), change(reprojection.y))) / last_w;
    return least_of(greatest_of(motion, -limit), limit);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
