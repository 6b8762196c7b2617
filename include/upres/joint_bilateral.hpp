// Joint bilateral upsampling (Kopf, Cohen, Lischinski and Uyttendaele, 2007): motion or depth, with edges where a
// full-size guide has them.
//
//     upres::Status status = upres::joint_bilateral(low_motion, upres::Guide{colour}, motion);
//
// It is the cheapest guided filter, and holds no frames. multistep.hpp beats it only with noise, or from about 8x.
// With a depth buffer for a guide, see depth_aware.hpp.
//
// options/joint_bilateral.hpp describes the options.
#pragma once

#include "detail/run/fitting.hpp"
#include "options/joint_bilateral.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/joint_bilateral.hpp"
#endif

namespace upres {

inline namespace UPRES_FLAGS {

/// The source has 1 to 4 channels. The destination has as many, and the guide's size.
UPRES_LAZY
CallStatus joint_bilateral(const ConstView& source, const Guide& guide, const View& destination,
                           const JointBilateralOptions& options = {}, const Execution& execution = {}) {
    const detail::CallImages images = detail::call_images(source, guide, destination);
    detail::Validator check{execution};
    const BilateralWeights weights = detail::check_call(check, images, options);
    if (!check.ok()) return check.status();

    const detail::BilateralPass pass{detail::guided_images(images, options), weights};
    return detail::execute_fitted(execution, source.size(), destination.size(), pass, (weights.taps + 1) / 2);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
