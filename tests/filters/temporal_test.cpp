// What temporal promises of its pictures. None of it depends on the exact weights.
#include <algorithm>
#include <limits>

#include "clip.hpp"

namespace upres::test {
namespace {

constexpr Size low{24, 16};
constexpr int settled = 23;

/// Decibels over a bilinear enlargement of the same frame.
double gain(const Clip& clip, const Image& result, int t, Size source = low) {
    const Image truth = clip.truth(t);
    return 20 * std::log10(rms_error(first_frame(clip.take(t, source), clip.size, Backend::automatic), truth) /
                           rms_error(result, truth));
}

const Clip panning{{48, 32}, {0.7F, 0.3F}, {0.7F, 0.3F}};

}  // namespace

TEST_CASE("temporal's first frame is bilinear, with the jitter taken out") {
    const Take take = Clip{}.take(4, low);
    const Image plain({48, 32}, 1);
    REQUIRE(bilinear(take.colour, plain, {{GridKind::stretch, 0, take.options.jitter.x, take.options.jitter.y}}));
    on_every_backend(
        [&](Backend backend) { CHECK(greatest_difference(first_frame(take, plain.size(), backend), plain) < 1e-6); });
}

TEST_CASE("temporal comes far closer to the truth than bilinear, still or panning, at any ratio") {
    for (const Clip& clip : {Clip{}, panning}) {
        for (const Size source : {Size{48, 32}, Size{32, 21}, low, Size{16, 11}, Size{48, 16}}) {
            INFO(source.width << "x" << source.height << ", panning by " << clip.pan.x);
            CHECK(gain(clip, clip.play(settled, source, Backend::automatic), settled, source) >
                  (source.width < 48 ? 3 : 1.5));
        }
    }
}

TEST_CASE("temporal is as good on every backend over a long run") {
    const double expected = gain(panning, panning.play(settled, low, Backend::automatic), settled);
    on_every_backend([&](Backend backend) {
        CHECK(gain(panning, panning.play(settled, low, backend), settled) == Approx(expected).margin(0.05));
    });
}

TEST_CASE("temporal gains nothing from motion or jitter of the wrong sign, and motion_scale mends the first") {
    const auto played = [](const std::function<void(Take&, int)>& change) {
        return panning.play(settled, low, Backend::automatic, change);
    };
    const Image right = played({});
    const auto reverse = [](Take& take, int /*t*/) {
        take.motion = changed(take.motion, [](double m) { return m / -4; });
    };
    CHECK(gain(panning, played(reverse), settled) < gain(panning, right, settled) - 3);
    CHECK(gain(panning, played([](Take& take, int /*t*/) { take.options.jitter.x *= -1; }), settled) <
          gain(panning, right, settled) - 3);
    CHECK(greatest_difference(right, played([&](Take& take, int t) {
                                  reverse(take, t);
                                  take.options.motion_scale = {-4, -4};
                              })) == 0);
}

TEST_CASE("temporal goes on while the source's size changes with every frame") {
    const Image result = panning.play(settled, low, Backend::automatic, [](Take& take, int t) {
        if (t < settled) take = panning.take(t, {18 + t * 7 % 13, 12 + t * 5 % 9});
    });
    CHECK(gain(panning, result, settled) > 3);
}

TEST_CASE("temporal keeps a flat picture flat, whatever moves") {
    const Pattern tint = flat({0.3, 0.9, 0.1, 0.6});
    on_every_backend([&](Backend backend) {
        const Image result = panning.play(5, low, backend, [&](Take& take, int t) {
            take.colour = {low, 4, tint};
            take.motion = {low, 2, noise(static_cast<unsigned>(t), -3, 3)};
        });
        CHECK(greatest_difference(result, tint) < 2e-3);
    });
}

TEST_CASE("a bright light leaves no trail and has no dark rim") {
    const Clip lamp{{64, 32}, {}, {2.3F, 0.2F}, {400.0}, true};
    on_every_backend([&](Backend backend) {
        const Image result = lamp.play(16, {32, 16}, backend);
        double trail = 0;
        for (int i = 0; i < 34 * 32; ++i) trail = std::max(trail, result.at(i % 34, i / 34));
        const std::vector<double> values = result.values();
        CHECK(trail < 1.5);
        CHECK(*std::min_element(values.begin(), values.end()) >= 0);
        CHECK(result.at(47, 17) == Approx(400).epsilon(0.02));
    });
}

TEST_CASE("a reactive texel has no past") {
    on_every_backend([](Backend backend) {
        const Image result = panning.play(3, low, backend, [](Take& take, int /*t*/) {
            take.reactive = {low, 1, flat(1), Scalar::u8};
        });
        CHECK(greatest_difference(result, first_frame(panning.take(3, low), panning.size, backend)) < 1e-6);
    });
}

TEST_CASE("history_scale carries the past through a change of exposure") {
    for (const bool hdr : {false, true}) {
        Clip clip = panning;
        clip.hdr = hdr;
        const Image steady = changed(clip.play(12, low, Backend::automatic), [](double v) { return v / 4; });
        const auto dimmed = [&](float scale) {
            return clip.play(12, low, Backend::automatic, [&](Take& take, int t) {
                if (t < 12) return;
                take.colour = changed(take.colour, [](double v) { return v / 4; });
                take.options.history_scale = scale;
            });
        };
        CHECK(rms_error(dimmed(0.25F), steady) < 0.1 * rms_error(dimmed(1), steady));
    }
}

TEST_CASE("temporal gives opaque RGBA, RGB and grey the same colour") {
    for (const bool hdr : {false, true}) {
        Clip clip = panning;
        clip.hdr = hdr;
        on_every_backend([&](Backend backend) {
            const Image grey = clip.play(5, low, backend);
            const Image rgba = clip.play(5, low, backend, [](Take& take, int /*t*/) {
                const Image one = take.colour;
                take.colour = {low, 4, [&](int x, int y, int c) { return c < 3 ? one.at(x, y) : 1; }};
            });
            CHECK(greatest_difference(swizzled(rgba, {1}), grey) < 2e-3);
            CHECK(greatest_difference(swizzled(rgba, {3}), flat(1)) < 1e-6);
        });
    }
}

TEST_CASE("the colour under a clear texel does not reach temporal's result") {
    on_every_backend([](Backend backend) {
        const auto with_hole = [&](double hidden) {
            return Clip{{48, 32}, {}, {0.9F, 0}, {hidden, 0.0}}.play(5, low, backend);
        };
        CHECK(greatest_difference(with_hole(0), with_hole(1)) == 0);
    });
}

TEST_CASE("NaN, infinity and wild values never reach temporal's result, and fade") {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    constexpr double wild[] = {
        std::numeric_limits<double>::quiet_NaN(), infinity, -infinity, 3e38, -1e30, 1e-42, 32767};
    Clip clip = panning;
    clip.hdr = GENERATE(false, true);
    on_every_backend([&](Backend backend) {
        History history;
        Image result;
        for (int t = 0; t <= settled; ++t) {
            Take take = clip.take(t, low);
            take.reactive = {low, 1, flat(0)};
            for (const Image& image : {take.colour, take.depth, take.motion, take.reactive}) {
                for (int i = t; t < 4 && i < low.width * low.height; i += 5)
                    image.set(i % low.width, i / low.width, i % image.channels(), wild[i % 7]);
            }
            result = take.run(history, clip.size, on(backend));
            const std::vector<double> values = result.values();
            REQUIRE(std::all_of(values.begin(), values.end(), [](double v) { return std::abs(v) <= 65504; }));
        }
        CHECK(gain(clip, result, settled) > 3);
    });
}

}  // namespace upres::test
