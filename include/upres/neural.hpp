// Colour: a learned upscaler that is sharper than FSR 1, and cheaper.
//
//     auto in = upres::view(pixels, 1920, 1080, 4);
//     auto out = upres::view(result, 3840, 2160, 4);
//     upres::Status status = upres::neural(in, out);
//
// It enlarges bilinearly, and adds the detail that a network of 97 weights predicts from luma. So small a network
// restores edges, and invents nothing. No channel leaves the range of the four texels around it, so it never rings.
//
// Give it anti-aliased, display-encoded colour, before film grain and UI. Without `hdr`, values are clamped to 0..1.
// NaN is 0, and there is no sRGB conversion. Channels are grey, grey + alpha, RGB or RGBA.
//
// options/neural.hpp describes the options, and reference/neural.hpp is the formula.
#pragma once

#include "detail/run/fitting.hpp"
#include "options/neural.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/neural.hpp"
#endif

namespace upres {
inline namespace UPRES_FLAGS {

/// The destination may have any size; the filter is made for ratios up to about 3. At equal size with no jitter, it
/// copies.
UPRES_LAZY
CallStatus neural(const ConstView& source, const View& destination, const NeuralOptions& options = {},
                  const Execution& execution = {}) {
    const detail::CallImages images{source, destination};
    detail::Validator check{execution};
    detail::check_call(check, images, options);
    if (!check.ok()) return check.status();

    const detail::NeuralPass pass{detail::colour_images(images, options), options.strength};
    return detail::execute_fitted(execution, source.size(), destination.size(), pass, 4);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
