// The colour filters on linear light.
#include <algorithm>
#include <cmath>

#include "support/sweep.hpp"

namespace upres::test {
namespace {

void each_enlarger(const Image& source, Size size, const std::function<void(Scenario&, Backend)>& test) {
    for (const Filter filter : {Filter::neural, Filter::easu, Filter::fsr}) {
        Scenario scenario = Scenario::defaults(filter, source, size);
        scenario.colour.hdr = true;
        on_every_backend(scenario, test);
        scenario.colour.mobile = true;
        if (filter != Filter::neural) on_every_backend(scenario, test);
    }
}

}  // namespace

TEST_CASE("HDR leaves no dark seam between two bright lights") {
    const Image lights({8, 4}, 3, [](int x, int /*y*/, int c) { return c == (x < 4 ? 0 : 2) ? 1000 : 500; });
    each_enlarger(lights, {16, 8}, [](Scenario& scenario, Backend backend) {
        const Image result = scenario.result(backend);
        for (int x = 0; x < 16; ++x) CHECK(std::max(result.at(x, 4, 0), result.at(x, 4, 2)) > 700);
    });
}

TEST_CASE("a thin bright line keeps about as much light wherever it lies") {
    each_enlarger(Image({20, 3}, 1), {26, 4}, [](Scenario& scenario, Backend backend) {
        std::vector<double> kept;
        for (int column = 6; column < 13; ++column) {
            scenario.source = Image({20, 3}, 1, [=](int x, int /*y*/, int /*c*/) { return x == column ? 100 : 0.05; });
            const Image result = scenario.result(backend);
            kept.push_back(0);
            for (int x = 0; x < 26; ++x) kept.back() += (result.at(x, 2) - 0.05) / 130;
        }
        const auto [least, greatest] = std::minmax_element(kept.begin(), kept.end());
        CHECK(*least > 0.5);
        CHECK(*greatest / *least < 1.6);
    });
}

TEST_CASE("HDR keeps negative channels, and exposure only scales the result") {
    each_enlarger(Image({9, 5}, 3, [](int x, int y, int c) { return noise(1, 10, 90)(x, y, c) * (c == 0 ? -1 : 1); }),
                  {14, 8}, [](Scenario& scenario, Backend backend) {
                      CHECK(greatest_difference(swizzled(scenario.result(backend), {0}), flat(-95)) < 94);
                      if (scenario.colour.mobile) return;  // whether an edge is clear depends on the exposure
                      const Image source = scenario.source;
                      const auto exposed = [&](double factor) {
                          scenario.source = changed(source, [=](double value) { return value * factor; });
                          return changed(scenario.result(backend), [=](double value) { return value / factor; });
                      };
                      // neural's floor under the contrast does not scale, so both of its exposures are far above that
                      // floor.
                      const bool floored = scenario.filter == Filter::neural;
                      CHECK(greatest_difference(exposed(floored ? 64 : 1), exposed(256)) < (floored ? 0.5 : 0.1));
                  });
}

TEST_CASE("RCAS on HDR sharpens the square roots, up to twice the brightest tap") {
    on_every_backend([](Backend backend) {
        const auto centre = [=](double value, double around) {
            const Image result({3, 3}, 1);
            const Image source({3, 3}, 1, [=](int x, int y, int /*c*/) { return x == 1 && y == 1 ? value : around; });
            REQUIRE(rcas(source, result, {0, false, Alpha::straight, true}, on(backend)).ok());
            return result.at(1, 1);
        };
        CHECK(centre(400, 100) == Approx(800).epsilon(1e-3));
        // Against a white of 5 sqrt(2), the limit of -3/16 is not reached: the weight is -(white - 5) / (4 (white -
        // 4)).
        const double white = 5 * std::sqrt(2);
        const double weight = -(white - 5) / (4 * (white - 4));
        CHECK(centre(25, 16) == Approx(std::pow((5 + 16 * weight) / (1 + 4 * weight), 2)).epsilon(1e-3));
        CHECK(centre(-25, -16) == Approx(-25));
    });
}

}  // namespace upres::test
