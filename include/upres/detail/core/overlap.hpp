// Whether two valid views share a byte. The test is exact, so a filter may read one crop or channel of a texture and
// write another.
#pragma once

#include <cstdint>

#include "../../image.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// `count` runs of `length` bytes, `stride` apart. They ascend and do not overlap each other.
struct Runs {
    std::int64_t first;
    std::int64_t stride;
    std::int64_t length;
    std::int64_t count;

    [[nodiscard]] std::int64_t start(std::int64_t index) const { return first + index * stride; }
    [[nodiscard]] std::int64_t end() const { return start(count - 1) + length; }

    /// The first and last run that reach into the bytes from `begin` to `stop`; none if the first is past the last.
    [[nodiscard]] std::int64_t first_after(std::int64_t begin) const {
        return max_of<std::int64_t>(divide_down(begin - length - first, stride) + 1, 0);
    }
    [[nodiscard]] std::int64_t last_before(std::int64_t stop) const {
        return min_of(divide_down(stop - 1 - first, stride), count - 1);
    }
};

inline Runs pixels_of(const ConstView& image, std::int64_t row) {
    return {row, image.pixel_stride, image.pixel_bytes(), image.width};
}

inline Runs rows_of(const ConstView& image, const void* origin) {
    const std::int64_t length = pixels_of(image, 0).end();
    const std::uintptr_t top = reinterpret_cast<std::uintptr_t>(image.data);
    const auto first = static_cast<std::int64_t>(std::uint64_t{top} - reinterpret_cast<std::uintptr_t>(origin));
    if (image.height == 1) return {first, length, length, 1};
    if (image.row_stride > 0) return {first, image.row_stride, length, image.height};
    return {first + std::int64_t{image.row_stride} * (image.height - 1), -image.row_stride, length, image.height};
}

inline bool pixels_overlap(const Runs& a, const Runs& b) {
    const std::int64_t first = a.first_after(b.first);
    std::int64_t last = a.last_before(b.end());
    if (a.stride == b.stride)
        last = min_of(last, first + 1);  // with equal strides, later pixels meet as the first two do
    for (std::int64_t i = first; i <= last; ++i) {
        if (b.first_after(a.start(i)) <= b.last_before(a.start(i) + a.length)) return true;
    }
    return false;
}

inline bool overlap(const ConstView& a, const ConstView& b) {
    const Runs a_rows = rows_of(a, a.data);
    const Runs b_rows = rows_of(b, a.data);
    for (std::int64_t i = a_rows.first_after(b_rows.first); i <= a_rows.last_before(b_rows.end()); ++i) {
        const Runs a_pixels = pixels_of(a, a_rows.start(i));
        for (std::int64_t j = b_rows.first_after(a_pixels.first); j <= b_rows.last_before(a_pixels.end()); ++j) {
            if (pixels_overlap(a_pixels, pixels_of(b, b_rows.start(j)))) return true;
        }
    }
    return false;
}

inline bool overlap(const ConstView& image, const void* memory, std::uint64_t bytes) {
    const auto end = static_cast<std::int64_t>(min_of(bytes, std::uint64_t{1} << 62U));
    const Runs rows = rows_of(image, memory);
    for (std::int64_t i = rows.first_after(0); end > 0 && i <= rows.last_before(end); ++i) {
        const Runs pixels = pixels_of(image, rows.start(i));
        if (pixels.first_after(0) <= pixels.last_before(end)) return true;
    }
    return false;
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
