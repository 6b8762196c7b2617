// neural's promises. None of them depends on the exact weights.
#include <algorithm>
#include <cmath>
#include <upres/reference.hpp>

#include "support/sweep.hpp"

namespace upres::test {
namespace {

/// Slanted bars and a disc, averaged over each pixel of an image `side` wide.
Image shapes(int side, const std::vector<double>& inside = {0.9}, const std::vector<double>& outside = {0.1}) {
    return {{side, side}, static_cast<int>(inside.size()), [&](int x, int y, int c) {
                double sum = 0;
                for (int i = 0; i < 36; ++i) {
                    const double u = (x + (i % 6 + 0.5) / 6) / side;
                    const double v = (y + (std::floor(i / 6.0) + 0.5) / 6) / side;
                    const bool covered = (std::hypot(u - 0.45, v - 0.5) < 0.3) != (std::sin(25 * u + 9 * v) > 0.3);
                    sum += (covered ? inside : outside).at(static_cast<std::size_t>(c)) / 36;
                }
                return sum;
            }};
}

void at_each_ratio(const Image& source, const std::function<void(Scenario&, Backend)>& test) {
    for (const double ratio : {1.5, 2.0, 3.0}) {
        INFO("ratio " << ratio);
        const Size size{static_cast<int>(source.size().width * ratio), static_cast<int>(source.size().height * ratio)};
        on_every_backend(Scenario::defaults(Filter::neural, source, size), test);
    }
}

Image with_filter(Filter filter, Scenario scenario, Backend backend) {
    scenario.filter = filter;
    return scenario.result(backend);
}

}  // namespace

TEST_CASE("neural is closer to the truth than fsr, and far closer than bilinear") {
    at_each_ratio(shapes(32), [](Scenario& scenario, Backend backend) {
        const Image truth = shapes(scenario.destination_size.width);
        const double error = rms_error(scenario.result(backend), truth);
        CHECK(error < rms_error(with_filter(Filter::fsr, scenario, backend), truth));
        CHECK(error < 0.7 * rms_error(with_filter(Filter::bilinear, scenario, backend), truth));
    });
}

TEST_CASE("neural keeps every channel within its four taps, at any strength") {
    at_each_ratio(Image({10, 6}, 3, noise(1)), [](Scenario& scenario, Backend backend) {
        scenario.strength = 2;
        const Image result = scenario.result(backend);
        CHECK(greatest_difference(result, [&](int x, int y, int c) {
                  const auto position = reference::position_of<double>({x, y}, {10, 6}, result.size());
                  std::vector<double> taps;
                  for (const glm::ivec2 tap : reference::window_around(position, 2)) {
                      taps.push_back(scenario.source.at(std::clamp(tap.x, 0, 9), std::clamp(tap.y, 0, 5), c));
                  }
                  const auto [least, greatest] = std::minmax_element(taps.begin(), taps.end());
                  return std::clamp(result.at(x, y, c), *least, *greatest);
              }) == 0);
    });
}

TEST_CASE("neural with no strength is bilinear, and a ramp gains no steps") {
    at_each_ratio(Image({10, 6}, 3, noise(2)), [](Scenario& scenario, Backend backend) {
        scenario.strength = 0;
        CHECK(greatest_difference(scenario.result(backend), with_filter(Filter::bilinear, scenario, backend)) < 1e-6);
    });
    at_each_ratio(Image({16, 16}, 1, [](int x, int y, int /*c*/) { return (x - 0.4 * y + 8) / 32; }),
                  [](Scenario& scenario, Backend backend) {
                      const Image result = scenario.result(backend);
                      const Image smooth = with_filter(Filter::bilinear, scenario, backend);
                      for (int i = 0; i < 4; ++i) {
                          const int x = result.size().width / 2 + i % 2;
                          const int y = result.size().height / 2 + i / 2;
                          CHECK(result.at(x, y) == Approx(smooth.at(x, y)).margin(0.03 / 32));
                      }
                  });
}

TEST_CASE("mirroring neural's input on one axis mirrors its output") {
    at_each_ratio(Image({10, 6}, 4, noise(3)), [](Scenario& scenario, Backend backend) {
        // At 3x some pixels lie on a texel, and take the taps on its right whichever way the picture faces.
        if (scenario.destination_size.width == 30) scenario.destination_size = {40, 24};
        const Image expected = scenario.result(backend).mirrored(true, false);
        scenario.source = scenario.source.mirrored(true, false);
        CHECK(greatest_difference(scenario.result(backend), expected) < 2e-4);
    });
}

TEST_CASE("neural adds no third colour to an edge between two") {
    at_each_ratio(shapes(16, {1, 0, 0}, {0, 0.9, 0}), [](Scenario& scenario, Backend backend) {
        CHECK(greatest_difference(swizzled(scenario.result(backend), {2}), flat(0)) == 0);
    });
}

TEST_CASE("neural's own form for 2x agrees with the reference at any jitter") {
    Scenario scenario = Scenario::defaults(Filter::neural, Image({19, 5}, 4, noise(5)), {38, 10});
    scenario.grid.jitter_x = GENERATE(0.0F, 0.125F, 0.25F, -0.25F, 0.249999F, -0.6F, 1.0F);
    scenario.grid.jitter_y = GENERATE(0.0F, 0.25F, -0.1F, -1.0F, 0.8F);
    const Image expected = scenario.result(Backend::reference);
    on_every_backend([&](Backend backend) { CHECK(greatest_difference(scenario.result(backend), expected) < 2e-4); });
}

TEST_CASE("neural keeps bytes of grey within a level, at the harshest contrast and in any layout") {
    // Black and white make the largest sums. New weights that overflow 16 bits would show here.
    const bool is_harsh = GENERATE(true, false);
    const Layout layout = GENERATE(Layout::cropped, Layout::narrowed, Layout::page_end);
    const Pattern random = noise(6);
    const Pattern grey = [&](int x, int y, int c) { return is_harsh ? std::round(random(x, y, c)) : random(x, y, c); };
    Scenario scenario = Scenario::defaults(Filter::neural, Image({541, 24}, 1, grey, Scalar::u8, layout), {1082, 48});
    scenario.destination_scalar = Scalar::u8;
    scenario.destination_layout = layout;
    scenario.strength = is_harsh ? 2 : 1;
    scenario.grid.jitter_x = layout == Layout::cropped ? 0 : 0.125F;
    scenario.grid.jitter_y = layout == Layout::page_end ? -0.4F : 0;
    const Image expected = scenario.result(Backend::reference);
    on_every_backend([&](Backend backend) {
        const Image whole = scenario.result(backend);
        CHECK(greatest_difference(whole, expected) < 1.01 / 255);
        CHECK(rms_error(whole, expected) < 0.4 / 255);

        const Rect region{3, 2, 70, 5};
        const Image part = scenario.make_destination();
        Execution execution = on(backend);
        execution.region = region;
        REQUIRE(scenario.run(part, execution).ok());
        CHECK(part.untouched_outside(region));
        for (int i = 0; i < region.width * region.height; ++i) {
            const int x = region.x + i % region.width;
            const int y = region.y + i / region.width;
            REQUIRE(part.at(x, y) == whole.at(x, y));
        }
    });
}

TEST_CASE("neural for one pixel gives what it gives for a whole image") {
    at_each_ratio(Image({6, 4}, 4, noise(4)), [](Scenario& scenario, Backend backend) {
        const reference::ColourSampler<float> source{scenario.source};
        const Image whole = scenario.result(backend);
        for (const glm::ivec2 pixel : {glm::ivec2(0, 0), glm::ivec2(4, 3), glm::ivec2(8, 5)}) {
            const glm::vec4 own = reference::neural<float>(source, pixel, {6, 4}, whole.size());
            for (int c = 0; c < 4; ++c) CHECK(own[c] == Approx(whole.at(pixel.x, pixel.y, c)).margin(2e-4));
        }
    });
}

}  // namespace upres::test
