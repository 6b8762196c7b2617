// How a tile's rows lie in scratch memory. Nothing here depends on the instruction set.
#pragma once

#include <initializer_list>
#include <type_traits>

#include "../detail/core/channels.hpp"
#include "../detail/core/passes.hpp"
#include "target.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// How many pixels further along a spread row a tap may lie; see Spreading.
inline constexpr int greatest_shift = 48;

/// The floats in one plane of a row. They hold a tile's width, the taps on both sides, and enough slack that a loop can
/// run on to the end of its last vector. The number is fixed, so that planes lie at offsets which the compiler knows.
/// It makes an odd number of cache lines, so that the same column of several planes falls in different cache sets.
inline constexpr int pitch = tile_width + greatest_shift + 3 * widest_lanes;
static_assert(pitch / widest_lanes % 2 == 1);

/// A row number that no tap can have.
inline constexpr int no_row = -2 * max_side;

/// One row of planar numbers.
template <class Number>
struct PlanesOf {
    Number* first;
    int stride = pitch;

    UPRES_INLINE Number* operator[](int plane) const { return first + std::ptrdiff_t{plane} * stride; }
    [[nodiscard]] UPRES_INLINE PlanesOf from(int plane) const { return {(*this)[plane], stride}; }
    [[nodiscard]] UPRES_INLINE PlanesOf shifted(int by) const { return {first + by, stride}; }

    /// The same memory, for numbers that are no wider.
    template <class Other>
    [[nodiscard]] UPRES_INLINE PlanesOf<Other> as() const {
        return {static_cast<Other*>(static_cast<void*>(first)), stride};
    }
};

using Planes = PlanesOf<float>;

inline Planes take_planes(Arena& arena, int count, int stride = pitch) {
    return {arena.take<float>(std::int64_t{count} * stride), stride};
}

/// Columns `first` to `first + count - 1`, which may reach outside their image.
struct Span {
    int first;
    int count;

    /// The part that lies inside an image of this width, or if none does, the nearest column.
    [[nodiscard]] Span inside(int width) const {
        const int left = clamped(first, 0, width - 1);
        return {left, clamped(first + count - 1, 0, width - 1) - left + 1};
    }

    /// Where inside(width) starts in this span.
    [[nodiscard]] int lead() const { return clamped(-first, 0, count - 1); }
};

/// Repeats the first and last texel that exist over the rest of `span`.
template <class Number = float>
UPRES_NOINLINE void extend_edges(PlanesOf<Number> row, int planes, Span span, int width) {
    if (span.first >= 0 && span.first + span.count <= width) return;
    const int lead = span.lead();
    const int end = lead + span.inside(width).count;
    for (int p = 0; p < planes; ++p) {
        for (int x = 0; x < lead; ++x) std::memcpy(row[p] + x, row[p] + lead, sizeof(Number));
        for (int x = end; x < span.count; ++x) std::memcpy(row[p] + x, row[p] + end - 1, sizeof(Number));
    }
}

/// The last few rows of an image, each made once as a tile moves down.
class RowRing {
public:
    static constexpr int most_rows = 64;

    UPRES_NOINLINE RowRing(Arena& arena, int rows, int planes)
        : floats_(take_planes(arena, rows * planes).first),
          rows_(rows),
          inverse_((std::uint64_t{1} << 32U) / static_cast<unsigned>(rows) + 1),
          row_floats_(planes * pitch) {
        UPRES_ASSERT(rows >= 1 && rows <= most_rows);
    }

    [[nodiscard]] int rows() const { return rows_; }
    [[nodiscard]] int row_floats() const { return row_floats_; }
    [[nodiscard]] float* floats() const { return floats_; }

    /// `row` modulo rows(), also for the rows a little above the image.
    [[nodiscard]] int slot(int row) const {
        const int above = row + 2 * most_rows * rows_;
        UPRES_ASSERT(above >= 0);
        return above - static_cast<int>(static_cast<unsigned>(above) * inverse_ >> 32U) * rows_;
    }

    UPRES_NOINLINE Planes operator[](int row) const {
        UPRES_ASSERT(next_ == no_row || (row >= next_ - rows_ && row < next_));
        return {floats_ + slot(row) * row_floats_};
    }

    /// Moves the ring down until it ends at row `last`. Each call that returns true gives one `row` for the caller to
    /// fill.
    bool next_missing(int last, int& row) {
        row = max_of(next_, last - rows_ + 1);
        if (row > last) return false;
        next_ = row + 1;
        return true;
    }

    /// Marks a row that needs the slow path: one with holes, or with transparency. Returns the slot's old mark.
    UPRES_NOINLINE bool mark(int row, bool special) {
        const std::uint64_t bit = std::uint64_t{1} << slot(row);
        const bool before = (marks_ & bit) != 0;
        marks_ = special ? marks_ | bit : marks_ & ~bit;
        return before;
    }

    [[nodiscard]] bool is_marked(int row) const { return ((marks_ >> slot(row)) & 1U) != 0; }
    [[nodiscard]] bool any_marked() const { return marks_ << (most_rows - rows_) != 0; }

private:
    float* floats_;
    int rows_;
    std::uint64_t inverse_;  ///< 2^32 / rows_, so that slot() can multiply where it would have to divide.
    int row_floats_;
    int next_ = no_row;
    std::uint64_t marks_ = ~std::uint64_t{0};
};

