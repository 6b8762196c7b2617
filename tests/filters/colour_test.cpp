// The colour filters: flat colour, symmetry, alpha and HDR.
#include <algorithm>
#include <cmath>

#include "support/sweep.hpp"

namespace upres::test {
namespace {

using Test = std::function<void(Scenario&, Backend)>;

/// Each filter, plain and mobile, at 2x.
void each_form(const Image& source, const Test& test) {
    for (const Filter filter : colour_filters) {
        Scenario scenario = Scenario::defaults(filter, source, {2 * source.size().width, 2 * source.size().height});
        on_every_backend(scenario, test);
        scenario.colour.mobile = true;
        scenario.name += ", mobile";
        if (filter == Filter::easu || filter == Filter::fsr) on_every_backend(scenario, test);
    }
}

void seeded(int channels, const Test& test) {
    for (const Filter filter : colour_filters) {
        for (unsigned seed = 0; seed < 10; ++seed) on_every_backend(plain_scenario(filter, seed, channels), test);
    }
}

Image with_centre(double centre, double around) {
    return {{5, 5}, 3, [=](int x, int y, int /*c*/) { return x == 2 && y == 2 ? centre : around; }};
}

double brightest_in(const Image& image) {
    const std::vector<double> values = swizzled(image, {0, 1, 2}).values();
    REQUIRE(std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); }));
    return *std::max_element(values.begin(), values.end());
}

double mean_alpha(const Image& image) {
    double sum = 0;
    for (const double alpha : swizzled(image, {3}).values()) sum += alpha;
    return sum / (image.size().width * image.size().height);
}

}  // namespace

TEST_CASE("flat black, grey and white stay flat, down to one pixel") {
    for (const Size size : {Size{1, 1}, Size{1, 9}, Size{19, 3}}) {
        for (const double value : {0.0, 128.0 / 255, 1.0}) {
            each_form(Image(size, 3, flat(value), Scalar::u8), [=](Scenario& scenario, Backend backend) {
                CHECK(greatest_difference(scenario.result(backend), flat(value)) < 1e-6);
            });
        }
    }
}

TEST_CASE("colour is clamped to 0..1, and NaN is 0") {
    const Image wild({9, 5}, 4, [](int x, int y, int c) {
        constexpr double values[] = {NAN, HUGE_VAL, -HUGE_VAL, -3, 7, 0.3, 0.6, 0.9};
        return values[static_cast<int>(noise(1, 0, 8)(x, y, c))];
    });
    each_form(wild, [](Scenario& scenario, Backend backend) {
        const Image result = scenario.result(backend);
        CHECK(greatest_difference(result, flat(0.5)) <= 0.5);
        scenario.source = changed(scenario.source, [](double v) { return v > 0 ? std::min(v, 1.0) : 0; });
        CHECK(greatest_difference(scenario.result(backend), result) == 0);
    });
}

TEST_CASE("turning the input turns the colour filters' output") {
    each_form(Image({10, 6}, 4, noise(4)), [](Scenario& scenario, Backend backend) {
        const Image expected = scenario.result(backend).mirrored(true, true);
        scenario.source = scenario.source.mirrored(true, true);
        CHECK(greatest_difference(scenario.result(backend), expected) < 2e-4);
    });
}

TEST_CASE("EASU copies at equal size, where fsr is RCAS") {
    for (const Scalar scalar : all_scalars) {
        const Image source({19, 3}, 4, noise(5), scalar);
        on_every_backend(Scenario::defaults(Filter::easu, source, source.size()), [=](Scenario& s, Backend backend) {
            s.destination_scalar = scalar;
            CHECK(greatest_difference(s.result(backend), source) == 0);
            s.filter = Filter::fsr;
            const Image both = s.result(backend);
            s.filter = Filter::rcas;
            CHECK(greatest_difference(s.result(backend), both) == 0);
        });
    }
}

