// How a filter runs: on which backend and threads, over which pixels, in whose memory.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <new>
#include <optional>
#include <type_traits>

#include "backend.hpp"
#include "image.hpp"

namespace upres {

/// Scratch memory kept between calls, so that a repeated call allocates nothing. It serves one call at a time, of any
/// filter and any number of threads.
class Workspace {
public:
    /// Grows on the heap as calls need.
    UPRES_INLINE Workspace() : Workspace(nullptr, 0) { owned_ = true; }

    /// Uses the caller's memory, and never grows: a call that needs more fails. Execution::dry_run says how much.
    UPRES_INLINE Workspace(void* memory, std::size_t bytes) : memory_(memory), bytes_(memory != nullptr ? bytes : 0) {}

    UPRES_INLINE Workspace(Workspace&& other) noexcept : Workspace() { swap(other); }
    UPRES_INLINE Workspace& operator=(Workspace&& other) noexcept {
        swap(other);
        return *this;
    }
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;
    UPRES_INLINE ~Workspace() {
        if (owned_) std::free(memory_);
    }

    [[nodiscard]] UPRES_INLINE std::size_t bytes() const { return bytes_; }

    /// At least `wanted` bytes of unspecified content, or null.
    [[nodiscard]] UPRES_INLINE void* reserve(std::size_t wanted) {
        if (wanted <= bytes_) return memory_;
        if (!owned_) return nullptr;
        std::free(memory_);
        // A row's last vector reads past its end. Those lanes are never kept, but a memory checker would report them as
        // uninitialised. Clearing here, and not in each call, keeps small regions cheap.
        memory_ = std::calloc(wanted, 1);
        bytes_ = memory_ != nullptr ? wanted : 0;
        return memory_;
    }

private:
    UPRES_INLINE void swap(Workspace& other) {
        exchange(memory_, other.memory_);
        exchange(bytes_, other.bytes_);
        exchange(owned_, other.owned_);
    }

    template <class T>
    static UPRES_INLINE void exchange(T& a, T& b) {
        const T first = a;
        a = b;
        b = first;
    }

    void* memory_;
    std::size_t bytes_;
    bool owned_ = false;
};

/// One worker's share of a filter: call it as task(index), or hand the two fields to a C job system.
struct Task {
    void (*function)(void* data, int index);
    void* data;

    UPRES_INLINE void operator()(int index) const { function(data, index); }
};

/// The caller's job system: a callable (int count, Task task) that runs task(0) to task(count - 1), in any order and
/// on any threads, and returns when all have finished. Tasks never wait for each other. The callable is copied.
class ParallelFor {
public:
    UPRES_INLINE ParallelFor() = default;

    template <class Callable, class = std::enable_if_t<std::is_invocable_v<const Callable&, int, Task> &&
                                                       !std::is_same_v<Callable, ParallelFor>>>
    UPRES_INLINE ParallelFor(Callable callable) : invoke_(&invoke<Callable>) {
        static_assert(std::is_trivially_copyable_v<Callable> && sizeof(Callable) <= sizeof(storage_) &&
                          alignof(Callable) <= alignof(void*),
                      "capture the job system by reference, and at most six things");
        ::new (static_cast<void*>(storage_)) Callable(callable);
    }

    UPRES_INLINE explicit operator bool() const { return invoke_ != nullptr; }
    UPRES_INLINE void operator()(int count, Task task) const { invoke_(storage_, count, task); }

private:
    template <class Callable>
    static void invoke(const void* callable, int count, Task task) {
        (*std::launder(static_cast<const Callable*>(callable)))(count, task);
    }

    void (*invoke_)(const void*, int, Task) = nullptr;
    alignas(void*) unsigned char storage_[6 * sizeof(void*)] = {};
};

inline constexpr int max_threads = 256;

/// Within one backend, none of these changes a byte of the result; flags such as -ffast-math can move its last bits.
/// Calls share no state, so any number may run at once.
struct Execution {
    Backend backend = Backend::automatic;

    /// The most workers to use, up to max_threads; 0 means one for each core. Small images take fewer.
    int threads = 1;

    /// Runs the workers as the caller's jobs, in place of new threads. With it, `threads` left at 1 means 0.
    ParallelFor parallel_for = {};

    /// The destination pixels to write: a tile or a dirty rectangle. Default: all.
    std::optional<Rect> region = {};

    /// Without one, each call allocates its scratch memory once and frees it.
    Workspace* workspace = nullptr;

    /// Checks the arguments and returns Status::workspace_bytes(), but reads, writes and allocates nothing. The views
    /// may then have null pointers, so that memory can be set aside before there are any images.
    bool dry_run = false;
};

}  // namespace upres
