// Runs a filter's passes in one block of memory, which is secured before the first write.
#pragma once

#include <cstdint>

#include "../core/validator.hpp"
#include "workers.hpp"

#if !defined(UPRES_COMPILED)
#include "dispatch.hpp"
#endif

namespace upres::detail {

#if defined(UPRES_COMPILED)
/// Defined in the one file that includes <upres/implementation.hpp>.
template <class Pass>
Kernel<Pass> compiled_kernel(Backend backend);
#endif

inline namespace UPRES_FLAGS {

/// An Execution with everything decided that could otherwise change between measuring a call and running it.
struct Resources {
    Backend backend;
    int threads;
    ParallelFor parallel_for;
};

/// Takes a call's passes in order. It either adds up the memory that they need, or runs them in that memory.
class Schedule {
public:
    /// Measures, and runs nothing.
    explicit Schedule(const Resources& resources) : resources_(resources) {}

    /// Runs the passes that `measured` was given, in `block`, with `gap` unused bytes between the workers' scratch.
    Schedule(const Schedule& measured, std::byte* block, std::uint64_t gap, ThreadPool& pool)
        : resources_(measured.resources_),
          pool_(&pool),
          frames_(block, measured.frames_.used()),
          scratch_(block + measured.frames_.used()),
          gap_(gap),
          scratch_bytes_(measured.scratch_bytes_) {}

    [[nodiscard]] std::uint64_t bytes() const { return frames_.used() + scratch_bytes_; }
    [[nodiscard]] int most_workers() const { return most_workers_; }
    [[nodiscard]] Backend backend() const { return backend_; }

    /// A float image that lasts until the call returns.
    View frame(Size size, int channels) {
        auto* const texels = frames_.take<float>(std::int64_t{size.width} * size.height * channels);
        return view(texels, size.width, size.height, channels);
    }

    template <class Pass>
    void run(const Pass& pass, Rect region) {
#if defined(UPRES_COMPILED)
        const Kernel<Pass> kernel = compiled_kernel<Pass>(resources_.backend);
#else
        const Kernel<Pass> kernel = kernel_for<Pass>(resources_.backend);
#endif
        backend_ = kernel.backend;
        const std::uint64_t bytes_each = kernel.measure(pass);
        share(region, tile_width, bytes_each,
              [&](std::byte* scratch, Rect tile) { kernel.run(pass, scratch, bytes_each, tile); });
    }

    /// Cuts `region` into bands of at most this size. A worker calls `passes(schedule, band)` for each of its own, so
    /// the frames between those passes stay in its cache. Every band must take the same memory.
    template <class Passes>
    void run_in_bands(Rect region, Size band, const Passes& passes) {
        const Resources alone{resources_.backend, 1, {}};
        Schedule measured(alone);
        passes(measured, Rect{region.x, region.y, 1, 1});
        backend_ = measured.backend();
        share(region, band.width, measured.bytes(), [&](std::byte* scratch, Rect tile) {
            ThreadPool no_threads;
            for (int y = tile.y, end = y + tile.height; y < end; y += band.height) {
                Schedule own(measured, scratch, 0, no_threads);
                passes(own, Rect{tile.x, y, tile.width, min_of(band.height, end - y)});
            }
        });
    }

    [[nodiscard]] int workers_in(Rect region) const { return workers_for(resources_.threads, region); }

private:
    template <class RunTile>
    void share(Rect region, int width, std::uint64_t bytes_each, const RunTile& run_tile) {
        const int workers = workers_in(region);
        const std::uint64_t bytes_in_all = bytes_each * static_cast<std::uint64_t>(workers);
        if (scratch_ == nullptr) {
            scratch_bytes_ = max_of(scratch_bytes_, bytes_in_all);
            most_workers_ = max_of(most_workers_, workers);
            return;
        }
        UPRES_ASSERT(bytes_in_all <= scratch_bytes_);

        TileQueue tiles(region, workers, width);
        auto work = [&](int worker) {
            UPRES_ASSERT(worker >= 0 && worker < workers);
            std::byte* const scratch = scratch_ + (bytes_each + gap_) * static_cast<std::uint64_t>(worker);
            for (Rect tile; tiles.next(worker, tile);) run_tile(scratch, tile);
        };
        if (workers > 1 && resources_.parallel_for) return resources_.parallel_for(workers, task_of(work));
        pool_->parallel_for(workers, task_of(work));
    }

    const Resources& resources_;
    ThreadPool* pool_ = nullptr;
    Arena frames_;
    std::byte* scratch_ = nullptr;
    std::uint64_t gap_ = 0;
    std::uint64_t scratch_bytes_ = 0;
    int most_workers_ = 1;
    Backend backend_ = Backend::automatic;
};

/// Calls `passes(schedule, region)` twice, to measure and to run. It must list the same passes both times.
template <class Passes>
CallStatus execute(const Execution& execution, Size destination, const Passes& passes) {
    Validator check;
    check.execution(execution, destination);
    if (!check.ok()) return check.status();
    const Rect region = execution.region ? *execution.region : Rect{0, 0, destination.width, destination.height};
    if (region.width == 0 || region.height == 0) return {};

    const Resources resources{execution.backend == Backend::automatic ? best_backend() : execution.backend,
                              thread_limit(execution), execution.parallel_for};
    Schedule measured(resources);
    passes(measured, region);
    const unsigned long long bytes = measured.bytes() + Arena::alignment;
    if (execution.dry_run) return CallStatus(measured.backend()).with_workspace_bytes(bytes);

    Workspace own;
    Workspace& workspace = execution.workspace != nullptr ? *execution.workspace : own;
    const auto reserve = [&](std::uint64_t gap) {
        const std::uint64_t wanted = bytes + gap * static_cast<std::uint64_t>(measured.most_workers() - 1);
        return wanted < SIZE_MAX ? workspace.reserve(static_cast<std::size_t>(wanted)) : nullptr;
    };
    // A core's prefetcher runs on past its own scratch, and would take cache lines away from the next worker. A gap
    // prevents that, but it only buys speed, so a workspace with no room for it goes without.
    std::uint64_t gap = 65536;
    void* memory = reserve(gap);
    if (memory == nullptr) {
        gap = 0;
        memory = reserve(gap);
    }
    check.demand(memory != nullptr, StatusCode::out_of_memory, "workspace needs %llu bytes, and could not get them",
                 bytes);
    if (memory == nullptr) return check.status().with_workspace_bytes(bytes);

    const std::size_t padding = Arena::alignment - reinterpret_cast<std::uintptr_t>(memory) % Arena::alignment;
    ThreadPool pool;
    Schedule schedule(measured, static_cast<std::byte*>(memory) + padding, gap, pool);
    auto work = [&](int /*index*/) { passes(schedule, region); };
    pool.run(resources.parallel_for ? 1 : measured.most_workers(), task_of(work));
    return CallStatus(schedule.backend()).with_workspace_bytes(bytes);
}

template <class Pass>
CallStatus execute_pass(const Execution& execution, Size destination, const Pass& pass) {
    return execute(execution, destination, [&](Schedule& schedule, Rect region) { schedule.run(pass, region); });
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
