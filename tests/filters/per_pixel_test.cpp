// The reference kernels, called a pixel at a time in float, against Backend::reference in double.
#include "support/per_pixel.hpp"

#include <catch2/catch.hpp>

namespace upres::test {

TEST_CASE("the per-pixel kernels in float agree with double, for vectors of any length") {
    const auto compare = [](const Scenario& scenario, const Pattern& kernel) {
        INFO(scenario.name << " with " << scenario.source.channels() << " channels");
        CHECK(greatest_difference(scenario.result(Backend::reference), kernel) < 2e-4);
    };
    per_pixel::guided<1, 3>(compare);
    per_pixel::guided<2, 1>(compare);
    per_pixel::guided<3, 2>(compare);
    per_pixel::by_depth<1>(compare);
    per_pixel::by_depth<2>(compare);
    per_pixel::by_depth<3>(compare);
    per_pixel::colour(compare);
}

}  // namespace upres::test
