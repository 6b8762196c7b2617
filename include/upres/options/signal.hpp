// Holes and motion, which every filter but the colour filters has: their rules, and what a pass is told of them.
#pragma once

#include "../detail/core/passes.hpp"
#include "../holes.hpp"
#include "images.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// `channels` is how many the signal has, which for packed fog is not how many the source has.
template <class Check, class Images, class Options>
void check_signal_options(Check& check, const Images& images, const Options& options, int channels) {
    check.grid(options.grid, images.source.size(), images.destination.size());
    const Holes& holes = options.holes;
    const auto largest = static_cast<double>(largest_float);
    if (holes.invalid) check.range("holes.invalid", *holes.invalid, -largest, largest);
    if (holes.invalid_above) check.range("holes.invalid_above", *holes.invalid_above, 0, largest);
    check.option(!options.motion || channels >= 2, "motion is set, but source has 1 channel: vectors need 2");
}

/// For a filter whose destination has the source's channels.
template <class Check, class Images, class Options>
void check_signal(Check& check, const Images& images, const Options& options) {
    check_enlargement(check, images);
    check.same_channels("destination", images.destination.channels, "source", images.source.channels);
    check_signal_options(check, images, options, images.source.channels);
}

/// `holes.invalid` as the source can hold it: -9999 is -10000 in a half.
inline float stored_invalid(const Holes& holes, Scalar scalar) {
    if (!holes.invalid) return 0;
    return scalar == Scalar::f16 ? static_cast<float>(half(clamped(*holes.invalid, -largest_half, largest_half)))
                                 : *holes.invalid;
}

inline SignalInput signal_input(const ConstView& source, const Holes& holes = {}) {
    return {source, holes.invalid.has_value(), stored_invalid(holes, source.scalar),
            holes.invalid_above ? *holes.invalid_above : largest_float};
}

/// What a motion vector is multiplied by along one axis.
inline float motion_scale(const Grid& grid, int low, int high) {
    if (grid.kind != GridKind::stretch) return static_cast<float>(whole_ratio(grid, low, high));
    return static_cast<float>(high) / static_cast<float>(low);
}

/// An output that keeps the values as they are, and marks holes as NaN, or 0 in integers.
inline SignalOutput signal_output(const View& destination) {
    return {destination, {1, 1, 1, 1}, is_integer(destination.scalar) ? 0 : nan_bits};
}

template <class Options>
SignalOutput signal_output(const View& destination, const ConstView& source, const Options& options) {
    SignalOutput output = signal_output(destination);
    if (options.motion) {
        output.scale[0] = motion_scale(options.grid, source.width, destination.width);
        output.scale[1] = motion_scale(options.grid, source.height, destination.height);
    }
    if (options.holes.invalid) {
        const float mark = stored_invalid(options.holes, source.scalar) / stored_one(source.scalar);
        output.hole_bits = bit_cast<std::uint32_t>(mark);
    }
    return output;
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
