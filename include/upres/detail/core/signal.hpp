// From the options for holes and motion to what passes are told.
#pragma once

#include "../../holes.hpp"
#include "passes.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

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

/// An output that is neither scaled nor told how to mark holes.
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
