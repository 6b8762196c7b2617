// Depth-aware upsampling (Sloan, Govindaraju, Nowrouzezahrai and Snyder, 2007), for ambient occlusion, reflections,
// shadows and indirect light: bilinear on a surface, and no halo at a silhouette.
//
//     upres::Status status = upres::depth_aware(low_ao, {depth, normals}, {low_depth, low_normals}, ao);
//
// For fog ahead of temporal anti-aliasing, see depth_aware_noisy.hpp. downsample_gbuffer.hpp makes the low G-buffer,
// and says which grid keeps it aligned.
//
// options/depth_aware.hpp describes the options.
#pragma once

#include "detail/run/schedule.hpp"
#include "options/depth_aware.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/depth_aware.hpp"
#endif

namespace upres {

inline namespace UPRES_FLAGS {

/// `high` is the size of the destination, and `low` is what the source was computed from. Whatever `low` leaves out is
/// the point sample of `high`. The source has 1 to 4 channels, and the destination as many.
UPRES_LAZY
CallStatus depth_aware(const ConstView& source, const GBuffer& high, const GBuffer& low, const View& destination,
                       const DepthAwareOptions& options = {}, const Execution& execution = {}) {
    const detail::CallImages images = detail::call_images(source, high, low, destination);
    detail::Validator check{execution};
    detail::check_call(check, images, options);
    if (!check.ok()) return check.status();

    const detail::DepthAwarePass pass{detail::depth_images(images, options),
                                      detail::normal_input(high.normals, options),
                                      detail::normal_input(low.normals, options),
                                      {options.sigma_depth, options.normal_power, options.classic}};
    return detail::execute_pass(execution, destination.size(), pass);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
