// Views: pixels as they lie in the caller's memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <glm/fwd.hpp>
#include <type_traits>

#include "format.hpp"
#include "half.hpp"

namespace upres {

/// No image may be wider or taller.
inline constexpr int max_side = 32768;

struct Size {
    int width = 0;
    int height = 0;
};

UPRES_INLINE constexpr bool operator==(Size a, Size b) { return a.width == b.width && a.height == b.height; }
UPRES_INLINE constexpr bool operator!=(Size a, Size b) { return !(a == b); }

struct Rect {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;
};

UPRES_INLINE constexpr bool fits_in(Rect rect, Size size) {
    return rect.x >= 0 && rect.y >= 0 && rect.width >= 0 && rect.height >= 0 && rect.x <= size.width &&
           rect.y <= size.height && rect.width <= size.width - rect.x && rect.height <= size.height - rect.y;
}

/// An image that someone else owns, at any alignment. Filters touch no byte outside it, not even between its pixels.
/// Make one with upres::view().
template <class Byte>
struct BasicView {
    Byte* data = nullptr;  ///< The first byte of the top-left pixel.
    int width = 0;
    int height = 0;
    int channels = 0;  ///< 1 to 4. The x or the stencil of a Format does not count.
    Scalar scalar = Scalar::u8;
    std::ptrdiff_t row_stride = 0;    ///< Bytes from a row to the one below; negative for a bottom-up image.
    std::ptrdiff_t pixel_stride = 0;  ///< Bytes from a pixel to the one on its right.
    const char* fault = nullptr;      ///< Set by a bad cropped() or narrowed(), and reported by the filter given it.
    detail::PixelLayout layout = {};  ///< Set from a Format. Otherwise the channels are adjacent, and of type `scalar`.

    /// True for a view that was left out, such as the normals of GBuffer{depth}.
    [[nodiscard]] UPRES_INLINE bool empty() const {
        return data == nullptr && width == 0 && height == 0 && fault == nullptr;
    }

    [[nodiscard]] UPRES_INLINE Size size() const { return {width, height}; }
    [[nodiscard]] UPRES_INLINE int pixel_bytes() const {
        return layout.coding == detail::Coding::scalars ? channels * bytes_of(scalar) : layout.bytes;
    }
    [[nodiscard]] UPRES_INLINE Byte* pixel(int x, int y) const { return data + y * row_stride + x * pixel_stride; }

    /// A viewport. Filters clamp to its edges as they do to an image's.
    [[nodiscard]] UPRES_INLINE BasicView cropped(Rect rect) const {
        BasicView part = *this;
        if (!fits_in(rect, size())) return part.with_fault("was cropped to a rectangle that is not inside it");
        if (data != nullptr) part.data = pixel(rect.x, rect.y);
        part.width = rect.width;
        part.height = rect.height;
        return part;
    }

    /// The same pixels, bottom row first.
    [[nodiscard]] UPRES_INLINE BasicView flipped() const {
        BasicView other = *this;
        if (data != nullptr && height > 0) other.data = pixel(0, height - 1);
        other.row_stride = -row_stride;
        return other;
    }

    /// `count` channels from `first` on: narrowed(0, 3) and narrowed(3, 1) split normals and depth in one texture.
    ///
    /// Channels of a Format count in RGBA order. The result can always be read. It can be written if its channels are
    /// whole bytes that lie together, in ascending order or as BGR; a filter refuses any other as its destination.
    [[nodiscard]] UPRES_INLINE BasicView narrowed(int first, int count) const {
        BasicView part = *this;
        if (first < 0 || count < 1 || first > channels || count > channels - first) {
            return part.with_fault("was narrowed to channels that it does not have");
        }
        if (layout.coding != detail::Coding::scalars && (count == channels || channels > 4)) return part;
        const int skipped = detail::narrow_layout(part.layout, scalar, first, count);
        if (data != nullptr) part.data += skipped;
        part.channels = count;
        return part;
    }

