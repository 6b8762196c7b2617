// What a renderer needs to draw frames for temporal(): where to shift the camera, and how sharp its textures should be.
#pragma once

#include <cmath>

#include "grid.hpp"
#include "image.hpp"

namespace upres {
namespace detail {

/// The digits of `index` in `base`, mirrored about the point.
UPRES_INLINE float halton(std::int64_t index, int base) {
    double sum = 0;
    for (double place = 1.0 / base; index > 0; index /= base) {
        sum += place * static_cast<double>(index % base);
        place /= base;
    }
    return static_cast<float>(sum);
}

UPRES_INLINE std::int64_t area_of(Size size) {
    return std::int64_t{clamped(size.width, 1, max_side)} * clamped(size.height, 1, max_side);
}

}  // namespace detail

inline namespace UPRES_FLAGS {

/// How far to move the picture of frame number `frame`, in source texels, -1/2 to 1/2. It is the Halton sequence in
/// bases 2 and 3, and repeats once each destination pixel has had about eight samples.
inline Float2 jitter(std::int64_t frame, Size source, Size destination) {
    const std::int64_t period = detail::divide_up(8 * detail::area_of(destination), detail::area_of(source));
    const std::int64_t index = (frame % period + period) % period + 1;
    return {detail::halton(index, 2) - 0.5F, detail::halton(index, 3) - 0.5F};
}

/// Add this to the mip level of the scene's textures, so that they are as sharp as at the destination's size.
inline float mip_bias(Size source, Size destination) {
    const double share =
        static_cast<double>(detail::area_of(source)) / static_cast<double>(detail::area_of(destination));
    return static_cast<float>(std::log2(share) / 2);
}

/// A projection, perspective or orthographic, that draws the picture moved by `offset` texels. `y_up` says that y = 1
/// in clip space is the view's first row, as in Direct3D and Metal. It is false for Vulkan, and for rows in OpenGL's
/// order.
template <class T, glm::qualifier Qualifier>
glm::mat<4, 4, T, Qualifier> jittered(glm::mat<4, 4, T, Qualifier> projection, Float2 offset, Size source,
                                      bool y_up = true) {
    const T x = T(2) * static_cast<T>(offset.x) / static_cast<T>(source.width);
    const T y = T(y_up ? -2 : 2) * static_cast<T>(offset.y) / static_cast<T>(source.height);
    for (glm::length_t column = 0; column < 4; ++column) {
        projection[column].x += x * projection[column].w;
        projection[column].y += y * projection[column].w;
    }
    return projection;
}

}  // namespace UPRES_FLAGS
}  // namespace upres
