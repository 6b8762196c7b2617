// The tiles of a pass, and the threads that take them.
#include <algorithm>
#include <atomic>
#include <catch2/catch.hpp>
#include <chrono>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <thread>
#include <upres/detail/core/cpu.hpp>
#include <upres/detail/run/workers.hpp>
#include <vector>

#if defined(__GLIBC__)
#include <unistd.h>
#endif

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

TEST_CASE("macOS has AVX-512 if it says so, from the release that saves the mask registers") {
    const auto saves = [](int present, const char* release) {
        return darwin_saves_avx512([&](std::string_view name, void* to, std::size_t* bytes, void*, std::size_t) {
            if (name == "kern.osrelease") std::strncpy(static_cast<char*>(to), release, *bytes);
            if (name == "hw.optional.avx512f") *static_cast<int*>(to) = present;
            return 0;
        });
    };
    CHECK((saves(1, "21.3.0") && saves(1, "21.10.0") && saves(1, "23.0.0")));
    CHECK_FALSE((saves(0, "23.0.0") || saves(1, "21.2.0") || saves(1, "20.6.0") || saves(1, "")));
}

#if defined(__GLIBC__)
TEST_CASE("the tightest quota of a process's control groups limits its cores") {
    namespace fs = std::filesystem;
    using Files = std::vector<std::pair<const char*, const char*>>;
    const auto cores = [](const Files& files) {
        std::string root = (fs::temp_directory_path() / "upres-XXXXXX").string();
        REQUIRE(mkdtemp(root.data()) != nullptr);
        for (const auto& [name, text] : files) {
            fs::create_directories((fs::path(root) / name).parent_path());
            std::ofstream(fs::path(root) / name) << text << '\n';
        }
        const int found = cores_in_quota(root.c_str(), root.c_str());
        fs::remove_all(root);
        return found;
    };
    CHECK(cores({}) == max_threads);
    CHECK(cores({{"cgroup", "0::/"}, {"cpu.max", "max 100000"}}) == max_threads);
    CHECK(cores({{"cgroup", "0::/"}, {"cpu.max", "150000 100000"}}) == 2);
    CHECK(cores({{"cgroup", "0::/a/b"}, {"a/b/cpu.max", "900 100"}, {"a/cpu.max", "300 100"}}) == 3);
    const char* const groups = "5:cpuset:/other\n4:cpu,cpuacct:/not/mounted";
    CHECK(cores({{"cgroup", groups}, {"cpu/cpu.cfs_quota_us", "400"}, {"cpu/cpu.cfs_period_us", "100"}}) == 4);
    CHECK(cores({{"cgroup", groups}, {"cpu/cpu.cfs_quota_us", "-1"}, {"cpu/cpu.cfs_period_us", "100"}}) == max_threads);
}

TEST_CASE("a thread with nothing to do goes to sleep", "[threads]") {
    // One task does not end until the other's thread, which is then idle, is asleep by the kernel's account.
    for (const int waiting : {0, 1}) {
        std::atomic<pid_t> threads[2] = {};
        bool slept = false;
        auto work = [&](int index) {
            threads[index] = gettid();
            while (threads[1 - index] == 0) yield();
            for (int tries = 0; index == waiting && !slept && tries < 2000; ++tries) {
                std::this_thread::sleep_for(std::chrono::milliseconds(5));
                std::string stat;
                std::getline(std::ifstream("/proc/self/task/" + std::to_string(threads[1 - index]) + "/stat"), stat);
                slept = stat.find(") S ") != std::string::npos;
            }
        };
        ThreadPool pool;
        auto pass = [&](int /*index*/) { pool.parallel_for(2, task_of(work)); };
        pool.run(2, task_of(pass));
        CHECK(slept);
    }
}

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
    CHECK(pinned_jobs == std::min(static_cast<int>(std::thread::hardware_concurrency()), cores_in_quota()));

    cpu_set_t allowed{};
    REQUIRE(sched_getaffinity(0, sizeof allowed, &allowed) == 0);
    CHECK(thread_limit(own) == std::min(CPU_COUNT(&allowed), cores_in_quota()));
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