/// axis.at() of `count` pixels from `first` on, with the texels counted from `origin`. `fractions` may be null.
UPRES_NOINLINE inline void map_columns(const Axis& axis, int first, int count, int origin, std::int32_t* texels,
                                       float* fractions) {
    const std::int64_t sum = std::int64_t{axis.step} * first + axis.origin();
    int texel = static_cast<int>(divide_down<std::int64_t>(sum, axis.divisor)) - origin;
    int rest = static_cast<int>(wrap<std::int64_t>(sum, axis.divisor));
    const double unit = 1.0 / axis.divisor;
    for (int i = 0; i < count; ++i) {
        texels[i] = texel;
        if (fractions != nullptr) fractions[i] = AxisPosition{texel, (rest + axis.residue) * unit}.share();
        texel += axis.step / axis.divisor;
        rest += axis.step % axis.divisor;
        if (rest >= axis.divisor) {
            rest -= axis.divisor;
            ++texel;
        }
    }
}

/// Where a tile's pixels lie among the source's columns, with `before` and `after` more texels for taps.
class Columns {
public:
    UPRES_NOINLINE Columns(Arena& arena, const Axis& axis, int before, int after)
        : axis_(axis),
          before_(before),
          after_(after),
          texels_(arena.take<std::int32_t>(pitch)),
          fractions_(arena.take<float>(pitch)) {}

    /// Pixels that lie beyond texel `farthest` are treated as lying at it.
    UPRES_NOINLINE void start(Span pixels, int farthest = 2 * max_side) {
        const int first = min_of(axis_.at(pixels.first).texel, farthest) - before_;
        const int last = min_of(axis_.at(pixels.first + pixels.count - 1).texel, farthest) + after_;
        const int padded = round_up(pixels.count, widest_lanes) + greatest_shift;
        count_ = pixels.count;
        span_ = {first, last - first + 1};
        UPRES_ASSERT(padded <= pitch && span_.count + 2 * widest_lanes <= pitch);
        map_columns(axis_, pixels.first, padded, first, texels_, fractions_);
        for (int i = padded - 1; i >= 0 && texels_[i] > farthest - first; --i) texels_[i] = farthest - first;
        // In a spread row, the last pixels take their later taps from the pixels past the tile's end, so those are
        // mapped too. They are clamped so that they read nothing outside the row.
        for (int i = count_; i < padded; ++i) texels_[i] = min_of(texels_[i], span_.count - 1 + before_);
    }

    [[nodiscard]] int count() const { return count_; }

    /// The texels that the tile's taps reach.
    [[nodiscard]] Span span() const { return span_; }
    [[nodiscard]] int longest_span() const {
        return (tile_width + 2) * axis_.step / axis_.divisor + before_ + after_ + 2;
    }

    /// For each pixel, floor(u) as an index into span(), and what is left of u.
    [[nodiscard]] const std::int32_t* texels() const { return texels_; }
    [[nodiscard]] const float* fractions() const { return fractions_; }

private:
    Axis axis_;
    int before_;
    int after_;
    std::int32_t* texels_;
    float* fractions_;
    int count_ = 0;
    Span span_{};
};

/// To *spread* a source row is to copy each pixel's tap to that pixel's own column, so that every row of pixels which
/// uses it can read the tap with a plain load. In general each column of taps needs a spread copy of its own. Where the
/// ratio is a simple fraction they share copies: at 2x, a pixel's second tap is the first tap of the pixel two further
/// on.
struct Spreading {
    int first_tap;  ///< Counted from floor(u).
    int planes;
    int copies;
    int period;  ///< After so many pixels, the taps have moved on by `copies` texels.
    int shift;   ///< How many pixels further on the last tap is found.

    UPRES_NOINLINE Spreading(const Axis& axis, int first, int taps, int plane_count)
        : first_tap(first), planes(plane_count) {
        const int common = common_divisor(axis.step, axis.divisor);
        copies = min_of(axis.step / common, taps);
        period = axis.divisor / common;
        if ((taps - 1) / copies * period > greatest_shift) copies = taps;
        shift = (taps - 1) / copies * period;
    }

    /// Where tap 0, 1... starts in a spread row.
    [[nodiscard]] UPRES_NOINLINE int offset(int tap) const {
        return tap % copies * planes * pitch + tap / copies * period;
    }
};

template <std::size_t Bytes>
void copy_pixels_of(std::byte* to, std::ptrdiff_t to_stride, const std::byte* from, std::ptrdiff_t stride, int count) {
    for (int i = 0; i < count; ++i) std::memcpy(to + i * to_stride, from + i * stride, Bytes);
}

/// Touches no byte between the pixels: another thread may own it.
UPRES_NOINLINE inline void copy_pixels(std::byte* to, std::ptrdiff_t to_stride, const std::byte* from,
                                       std::ptrdiff_t stride, int count, int pixel_bytes) {
    if (stride == pixel_bytes && to_stride == pixel_bytes) {
        std::memcpy(to, from, static_cast<std::size_t>(count) * static_cast<std::size_t>(pixel_bytes));
        return;
    }
    switch (pixel_bytes) {
        case 1: return copy_pixels_of<1>(to, to_stride, from, stride, count);
        case 2: return copy_pixels_of<2>(to, to_stride, from, stride, count);
        case 3: return copy_pixels_of<3>(to, to_stride, from, stride, count);
        case 4: return copy_pixels_of<4>(to, to_stride, from, stride, count);
        case 6: return copy_pixels_of<6>(to, to_stride, from, stride, count);
        case 8: return copy_pixels_of<8>(to, to_stride, from, stride, count);
        case 12: return copy_pixels_of<12>(to, to_stride, from, stride, count);
        default: return copy_pixels_of<16>(to, to_stride, from, stride, count);
    }
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
