// temporal's pass, and how its history lies in memory.
#pragma once

#include <atomic>

#include "passes.hpp"

namespace upres::detail {

/// An image of halves. Each row holds one plane after another, so that neighbouring pixels with the same motion find
/// their taps side by side. A border repeats the edges, so that no tap needs a clamp of its own.
struct HistoryImage {
    static constexpr int border = 4;
    static constexpr int vector = 16;  ///< Rows are padded to this, and a kernel may read so far beyond the border.

    std::byte* memory;
    Size size;
    int planes;

    // In bytes.
    [[nodiscard]] UPRES_INLINE std::ptrdiff_t plane_stride() const {
        return std::ptrdiff_t{2} * (round_up(size.width, vector) + vector);
    }
    [[nodiscard]] UPRES_INLINE std::ptrdiff_t row_stride() const { return planes * plane_stride(); }
    [[nodiscard]] UPRES_INLINE std::uint64_t bytes() const {
        const std::int64_t rows = std::int64_t{row_stride()} * (size.height + 2 * border);
        return round_up<std::uint64_t>(static_cast<std::uint64_t>(rows + 2 * margin), Arena::alignment);
    }

    [[nodiscard]] UPRES_INLINE std::byte* at(int x, int y, int plane = 0) const {
        return memory + margin + (y + border) * row_stride() + plane * plane_stride() + std::ptrdiff_t{2} * x;
    }

    [[nodiscard]] UPRES_INLINE View plane(int index) const {
        return view(at(0, 0, index), Scalar::f16, size.width, size.height, 1, row_stride());
    }

private:
    static constexpr std::ptrdiff_t margin = std::ptrdiff_t{4} * vector;
};

/// What one frame leaves for the next.
struct Generation {
    HistoryImage result;  ///< In working colour, with the source's channels.
    HistoryImage state;   ///< For each source texel: the usual error, nearness, and two numbers of memory.
    bool opaque;          ///< Whether the result's alpha, if it has any, is 1 throughout.
};

struct TemporalPass : ColourImages {
    ConstView depth;  ///< These three may be empty.
    ConstView motion;
    ConstView reactive;
    DepthDecoding decoding;
    Float2 jitter;
    Float2 motion_scale;
    float history_scale;  ///< In working colour.
    bool has_history;
    Generation last;
    Generation next;                 ///< Its `opaque` is about the old frame that it is to replace.
    std::atomic<bool>* transparent;  ///< Set if any alpha of the next result is under 1.
};

inline namespace UPRES_FLAGS {

/// The texels whose state is written along with these pixels. However pixels are cut into tiles, each texel is in one.
inline Rect texels_owned_by(Rect pixels, Size source, Size destination) {
    const auto across = [&](int x) { return x * source.width / destination.width; };
    const auto down = [&](int y) { return y * source.height / destination.height; };
    return {across(pixels.x), down(pixels.y), across(pixels.x + pixels.width) - across(pixels.x),
            down(pixels.y + pixels.height) - down(pixels.y)};
}

/// Fills the part of the border that repeats `count` pixels of a row, from `x` on.
UPRES_NOINLINE inline void extend_border(const HistoryImage& image, int x, int y, int count, int planes) {
    constexpr int border = HistoryImage::border;
    const int first = x == 0 ? -border : x;
    const int end = x + count == image.size.width ? x + count + border : x + count;
    for (int p = 0; p < planes && count > 0; ++p) {
        for (int i = first; i < x; ++i) std::memcpy(image.at(i, y, p), image.at(x, y, p), 2);
        for (int i = x + count; i < end; ++i) std::memcpy(image.at(i, y, p), image.at(x + count - 1, y, p), 2);
        const auto repeat = [&](int step) {
            for (int i = 1; i <= border; ++i)
                std::memcpy(image.at(first, y + i * step, p), image.at(first, y, p),
                            2 * static_cast<std::size_t>(end - first));
        };
        if (y == 0) repeat(-1);
        if (y == image.size.height - 1) repeat(1);
    }
}

/// To be called once `count` pixels of the next result have been written, in its first `planes`.
UPRES_NOINLINE inline void finish_result(const TemporalPass& pass, int x, int y, int count, int planes) {
    extend_border(pass.next.result, x, y, count, planes);
    if (planes % 2 == 1 || pass.transparent->load(std::memory_order_relaxed)) return;
    const std::byte* const alpha = pass.next.result.at(x, y, planes - 1);
    const unsigned one = half(1.0F).bits;
    unsigned differences = 0;
    for (std::ptrdiff_t i = 0; i < count; ++i) differences |= read_as<std::uint16_t>(alpha + 2 * i) ^ one;
    if (differences != 0) pass.transparent->store(true, std::memory_order_relaxed);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
