// Side-window upsampling (after Yin, Gong and Qiu, 2019). Of eight windows that have the pixel on a side or a corner,
// it takes the one that best predicts the guide, so that it averages on one side of an edge and never across.
//
//     upres::Status status = upres::side_window(low_motion, upres::Guide{colour}, motion);
//
// It has no sigma to tune, so pick it where the guide's scale is unknown, above all when self-guided. There it
// can beat a tuned multistep.hpp, at about 8x. It climbs the same pyramid, and holds the levels below full size.
#pragma once

#include "detail/run/climb.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/shrink.hpp"
#include "detail/run/tiles/side_window.hpp"
#endif

namespace upres {

struct SideWindowOptions {
    Grid grid = {};
    Holes holes = {};
    bool motion = false;  ///< Channels 0 and 1 are vectors in pixels, and grow by the ratio in x and in y.

    /// The guide is a rough full-size estimate of the signal itself, in the destination's units, and the source is the
    /// low guide.
    bool self_guided = false;

    /// The nine taps are bilinear samples, not texels, which suits a GPU. With a colour guide and a clean source, it
    /// mostly measures worse than bilinear from 4x up.
    bool classic = false;

    WindowKernel kernel = WindowKernel::adaptive;
};

inline namespace UPRES_FLAGS {

/// The source has 1 to 4 channels. The destination has as many, and the guide's size, which is any from the source's
/// up.
UPRES_LAZY
Status side_window(const ConstView& source, const Guide& guide, const View& destination,
                   const SideWindowOptions& options = {}, const Execution& execution = {}) {
    detail::Validator check;
    detail::check_guided(check, source, guide, destination, options);
    check.enumerator("kernel", options.kernel, WindowKernel::median);
    if (!check.ok()) return check.status();

    const detail::Pyramid pyramid = detail::pyramid_of(options.grid, source.size(), guide);
    const detail::SideWindowPass whole{detail::guided_images(source, guide, destination, options), options.kernel,
                                       options.classic};
    return detail::execute(execution, destination.size(), [&](detail::Schedule& schedule, Rect region) {
        detail::Climb<detail::SideWindowPass>(schedule, pyramid, guide, whole, region, 2).finish();
    });
}

}  // namespace UPRES_FLAGS
}  // namespace upres