    template <class Other, class = std::enable_if_t<std::is_same_v<Other, const Byte> && !std::is_const_v<Byte>>>
    UPRES_INLINE operator BasicView<Other>() const {
        return {data, width, height, channels, scalar, row_stride, pixel_stride, fault, layout};
    }

private:
    UPRES_INLINE BasicView with_fault(const char* text) {
        if (fault == nullptr) fault = text;
        return *this;
    }
};

using View = BasicView<std::byte>;
using ConstView = BasicView<const std::byte>;

namespace detail {

template <class T>
using ViewOf = std::conditional_t<std::is_const_v<T>, ConstView, View>;

template <class T>
UPRES_INLINE constexpr Scalar scalar_of() {
    static_assert(std::is_same_v<T, std::uint8_t> || std::is_same_v<T, std::uint16_t> || std::is_same_v<T, half> ||
                      std::is_same_v<T, float>,
                  "a channel is std::uint8_t, std::uint16_t, upres::half or float");
    if (std::is_same_v<T, float>) return Scalar::f32;
    if (std::is_same_v<T, half>) return Scalar::f16;
    return std::is_same_v<T, std::uint8_t> ? Scalar::u8 : Scalar::u16;
}

template <class T>
struct GlmPixel {};

template <glm::length_t Length, class T, glm::qualifier Qualifier>
struct GlmPixel<glm::vec<Length, T, Qualifier>> {
    using Channel = T;
    static constexpr int channels = static_cast<int>(Length);
};

}  // namespace detail

/// A view of untyped memory, such as a mapped texture. Strides are in bytes; 0 means tightly packed.
template <class T>
UPRES_INLINE detail::ViewOf<T> view(T* data, Scalar scalar, int width, int height, int channels,
                                    std::ptrdiff_t row_stride = 0, std::ptrdiff_t pixel_stride = 0) {
    using Bytes = decltype(detail::ViewOf<T>::data);
    if (pixel_stride == 0) pixel_stride = std::ptrdiff_t{channels} * bytes_of(scalar);
    // Unsigned, so that absurd sizes wrap and reach the filter's checks.
    const std::size_t packed = static_cast<std::size_t>(width) * static_cast<std::size_t>(pixel_stride);
    if (row_stride == 0) row_stride = static_cast<std::ptrdiff_t>(packed);
    return {reinterpret_cast<Bytes>(data), width, height, channels, scalar, row_stride, pixel_stride, nullptr};
}

/// A view of pixels by the name of their layout, through any type of pointer. The stride is in bytes; 0 means tightly
/// packed.
template <class T>
UPRES_INLINE detail::ViewOf<T> view(T* data, Format format, int width, int height, std::ptrdiff_t row_stride = 0) {
    const detail::FormatTraits traits = detail::traits_of(format);
    auto made = view(data, traits.scalar, width, height, traits.channels, row_stride, traits.layout.bytes);
    made.layout = traits.layout;
    if (traits.channels == 0) made.fault = "has an unknown format";
    return made;
}

/// A view of std::uint8_t, std::uint16_t, upres::half or float channels, const or not. To the colour filters a fourth
/// channel is alpha, so for a frame buffer whose fourth byte is padding, such as XRGB, use a Format.
template <class T, class = std::enable_if_t<std::is_arithmetic_v<T> || std::is_same_v<const T, const half>>>
UPRES_INLINE detail::ViewOf<T> view(T* data, int width, int height, int channels, std::ptrdiff_t row_stride = 0,
                                    std::ptrdiff_t pixel_stride = 0) {
    return view(data, detail::scalar_of<std::remove_const_t<T>>(), width, height, channels, row_stride, pixel_stride);
}

/// A view of GLM vectors, aligned or packed.
template <class T, class Pixel = detail::GlmPixel<std::remove_const_t<T>>, class Channel = typename Pixel::Channel>
UPRES_INLINE detail::ViewOf<T> view(T* data, int width, int height, std::ptrdiff_t row_stride = 0) {
    return view(data, detail::scalar_of<Channel>(), width, height, Pixel::channels, row_stride,
                static_cast<std::ptrdiff_t>(sizeof(T)));
}

}  // namespace upres
