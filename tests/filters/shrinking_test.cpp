// A source that is larger than its destination.
#include <algorithm>
#include <cmath>

#include "support/sweep.hpp"

namespace upres::test {
namespace {

const Filters shrinking_filters = filters_with(takes_larger_source);

/// Every two columns become one.
Image halved(const Image& image) {
    return {{image.size().width / 2, image.size().height}, image.channels(), [&](int x, int y, int c) {
                return (image.at(2 * x, y, c) + image.at(2 * x + 1, y, c)) / 2;
            }};
}

}  // namespace

TEST_CASE("a larger source is averaged and then filtered, with jitter in its own texels") {
    for (const Filter filter : shrinking_filters) {
        Scenario drawn = Scenario::defaults(filter, Image({40, 3}, 3, noise(1)), {20, 13});
        drawn.guide = Image({20, 13}, 1, noise(2, 0, 0.1));
        drawn.low_guide = Image({40, 3}, 1, noise(3, 0, 0.1));
        drawn.grid = {GridKind::stretch, 0, 0.5F, 0.25F};
        on_every_backend(drawn, [](Scenario& scenario, Backend backend) {
            const Image result = scenario.result(backend);
            scenario.source = halved(scenario.source);
            scenario.low_guide = halved(scenario.low_guide);
            scenario.grid.jitter_x = 0.25F;
            CHECK(greatest_difference(scenario.result(backend), result) < 2e-4);
        });
    }
}

TEST_CASE("a texel on the border of a footprint counts by its share") {
    const Image source({5, 1}, 1, [](int x, int /*y*/, int /*c*/) { return std::pow(10, x); });
    on_every_backend(Scenario::defaults(Filter::bilinear, source, {2, 1}), [](Scenario& scenario, Backend backend) {
        const Image result = scenario.result(backend);
        CHECK(result.at(0, 0) == Approx((1 + 10 + 50) / 2.5));
        CHECK(result.at(1, 0) == Approx((50 + 1000 + 10000) / 2.5));
    });
}

TEST_CASE("the average leaves out holes, and motion scales by the original sizes") {
    const Image source({6, 2}, 2, [](int x, int y, int c) { return x < 2 || (x == 2 && y == 0) ? -9 : 4 + c; });
    on_every_backend(Scenario::defaults(Filter::bilinear, source, {3, 1}), [](Scenario& scenario, Backend backend) {
        scenario.holes.invalid = -9.0F;
        scenario.motion = true;
        const Image result = scenario.result(backend);
        CHECK(result.at(0, 0, 0) == Approx(2));  // a hole, filled from its neighbour
        CHECK(result.at(1, 0, 0) == 2);
        CHECK(result.at(2, 0, 1) == 2.5);
    });
}

TEST_CASE("colour is averaged as premultiplied light, and an even alpha stays even") {
    const Image pair({2, 1}, 2, [](int x, int /*y*/, int c) {
        return flat({x == 0 ? 100.0 : 0.0, x == 0 ? 0.75 : 0.25})(x, 0, c);
    });
    on_every_backend(Scenario::defaults(Filter::neural, pair, {1, 1}), [](Scenario& scenario, Backend backend) {
        scenario.colour.hdr = true;
        CHECK(greatest_difference(scenario.result(backend), flat({75, 0.5})) < 1e-4);
        scenario.colour.alpha = Alpha::premultiplied;
        CHECK(greatest_difference(scenario.result(backend), flat({50, 0.5})) < 1e-4);
        scenario.source = Image({47, 13}, 2, flat(0.7));
        scenario.destination_size = {19, 5};
        CHECK(greatest_difference(scenario.result(backend), flat(0.7)) == 0);
    });
}

TEST_CASE("a large source is averaged a few rows at a time, with no seams") {
    for (const Filter filter : {Filter::neural, Filter::easu, Filter::fsr, Filter::bilinear, Filter::joint_bilateral}) {
        for (unsigned seed = 0; seed < 6; ++seed) {
            const Size size = seed == 0 ? Size{1000, 170} : Size{23, 170};
            Scenario drawn(filter, {{size.width + 3, seed % 2 == 0 ? 171 : 160}, size, seed});
            drawn.grid.kind = GridKind::stretch;
            const Image expected = drawn.result(best_backend());
            const Image pieced = drawn.make_destination();
            Execution execution;
            for (int y = 0; y < size.height; y += 34) {
                execution.region = Rect{0, y, size.width, 34};
                REQUIRE(drawn.run(pieced, execution).ok());
            }
            INFO(drawn.name);
            CHECK((pieced.bytes() == expected.bytes()));
        }
    }
    Execution dry_run;
    dry_run.dry_run = true;
    const auto frame = [](int width, int height) { return view(static_cast<float*>(nullptr), width, height, 4); };
    CHECK(bilinear(frame(3841, 2161), frame(3840, 2160), {}, dry_run).workspace_bytes() < 1000000);
    CHECK(neural(frame(3841, 2000), frame(3840, 2160), {}, dry_run).workspace_bytes() < 2000000);
}

TEST_CASE("regions and threads change no byte of a shrunk source", "[threads]") {
    for (const Filter filter : shrinking_filters) {
        Scenario drawn(filter, plain({{1500, 30}, {1100, 70}, 1}));
        drawn.bilateral.noise = 0;
        for (const Backend backend : simd_backends()) {
            INFO(drawn.name << " on " << upres::name_of(backend));
            const Image pieced = drawn.make_destination();
            Execution execution = on(backend);
            execution.threads = 2;
            for (const Rect part : {Rect{0, 0, 1100, 61}, Rect{0, 61, 333, 9}, Rect{333, 61, 767, 9}}) {
                execution.region = part;
                REQUIRE(drawn.run(pieced, execution).ok());
            }
            CHECK((pieced.bytes() == drawn.result(backend).bytes()));
        }
    }
}

}  // namespace upres::test
