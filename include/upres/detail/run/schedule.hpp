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

class Schedule {
public:
    /// Measures, and runs nothing.
    explicit Schedule(const Execution& execution) : execution_(execution) {}

    /// Runs what `measured` was asked to, in `block`, with `gap` bytes between the workers' scratch.
    Schedule(const Schedule& measured, std::byte* block, std::uint64_t gap, Crew& crew)
        : execution_(measured.execution_),
          crew_(&crew),
          frames_(block),
          scratch_(block + measured.frames_.used()),
          gap_(gap) {}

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
        const Backend wanted = execution_.backend == Backend::automatic ? best_backend() : execution_.backend;
#if defined(UPRES_COMPILED)
        const Kernel<Pass> kernel = compiled_kernel<Pass>(wanted);
#else
        const Kernel<Pass> kernel = kernel_for<Pass>(wanted);
#endif
        backend_ = kernel.backend;
        Arena counter;
        kernel.measure(pass, counter);
        const int workers = workers_for(execution_, region);
        scratch_bytes_ = greater(scratch_bytes_, counter.used() * static_cast<std::uint64_t>(workers));
        most_workers_ = greater(most_workers_, workers);
        if (scratch_ == nullptr) return;

        TileQueue tiles(region, workers);
        auto work = [&](int worker) {
            std::byte* const scratch = scratch_ + (counter.used() + gap_) * static_cast<std::uint64_t>(worker);
            // Vectors run past a row's end. Those lanes are never kept, but memory checkers would report them.
            std::memset(scratch, 0, static_cast<std::size_t>(counter.used()));
            for (Rect tile; tiles.next(worker, tile);) kernel.run(pass, Arena(scratch), tile);
        };
        if (workers > 1 && execution_.parallel_for) return execution_.parallel_for(workers, task_of(work));
        crew_->share(workers, task_of(work));
    }

private:
    const Execution& execution_;
    Crew* crew_ = nullptr;
    Arena frames_;
    std::byte* scratch_ = nullptr;
    std::uint64_t gap_ = 0;
    std::uint64_t scratch_bytes_ = 0;
    int most_workers_ = 1;
    Backend backend_ = Backend::automatic;
};

/// Calls `passes(schedule, region)` twice: to measure, and to run.
template <class Passes>
Status execute(const Execution& execution, Size destination, const Passes& passes) {
    Validator check;
    check.execution(execution, destination);
    if (!check.ok()) return check.status();
    const Rect region = execution.region ? *execution.region : Rect{0, 0, destination.width, destination.height};
    if (region.width == 0 || region.height == 0) return {};

    Schedule measured(execution);
    passes(measured, region);
    const unsigned long long bytes = measured.bytes() + Arena::alignment;
    Workspace own;
    Workspace& workspace = execution.workspace != nullptr ? *execution.workspace : own;
    const auto reserve = [&](std::uint64_t gap) {
        const std::uint64_t wanted = bytes + gap * static_cast<std::uint64_t>(measured.most_workers() - 1);
        return wanted < SIZE_MAX ? workspace.reserve(static_cast<std::size_t>(wanted)) : nullptr;
    };
    // A core's prefetcher runs on past its own scratch, and would take the next worker's lines. A tight fit still
    // works.
    std::uint64_t gap = 65536;
    void* memory = reserve(gap);
    if (memory == nullptr) {
        gap = 0;
        memory = reserve(gap);
    }
    check.require(memory != nullptr, StatusCode::out_of_memory, "workspace needs %llu bytes, and could not get them",
                  bytes);
    if (memory == nullptr) return check.status();

    const std::size_t padding = Arena::alignment - reinterpret_cast<std::uintptr_t>(memory) % Arena::alignment;
    Crew crew;
    Schedule schedule(measured, static_cast<std::byte*>(memory) + padding, gap, crew);
    auto work = [&](int /*index*/) { passes(schedule, region); };
    crew.lead(execution.parallel_for ? 1 : measured.most_workers(), task_of(work));
    return Status(schedule.backend());
}

template <class Pass>
Status execute_pass(const Execution& execution, Size destination, const Pass& pass) {
    return execute(execution, destination, [&](Schedule& schedule, Rect region) { schedule.run(pass, region); });
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
