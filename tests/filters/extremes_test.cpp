// Inputs on which rounding, or a formula's weak spot, would give a wrong result or make the backends disagree.
#include <algorithm>
#include <cfloat>
#include <cmath>

#include "support/sweep.hpp"

namespace upres::test {

TEST_CASE("neural puts no speck in a thin dark line between two colours") {
    const Pattern art = [](int x, int y, int c) {
        double sum = 0;
        for (int i = 0; i < 64; ++i) {
            const int row = i / 8;
            const double radius = std::hypot(x + (i % 8 + 0.5) / 8 - 24, y + (row + 0.5) / 8 - 24) - 17.28;
            const double inside[] = {90, 140, 220}, line[] = {20, 20, 25}, outside[] = {250, 225, 200};
            const double fill = radius < 0 ? inside[c] : outside[c];
            sum += (std::abs(radius) < 0.5 ? line[c] : fill) / 255;
        }
        return sum / 64;
    };
    on_every_backend(Scenario::defaults(Filter::neural, Image({48, 48}, 3, art), {96, 96}),
                     [](Scenario& scenario, Backend backend) {
                         const Image result = scenario.result(backend);
                         double bluest = 0;  // of the dark pixels
                         for (int i = 0; i < 96 * 96; ++i) {
                             const double green = result.at(i % 96, i / 96, 1);
                             if (green < 0.2) bluest = std::max(bluest, result.at(i % 96, i / 96, 2) - green);
                         }
                         CHECK((bluest > 0 && bluest < 0.25));
                     });
}

TEST_CASE("a small value beside a vast one is not lost to rounding") {
    for (const Filter filter : signal_filters) {
        for (unsigned seed = 0; seed < 12; ++seed) {
            const double sky = seed % 2 == 0 ? 1e20 : FLT_MAX;
            const Image depth({9, 5}, 1, [&](int x, int y, int c) { return noise(seed)(x, y, c) < 0.3 ? sky : 2.5; });
            Scenario drawn = Scenario::defaults(filter, depth, {27, 15});
            drawn.classic = seed % 4 == 3;
            if (seed % 3 == 0) drawn.grid.jitter_x = drawn.grid.jitter_y = -1e-9F;
            if (seed >= 8) depth.set(4, 2, 0, NAN);
            on_every_backend(drawn, [](Scenario& scenario, Backend backend) {
                const std::vector<double> values = scenario.result(backend).values();
                CHECK(std::none_of(values.begin(), values.end(), [](double value) { return value < 2.4999; }));
            });
        }
    }
}

TEST_CASE("a pixel on a texel takes nothing from the vast one beside it") {
    for (const Filter filter : {Filter::bilinear, Filter::side_window}) {
        for (const double corner : {2.5, double{NAN}}) {
            const Image source({2, 2}, 1, [&](int x, int y, int /*c*/) {
                return x == 1 ? FLT_MAX : y == 1 ? corner : 2.5;
            });
            on_every_backend(Scenario::defaults(filter, source, {4, 4}), [](Scenario& scenario, Backend backend) {
                scenario.grid.kind = GridKind::points;
                CHECK(scenario.result(backend).at(0, 0) == Approx(2.5));
            });
        }
    }
}

TEST_CASE("a noisy tap halfway between two texels takes the later one") {
    for (const int ratio : {2, 6, 14}) {
        const Image source({4, 4}, 2, [](int x, int y, int c) { return c == 0 ? x : y; });
        Scenario drawn = Scenario::defaults(Filter::depth_aware_noisy, source, {4 * ratio, 4 * ratio});
        drawn.grid.kind = GridKind::points;
        drawn.fog.radius = 0;
        const Pattern nearest = [=](int x, int y, int c) {
            return std::min(((c == 0 ? x : y) + ratio / 2) / ratio, 3);
        };
        on_every_backend(drawn, [&](Scenario& scenario, Backend backend) {
            CHECK(greatest_difference(scenario.result(backend), nearest) < 1e-5);
        });
    }
}

TEST_CASE("a denormal counts as 0 in the test for an invalid value") {
    for (const Filter filter : signal_filters) {
        const Image source({3, 1}, 1, [](int x, int /*y*/, int /*c*/) { return x == 1 ? -1e-42 : 5; });
        on_every_backend(Scenario::defaults(filter, source, {6, 2}), [](Scenario& scenario, Backend backend) {
            scenario.holes.invalid = 0.0F;
            const std::vector<double> values = scenario.result(backend).values();
            CHECK(std::all_of(values.begin(), values.end(), [](double v) { return v == 0 || std::abs(v - 5) < 1e-4; }));
        });
    }
}

TEST_CASE("backends agree on the colour where straight alpha is 0 but for rounding") {
    for (const Filter filter : {Filter::neural, Filter::easu, Filter::fsr}) {
        for (const Size size : {Size{36, 27}, Size{60, 9}, Size{7, 9}}) {
            for (const double clear : {0.0, 1e-35, 1e-42}) {
                const Pattern sprite = [=](int x, int y, int c) {
                    return c < 3 || noise(1)(x, y, 0) < 0.2 ? 1 : clear;
                };
                Scenario drawn = Scenario::defaults(filter, Image({12, 9}, 4, sprite), size);
                drawn.destination_scalar = Scalar::u8;
                const Image expected = drawn.result(Backend::reference);
                on_every_backend(drawn, [&](Scenario& scenario, Backend backend) {
                    CHECK(greatest_difference(scenario.result(backend), expected) < 1.001 / 255);
                });
            }
        }
    }
}

TEST_CASE("backends agree where averaging makes alphas equal but for rounding") {
    const Pattern stripes = [](int x, int y, int c) { return c < 3 ? noise(2)(x, y, c) : 0.3 + 0.2 * (x % 3); };
    for (const Alpha alpha : {Alpha::straight, Alpha::premultiplied}) {
        for (const int width : {10, 20, 27}) {
            Scenario drawn = Scenario::defaults(Filter::neural, Image({90, 6}, 4, stripes, Scalar::u8), {width, 14});
            drawn.colour.alpha = alpha;
            const Image expected = drawn.result(Backend::reference);
            on_every_backend(drawn, [&](Scenario& scenario, Backend backend) {
                CHECK(greatest_difference(scenario.result(backend), expected) < 2e-4);
            });
        }
    }
}

}  // namespace upres::test