TEST_CASE("fsr is EASU and then RCAS, and EASU does not ring") {
    on_every_backend(Scenario::defaults(Filter::fsr, Image({11, 5}, 3, noise(6, 0.3, 0.7)), {19, 8}),
                     [](Scenario& scenario, Backend backend) {
                         const Image fused = scenario.result(backend);
                         scenario.filter = Filter::easu;
                         scenario.source = scenario.result(backend);
                         CHECK(greatest_difference(scenario.source, flat(0.5)) <= 0.2);
                         scenario.filter = Filter::rcas;
                         CHECK(greatest_difference(scenario.result(backend), fused) < 1e-5);
                     });
}

TEST_CASE("RCAS sharpens as far as it can without clipping, halved by each stop and by denoise") {
    on_every_backend([](Backend backend) {
        const auto centre = [=](double value, const RcasOptions& options) {
            const Image result({5, 5}, 3);
            REQUIRE(rcas(with_centre(value, 0.5), result, options, on(backend)).ok());
            return result.at(2, 2);
        };
        const auto weighted = [](double value, double w) { return Approx((value + 2 * w) / (1 + 4 * w)).margin(1e-5); };
        CHECK(centre(0.9, {0}) == Approx(1));
        CHECK(centre(0.1, {0}) == Approx(0).margin(1e-5));
        CHECK(centre(0.9, {}) == weighted(0.9, -0.025));
        CHECK(centre(0.9, {1, true}) == weighted(0.9, -0.0125));
        CHECK(centre(0.52, {0}) == weighted(0.52, -3.0 / 16));
    });
}

TEST_CASE("BGR order and grey need no option") {
    seeded(3, [](Scenario& scenario, Backend backend) {
        const Image expected = swizzled(scenario.result(backend), {2, 1, 0});
        scenario.source = swizzled(scenario.source, {2, 1, 0});
        CHECK(greatest_difference(scenario.result(backend), expected) < 1e-4);
    });
    seeded(2, [](Scenario& scenario, Backend backend) {
        const Image expected = swizzled(scenario.result(backend), {0, 0, 0, 1});
        scenario.source = swizzled(scenario.source, {0, 0, 0, 1});
        scenario.destination_channels = 4;
        CHECK(greatest_difference(scenario.result(backend), expected) < 1e-4);
    });
}

TEST_CASE("opaque pixels have the bits of RGB, whether or not their row is all opaque") {
    for (const bool hdr : {false, true}) {
        each_form(Image({21, 4}, 3, noise(7, -0.1, hdr ? 9 : 1.1)), [=](Scenario& scenario, Backend backend) {
            scenario.colour.hdr = scenario.colour.denoise = hdr;
            const Image colour = scenario.source;
            const Image rgb = scenario.result(backend);
            const Size away{rgb.size().width * 2 / 3, rgb.size().height};  // out of the last column's reach
            scenario.destination_channels = 4;
            for (const double last_alpha : {1.0, 0.5}) {
                INFO("hdr " << hdr << ", last alpha " << last_alpha);
                scenario.source = Image(colour.size(), 4, [&](int x, int y, int c) {
                    if (c < 3) return colour.at(x, y, c);
                    return x == 20 ? last_alpha : 1;
                });
                const Image rgba = scenario.result(backend);
                CHECK(greatest_difference(Image(away, 4, [&](int x, int y, int c) { return rgba.at(x, y, c); }),
                                          [&](int x, int y, int c) { return c < 3 ? rgb.at(x, y, c) : 1; }) == 0);
            }
        });
    }
}

TEST_CASE("a sprite keeps its colour and coverage, and hidden colour never shows") {
    const Pattern red = flat({0.8, 0.2, 0.2});
    const Image sprite({14, 14}, 4, [&](int x, int y, int c) {
        const double alpha = std::clamp(5.5 - std::hypot(x - 6.5, y - 6.5), 0.0, 1.0);
        if (c == 3) return alpha;
        return alpha > 0 ? red(x, y, c) : c % 2;
    });
    each_form(sprite, [&](Scenario& scenario, Backend backend) {
        const Image result = scenario.result(backend);
        CHECK(mean_alpha(result) == Approx(mean_alpha(sprite)).epsilon(0.03));
        CHECK(greatest_difference(result, [&](int x, int y, int c) {
                  // Mobile EASU clips an overshoot in alpha, but not yet in colour.
                  const bool clipped = scenario.colour.mobile && result.at(x, y, 3) > 0.8;
                  return c < 3 && result.at(x, y, 3) > 0.02 && !clipped ? red(x, y, c) : result.at(x, y, c);
              }) < 1e-3);
        scenario.source = Image(sprite.size(), 4,
                                [&](int x, int y, int c) { return sprite.at(x, y, 3) > 0 ? sprite.at(x, y, c) : 0; });
        CHECK(greatest_difference(scenario.result(backend), result) == 0);
    });
}

