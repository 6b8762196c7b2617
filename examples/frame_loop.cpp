// A frame loop with dynamic resolution. The render target is allocated once and cropped each frame, the filter runs on
// the engine's own threads, and a workspace keeps its scratch memory between frames.
#include <algorithm>
#include <condition_variable>
#include <cstdint>
#include <cstdio>
#include <mutex>
#include <thread>
#include <upres/neural.hpp>
#include <vector>

namespace {

/// Stands in for an engine's job system.
class JobSystem {
public:
    explicit JobSystem(int threads) {
        for (int i = 0; i < threads; ++i) threads_.emplace_back([this] { serve(); });
    }

    ~JobSystem() {
        std::unique_lock lock(mutex_);
        closing_ = true;
        lock.unlock();
        changed_.notify_all();
        for (std::thread& thread : threads_) thread.join();
    }

    void run_and_wait(int count, upres::Task task) {
        std::unique_lock lock(mutex_);
        task_ = task;
        waiting_ = unfinished_ = count;
        changed_.notify_all();
        changed_.wait(lock, [this] { return unfinished_ == 0; });
    }

private:
    void serve() {
        std::unique_lock lock(mutex_);
        for (;;) {
            changed_.wait(lock, [this] { return closing_ || waiting_ > 0; });
            if (closing_) return;
            const int index = --waiting_;
            lock.unlock();
            task_(index);
            lock.lock();
            if (--unfinished_ == 0) changed_.notify_all();
        }
    }

    std::mutex mutex_;
    std::condition_variable changed_;
    upres::Task task_{};
    int waiting_ = 0;
    int unfinished_ = 0;
    bool closing_ = false;
    std::vector<std::thread> threads_;
};

/// Stands in for the renderer: an opaque frame of one shade.
void render(const upres::View& viewport, std::uint8_t shade) {
    for (int y = 0; y < viewport.height; ++y) {
        for (int x = 0; x < viewport.width; ++x) {
            std::fill_n(viewport.pixel(x, y), 3, std::byte{shade});
            viewport.pixel(x, y)[3] = std::byte{255};
        }
    }
}

}  // namespace

int main() {
    constexpr int width = 1280;
    constexpr int height = 720;
    std::vector<std::uint8_t> target_pixels(width * height * 4);
    std::vector<std::uint8_t> screen_pixels(width * height * 4);
    const upres::View target = upres::view(target_pixels.data(), width, height, 4);
    const upres::View screen = upres::view(screen_pixels.data(), width, height, 4);
    JobSystem jobs(2);

    upres::Workspace workspace;
    upres::Execution how;
    how.workspace = &workspace;
    how.threads = 2;
    how.parallel_for = [&jobs](int count, upres::Task task) { jobs.run_and_wait(count, task); };

    for (const int percent : {100, 77, 50, 67}) {  // an engine picks this from its last frame's time
        const auto shade = static_cast<std::uint8_t>(2 * percent);
        const upres::View viewport = target.cropped({0, 0, width * percent / 100, height * percent / 100});
        render(viewport, shade);
        const upres::Status status = upres::neural(viewport, screen, {}, how);

        // The target still holds earlier frames around the viewport. None of that may reach the screen.
        const bool clean = std::count(screen_pixels.begin(), screen_pixels.end(), shade) == width * height * 3;
        std::printf("%dx%d: %s, %s\n", viewport.width, viewport.height, status.message(), clean ? "clean" : "stained");
        if (!status.ok() || !clean) return 1;
    }
}
