// Threads, job systems, regions and workspaces change no byte.
#include <algorithm>
#include <array>
#include <atomic>
#include <catch2/catch.hpp>
#include <cfenv>
#include <thread>

#include "support/scenario.hpp"

namespace upres::test {
namespace {

std::vector<std::byte> bytes_with(const Scenario& scenario, const Execution& execution) {
    const Image destination = scenario.make_destination();
    const Status status = scenario.run(destination, execution);
    INFO(status.message());
    REQUIRE(status.ok());
    return destination.bytes();
}

/// Large enough for several workers, at every level of a pyramid that counts.
Scenario large(Filter filter, unsigned seed) {
    const Size high{601, 230};
    if (has(filter, writes_low_gbuffer)) return {filter, {{510, 200}, high, seed}};
    return {filter, {seed % 2 == 0 ? Size{150, 57} : Size{400, 115}, high, seed}};
}

}  // namespace

TEST_CASE("threads and job systems change no byte", "[threads]") {
    unsigned seed = 0;
    for (const Filter filter : all_filters) {
        for (const Backend backend : simd_backends()) {
            const Scenario scenario = large(filter, ++seed);
            INFO(scenario.name << " on " << upres::name_of(backend));
            Execution execution = on(backend);
            const std::vector<std::byte> alone = bytes_with(scenario, execution);
            execution.threads = 3;
            CHECK((bytes_with(scenario, execution) == alone));

            int most_jobs = 0;
            execution.parallel_for = [&most_jobs](int count, Task task) {
                most_jobs = std::max(most_jobs, count);
                while (count > 0) task(--count);
            };
            CHECK((bytes_with(scenario, execution) == alone));
            CHECK(most_jobs == 3);
        }
    }
}

TEST_CASE("the lower levels of a pyramid may run on several threads too", "[threads]") {
    Scenario scenario(Filter::multistep, plain({{280, 240}, {1120, 500}, 1, 1}));
    scenario.classic = false;
    scenario.bilateral = {};
    scenario.bilateral.noise = 0.05F;
    Execution execution;
    const std::vector<std::byte> alone = bytes_with(scenario, execution);
    execution.threads = 0;
    CHECK((bytes_with(scenario, execution) == alone));
}

TEST_CASE("calls from several threads at once share nothing", "[threads]") {
    for (const Filter filter : all_filters) {
        const Scenario scenario(filter, {{40, 30}, {120, 61}, 5});
        std::vector<std::byte> results[3];
        std::vector<std::thread> callers;
        for (auto& result : results) callers.emplace_back([&] { result = scenario.result(best_backend()).bytes(); });
        for (std::thread& caller : callers) caller.join();
        for (const auto& result : results) CHECK((result == bytes_with(scenario, {})));
    }
}

TEST_CASE("a small image starts no workers") {
    const Scenario scenario(Filter::fsr, {{32, 32}, {64, 64}});
    Execution execution;
    execution.threads = 8;
    bool asked = false;
    execution.parallel_for = [&asked](int /*count*/, Task /*task*/) { asked = true; };
    CHECK((bytes_with(scenario, execution) == bytes_with(scenario, {})));
    CHECK_FALSE(asked);
}

TEST_CASE("regions write their own pixels, and the same bytes as a whole call") {
    constexpr Size lows[] = {{45, 33}, {30, 22}, {23, 17}, {11, 8}, {5, 9}, {34, 4}};
    for (const Filter filter : region_filters) {
        for (unsigned seed = 0; seed < 24; ++seed) {
            const Scenario scenario(filter, {lows[seed % 6], {45, 33}, seed});
            const Size size = scenario.destination_size;
            const int x = 1 + static_cast<int>(seed * 7) % (size.width - 1);
            const int y = 1 + static_cast<int>(seed * 5) % (size.height - 1);
            const Rect parts[] = {{x, y, size.width - x, size.height - y},
                                  {0, 0, x, y},
                                  {x, 0, size.width - x, y},
                                  {0, y, x, size.height - y}};
            for (const Backend backend : seed < 6 ? every_backend() : simd_backends()) {
                INFO(scenario.name << " on " << upres::name_of(backend));
                const Image pieced = scenario.make_destination();
                for (const Rect& part : parts) {
                    // Poisoned, so that a pyramid cannot lean on texels that an earlier call left.
                    const Image memory({1024, 1024}, 1);
                    Workspace poisoned(memory.view().data, 4 << 20);
                    Execution execution = on(backend);
                    execution.region = part;
                    if (seed < 12) execution.workspace = &poisoned;
                    REQUIRE(scenario.run(pieced, execution).ok());
                    if (&part == parts) CHECK(pieced.untouched_outside(part));
                }
                CHECK((pieced.bytes() == scenario.result(backend).bytes()));
            }
        }
    }
}

TEST_CASE("an empty region writes nothing") {
    const Scenario scenario(Filter::multistep, {{4, 4}, {16, 16}});
    const Image destination = scenario.make_destination();
    Execution execution;
    execution.region = Rect{3, 3, 0, 5};
    CHECK(scenario.run(destination, execution).ok());
    CHECK(destination.untouched_outside({}));
}

TEST_CASE("at exactly 2x, a region may start on either pixel of a pair") {
    for (const Filter filter : region_filters) {
        for (unsigned seed = 0; seed < 4; ++seed) {
            Scenario scenario(filter, plain({{40, 6}, {80, 12}, seed, seed < 2 ? 4 : 1}));
            scenario.colour.mobile = seed == 1;
            const Size size = scenario.destination_size;
            for (const Backend backend : simd_backends()) {
                INFO(scenario.name << " on " << upres::name_of(backend));
                const Image pieced = scenario.make_destination();
                Execution execution = on(backend);
                // Sixteen columns are whole vectors, which some kernels write in place.
                for (const Rect& part :
                     {Rect{1, 1, 16, size.height - 1}, Rect{0, 0, size.width, 1}, Rect{0, 1, 1, size.height - 1},
                      Rect{17, 1, size.width - 17, size.height - 1}}) {
                    execution.region = part;
                    REQUIRE(scenario.run(pieced, execution).ok());
                    if (part.x == 1) CHECK(pieced.untouched_outside(part));
                }
                CHECK((pieced.bytes() == scenario.result(backend).bytes()));
            }
        }
    }
}

TEST_CASE("a workspace grows once, and a fixed one that is too small is an error") {
    for (const Filter filter : all_filters) {
        const Scenario scenario(filter, {{20, 10}, {80, 40}, 3});
        Workspace growing;
        Execution execution;
        execution.workspace = &growing;
        const std::vector<std::byte> first = bytes_with(scenario, execution);
        const std::size_t needed = growing.bytes();
        const void* const block = growing.reserve(1);
        CHECK((bytes_with(scenario, execution) == first));
        CHECK(growing.reserve(1) == block);

        std::vector<std::byte> memory(needed + 1);
        Workspace exact(memory.data() + 1, needed);
        execution.workspace = &exact;
        CHECK((bytes_with(scenario, execution) == first));

        Workspace short_by_one(memory.data(), needed - 1);
        execution.workspace = &short_by_one;
        const Image destination = scenario.make_destination();
        const Status status = scenario.run(destination, execution);
        CHECK(status.code() == StatusCode::out_of_memory);
        CHECK_THAT(status.message(), Catch::Contains("workspace needs " + std::to_string(needed)));
        CHECK(destination.untouched_outside({}));
    }
}

TEST_CASE("several workers run in just the bytes that the error asks for", "[threads]") {
    const Scenario scenario = large(Filter::fsr, 1);
    Workspace none(nullptr, 0);
    Execution execution;
    execution.threads = 3;
    execution.workspace = &none;
    const std::string message = scenario.run(scenario.make_destination(), execution).message();
    std::vector<std::byte> memory(std::stoul(message.substr(message.find_first_of("0123456789"))));
    Workspace tight(memory.data(), memory.size());
    execution.workspace = &tight;
    CHECK((bytes_with(scenario, execution) == bytes_with(scenario, {})));
}

#if !defined(UPRES_ADDRESS_SANITIZER)  // which puts gaps between the blocks
TEST_CASE("a fixed workspace that was large enough for version 0.1 still is") {
    const auto check_fit = [](const Scenario& scenario, std::size_t bytes) {
        for (const Backend backend : simd_backends()) {
            INFO(scenario.name << " on " << upres::name_of(backend) << " in " << bytes << " bytes");
            std::vector<std::byte> memory(bytes);
            Workspace fixed(memory.data(), memory.size());
            Execution execution = on(backend);
            execution.workspace = &fixed;
            CHECK(scenario.run(scenario.make_destination(), execution).ok());
        }
    };
    constexpr Size lows[] = {{600, 5}, {923, 7}};
    const std::pair<Filter, std::array<std::size_t, 2>> sizes[] = {{Filter::easu, {225600, 437568}},
                                                                   {Filter::rcas, {207936, 207936}},
                                                                   {Filter::fsr, {225600, 437568}},
                                                                   {Filter::bilinear, {172352, 216512}},
                                                                   {Filter::joint_bilateral, {300352, 618304}},
                                                                   {Filter::multistep, {300352, 618304}},
                                                                   {Filter::side_window, {282688, 441664}},
                                                                   {Filter::depth_aware, {212032, 265024}},
                                                                   {Filter::depth_aware_noisy, {331264, 331200}}};
    for (const auto& [filter, bytes] : sizes) {
        for (std::size_t i = 0; i < bytes.size(); ++i)
            check_fit(Scenario::defaults(filter, Image(lows[i], 4, flat(0.5)), {1200, 9}), bytes[i]);
    }
    const Image tiny({8, 8}, 1, flat(0.5));
    const Image thin({143, 1}, 1, flat(0.5));
    check_fit(Scenario::defaults(Filter::multistep, tiny, {32, 32}), 161472);
    check_fit(Scenario::defaults(Filter::multistep, thin, {1020, 14}), 359680);
    check_fit(Scenario::defaults(Filter::side_window, tiny, {32, 32}), 183552);
    check_fit(Scenario::defaults(Filter::side_window, thin, {1020, 14}), 302272);
}
#endif

TEST_CASE("only the pyramids take more memory for a taller image") {
    for (const Filter filter :
         {Filter::neural, Filter::fsr, Filter::bilinear, Filter::joint_bilateral, Filter::depth_aware}) {
        std::size_t bytes[2] = {};
        for (const int tall : {0, 1}) {
            Workspace workspace;
            Execution execution;
            execution.workspace = &workspace;
            bytes_with(Scenario(filter, plain({{1920, 2 + 20 * tall}, {3840, 4 + 40 * tall}, 1, 4})), execution);
            bytes[tall] = workspace.bytes();
        }
        CHECK(bytes[0] == bytes[1]);
    }
}

TEST_CASE("the caller's floating-point mode survives a call") {
    const Scenario scenario(Filter::fsr, {{8, 8}, {16, 16}});
    REQUIRE(std::fesetround(FE_UPWARD) == 0);
    const Status status = scenario.run(scenario.make_destination(), {});
    const volatile float tiny = 1e-38F;
    const volatile float denormal = tiny / 16;
    const volatile float one = 1;
    const volatile float rounded = one + tiny;
    std::fesetround(FE_TONEAREST);
    CHECK(status.ok());
    CHECK(denormal > 0);
    CHECK(rounded > 1);
}

TEST_CASE("a dry run says how much workspace a call needs, and touches nothing") {
    for (const Filter filter : all_filters) {
        const Scenario scenario = large(filter, 2);
        const Image destination = scenario.make_destination();
        Workspace unused;
        Execution execution{Backend::automatic, 2, {}, {}, &unused, true};
        const Status asked = scenario.run(destination, execution);
        REQUIRE(asked.ok());
        CHECK((unused.bytes() == 0 && destination.untouched_outside({})));

        std::vector<std::byte> memory(asked.workspace_bytes());
        execution.dry_run = false;
        for (const std::size_t lacking : {1U, 0U}) {
            Workspace fixed(memory.data(), memory.size() - lacking);
            execution.workspace = &fixed;
            const Status status = scenario.run(destination, execution);
            CHECK(status.ok() == (lacking == 0));
            CHECK(status.workspace_bytes() == memory.size());
        }
    }
}

TEST_CASE("a dry run needs no pixels, and still checks the rest") {
    std::uint8_t* const none = nullptr;
    Execution execution;
    execution.dry_run = true;
    const Status status = neural(view(none, 960, 540, 4), view(none, 1920, 1080, 4), {}, execution);
    CHECK((status.ok() && status.workspace_bytes() > 0));
    CHECK(neural(view(none, 960, 540, 4), view(none, 1920, 1080, 3), {}, execution).code() == StatusCode::mismatch);
}

TEST_CASE("a call keeps to what it measured, whatever happens to its arguments meanwhile") {
    Scenario scenario(Filter::multistep, plain({{140, 60}, {1120, 480}, 1, 1}));
    scenario.bilateral = {};
    Execution execution;
    execution.threads = 2;
    const std::vector<std::byte> expected = bytes_with(scenario, execution);
    int most_jobs = 0;
    execution.parallel_for = [&](int count, Task task) {
        execution.threads = 16;
        most_jobs = std::max(most_jobs, count);
        while (count > 0) task(--count);
    };
    CHECK((bytes_with(scenario, execution) == expected));
    CHECK(most_jobs == 2);
}

}  // namespace upres::test
