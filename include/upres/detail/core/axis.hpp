// The map from pixels to texels, in integers, so that every form of a filter picks the same taps.
#pragma once

#include <cmath>
#include <cstdint>

#include "../../grid.hpp"
#include "../../image.hpp"

namespace upres::detail {

struct AxisPosition {
    int texel;
    double fraction;  ///< 0 <= fraction < 1

    /// The fraction, still under 1. At 1, a + (b - a) * share would lose a small b to the rounding of a vast a.
    [[nodiscard]] UPRES_INLINE float share() const { return min_of(static_cast<float>(fraction), 1 - 0x1p-24F); }
};

/// u = whole + (step * x + start + residue) / divisor. All are integers but `residue`, which is the part of the jitter
/// that they cannot hold. `step` and `divisor` are even, so that half a pixel or half a texel is an integer too. 0 <=
/// start < divisor and 0 <= residue < 1. Inside an image the sum fits 32 unsigned bits, which is all that a shader has.
struct Axis {
    int whole;
    int step;
    int start;
    int divisor;
    double residue;

    static UPRES_INLINE Axis make(std::int64_t step, std::int64_t start, std::int64_t divisor, double residue) {
        const double carry = std::floor(residue);
        start += static_cast<std::int64_t>(carry);
        return {static_cast<int>(divide_down(start, divisor)), static_cast<int>(step),
                static_cast<int>(wrap(start, divisor)), static_cast<int>(divisor),
                min_of(residue - carry, 1.0 - 0x1p-32)};
    }

    /// u at pixel 0, times the divisor.
    [[nodiscard]] UPRES_INLINE std::int64_t origin() const { return std::int64_t{whole} * divisor + start; }

    [[nodiscard]] UPRES_INLINE AxisPosition at(int x) const {
        const std::int64_t sum = std::int64_t{step} * x + origin();
        const auto texel = divide_down<std::int64_t>(sum, divisor);
        return {static_cast<int>(texel), (static_cast<double>(sum - texel * divisor) + residue) / divisor};
    }

    /// How many pixels lie over one texel.
    [[nodiscard]] UPRES_INLINE double ratio() const { return static_cast<double>(divisor) / step; }

    [[nodiscard]] UPRES_INLINE bool is_identity() const { return step == divisor && origin() == 0 && residue == 0; }

    /// u + 1/2, whose `texel` is the one nearest u.
    [[nodiscard]] UPRES_INLINE Axis rounded() const { return make(step, origin() + divisor / 2, divisor, residue); }

    /// From a texel to the position of its centre among the pixels.
    [[nodiscard]] UPRES_INLINE Axis inverse() const { return make(divisor, -origin(), step, -residue); }

    /// From a texel to where its footprint starts, counted so that pixel x covers x to x + 1.
    [[nodiscard]] UPRES_INLINE Axis footprints() const {
        return make(divisor, -origin() - divisor / 2 + step / 2, step, -residue);
    }
};

/// From the pixels of one image to the texels of a smaller one.
struct Mapping {
    Axis x;
    Axis y;
};

/// Where a row of texels lies over the full-size pixels: the centre of texel i is (i * pitch + first) / unit pixels
/// from the edge.
struct Placement {
    std::int64_t pitch;
    std::int64_t first;
    std::int64_t unit;
};

inline namespace UPRES_FLAGS {

/// k of the blocks and points grids.
inline int whole_ratio(const Grid& grid, int low, int high) {
    return grid.ratio > 0 ? grid.ratio : max_of((2 * high + low) / (2 * low), 1);
}

inline Placement place(GridKind kind, int ratio, int low, int high) {
    if (kind == GridKind::stretch) return {2 * std::int64_t{high}, high, 2 * std::int64_t{low}};
    return {2 * std::int64_t{ratio}, kind == GridKind::blocks ? ratio : 1, 2};
}

inline Placement place(const Grid& grid, int low, int high) {
    return place(grid.kind, whole_ratio(grid, low, high), low, high);
}

inline Axis axis_between(const Placement& fine, const Placement& coarse, float jitter) {
    const std::int64_t step = fine.pitch * coarse.unit;
    const std::int64_t start = fine.first * coarse.unit - coarse.first * fine.unit;
    const std::int64_t divisor = coarse.pitch * fine.unit;
    const std::int64_t common = common_divisor(common_divisor(step, divisor) / 2, start);
    const std::int64_t reduced = divisor / common;
    return Axis::make(step / common, start / common, reduced,
                      static_cast<double>(jitter) * static_cast<double>(reduced));
}

inline Mapping map_grid(const Grid& grid, Size low, Size high) {
    constexpr Placement pixels{2, 1, 2};
    return {axis_between(pixels, place(grid, low.width, high.width), grid.jitter_x),
            axis_between(pixels, place(grid, low.height, high.height), grid.jitter_y)};
}

/// The size that a source is averaged down to before it is filtered: on no axis larger than the destination.
inline Size fitted_size(Size source, Size destination) {
    return {min_of(source.width, destination.width), min_of(source.height, destination.height)};
}

/// The grid of that averaged source. The caller's jitter is in texels of the original one.
inline Grid fitted_grid(Grid grid, Size source, Size destination) {
    const Size fitted = fitted_size(source, destination);
    if (fitted.width < source.width)
        grid.jitter_x *= static_cast<float>(fitted.width) / static_cast<float>(source.width);
    if (fitted.height < source.height)
        grid.jitter_y *= static_cast<float>(fitted.height) / static_cast<float>(source.height);
    return grid;
}

/// From the destination's pixels to the texels of the source once it has its fitted_size().
inline Mapping map_fitted(const Grid& grid, Size source, Size destination) {
    return map_grid(fitted_grid(grid, source, destination), fitted_size(source, destination), destination);
}

/// Whether there are exactly two pixels between each two texels, a quarter of a texel from each.
inline bool is_doubling(const Axis& axis) {
    const double fraction = axis.at(0).fraction;
    return 2 * axis.step == axis.divisor && (fraction == 0.25 || fraction == 0.75);
}

/// Whether every pixel is its own texel.
inline bool is_copy(const Mapping& mapping, Size low, Size high) {
    return low == high && mapping.x.is_identity() && mapping.y.is_identity();
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
