// joint_bilateral, multistep and side_window: edges, low guides and windows.
#include <cmath>

#include "support/sweep.hpp"

namespace upres::test {
namespace {

/// The mean over blocks of `k` by `k` pixels.
Image averaged(const Image& image, int k) {
    return {{image.size().width / k, image.size().height / k}, image.channels(), [&](int x, int y, int c) {
                double sum = 0;
                for (int i = 0; i < k * k; ++i) sum += image.at(k * x + i % k, k * y + i / k, c);
                return sum / (k * k);
            }};
}

double gaussian(double distance_squared, double sigma) { return std::exp(-distance_squared / (2 * sigma * sigma)); }

}  // namespace

TEST_CASE("a step follows its guide at 4x") {
    const Pattern truth = [](int x, int /*y*/, int /*c*/) { return x < 16 ? 1 : 5; };
    for (const Filter filter : guided_filters) {
        Scenario drawn = Scenario::defaults(filter, averaged(Image({32, 8}, 1, truth), 4), {32, 8});
        drawn.guide = Image({32, 8}, 3, [](int x, int /*y*/, int c) { return (x < 16 ? 0.1 : 0.7) + 0.1 * c; });
        on_every_backend(drawn, [&](Scenario& scenario, Backend backend) {
            CHECK(greatest_difference(scenario.result(backend), truth) < 0.02);
            scenario.guide = Image({32, 8}, 1, truth);
            scenario.self_guided = true;
            CHECK(greatest_difference(scenario.result(backend), truth) < 0.02);
        });
    }
}

TEST_CASE("joint_bilateral weighs its taps by distance and by likeness") {
    Scenario drawn = Scenario::defaults(Filter::joint_bilateral, Image({6, 6}, 1, noise(1)), {12, 12});
    drawn.guide = Image({12, 12}, 1, noise(2, 0, 0.3));
    drawn.low_guide = Image({6, 6}, 1, noise(3, 0, 0.3));
    double sum = 0;
    double total = 0;
    for (int y = 1; y <= 4; ++y) {  // pixel (5, 6) is at (2.25, 2.75)
        for (int x = 1; x <= 4; ++x) {
            const double unlike = drawn.low_guide.at(x, y) - drawn.guide.at(5, 6);
            const double weight = gaussian(std::pow(x - 2.25, 2) + std::pow(y - 2.75, 2), 0.5) *
                                  (gaussian(unlike * unlike, 0.05) + std::exp(-10));
            sum += weight * drawn.source.at(x, y);
            total += weight;
        }
    }
    on_every_backend(
        [&](Backend backend) { CHECK(drawn.result(backend).at(5, 6) == Approx(sum / total).margin(1e-4)); });
}

TEST_CASE("a low guide or mips that are given do what the derived ones do, and are used") {
    for (const Filter filter : guided_filters) {
        Scenario drawn = Scenario::defaults(filter, Image({4, 2}, 2, noise(4)), {32, 16});
        drawn.guide = Image({32, 16}, 3, [](int x, int y, int c) { return noise(5, 0, 0.1)(x / 3, y / 3, c); });
        on_every_backend(drawn, [](Scenario& scenario, Backend backend) {
            const Image derived = scenario.result(backend);
            const auto change = [&] { return greatest_difference(scenario.result(backend), derived); };
            scenario.low_guide = averaged(scenario.guide, 8);
            CHECK(change() < 1e-4);
            scenario.low_guide = scenario.low_guide.mirrored(true, false);
            CHECK(change() > 0.01);
            if (scenario.filter == Filter::joint_bilateral) return;

            scenario.low_guide = {};
            for (const int k : {2, 4, 8, 16}) {
                scenario.mips.push_back(averaged(scenario.guide, k));
                CHECK(change() < 1e-4);
            }
            scenario.mips[1] = scenario.mips[1].mirrored(true, false);
            CHECK(change() > 0.01);
        });
    }
}

TEST_CASE("on the points grid, the derived low guide is each texel's own pixel") {
    for (const Filter filter : guided_filters) {
        Scenario drawn = Scenario::defaults(filter, Image({5, 2}, 1, noise(6)), {25, 9});
        drawn.guide = Image({25, 9}, 2, noise(7, 0, 0.1));
        drawn.grid.kind = GridKind::points;
        on_every_backend(drawn, [](Scenario& scenario, Backend backend) {
            const Image derived = scenario.result(backend);
            scenario.low_guide =
                Image({5, 2}, 2, [&](int x, int y, int c) { return scenario.guide.at(5 * x, 5 * y, c); });
            CHECK(greatest_difference(scenario.result(backend), derived) < 1e-6);
        });
    }
}

TEST_CASE("a tap outside a side window has no effect on it") {
    // The columns and rows of the 3x3 that each of the eight windows holds.
    constexpr Rect windows[] = {{0, 0, 3, 2}, {0, 1, 3, 2}, {0, 0, 2, 3}, {1, 0, 2, 3},
                                {0, 0, 2, 2}, {1, 0, 2, 2}, {0, 1, 2, 2}, {1, 1, 2, 2}};
    for (const Rect window : windows) {
        const auto inside = [=](int x, int y) {
            return fits_in({x - window.x, y - window.y, 1, 1}, {window.width, window.height});
        };
        const auto image = [&](const Pattern& within, const Pattern& outside) {
            return Image({3, 3}, 1, [&](int x, int y, int c) { return (inside(x, y) ? within : outside)(x, y, c); });
        };
        // The pixel's guide is 1, and only windows within this one predict it. A median shrugs off a few outliers, so
        // for it half of the taps are below 1 and half above: any tap from outside then tips the balance.
        const Pattern balanced = [](int x, int y, int /*c*/) { return (x + y) % 2 + 0.5; };
        for (int kernel = 0; kernel < 4; ++kernel) {
            INFO("window " << window.x << window.y << window.width << window.height << ", kernel " << kernel);
            Scenario drawn = Scenario::defaults(Filter::side_window, image(noise(8), noise(9)), {6, 6});
            drawn.kernel = static_cast<WindowKernel>(kernel);
            const Pattern likeness = drawn.kernel == WindowKernel::median ? balanced : noise(10, 1, 1.001);
            on_every_backend(drawn, [&](Scenario& scenario, Backend backend) {
                scenario.low_guide = image(likeness, noise(11, -9, -5));
                const double first = scenario.result(backend).at(2, 3);
                scenario.source = image(noise(8), noise(12, 100, 200));
                scenario.low_guide = image(likeness, noise(13, -90, -20));
                CHECK(scenario.result(backend).at(2, 3) == Approx(first).margin(1e-6));
                scenario.source = image(noise(8, 1, 2), noise(9));
                CHECK(scenario.result(backend).at(2, 3) == Approx(first + 1).margin(1e-5));
            });
        }
    }
}

TEST_CASE("the noise mode removes noise, in the source's stored units, and keeps an edge") {
    const Pattern truth = [](int x, int /*y*/, int /*c*/) { return (x < 16 ? 60.0 : 180.0) / 255; };
    const Image noisy(
        {8, 6}, 1, [&](int x, int y, int c) { return truth(4 * x, y, c) + noise(14, -14, 14)(x, y, c) / 255; },
        Scalar::u8);
    Scenario drawn = Scenario::defaults(Filter::multistep, noisy, {32, 24});
    drawn.guide = Image({32, 24}, 1, truth);
    on_every_backend(drawn, [&](Scenario& scenario, Backend backend) {
        CHECK(greatest_difference(scenario.result(backend), truth) > 9.0 / 255);
        scenario.bilateral.noise = 8;
        CHECK(greatest_difference(scenario.result(backend), truth) < 5.0 / 255);
    });
}

TEST_CASE("a guide's NaN is 0, and its values are clamped to +-1e6") {
    for (const Filter filter : guided_filters) {
        on_every_backend(
            Scenario::defaults(filter, Image({5, 3}, 1, noise(15)), {20, 12}), [](Scenario& scenario, Backend backend) {
                const auto with = [&](const std::vector<double>& values) {
                    scenario.guide = Image({20, 12}, 1, [&](int x, int y, int c) {
                        return flat(values)(0, 0, static_cast<int>(noise(16, 0, 4)(x / 5, y / 3, c)));
                    });
                    return scenario.result(backend);
                };
                CHECK(greatest_difference(with({NAN, INFINITY, -1e7, 0.02}), with({0, 1e6, -1e6, 0.02})) == 0);
            });
    }
}

TEST_CASE("side_window keeps a ramp straight under a flat guide") {
    const Pattern ramp = [](int x, int y, int /*c*/) { return x + 2 * y; };
    on_every_backend(Scenario::defaults(Filter::side_window, averaged(Image({40, 40}, 1, ramp), 4), {40, 40}),
                     [&](Scenario& scenario, Backend backend) {
                         const Image result = scenario.result(backend);
                         for (int i = 10; i < 30; ++i)
                             CHECK(result.at(i, 39 - i) == Approx(ramp(i, 39 - i, 0)).margin(1e-3));
                     });
}

}  // namespace upres::test
