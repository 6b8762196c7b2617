// Which texels a rectangle of pixels depends on.
#pragma once

#include "axis.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// The rectangle between two corners, both included, clamped to an image.
inline Rect rect_between(int left, int top, int right, int bottom, Size size) {
    left = clamped(left, 0, size.width - 1);
    top = clamped(top, 0, size.height - 1);
    return {left, top, clamped(right, left, size.width - 1) - left + 1,
            clamped(bottom, top, size.height - 1) - top + 1};
}

/// The texels within `before` and `after` of where `rect` maps to.
inline Rect reach_of(Rect rect, const Mapping& mapping, int before, int after, Size size) {
    return rect_between(mapping.x.at(rect.x).texel - before, mapping.y.at(rect.y).texel - before,
                        mapping.x.at(rect.x + rect.width - 1).texel + after,
                        mapping.y.at(rect.y + rect.height - 1).texel + after, size);
}

/// The pixels of an image of `size` that lie under `texels`.
inline Rect footprints_of(Rect texels, const Mapping& mapping, Size size) {
    const int longest = max_of(mapping.x.divisor / mapping.x.step, mapping.y.divisor / mapping.y.step);
    return reach_of(texels, {mapping.x.footprints(), mapping.y.footprints()}, 0, longest + 2, size);
}

inline Rect bounds_of(Rect a, Rect b, Size size) {
    return rect_between(min_of(a.x, b.x), min_of(a.y, b.y), max_of(a.x + a.width, b.x + b.width) - 1,
                        max_of(a.y + a.height, b.y + b.height) - 1, size);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
