// The options of side_window and their rules, for the CPU and for the shader plans alike.
#pragma once

#include "guided.hpp"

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

namespace detail {
inline namespace UPRES_FLAGS {

template <class Check, class Images>
void check_call(Check& check, const Images& images, const SideWindowOptions& options) {
    check_guided(check, images, options);
    check.enumerator("kernel", options.kernel, WindowKernel::median);
}

}  // namespace UPRES_FLAGS
}  // namespace detail
}  // namespace upres
