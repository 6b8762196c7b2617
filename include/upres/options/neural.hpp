// The options of neural and their rules, for the CPU and for the shader plans alike.
#pragma once

#include "colour.hpp"

namespace upres {

struct NeuralOptions {
    Grid grid = {};
    Alpha alpha = Alpha::straight;
    bool hdr = false;  ///< Colour is linear, from -65504 to 65504, and is filtered as its square root.
    float strength =
        1.0F;  ///< 0 to 2: how much of the predicted detail is added. 0 is bilinear, and 1 is closest to the truth.
};

namespace detail {
inline namespace UPRES_FLAGS {

template <class Check, class Images>
void check_call(Check& check, const Images& images, const NeuralOptions& options) {
    check_colour(check, images, options);
    check.range("strength", options.strength, 0, 2);
}

}  // namespace UPRES_FLAGS
}  // namespace detail
}  // namespace upres
