// The threads of one call, which serve all of its passes.
#pragma once

#include <atomic>

#include "../../execution.hpp"
#include "../core/scalar.hpp"

// With glibc we call pthreads directly. <thread> would add a tenth to the time that it takes to include the library,
// and it cannot report a failure in a build without exceptions.
#if defined(__linux__) && defined(__GLIBC__) && defined(_GNU_SOURCE)
#include <pthread.h>
#include <sched.h>
#include <sys/sysinfo.h>
#else
#include <condition_variable>
#include <mutex>
#include <thread>
#endif

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// Waking a core from sleep takes longer than most waits do. So a thread first yields this often, for some 100 us.
inline constexpr int yields_before_sleep = 400;

#if defined(__linux__) && defined(__GLIBC__) && defined(_GNU_SOURCE)
inline int core_count() {
    static const int count = get_nprocs();
    return count;
}

/// The cores that this thread may run on. Threads that it starts inherit that limit.
inline int allowed_core_count() {
    cpu_set_t cores[8] = {};
    return sched_getaffinity(0, sizeof cores, cores) == 0 ? CPU_COUNT_S(sizeof cores, cores) : core_count();
}

inline void yield() { sched_yield(); }

/// Where threads sleep until something that they wait for has changed.
class Sleepers {
public:
    template <class Ready>
    void sleep_until(const Ready& ready) {
        pthread_mutex_lock(&mutex_);
        while (!ready()) pthread_cond_wait(&changed_, &mutex_);
        pthread_mutex_unlock(&mutex_);
    }

    void wake() {
        pthread_mutex_lock(&mutex_);
        pthread_cond_broadcast(&changed_);
        pthread_mutex_unlock(&mutex_);
    }

private:
    pthread_mutex_t mutex_ = PTHREAD_MUTEX_INITIALIZER;
    pthread_cond_t changed_ = PTHREAD_COND_INITIALIZER;
};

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
    for (int i = 0; started && pthread_tryjoin_np(other, nullptr) != 0; ++i) {
        if (i == yields_before_sleep && pthread_join(other, nullptr) == 0) return;
        yield();
    }
}
#else
inline int core_count() {
    static const int count = static_cast<int>(std::thread::hardware_concurrency());
    return count;
}

inline int allowed_core_count() { return core_count(); }
inline void yield() { std::this_thread::yield(); }

class Sleepers {
public:
    template <class Ready>
    void sleep_until(const Ready& ready) {
        std::unique_lock<std::mutex> lock(mutex_);
        changed_.wait(lock, ready);
    }

    void wake() {
        const std::lock_guard<std::mutex> lock(mutex_);
        changed_.notify_all();
    }

private:
    std::mutex mutex_;
    std::condition_variable changed_;
};

template <class There, class Here>
void run_beside([[maybe_unused]] There there, const Here& here) {
    std::thread other;
#if defined(__EMSCRIPTEN__) && !defined(__EMSCRIPTEN_PTHREADS__)
    // This build has no threads, and trying to start one would end the program.
#elif defined(__cpp_exceptions) || defined(_CPPUNWIND)
    try {
        other = std::thread(there);
    } catch (...) {  // the threads that did start will do its work
    }
#else
    other = std::thread(there);
#endif
    here();
    if (other.joinable()) other.join();
}
#endif

/// Threads that last for one call. Starting new ones for each pass would take longer than a pyramid's small levels do.
class ThreadPool {
public:
    /// Runs `work(0)` on this thread. Until it returns, up to `threads` - 1 new ones wait for tasks from
    /// parallel_for().
    void run(int threads, Task work) { start(threads, true, work); }

    /// From within run(): runs task(0) to task(count - 1), and returns when all have finished.
    void parallel_for(int count, Task task) {
        task_ = task;
        unfinished_.store(count - 1, std::memory_order_relaxed);
        unclaimed_.store(count - 1, std::memory_order_release);
        if (count > 1) sleepers_.wake();
        task(0);
        work_until([this] { return unfinished_.load(std::memory_order_acquire) == 0; });
    }

private:
    /// Each new thread starts half of those that remain, so that starting many takes little longer than starting few.
    void start(int threads, bool is_caller, Task work) {
        if (threads > 1) {
            run_beside([&] { start(threads - threads / 2, false, work); },
                       [&] { start(threads / 2, is_caller, work); });
        } else if (is_caller) {
            work(0);
            done_.store(true, std::memory_order_relaxed);
            sleepers_.wake();
        } else {
            work_until([this] { return done_.load(std::memory_order_relaxed); });
        }
    }

    template <class Finished>
    void work_until(const Finished& finished) {
        const auto ready = [&] { return finished() || unclaimed_.load(std::memory_order_relaxed) > 0; };
        while (!finished()) {
            for (int i = 0; i < yields_before_sleep && !ready(); ++i) yield();
            if (!ready()) sleepers_.sleep_until(ready);
            int index = unclaimed_.load(std::memory_order_relaxed);
            if (index == 0 || !unclaimed_.compare_exchange_weak(index, index - 1, std::memory_order_acquire)) continue;
            task_(index);
            if (unfinished_.fetch_sub(1, std::memory_order_release) == 1) sleepers_.wake();
        }
    }

    Sleepers sleepers_;
    Task task_{};
    std::atomic<int> unclaimed_{0};
    std::atomic<int> unfinished_{0};
    std::atomic<bool> done_{false};
};

/// `function` must outlive the task.
template <class Function>
Task task_of(Function& function) {
    return {[](void* data, int index) { (*static_cast<Function*>(data))(index); }, &function};
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
