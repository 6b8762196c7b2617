#include <algorithm>
#include <catch2/catch.hpp>
#include <cstdint>
#include <upres/depth_aware_noisy.hpp>

#include "statistics.hpp"

namespace noise_tests {
namespace {

constexpr int tile_side = 64;
constexpr std::size_t tile_area = std::size_t{tile_side} * tile_side;

/// Tints fog white into RGB of type Level. Each of `levels` fills one square of the noise tile's size, and the squares
/// are stacked. Returns each channel's error in levels.
template <class Level>
std::vector<Samples> errors_of(const Samples& levels, bool dither, upres::Backend backend, std::uint32_t frame = 0) {
    const double top = std::numeric_limits<Level>::max();
    std::vector<float> fog;
    for (const double level : levels) fog.insert(fog.end(), tile_area, static_cast<float>(level / top));
    const std::vector<float> depth(fog.size(), 1);
    std::vector<Level> colour(fog.size() * 3);

    upres::DepthAwareNoisyOptions options;
    options.radius = 0;
    options.tint = upres::Tint{};
    options.dither = dither;
    options.frame = frame;
    const int height = tile_side * static_cast<int>(levels.size());
    const upres::Status status = upres::depth_aware_noisy(
        upres::view(fog.data(), tile_side, height, 1), {upres::view(depth.data(), tile_side, height, 1)}, {},
        upres::view(colour.data(), tile_side, height, 3), options, {backend});
    INFO(status.message());
    REQUIRE(status.ok());

    std::vector<Samples> errors(3);
    for (std::size_t i = 0; i < colour.size(); ++i) errors[i % 3].push_back(colour[i] - levels[i / 3 / tile_area]);
    return errors;
}

auto backends() { return Catch::Generators::values({upres::Backend::reference, upres::Backend::automatic}); }

}  // namespace

TEMPLATE_TEST_CASE("dither has zero mean, and the same strength at any level", "", std::uint8_t, std::uint16_t) {
    const upres::Backend backend = GENERATE(backends());
    const double level = GENERATE(100.0, 100.1, 100.25, 100.5, 100.8);
    CAPTURE(backend, level);
    for (const Samples& error : errors_of<TestType>({level}, true, backend)) {
        CHECK(std::abs(mean(error)) < 0.01);
        // Triangular noise adds 1/6 to rounding's 1/12. Uniform noise would give from 0 to 1/4, by the level.
        CHECK(covariance(error, error) == Approx(0.25).margin(0.015));
        CHECK(*std::min_element(error.begin(), error.end()) >= -1.5);
        CHECK(*std::max_element(error.begin(), error.end()) <= 1.5);
    }
}

TEST_CASE("dither is independent between channels and between frames") {
    const upres::Backend backend = GENERATE(backends());
    const std::vector<Samples> now = errors_of<std::uint8_t>({100.3}, true, backend);
    const std::vector<Samples> next = errors_of<std::uint8_t>({100.3}, true, backend, 1);
    for (std::size_t c = 0; c < 3; ++c) {
        CAPTURE(backend, c);
        CHECK(std::abs(correlation(now[c], now[(c + 1) % 3])) < 0.06);  // four standard deviations of chance
        CHECK(std::abs(correlation(now[c], next[c])) < 0.08);
    }
}

TEST_CASE("dither removes the bands from a slow ramp") {
    const upres::Backend backend = GENERATE(backends());
    Samples ramp;
    for (int i = 0; i < 20; ++i) ramp.push_back(40.02 + 0.1 * i);

    // A band is an error that survives the eye's blur, here over 8 rows.
    const auto strongest_band = [&](bool dither) {
        constexpr std::ptrdiff_t strip = 8 * tile_side;
        double strongest = 0;
        for (const Samples& error : errors_of<std::uint8_t>(ramp, dither, backend)) {
            for (auto start = error.begin(); start != error.end(); start += strip) {
                strongest = std::max(strongest, std::abs(mean(Samples(start, start + strip))));
            }
        }
        return strongest;
    };
    CHECK(strongest_band(false) > 0.45);
    CHECK(strongest_band(true) < 0.05);
}

}  // namespace noise_tests
