// How many workers a pass gets, and which tiles each takes.
#pragma once

#include <atomic>

#include "../../execution.hpp"
#include "../core/passes.hpp"
#include "quota.hpp"
#include "threads.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// Starting a thread costs about as much as filtering this many pixels.
inline constexpr std::int64_t least_pixels_a_worker = 32768;

/// The most workers that a call may use. Ask once a call: the cores that a thread may run on can change at any time.
inline int thread_limit(const Execution& execution) {
    if (execution.threads > 1 || (execution.threads == 1 && !execution.parallel_for)) return execution.threads;
    return clamped(execution.parallel_for ? core_count() : allowed_core_count(), 1, cores_in_quota());
}

inline int workers_for(int limit, Rect region) {
    const std::int64_t useful = std::int64_t{region.width} * region.height / least_pixels_a_worker;
    return static_cast<int>(clamped<std::int64_t>(useful, 1, limit));
}

/// A region cut into a stripe for each worker, and each stripe into tiles. A worker starts on its own stripe, whose
/// rows its core may still have from the pass before. It then helps with the others, so a late one holds nobody up.
class TileQueue {
public:
    TileQueue(Rect region, int workers, int width = tile_width)
        : region_(region),
          width_(width),
          columns_(divide_up(region.width, width)),
          alone_(workers == 1),
          stripes_(clamped(region.height / least_rows, 1, min_of(workers, most_stripes))) {}

    bool next(int worker, Rect& tile) {
        for (int i = 0; i < stripes_; ++i) {
            if (take((worker + i) % stripes_, tile)) return true;
        }
        return false;
    }

private:
    static constexpr int most_stripes = 64;
    static constexpr int least_rows = 24;  ///< Each tile reads rows above and below it, so short ones waste time.

    /// A stripe's columns of tiles are handed out whole, from right to left. The leftmost goes in ever smaller pieces,
    /// each half of what remains, so that the workers finish at about the same time.
    bool take(int stripe, Rect& tile) {
        const int index = taken_[stripe].fetch_add(1, std::memory_order_relaxed);
        const int x = max_of(columns_ - 1 - index, 0) * width_;
        const int end = (stripe + 1) * region_.height / stripes_;
        const auto rows_from = [&](int y) {
            return alone_ || x > 0 || end - y < 2 * least_rows ? end - y : (end - y) / 2;
        };
        int y = stripe * region_.height / stripes_;
        for (int cut = columns_; cut <= index && y < end; ++cut) y += rows_from(y);
        tile = {region_.x + x, region_.y + y, min_of(width_, region_.width - x), rows_from(y)};
        return y < end;
    }

    Rect region_;
    int width_;
    int columns_;
    bool alone_;
    int stripes_;
    std::atomic<int> taken_[most_stripes] = {};
};

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
