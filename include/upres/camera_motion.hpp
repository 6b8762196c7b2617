// Motion vectors for temporal(), for a renderer that has only depth and its camera's matrices.
//
//     upres::CameraMotionOptions options;
//     options.jitter = jitter;
//     upres::Status status = upres::camera_motion(depth, projection * camera, last_view_projection, motion, options);
//
// Both matrices are without jitter. The vectors are as temporal() takes them by default: how far each surface has moved
// right and down since the last frame, in texels. They are right for what stands still in the world. Draw the vectors
// of moving objects over them, or mark those as reactive.
//
// What was behind the last camera gets a vector that leaves the image, and a depth of NaN gets none.
//
// options/camera_motion.hpp describes the options.
#pragma once

#include "detail/run/schedule.hpp"
#include "options/camera_motion.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/camera_motion.hpp"
#endif

namespace upres {
inline namespace UPRES_FLAGS {

/// `motion` has the depth's size, and two channels of halves or floats. The matrices are glm::mat4 or glm::dmat4.
template <class T, glm::qualifier Qualifier>
CallStatus camera_motion(const ConstView& depth, const glm::mat<4, 4, T, Qualifier>& view_projection,
                         const glm::mat<4, 4, T, Qualifier>& last_view_projection, const View& motion,
                         const CameraMotionOptions& options = {}, const Execution& execution = {}) {
    detail::CallImages images{{}, motion};
    images.depth = depth;
    detail::Validator check{execution};
    detail::check_call(check, images, options);
    const detail::Reprojection reprojection = detail::reprojection_of(
        check, detail::matrix_of(view_projection), detail::matrix_of(last_view_projection), motion.size(), options);
    if (!check.ok()) return check.status();
    return detail::execute_pass(execution, motion.size(), detail::CameraMotionPass{depth, motion, reprojection});
}

}  // namespace UPRES_FLAGS
}  // namespace upres