TEST_CASE("premultiplied colour stays valid, and an independent channel steers nothing") {
    each_form(Image({9, 5}, 4, noise(8)), [](Scenario& scenario, Backend backend) {
        scenario.colour.alpha = Alpha::premultiplied;
        const Image valid = scenario.result(backend);
        CHECK(greatest_difference(
                  valid, [&](int x, int y, int c) { return std::min(valid.at(x, y, c), valid.at(x, y, 3)); }) == 0);

        scenario.colour.alpha = Alpha::independent;
        const Image colour = swizzled(scenario.result(backend), {0, 1, 2});
        scenario.source = swizzled(scenario.source, {0, 1, 2, 1});
        const Image with_green = scenario.result(backend);
        CHECK(greatest_difference(swizzled(with_green, {0, 1, 2}), colour) < 1e-6);
        // neural gives a colour channel some detail even where luma is flat, and an independent channel none.
        if (scenario.filter != Filter::neural)
            CHECK(greatest_difference(with_green, swizzled(colour, {0, 1, 2, 1})) < 1e-6);
    });
}

TEST_CASE("a black shape on a clear ground has the edge of a white one on black") {
    const Pattern shape = [](int x, int y, int /*c*/) { return 3 * x > 2 * y + 7 ? 1 : 0; };
    const Image black({9, 8}, 2, [&](int x, int y, int c) { return c * shape(x, y, c); });
    on_every_backend(Scenario::defaults(Filter::easu, black, {18, 16}), [&](Scenario& scenario, Backend backend) {
        const Image alpha = swizzled(scenario.result(backend), {1});
        const Scenario white = Scenario::defaults(Filter::easu, Image({9, 8}, 1, shape), {18, 16});
        CHECK(greatest_difference(alpha, white.result(backend)) < 1e-4);
    });
}

TEST_CASE("HDR keeps a flat bright colour") {
    const Pattern bright = flat({900, 30, 0.5});
    each_form(Image({3, 3}, 3, bright), [&](Scenario& scenario, Backend backend) {
        scenario.colour.hdr = true;
        const Image result = scenario.result(backend);
        for (int c = 0; c < 3; ++c) CHECK(result.at(1, 2, c) == Approx(bright(0, 0, c)).epsilon(1e-3));
    });
}

TEST_CASE("HDR has no fireflies, whatever the alpha") {
    const Image sparks({12, 7}, 4, [](int x, int y, int c) {
        if (c == 3) return noise(9, -0.2, 1.5)(x, y, c);
        return noise(10)(x, y, 0) < 0.3 ? noise(11, 20, 50)(x, y, c) : noise(11)(x, y, c);
    });
    for (const Image& source : {with_centre(50, 1), sparks}) {
        each_form(source, [](Scenario& scenario, Backend backend) {
            scenario.colour.hdr = true;
            scenario.colour.stops = 0;
            for (const Alpha alpha : {Alpha::straight, Alpha::premultiplied, Alpha::independent}) {
                INFO("alpha " << static_cast<int>(alpha));
                scenario.colour.alpha = alpha;
                const double brightest = brightest_in(scenario.result(backend));
                const bool sharpens = scenario.filter == Filter::rcas || scenario.filter == Filter::fsr;
                CHECK(brightest <= (sharpens ? 100.1 : 50.05));
                CHECK(brightest > 1.5);
            }
        });
    }
}

}  // namespace upres::test
