// The caller's own memory as a workspace.
#include "support/sweep.hpp"

namespace upres::test {

TEST_CASE("every filter refuses a workspace that shares a byte with an image") {
    for (const Filter filter : all_filters) {
        const Scenario scenario = plain_scenario(filter, 0);
        const Image destination = scenario.make_destination();
        for (const Image& image : {destination, scenario.source, scenario.guide, scenario.depth, scenario.vectors}) {
            if (image.view().empty()) continue;
            INFO(scenario.name);
            Workspace workspace(image.view().pixel(image.size().width - 1, 1), 1);
            Execution execution;
            execution.workspace = &workspace;
            const Status status = scenario.run(destination, execution);
            CHECK(status.code() == StatusCode::overlap);
            CHECK_THAT(status.message(), Catch::StartsWith("workspace overlaps "));
        }
    }
}

TEST_CASE("what a workspace held before never matters") {
    constexpr Size sizes[][2] = {
        {{9, 4}, {18, 8}}, {{21, 5}, {29, 7}}, {{5, 2}, {37, 9}}, {{17, 3}, {17, 3}}, {{38, 9}, {17, 4}}};
    std::vector<unsigned char> memory;
    for (const Filter filter : all_filters) {
        for (unsigned seed = 0; seed < 60; ++seed) {
            Scenario scenario(filter, {sizes[seed % 5][0], sizes[seed % 5][1], seed});
            for (const Backend backend : simd_backends()) {
                INFO(scenario.name << " on " << upres::name_of(backend));
                const Image expected = scenario.make_destination();
                Execution execution = on(backend);
                const Status first = scenario.run(expected, execution);
                if (!first.ok() && seed % 5 == 4) continue;  // not every call can shrink
                // As floats these are NaN, or vast. As indices they are -1, or far outside.
                memory.assign(first.workspace_bytes(), seed / 5 % 2 == 0 ? 0xff : 0x7f);
                Workspace workspace(memory.data(), memory.size());
                execution.workspace = &workspace;
                const Image result = scenario.make_destination();
                REQUIRE(scenario.run(result, execution).ok());
                CHECK((result.bytes() == expected.bytes()));
            }
        }
    }
}

TEST_CASE("a workspace may lie between the rows of an image, up to the last byte") {
    constexpr std::size_t gap = 1 << 20;
    std::vector<std::uint8_t> memory(4 + gap + 4, 7);
    const View source = view(memory.data(), 4, 2, 1, 4 + gap);
    const auto code_with = [&](std::size_t first, std::size_t bytes, const View& from) {
        Workspace workspace(memory.data() + first, bytes);
        Execution execution;
        execution.workspace = &workspace;
        return bilinear(from, Image({8, 4}, 1), {}, execution).code();
    };
    for (const View& from : {source, source.flipped()}) {
        CHECK(code_with(4, gap, from) == StatusCode::ok);
        CHECK(code_with(3, gap, from) == StatusCode::overlap);
        CHECK(code_with(5, gap, from) == StatusCode::overlap);
    }
    CHECK((memory[3] == 7 && memory[4 + gap] == 7));
}

}  // namespace upres::test
