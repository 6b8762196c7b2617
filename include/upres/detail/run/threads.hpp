// The threads of one call, which serve all of its passes.
#pragma once

#include <atomic>

#include "../../execution.hpp"
#include "../core/scalar.hpp"

// <thread> takes a tenth of the time to include the library, and cannot report a failure without exceptions.
#if defined(__linux__) && defined(__GLIBC__) && defined(_GNU_SOURCE)
#include <pthread.h>
#include <sched.h>
#include <sys/sysinfo.h>
#else
#include <thread>
#endif

namespace upres::detail {
inline namespace UPRES_FLAGS {

#if defined(__linux__) && defined(__GLIBC__) && defined(_GNU_SOURCE)
inline int core_count() {
    static const int count = get_nprocs();
    return count;
}

/// Those that this thread may run on, and so any that it starts.
inline int allowed_core_count() {
    cpu_set_t cores[8] = {};
    return sched_getaffinity(0, sizeof cores, cores) == 0 ? CPU_COUNT_S(sizeof cores, cores) : core_count();
}

inline void yield() { sched_yield(); }

/// Runs `there` on a new thread, if one will start, and `here` meanwhile.
template <class There, class Here>
void run_beside(There there, const Here& here) {
    const auto start = [](void* function) -> void* {
        (*static_cast<There*>(function))();
        return nullptr;
    };
    pthread_t other{};
    const bool started = pthread_create(&other, nullptr, start, &there) == 0;
    here();
    // It is about to end, sooner than a core would wake from the sleep of a plain join.
    while (started && pthread_tryjoin_np(other, nullptr) != 0) yield();
}
#else
inline int core_count() {
    static const int count = static_cast<int>(std::thread::hardware_concurrency());
    return count;
}

inline int allowed_core_count() { return core_count(); }
inline void yield() { std::this_thread::yield(); }

template <class There, class Here>
void run_beside(There there, const Here& here) {
    std::thread other;
#if defined(__cpp_exceptions) || defined(_CPPUNWIND)
    try {
        other = std::thread(there);
    } catch (...) {  // the threads that do run take its work
    }
#else
    other = std::thread(there);
#endif
    here();
    if (other.joinable()) other.join();
}
#endif

/// Starting threads for each level of a pyramid would cost more than the lower levels do.
class Crew {
public:
    /// Runs `work(0)` here, while up to `threads` - 1 new ones take the tasks that it shares out.
    void lead(int threads, Task work) { start(threads, true, work); }

    /// From within lead(): runs task(0) to task(count - 1), and returns when all have finished.
    void share(int count, Task task) {
        task_ = task;
        unfinished_.store(count - 1, std::memory_order_relaxed);
        unclaimed_.store(count - 1, std::memory_order_release);
        task(0);
        while (unfinished_.load(std::memory_order_acquire) > 0) help();
    }

private:
    /// Each new thread starts half of the others.
    void start(int threads, bool leading, Task work) {
        if (threads > 1) {
            run_beside([&] { start(threads - threads / 2, false, work); }, [&] { start(threads / 2, leading, work); });
        } else if (leading) {
            work(0);
            over_.store(true, std::memory_order_relaxed);
        } else {
            while (!over_.load(std::memory_order_relaxed)) help();
        }
    }

    void help() {
        int index = unclaimed_.load(std::memory_order_relaxed);
        if (index == 0) return yield();
        if (!unclaimed_.compare_exchange_weak(index, index - 1, std::memory_order_acquire)) return;
        task_(index);
        unfinished_.fetch_sub(1, std::memory_order_release);
    }

    Task task_{};
    std::atomic<int> unclaimed_{0};
    std::atomic<int> unfinished_{0};
    std::atomic<bool> over_{false};
};

/// `function` must outlive the task.
template <class Function>
Task task_of(Function& function) {
    return {[](void* data, int index) { (*static_cast<Function*>(data))(index); }, &function};
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
