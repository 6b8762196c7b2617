// The options of bilinear and their rules, for the CPU and for the shader plans alike.
#pragma once

#include "signal.hpp"

namespace upres {

struct BilinearOptions {
    Grid grid = {};
    Holes holes = {};
    bool motion = false;  ///< Channels 0 and 1 are vectors in pixels, and grow by the ratio in x and in y.
};

namespace detail {
inline namespace UPRES_FLAGS {

template <class Check, class Images>
void check_call(Check& check, const Images& images, const BilinearOptions& options) {
    check_signal(check, images, options);
}

}  // namespace UPRES_FLAGS
}  // namespace detail
}  // namespace upres
