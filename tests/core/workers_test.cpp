// The tiles of a pass, and the threads that take them.
#include <algorithm>
#include <atomic>
#include <catch2/catch.hpp>
#include <thread>
#include <upres/detail/run/workers.hpp>
#include <vector>

namespace upres::detail {
namespace {

/// Shares out passes of several sizes, each of which must see all that the one before wrote.
void run_passes(int threads) {
    ThreadPool pool;
    std::vector<int> turns(9);
    std::atomic<int> early{0};
    auto passes = [&](int /*index*/) {
        for (int pass = 0; pass < 200; ++pass) {
            const std::vector<int> before = turns;
            const int count = 1 + pass % 9;
            auto work = [&](int index) { ++turns.at(static_cast<std::size_t>(index)); };
            pool.parallel_for(count, task_of(work));
            for (std::size_t i = 0; i < turns.size(); ++i) {
                if (turns[i] != before[i] + (static_cast<int>(i) < count ? 1 : 0)) ++early;
            }
        }
    };
    pool.run(threads, task_of(passes));
    CHECK(early == 0);
    CHECK(turns[0] == 200);
}

}  // namespace

TEST_CASE("tiles cover their region once, whichever workers take them") {
    for (const int workers : {1, 2, 3, 7, max_threads}) {
        for (const int height : {1, 47, 48, 135, 1080, max_side}) {
            INFO(workers << " workers, " << height << " rows");
            const Rect region{5, 3, 2 * tile_width + 1, height};
            TileQueue queue(region, workers);
            std::vector<int> widths(static_cast<std::size_t>(height));
            int worker = 0;
            for (Rect tile; queue.next(worker, tile); worker = (worker + tile.y) % workers) {
                REQUIRE((tile.x - region.x) % tile_width == 0);
                for (int y = tile.y; y < tile.y + tile.height; ++y)
                    widths.at(static_cast<std::size_t>(y - region.y)) += tile.width;
            }
            CHECK(std::count(widths.begin(), widths.end(), region.width) == height);
        }
    }
}

TEST_CASE("a thread pool runs each task of each pass once", "[threads]") {
    for (const int threads : {1, 2, 5}) run_passes(threads);
}

#if defined(__GLIBC__)
TEST_CASE("a pinned thread limits only the threads that it would start") {
    Execution own;
    own.threads = 0;
    Execution jobs;
    jobs.parallel_for = [](int /*count*/, Task /*task*/) {};
    int pinned_own = 0;
    int pinned_jobs = 0;
    std::thread([&] {
        cpu_set_t one{};
        CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one);
        if (sched_setaffinity(0, sizeof one, &one) != 0) return;
        pinned_own = thread_limit(own);
        pinned_jobs = thread_limit(jobs);
    }).join();
    CHECK(pinned_own == 1);
    CHECK(pinned_jobs == std::min(static_cast<int>(std::thread::hardware_concurrency()), max_threads));

    cpu_set_t allowed{};
    REQUIRE(sched_getaffinity(0, sizeof allowed, &allowed) == 0);
    CHECK(thread_limit(own) == std::min(CPU_COUNT(&allowed), max_threads));
}

TEST_CASE("a thread pool does its work when no thread will start") {
    pthread_attr_t usual;
    pthread_attr_t vast;
    REQUIRE(pthread_getattr_default_np(&usual) == 0);
    REQUIRE(pthread_attr_init(&vast) == 0);
    REQUIRE(pthread_attr_setstacksize(&vast, SIZE_MAX / 4) == 0);
    REQUIRE(pthread_setattr_default_np(&vast) == 0);
    CHECK_THROWS(std::thread([] {}).join());
    run_passes(4);
    CHECK(pthread_setattr_default_np(&usual) == 0);
    pthread_attr_destroy(&usual);
    pthread_attr_destroy(&vast);
}
#endif

}  // namespace upres::detail
