// Colour: the two halves of AMD's FidelityFX Super Resolution 1.0, apart and together.
//
//     auto in = upres::view(pixels, 1920, 1080, 4);
//     auto out = upres::view(result, 3840, 2160, 4);
//     upres::Status status = upres::fsr(in, out);
//
// Give them anti-aliased, display-encoded colour, before film grain and UI. Values are clamped to 0..1, NaN is 0, and
// there is no sRGB conversion. Channels are grey, grey + alpha, RGB or RGBA; BGR order works unchanged. Source and
// destination have the same channels, and may differ in scalar type.
#pragma once

#include "alpha.hpp"
#include "detail/run/schedule.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/colour.hpp"
#endif

namespace upres {

struct EasuOptions {
    Grid grid = {};
    Alpha alpha = Alpha::straight;
    bool hdr = false;  ///< Colour is linear, 0 to 65504, and is filtered through a reversible tone map.

    /// Cheaper: bilinear wherever there is no clear edge. It leaves a faint outline beside strong edges, and measures
    /// under bicubic.
    bool mobile = false;
};

struct RcasOptions {
    float stops = 1.0F;    ///< 0 to 32. 0 is sharpest, and each stop halves the sharpening.
    bool denoise = false;  ///< Sharpens lone pixels, which are often noise, half as much.
    Alpha alpha = Alpha::straight;
    bool hdr = false;
};

/// As in EasuOptions and RcasOptions.
struct FsrOptions {
    Grid grid = {};
    Alpha alpha = Alpha::straight;
    bool hdr = false;
    bool mobile = false;
    float stops = 1.0F;
    bool denoise = false;
};

inline namespace UPRES_FLAGS {

/// Enlarges along edges, then sharpens: easu() and rcas() in one sweep, with no rounding between. The destination is
/// any size from the source's up; the filter is made for ratios up to 2.
UPRES_LAZY
Status fsr(const ConstView& source, const View& destination, const FsrOptions& options = {},
           const Execution& execution = {});

/// Edge-adaptive spatial upsampling alone. At equal size with no jitter, it copies.
UPRES_LAZY
Status easu(const ConstView& source, const View& destination, const EasuOptions& options = {},
            const Execution& execution = {});

/// Robust contrast-adaptive sharpening alone, which stops short of clipping. Both images are the same size.
UPRES_LAZY
Status rcas(const ConstView& source, const View& destination, const RcasOptions& options = {},
            const Execution& execution = {});

}  // namespace UPRES_FLAGS

// Implementation

namespace detail {
inline namespace UPRES_FLAGS {

inline FsrOptions as_fsr(const EasuOptions& options) {
    return {options.grid, options.alpha, options.hdr, options.mobile};
}

inline FsrOptions as_fsr(const RcasOptions& options) {
    return {{}, options.alpha, options.hdr, false, options.stops, options.denoise};
}

inline void check_options(Validator& check, const FsrOptions& options, Size source, Size destination) {
    check.grid(options.grid, source, destination);
    check.enumerator("alpha", options.alpha, Alpha::independent);
    check.range("stops", options.stops, 0, 32);
}

UPRES_LAZY
Status filter_colour(const ConstView& source, const View& destination, const FsrOptions& options, bool sharpen,
                     const Execution& execution) {
    Validator check;
    check.enlargement(source, destination);
    check.same_channels("destination", destination.channels, "source", source.channels);
    check_options(check, options, source.size(), destination.size());
    if (!check.ok()) return check.status();

    const Mapping mapping = map_grid(options.grid, source.size(), destination.size());
    const bool enlarge = !is_copy(mapping, source.size(), destination.size());
    const auto sharpness = static_cast<float>(std::exp2(-static_cast<double>(options.stops)));
    const ColourPass pass{source,  destination,     mapping,  {options.alpha, options.hdr}, enlarge, options.mobile,
                          sharpen, options.denoise, sharpness};
    return execute_pass(execution, destination.size(), pass);
}

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

template <int>
Status fsr(const ConstView& source, const View& destination, const FsrOptions& options, const Execution& execution) {
    return detail::filter_colour(source, destination, options, true, execution);
}

template <int>
Status easu(const ConstView& source, const View& destination, const EasuOptions& options, const Execution& execution) {
    return detail::filter_colour(source, destination, detail::as_fsr(options), false, execution);
}

template <int>
Status rcas(const ConstView& source, const View& destination, const RcasOptions& options, const Execution& execution) {
    detail::Validator check;
    check.view("destination", destination);
    check.view("source", source);
    check.same_size("destination", destination.size(), "source", source.size());
    if (!check.ok()) return check.status();
    return detail::filter_colour(source, destination, detail::as_fsr(options), true, execution);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
