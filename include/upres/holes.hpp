#pragma once

#include <optional>

namespace upres {

/// A source texel is a hole if any channel is NaN or infinite, or matches a field below. Holes weigh nothing. A pixel
/// whose taps are all holes is written as `invalid` if that is set, and otherwise as NaN, or 0 in integers.
///
/// Both fields are finite and in the source's stored units: levels, for integers. In a destination of another scalar
/// type, `invalid` is converted like any value.
struct Holes {
    std::optional<float> invalid = {};        ///< Marks a hole, as 0 does in sensor depth.
    std::optional<float> invalid_above = {};  ///< Larger magnitudes mark a hole, as over 1e9 in a .flo file.
};

}  // namespace upres
