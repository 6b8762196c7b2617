// Multistep joint bilateral upsampling (Riemens, Gangwal, Barenbrug and Berretty, 2009): climbs a pyramid of the guide,
// doubling the source at each level.
//
//     upres::Status status = upres::multistep(low_depth, upres::Guide{colour}, depth);
//
// Pick it, with `noise`, for depth from a sensor, and for clean depth from about 8x. Otherwise joint_bilateral.hpp is
// as exact, and cheaper: this filter holds the levels below full size.
//
// options/multistep.hpp describes the options.
#pragma once

#include "detail/run/pyramid_passes.hpp"
#include "options/multistep.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/joint_bilateral.hpp"
#include "detail/run/tiles/shrink.hpp"
#endif

namespace upres {

inline namespace UPRES_FLAGS {

/// The source has 1 to 4 channels. The destination has as many, and the guide's size.
UPRES_LAZY
CallStatus multistep(const ConstView& source, const Guide& guide, const View& destination,
                     const MultistepOptions& options = {}, const Execution& execution = {}) {
    const detail::CallImages images = detail::call_images(source, guide, destination);
    detail::Validator check{execution};
    const BilateralWeights weights = detail::check_call(check, images, options);
    if (!check.ok()) return check.status();

    const detail::BilateralPass whole{detail::guided_images(images, options), weights};
    return detail::execute_pyramid(execution, images, options.grid, whole, (weights.taps + 1) / 2,
                                   detail::cleaning_of(options, source.scalar, source.layout));
}

}  // namespace UPRES_FLAGS
}  // namespace upres
