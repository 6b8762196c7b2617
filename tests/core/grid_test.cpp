// Where pixels lie among texels: in one step, and from level to level of a pyramid.
#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>

#include "support/scenario.hpp"

namespace upres::test {
namespace {

constexpr GridKind all_grids[] = {GridKind::stretch, GridKind::blocks, GridKind::points};

/// The formulas of grid.hpp, without jitter.
double u_of(GridKind kind, double x, int low, int high) {
    const double k = std::round(static_cast<double>(high) / low);
    if (kind == GridKind::stretch) return (x + 0.5) * low / high - 0.5;
    return kind == GridKind::blocks ? (x + 0.5) / k - 0.5 : x / k;
}

double u_of(const detail::Axis& axis, int x) { return axis.at(x).texel + axis.at(x).fraction; }

/// Follows a pixel down through every level.
double through_levels(const detail::Pyramid& pyramid, double x, detail::Axis detail::Mapping::*which) {
    for (int level = 0; level < pyramid.source_level(); ++level) {
        const detail::Axis axis = pyramid.mapping(level, level + 1).*which;
        CHECK((axis.ratio() >= 1 && axis.ratio() < 2.5));
        x = u_of(axis, 0) + x / axis.ratio();
    }
    return x;
}

std::vector<int> widths_of(const detail::Pyramid& pyramid) {
    std::vector<int> widths;
    for (int level = 0; level <= pyramid.source_level(); ++level) widths.push_back(pyramid.size(level).width);
    return widths;
}

/// The greatest error, in pixels and away from the edges, of a source that holds each texel's own position.
double drift_of(Filter filter, const Grid& grid, Size low, Size high, Backend backend,
                const std::vector<Size>& mips = {}) {
    const double origin = u_of(grid.kind, 0, low.width, high.width) + grid.jitter_x;
    const double ratio = 1 / (u_of(grid.kind, 1, low.width, high.width) - u_of(grid.kind, 0, low.width, high.width));
    Scenario scenario = Scenario::defaults(
        filter, Image(low, 1, [&](int x, int /*y*/, int /*c*/) { return (x - origin) * ratio; }), high);
    scenario.grid = grid;
    scenario.bilateral.radius = 4;  // a Gaussian this wide, and barely cut, keeps a ramp straight
    scenario.bilateral.sigma_space = 0.8F;
    for (const Size size : mips) scenario.mips.emplace_back(size, 1, flat(1));
    const Image result = scenario.result(backend);
    const int margin =
        static_cast<int>(ratio * (filter == Filter::joint_bilateral || filter == Filter::multistep ? 6 : 2));
    double drift = 0;
    for (int x = margin; x < high.width - margin; ++x) drift = std::max(drift, std::abs(result.at(x, 0) - x));
    return drift;
}

}  // namespace

TEST_CASE("an axis follows the formula of its grid") {
    for (const GridKind kind : all_grids) {
        for (const auto& [low, high] :
             {std::pair{1, 1}, {1, 9}, {20, 34}, {641, 1281}, {7, 21}, {10922, 32766}, {32767, 32768}, {128, 32768}}) {
            for (const float jitter : {0.0F, 0.25F, -0.3F, 1.0F, -1.0F, -1e-30F}) {
                INFO(low << " to " << high << ", grid " << static_cast<int>(kind) << ", jitter " << jitter);
                const detail::Mapping mapping = detail::map_grid({kind, 0, jitter, -jitter}, {low, low}, {high, high});
                for (const int x : {0, high / 3, high / 2, high - 1}) {
                    const double u = u_of(kind, x, low, high);
                    CHECK(std::abs(u_of(mapping.x, x) - u - jitter) < 1e-9);
                    CHECK(std::abs(u_of(mapping.y, x) - u + jitter) < 1e-9);
                    CHECK((mapping.x.at(x).fraction >= 0 && mapping.x.at(x).fraction < 1));
                }
            }
        }
    }
    CHECK(u_of(detail::map_grid({GridKind::points, 4}, {2, 2}, {5, 5}).x, 4) == 1);  // the sizes alone give 3
}

TEST_CASE("at ratio 3 the taps are exact, up to the widest image") {
    // Where u is whole the taps are texels u and u + 1. Taking u - 1 and u would move the holes that stay.
    const auto is_hole = [](int texel) { return texel % 3 != 0; };
    const Image source({10922, 1}, 1, [&](int x, int /*y*/, int /*c*/) { return is_hole(x) ? NAN : 1.0; });
    for (const GridKind kind : all_grids) {
        for (const Backend backend : every_backend()) {
            INFO(upres::name_of(backend) << ", grid " << static_cast<int>(kind));
            const Image result({32766, 1}, 1);
            REQUIRE(bilinear(source, result, {{kind}}, on(backend)).ok());
            int wrong = 0;
            for (int x = 1; x < 32763; ++x) {
                const int texel = (kind == GridKind::points ? x : x - 1) / 3;
                wrong += std::isnan(result.at(x, 0)) == (is_hole(texel) && is_hole(texel + 1)) ? 0 : 1;
            }
            CHECK(wrong == 0);
        }
    }
}

TEST_CASE("a pyramid halves each axis, rounding up, until it is within 2x of the source") {
    using Widths = std::vector<int>;
    CHECK(widths_of({{}, {50, 50}, {100, 100}, nullptr, 0}) == Widths{100, 50});
    CHECK(widths_of({{}, {50, 50}, {101, 101}, nullptr, 0}) == Widths{101, 51, 50});
    CHECK(widths_of({{}, {13, 13}, {131, 131}, nullptr, 0}) == Widths{131, 66, 33, 17, 13});
    CHECK(widths_of({{}, {60, 10}, {100, 80}, nullptr, 0}) == Widths{100, 100, 100, 60});
    CHECK(widths_of({{GridKind::blocks}, {17, 17}, {131, 131}, nullptr, 0}) == Widths{131, 66, 33, 17});
    CHECK(widths_of({{}, {1, 1}, {max_side, max_side}, nullptr, 0}).size() == 16);

    const Size mips[] = {{65, 65}, {32, 32}, {16, 16}};
    CHECK(widths_of({{}, {16, 16}, {131, 131}, mips, 3}) == Widths{131, 65, 32, 16});
    CHECK(widths_of({{}, {9, 9}, {131, 131}, mips, 1}) == Widths{131, 65, 33, 17, 9});
}

TEST_CASE("the steps of a pyramid add up to its grid") {
    const Size high{1283, 719};
    const Size mips[] = {{641, 359}, {320, 179}, {160, 89}, {80, 44}};
    for (const GridKind kind : all_grids) {
        for (const Size low : {Size{642, 360}, Size{428, 240}, Size{160, 89}, Size{107, 360}, Size{81, 45}}) {
            for (const int mip_count : {0, 1, 4}) {
                INFO(low.width << " wide, grid " << static_cast<int>(kind) << ", " << mip_count << " mips");
                const detail::Pyramid pyramid({kind, 0, 0.25F, -0.5F}, low, high, mips, mip_count);
                for (const int x : {0, 718}) {
                    CHECK(std::abs(through_levels(pyramid, x, &detail::Mapping::x) - 0.25 -
                                   u_of(kind, x, low.width, high.width)) < 1e-9);
                    CHECK(std::abs(through_levels(pyramid, x, &detail::Mapping::y) + 0.5 -
                                   u_of(kind, x, low.height, high.height)) < 1e-9);
                }
            }
        }
    }
}

TEST_CASE("a ramp stays in place") {
    for (const Backend backend : every_backend()) {
        for (const GridKind kind : all_grids) {
            INFO(upres::name_of(backend) << ", grid " << static_cast<int>(kind));
            CHECK(drift_of(Filter::bilinear, {kind}, {20, 4}, {34, 7}, backend) < 1e-4);
            CHECK(drift_of(Filter::depth_aware, {kind}, {641, 1}, {1281, 2}, backend) < 0.002);
            CHECK(drift_of(Filter::joint_bilateral, {kind, 0, 0.3F}, {34, 1}, {101, 1}, backend) < 0.01);
            CHECK(drift_of(Filter::multistep, {kind, 0, -0.4F}, {26, 1}, {131, 1}, backend) < 0.01);
            CHECK(drift_of(Filter::multistep, {kind}, {17, 1}, {135, 7}, backend, {{67, 3}, {33, 1}}) < 0.01);
        }
    }
}

TEST_CASE("jitter undoes a picture that moved right and down by as much") {
    const auto scene = [](double u, double v) { return 0.1 + 0.03 * u + 0.04 * v; };
    const Image moved({12, 10}, 1, [&](int x, int y, int /*c*/) { return scene(x - 0.25, y - 0.5); });
    for (const Backend backend : every_backend()) {
        for (const Filter filter : {Filter::easu, Filter::fsr, Filter::bilinear, Filter::joint_bilateral,
                                    Filter::multistep, Filter::depth_aware}) {
            Scenario scenario = Scenario::defaults(filter, moved, {24, 20});
            scenario.grid = {GridKind::points, 0, 0.25F, 0.5F};
            INFO(scenario.name << " on " << upres::name_of(backend));
            const Image result = scenario.result(backend);
            double error = 0;
            for (const int y : {10, 11}) error += result.at(12, y) + result.at(13, y) - 2 * scene(6.25, y / 2.0);
            CHECK(std::abs(error / 4) < 0.004);  // the wrong sign in x is 0.015 off
        }
    }
}

}  // namespace upres::test
