// Side-window upsampling (after Yin, Gong and Qiu, 2019). Of eight windows that have the pixel on a side or a corner,
// it takes the one that best predicts the guide, so that it averages on one side of an edge and never across.
//
//     upres::Status status = upres::side_window(low_motion, upres::Guide{colour}, motion);
//
// It has no sigma to tune, so pick it where the guide's scale is unknown, above all when self-guided. There it
// can beat a tuned multistep.hpp, at about 8x. It climbs the same pyramid, and holds the levels below full size.
//
// options/side_window.hpp describes the options.
#pragma once

#include "detail/run/pyramid_passes.hpp"
#include "options/side_window.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/shrink.hpp"
#include "detail/run/tiles/side_window.hpp"
#endif

namespace upres {

inline namespace UPRES_FLAGS {

/// The source has 1 to 4 channels. The destination has as many, and the guide's size.
UPRES_LAZY
CallStatus side_window(const ConstView& source, const Guide& guide, const View& destination,
                       const SideWindowOptions& options = {}, const Execution& execution = {}) {
    const detail::CallImages images = detail::call_images(source, guide, destination);
    detail::Validator check{execution};
    detail::check_call(check, images, options);
    if (!check.ok()) return check.status();

    const detail::SideWindowPass whole{detail::guided_images(images, options), options.kernel, options.classic};
    return detail::execute_pyramid(execution, images, options.grid, whole, 2);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
