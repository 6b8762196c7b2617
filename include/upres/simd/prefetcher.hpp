// Prefetching for tiles.
#pragma once

#include "layout.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// Fetches rows that a tile will soon need, a cache line at a time as a kernel computes. Memory then works while the
/// kernel does; a tile's rows are too short for the CPU to do that by itself.
template <int Streams>
class Prefetcher {
public:
    /// A stream that is never aimed still prefetches. It gets a real address, since one in an unmapped page is slow.
    UPRES_INLINE Prefetcher() {
        for (std::uintptr_t& start : starts_) start = reinterpret_cast<std::uintptr_t>(&pitch);
    }

    /// Sets a stream to fetch `span` of a row a little below `y`, spread over the time that the kernel takes for
    /// `pixels` pixels.
    UPRES_NOINLINE void aim(int stream, const ConstView& image, Span span, int y, int pixels) {
        constexpr int longest_stride = 32;
        constexpr int page = 4096;
        if (image.empty() || image.pixel_stride > longest_stride) return;
        const Span inside = span.inside(image.width);
        const auto row = [&](int below) {
            return reinterpret_cast<std::uintptr_t>(image.pixel(inside.first, clamped(y + below, 0, image.height - 1)));
        };
        const int bytes = inside.count * static_cast<int>(image.pixel_stride);
        starts_[stream] = row(rows_ahead);
        steps_[stream] = static_cast<unsigned>(bytes - 1) / (static_cast<unsigned>(pixels - 1) / widest_lanes + 1) + 1;
        prefetch(starts_[stream] + static_cast<unsigned>(bytes - 1));  // the last step may stop short of the last line
        wide_ = wide_ || steps_[stream] > Arena::alignment;
        // Each row lies on pages that the TLB has not seen. The CPU stalls to look up one page, but can look up many at
        // once, so every few rows we touch all the pages of the next few.
        for (int i = 0; y % rows_ahead == 0 && i < rows_ahead; ++i) {
            const std::uintptr_t start = row(rows_ahead + i);
            for (int done = 0; done < bytes + page; done += page)
                prefetch(start + static_cast<unsigned>(min_of(done, bytes - 1)));
        }
    }

    /// Fetches the start of the rows from `y` on that aim() comes too late for. They are much of a small region.
    static UPRES_NOINLINE void fetch_first_rows(const ConstView& image, Span span, int y) {
        constexpr std::ptrdiff_t most_bytes = 512;
        const Span inside = span.inside(image.width);
        const auto bytes = static_cast<std::uintptr_t>(min_of(inside.count * image.pixel_stride, most_bytes));
        for (int row = max_of(y, 0); row < min_of(y + rows_ahead + 2, image.height); ++row) {
            const auto start = reinterpret_cast<std::uintptr_t>(image.pixel(inside.first, row));
            for (std::uintptr_t done = 0; done < bytes + Arena::alignment; done += Arena::alignment)
                prefetch(start + done);
        }
    }

    UPRES_INLINE void fetch(std::ptrdiff_t x) const {
        if (x % widest_lanes != 0) return;
        const std::uintptr_t turn = static_cast<std::uintptr_t>(x) / widest_lanes;
        UPRES_UNROLL
        for (int s = 0; s < Streams; ++s) prefetch(starts_[s] + turn * steps_[s]);
        if (!wide_) return;
        UPRES_UNROLL
        for (int s = 0; s < Streams; ++s) {
            for (std::uintptr_t done = Arena::alignment; done < steps_[s]; done += Arena::alignment) {
                prefetch(starts_[s] + turn * steps_[s] + done);
            }
        }
    }

private:
    static constexpr int rows_ahead = 8;  ///< Further down than any tap reads.

    std::uintptr_t starts_[Streams] = {};
    std::uintptr_t steps_[Streams] = {};  ///< Bytes for each `widest_lanes` pixels,
    bool wide_ = false;                   ///< and whether any is over a cache line.
};

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
