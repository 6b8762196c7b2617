// What the filters have in common: no surprises, holes and motion.
#include <algorithm>
#include <cfloat>
#include <cmath>

#include "support/sweep.hpp"

namespace upres::test {
namespace {

void sweep(const Filters& filters, unsigned seeds, const std::function<void(Scenario&, Backend)>& test) {
    for (const Filter filter : filters) {
        for (unsigned seed = 0; seed < seeds; ++seed) on_every_backend(plain_scenario(filter, seed), test);
    }
}

/// Whether each channel of `result` is finite, and between the least and greatest of that channel in `source`.
bool stays_in_range(const Image& result, const Image& source) {
    for (int c = 0; c < source.channels(); ++c) {
        const std::vector<double> taps = swizzled(source, {c}).values();
        const auto [least, greatest] = std::minmax_element(taps.begin(), taps.end());
        const double rounding = 2e-6 * std::max(std::abs(*least), std::abs(*greatest));
        for (const double value : swizzled(result, {c}).values()) {
            if (!std::isfinite(value) || value < *least - rounding || value > *greatest + rounding) return false;
        }
    }
    return true;
}

/// Replaces about `share` of the values with the worst that a float can hold.
Image spoilt(const Image& image, unsigned seed, double share) {
    if (image.view().empty()) return {};
    constexpr double extremes[] = {NAN,   HUGE_VAL, -HUGE_VAL, FLT_MAX, -FLT_MAX, 0,   -0.0, 1e-42,
                                   1e-30, 1e30,     1e19,      1e6,     -1e6,     1e3, 1,    -1};
    return {image.size(), image.channels(), [&](int x, int y, int c) {
                const double draw = noise(seed)(x, y, c) / share;
                return draw < 1 ? extremes[static_cast<int>(draw * 16)] : image.at(x, y, c);
            }};
}

}  // namespace

TEST_CASE("a constant stays constant, from the least to the largest float") {
    sweep(signal_filters, 14, [](Scenario& scenario, Backend backend) {
        for (const double value : {0.0, -0.7, 1e-12, 1e30, double{FLT_MAX}, double{-FLT_MAX}}) {
            INFO(value);
            scenario.source = Image(scenario.source.size(), scenario.source.channels(), flat(value));
            CHECK(greatest_difference(scenario.result(backend), flat(value)) <= 2e-6 * std::abs(value));
        }
    });
}

TEST_CASE("the output stays in the range of the source") {
    sweep(signal_filters, 14, [](Scenario& scenario, Backend backend) {
        for (const double reach : {1.0, double{FLT_MAX}}) {
            INFO(reach);
            const Pattern draw = noise(1);  // two values only, so that any overshoot leaves the range
            scenario.source = Image(scenario.source.size(), scenario.source.channels(),
                                    [&](int x, int y, int c) { return draw(x, y, c) < 0.5 ? -reach : reach; });
            CHECK(stays_in_range(scenario.result(backend), scenario.source));
        }
    });
}

TEST_CASE("no guide, normal or depth, however extreme, gives a NaN or leaves the range") {
    const Filters steered = {Filter::joint_bilateral, Filter::multistep, Filter::side_window, Filter::depth_aware,
                             Filter::depth_aware_noisy};
    sweep(steered, 28, [](Scenario& scenario, Backend backend) {
        unsigned seed = 0;
        for (const double share : {0.1, 1.0}) {
            for (Image* image :
                 {&scenario.guide, &scenario.low_guide, &scenario.depth, &scenario.low_depth, &scenario.noise_tile}) {
                *image = spoilt(*image, ++seed, share);
            }
            CHECK(stays_in_range(scenario.result(backend), scenario.source));
        }
        for (const float sigma : {1e-6F, 1e9F}) {
            INFO("sigma " << sigma);
            scenario.bilateral.sigma_range = scenario.bilateral.sigma_space = sigma;
            scenario.occlusion.sigma_depth = scenario.fog.sigma_depth = sigma;
            if (scenario.bilateral.noise > 0) scenario.bilateral.noise = sigma;
            CHECK(stays_in_range(scenario.result(backend), scenario.source));
        }
    });
}

TEST_CASE("no start of the fog gives a NaN, or more fog than there is") {
    for (unsigned seed = 0; seed < 14; ++seed) {
        on_every_backend(plain_scenario(Filter::depth_aware_noisy, seed), [=](Scenario& scenario, Backend backend) {
            scenario.low_start = spoilt(Image(scenario.source.size(), 1, noise(seed)), seed, 0.7);
            scenario.depth = spoilt(scenario.depth, seed + 1, 0.7);
            scenario.low_depth = spoilt(scenario.low_depth, seed, 0.7);  // the same draws: fog of no thickness
            CHECK(greatest_difference(scenario.result(backend), flat(0.5)) <= 0.5);
        });
    }
}

TEST_CASE("at 2x and 4x, mirroring the inputs mirrors the output") {
    for (const Filter filter : {Filter::bilinear, Filter::joint_bilateral, Filter::multistep, Filter::side_window}) {
        for (unsigned seed = 0; seed < 16; ++seed) {
            const int ratio = seed % 2 == 0 ? 2 : 4;
            const Scenario drawn(filter, plain({{5, 3}, {5 * ratio, 3 * ratio}, seed}));
            on_every_backend(drawn, [=](Scenario& scenario, Backend backend) {
                const bool in_x = seed % 3 != 0;
                const bool in_y = seed % 3 != 1;
                if (scenario.classic) scenario.bilateral.sigma_range = 0.05F;  // the default magnifies rounding
                const Image expected = scenario.result(backend).mirrored(in_x, in_y);
                for (Image* image : {&scenario.source, &scenario.guide, &scenario.low_guide}) {
                    *image = image->mirrored(in_x, in_y);
                }
                CHECK(greatest_difference(scenario.result(backend), expected) < 1e-4);
            });
        }
    }
}

TEST_CASE("the value stored in a hole never matters") {
    sweep(signal_filters, 14, [](Scenario& scenario, Backend backend) {
        const Image whole = scenario.source;
        scenario.holes = {-7.0F, 1e9F};
        const auto with_holes = [&](double mark, double beside) {
            scenario.source = Image(whole.size(), whole.channels(), [&](int x, int y, int c) {
                if (noise(2)(x, y, 0) > 0.3) return whole.at(x, y, c);
                return c == (x + y) % whole.channels() ? mark : beside;
            });
            return scenario.result(backend);
        };
        const Image expected = with_holes(-7, 0.5);
        CHECK(greatest_difference(with_holes(NAN, 900), expected) == 0);
        CHECK(greatest_difference(with_holes(INFINITY, -FLT_MAX), expected) == 0);
        CHECK(greatest_difference(with_holes(-2e9, 0), expected) == 0);
    });
}

TEST_CASE("holes pull no value towards them: a pinhole fills, and a wide hole stays") {
    const Pattern sensor = [](int x, int y, int /*c*/) { return (x == 3 && y == 3) || x >= 9 ? 0 : 1500.0 / 65535; };
    for (const Filter filter : signal_filters) {
        Scenario drawn = Scenario::defaults(filter, Image({20, 7}, 1, sensor, Scalar::u16), {40, 14});
        drawn.holes.invalid = 0.0F;
        drawn.destination_scalar = Scalar::u16;
        if (has(filter, takes_guide)) drawn.guide = Image({40, 14}, 3, noise(3));
        on_every_backend(drawn, [](Scenario& scenario, Backend backend) {
            const Image result = scenario.result(backend);
            const std::vector<double> levels = changed(result, [](double v) { return std::round(v * 65535); }).values();
            CHECK(std::all_of(levels.begin(), levels.end(), [](double level) { return level == 0 || level == 1500; }));
            CHECK((result.at(6, 6) > 0 && result.at(7, 7) > 0 && result.at(32, 7) == 0));
        });
    }
}

TEST_CASE("a hole is written as the invalid value, or else as NaN, or 0 in integers") {
    for (const Filter filter : signal_filters) {
        const Scenario drawn = Scenario::defaults(filter, Image({2, 2}, 2, flat({1, INFINITY})), {8, 8});
        on_every_backend(drawn, [](Scenario& scenario, Backend backend) {
            scenario.motion = true;  // which scales no mark
            for (const Scalar scalar : all_scalars) {
                scenario.destination_scalar = scalar;
                CHECK(greatest_difference(scenario.result(backend), flat(is_integer(scalar) ? 0 : NAN)) == 0);
            }
            scenario.holes.invalid = -3.0F;
            CHECK(greatest_difference(scenario.result(backend), flat(-3)) == 0);
        });
    }
}

TEST_CASE("motion vectors grow by the ratio in x and in y, and other channels do not") {
    for (const Filter filter : signal_filters) {
        const Scenario drawn = Scenario::defaults(filter, Image({4, 4}, 3, flat({1.5, -2, 7})), {15, 8});
        on_every_backend(drawn, [](Scenario& scenario, Backend backend) {
            scenario.motion = true;
            CHECK(greatest_difference(scenario.result(backend), flat({1.5 * 15 / 4, -4, 7})) < 1e-5);
            scenario.grid.kind = GridKind::blocks;
            CHECK(greatest_difference(scenario.result(backend), flat({6, -4, 7})) < 1e-5);
        });
    }
}

}  // namespace upres::test
