// Colour: the two halves of AMD's FidelityFX Super Resolution 1.0, apart and together.
//
//     auto in = upres::view(pixels, 1920, 1080, 4);
//     auto out = upres::view(result, 3840, 2160, 4);
//     upres::Status status = upres::fsr(in, out);
//
// Give them anti-aliased, display-encoded colour, before film grain and UI. Without `hdr`, values are clamped to 0..1.
// NaN is 0, and there is no sRGB conversion. Channels are grey, grey + alpha, RGB or RGBA; BGR order works unchanged.
// Source and destination may differ in format.
//
// options/fsr.hpp describes the options.
#pragma once

#include "detail/run/fitting.hpp"
#include "options/fsr.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/fsr.hpp"
#endif

namespace upres {
namespace detail {
inline namespace UPRES_FLAGS {

UPRES_LAZY
CallStatus run_fsr(const CallImages& images, const FsrOptions& options, FsrStages stages, const Execution& execution) {
    Validator check{execution};
    check_call(check, images, options, stages);
    if (!check.ok()) return check.status();

    const FsrPass pass{colour_images(images, options), options.mobile, stages != FsrStages::easu, options.denoise,
                       sharpness_of(options)};
    return execute_fitted(execution, images.source.size(), images.destination.size(), pass, 3);
}

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

/// Enlarges along edges, then sharpens: easu() and rcas() in one sweep, with no rounding between. The destination may
/// have any size; the filter is made for ratios up to 2.
UPRES_LAZY
CallStatus fsr(const ConstView& source, const View& destination, const FsrOptions& options = {},
               const Execution& execution = {}) {
    return detail::run_fsr({source, destination}, options, detail::FsrStages::both, execution);
}

/// Edge-adaptive spatial upsampling alone. At equal size with no jitter, it copies.
UPRES_LAZY
CallStatus easu(const ConstView& source, const View& destination, const EasuOptions& options = {},
                const Execution& execution = {}) {
    return detail::run_fsr({source, destination}, detail::as_fsr(options), detail::FsrStages::easu, execution);
}

/// Robust contrast-adaptive sharpening alone, which stops short of clipping. Both images are the same size.
UPRES_LAZY
CallStatus rcas(const ConstView& source, const View& destination, const RcasOptions& options = {},
                const Execution& execution = {}) {
    return detail::run_fsr({source, destination}, detail::as_fsr(options), detail::FsrStages::rcas, execution);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
