// Spreads tiles over threads or the caller's jobs.
#pragma once

#include <atomic>
#include <thread>

#include "../execution.hpp"
#include "passes.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// Starting a thread costs about as much as filtering this many pixels.
inline constexpr std::int64_t least_pixels_a_worker = 32768;

inline int workers_for(const Execution& execution, Rect region) {
    const std::int64_t useful = std::int64_t{region.width} * region.height / least_pixels_a_worker;
    if (useful < 2) return 1;
    int wanted = execution.threads;
    if (wanted == 0 || (wanted == 1 && execution.parallel_for)) {
        // Asking reads a file on some systems.
        static const int cores = clamped(static_cast<int>(std::thread::hardware_concurrency()), 1, max_threads);
        wanted = cores;
    }
    return static_cast<int>(lesser<std::int64_t>(wanted, useful));
}

/// A region cut into tiles, which workers take in turn, so that a late or slow worker holds nobody up.
class TileQueue {
public:
    TileQueue(Rect region, int workers) : region_(region), columns_(divide_up(region.width, tile_width)) {
        constexpr int tiles_a_worker = 8;
        constexpr int least_rows = 32;  // each tile redoes the rows just above and below it
        const int bands = workers == 1 ? 1 : divide_up(workers * tiles_a_worker, columns_);
        rows_ = greater(divide_up(region.height, bands), least_rows);
        bands_ = divide_up(region.height, rows_);
    }

    bool next(Rect& tile) {
        const int index = taken_.fetch_add(1, std::memory_order_relaxed);
        if (index >= columns_ * bands_) return false;
        const int x = index % columns_ * tile_width;
        const int y = index / columns_ * rows_;
        tile = {region_.x + x, region_.y + y, lesser(tile_width, region_.width - x), lesser(rows_, region_.height - y)};
        return true;
    }

private:
    Rect region_;
    int columns_;
    int rows_ = 0;
    int bands_ = 0;
    std::atomic<int> taken_{0};
};

/// Runs tasks `first` to `first + count - 1`, one of them here. Each new thread starts half of the others.
inline void run_on_threads(int first, int count, Task task) {
    if (count == 1) return task(first);
    const int kept = count / 2;
    const auto rest = [=] { run_on_threads(first + kept, count - kept, task); };
    std::thread other;
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    try {
        other = std::thread(rest);
    } catch (...) {  // the workers that do run empty the queue
    }
#else
    other = std::thread(rest);
#endif
    run_on_threads(first, kept, task);
    if (other.joinable()) other.join();
}

inline void run_workers(const Execution& execution, int count, Task task) {
    if (count > 1 && execution.parallel_for) return execution.parallel_for(count, task);
    run_on_threads(0, count, task);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
