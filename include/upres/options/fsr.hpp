// The options of easu, rcas and fsr and their rules, for the CPU and for the shader plans alike.
#pragma once

#include "colour.hpp"

namespace upres {

struct EasuOptions {
    Grid grid = {};
    Alpha alpha = Alpha::straight;
    bool hdr = false;  ///< Colour is linear, from -65504 to 65504, and is filtered as its square root.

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

namespace detail {
inline namespace UPRES_FLAGS {

/// Which of the two halves of FSR a call runs.
enum class FsrStages { easu, rcas, both };

inline FsrOptions as_fsr(const EasuOptions& options) {
    return {options.grid, options.alpha, options.hdr, options.mobile};
}

inline FsrOptions as_fsr(const RcasOptions& options) {
    return {{}, options.alpha, options.hdr, false, options.stops, options.denoise};
}

inline float sharpness_of(const FsrOptions& options) {
    return static_cast<float>(std::exp2(-static_cast<double>(options.stops)));
}

template <class Check, class Images>
void check_call(Check& check, const Images& images, const FsrOptions& options, FsrStages stages) {
    if (stages == FsrStages::rcas) {
        check.image("destination", images.destination);
        check.image("source", images.source);
        check.same_size("destination", images.destination.size(), "source", images.source.size());
    }
    check_colour(check, images, options);
    check.range("stops", options.stops, 0, 32);
}

}  // namespace UPRES_FLAGS
}  // namespace detail
}  // namespace upres
