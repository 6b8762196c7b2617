// Holes and motion, which every filter but the colour filters has: their rules, and what a pass is told of them.
#pragma once

#include "../detail/core/passes.hpp"
#include "../holes.hpp"
#include "images.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// `channels` is how many the signal has, which for packed fog is not how many the source has.
template <class Options>
void check_signal_options(Validator& check, const Options& options, int channels) {
    const Holes& holes = options.holes;
    const auto largest = static_cast<double>(largest_float);
    if (holes.invalid) check.range("holes.invalid", *holes.invalid, -largest, largest);
    if (holes.invalid_above) check.range("holes.invalid_above", *holes.invalid_above, 0, largest);
    check.option(!options.motion || channels >= 2, "motion is set, but source has 1 channel: vectors need 2");
}

/// For a filter whose destination has the source's channels.
template <class Check, class Images, class Options>
void check_signal(Check& check, const Images& images, const Options& options) {
    check_source_and_destination(check, images, options.grid);
    check.same_channels("destination", images.destination.channels, "source", images.source.channels);
    check_signal_options(check, options, images.source.channels);
}

/// `holes.invalid` as the source can hold it: -9999 is -10000 in a half.
inline float stored_invalid(const Holes& holes, const ConstView& source) {
    if (!holes.invalid) return 0;
    if (source.layout.coding == Coding::snorm && *holes.invalid > -1 && *holes.invalid < 1) {
        const double one = (1U << (source.layout.bits[0] - 1U)) - 1;
        return static_cast<float>(std::floor(double{*holes.invalid} * one + 0.5) / one);
    }
    return source.scalar == Scalar::f16 ? static_cast<float>(half(clamped(*holes.invalid, -largest_half, largest_half)))
                                        : *holes.invalid;
}

inline SignalInput signal_input(const ConstView& source, const Holes& holes = {}) {
    return {source, holes.invalid.has_value(), stored_invalid(holes, source),
            holes.invalid_above ? *holes.invalid_above : largest_float};
}

/// What a motion vector is multiplied by along one axis.
inline float motion_scale(const Grid& grid, int low, int high) {
    if (grid.kind != GridKind::stretch) return static_cast<float>(whole_ratio(grid, low, high));
    return static_cast<float>(high) / static_cast<float>(low);
}

/// An output that keeps the values as they are, and marks holes as NaN, or 0 in integers.
inline SignalOutput signal_output(const View& destination) {
    const std::uint32_t hole = is_integer(destination.scalar) ? 0 : nan_bits;
    return {destination, {1, 1, 1, 1}, {hole, hole, hole, hole}};
}

template <class Options>
SignalOutput signal_output(const View& destination, const ConstView& source, const Options& options) {
    SignalOutput output = signal_output(destination);
    if (options.motion) {
        output.scale[0] = motion_scale(options.grid, source.width, destination.width);
        output.scale[1] = motion_scale(options.grid, source.height, destination.height);
    }
    for (int c = 0; options.holes.invalid && c < 4; ++c) {
        const float one = level_of_one(source.scalar, source.layout, min_of(c, source.channels - 1));
        const float mark = stored_invalid(options.holes, source) / one;
        output.hole_bits[c] = bit_cast<std::uint32_t>(mark);
    }
    return output;
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
