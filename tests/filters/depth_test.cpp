// depth_aware, depth_aware_noisy and downsample_gbuffer: conventions of depth and normals, and thin geometry.
#include <algorithm>
#include <cmath>

#include "support/sweep.hpp"

namespace upres::test {
namespace {

const Filters depth_filters = filters_with(takes_signal | takes_depth);

/// Rough ground from 2 to 4, under a band of sky.
Scenario landscape(Filter filter, double sky) {
    Scenario scenario = Scenario::defaults(filter, Image({10, 6}, 2, noise(1)), {20, 12});
    scenario.depth =
        Image({20, 12}, 1, [=](int x, int y, int c) { return y < 3 ? sky : 2 + 2 * std::pow(noise(2)(x, y, c), 4); });
    return scenario;
}

/// The pixel nearest each texel's centre at 2x, rounding up.
Image point_sampled(const Image& image) {
    return {{image.size().width / 2, image.size().height / 2}, image.channels(), [&](int x, int y, int c) {
                return image.at(2 * x + 1, 2 * y + 1, c);
            }};
}

Image octahedral(const Image& normals) {
    return {normals.size(), 2, [&](int x, int y, int c) {
                const double sum =
                    std::abs(normals.at(x, y, 0)) + std::abs(normals.at(x, y, 1)) + std::abs(normals.at(x, y, 2));
                const double own = normals.at(x, y, c) / sum;
                return normals.at(x, y, 2) >= 0 ? own : std::copysign(1 - std::abs(normals.at(x, y, 1 - c)) / sum, own);
            }};
}

Image biased(const Image& normals, Scalar scalar) {
    return {normals.size(), normals.channels(), [&](int x, int y, int c) { return normals.at(x, y, c) / 2 + 0.5; },
            scalar};
}

}  // namespace

TEST_CASE("the unit of depth changes nothing, except in the classic forms") {
    for (const Filter filter : depth_filters) {
        on_every_backend(landscape(filter, INFINITY), [](Scenario& scenario, Backend backend) {
            const Image metres = scenario.depth;
            const auto in_unit = [&](double unit) {
                scenario.depth = changed(metres, [=](double z) { return z * unit; });
                return scenario.result(backend);
            };
            for (const double unit : {100.0, 1e-15, 1e15}) CHECK(greatest_difference(in_unit(unit), in_unit(1)) < 1e-4);
            scenario.classic = true;
            CHECK(greatest_difference(in_unit(1e-5), in_unit(1)) > 0.01);
        });
    }
}

TEST_CASE("every encoding of one depth gives one result, and NaN is at the far plane") {
    for (const Filter filter : depth_filters) {
        for (const float far_plane : {INFINITY, 4.1F}) {
            on_every_backend(landscape(filter, far_plane), [=](Scenario& scenario, Backend backend) {
                const Image linear = scenario.depth;
                const Image expected = scenario.result(backend);
                for (const DepthKind kind : {DepthKind::linear, DepthKind::standard, DepthKind::reversed}) {
                    INFO("kind " << static_cast<int>(kind) << ", far plane " << far_plane);
                    scenario.depth_encoding = {kind, 0.5F, far_plane};
                    scenario.depth = changed(linear, [=](double z) {
                        const double standard = (1 / 0.5 - 1 / z) / (1 / 0.5 - 1.0 / far_plane);
                        if (kind == DepthKind::linear) return z;
                        return kind == DepthKind::standard ? standard : 1 - standard;
                    });
                    CHECK(greatest_difference(scenario.result(backend), expected) < 2e-4);
                    scenario.low_depth = point_sampled(scenario.depth);
                    for (int x = 0; x < 10; ++x) scenario.low_depth.set(x, 0, 0, NAN);
                    CHECK(greatest_difference(scenario.result(backend), expected) < 2e-4);
                    scenario.low_depth = {};
                }
            });
        }
    }
}

TEST_CASE("every encoding of one normal, at any length, gives one result") {
    const Image normals({20, 12}, 3, [](int x, int y, int c) {
        return flat({0.6, -0.5, 0})(x, y, c) + noise(3, -0.2, 0.2)(x, y, c);
    });
    on_every_backend(landscape(Filter::depth_aware, 3), [&](Scenario& scenario, Backend backend) {
        const auto with = [&](const Image& stored, std::optional<NormalEncoding> encoding) {
            scenario.guide = stored;
            scenario.occlusion.normal_encoding = encoding;
            return scenario.result(backend);
        };
        const Image expected = with(normals, {});
        CHECK(greatest_difference(with({}, {}), expected) > 0.05);
        CHECK(greatest_difference(with(changed(normals, [](double n) { return 50 * n; }), {}), expected) < 1e-4);
        CHECK(greatest_difference(with(biased(normals, Scalar::f32), NormalEncoding::biased), expected) < 1e-4);
        CHECK(greatest_difference(with(biased(normals, Scalar::u16), {}), expected) < 1e-3);
        CHECK(greatest_difference(with(octahedral(normals), NormalEncoding::octahedral), expected) < 1e-4);
        CHECK(greatest_difference(with(biased(octahedral(normals), Scalar::u16), NormalEncoding::octahedral),
                                  expected) < 1e-3);
        scenario.low_guide = point_sampled(normals);
        CHECK(greatest_difference(with(normals, {}), expected) == 0);
    });
}

TEST_CASE("where no tap faces the pixel's way, depth_aware is bilinear") {
    const Image source({4, 4}, 1, noise(4));
    on_every_backend(Scenario::defaults(Filter::depth_aware, source, {8, 8}), [&](Scenario& scenario, Backend backend) {
        const Image expected = Scenario::defaults(Filter::bilinear, source, {8, 8}).result(backend);
        scenario.guide = Image({8, 8}, 3, flat({0, 1, 0}));
        for (const double low_y : {-1, 0}) {
            for (const bool classic : {false, true}) {
                scenario.low_guide = Image({4, 4}, 3, flat({0, low_y, 0}));
                scenario.classic = classic;
                CHECK(greatest_difference(scenario.result(backend), expected) < 1e-5);
            }
        }
    });
}

TEST_CASE("no fog lands on a thin pole") {
    const Pattern foggy = [](int x, int /*y*/, int /*c*/) { return x / 2 == 5 ? 0 : 1; };
    for (const Filter filter : depth_filters) {
        Scenario drawn = Scenario::defaults(filter, point_sampled(Image({24, 16}, 1, foggy)), {24, 16});
        drawn.depth = Image({24, 16}, 1, [&](int x, int y, int c) { return 2 + 38 * foggy(x, y, c); });
        on_every_backend(drawn, [&](Scenario& scenario, Backend backend) {
            for (; scenario.fog.frame < 3; ++scenario.fog.frame) {
                CHECK(greatest_difference(scenario.result(backend), foggy) < 1e-3);
            }
        });
    }
}

TEST_CASE("rescue takes the texel of the least gap, and of equals the nearest") {
    // Pixel (5, 5) is at (2.25, 2.25): its taps are texels 2 and 3, and its 4x4 is texels 1 to 4.
    const Image source({6, 6}, 1, [](int x, int y, int /*c*/) { return 10 * y + x; });
    on_every_backend(Scenario::defaults(Filter::depth_aware, source, {12, 12}),
                     [](Scenario& scenario, Backend backend) {
                         scenario.low_depth = Image({6, 6}, 1, flat(9));
                         const auto after = [&](int x, int y, double depth) {
                             scenario.low_depth.set(x, y, 0, depth);
                             return scenario.result(backend).at(5, 5);
                         };
                         CHECK(after(0, 2, 1) == Approx(24.75));
                         CHECK(after(4, 4, 1.11) == Approx(24.75));
                         CHECK(after(1, 1, 1.05) == 11);
                         CHECK(after(3, 1, 1.05) == 13);
                         CHECK(after(4, 4, 1.04) == 44);
                         scenario.classic = true;
                         CHECK(scenario.result(backend).at(5, 5) == Approx(24.75));
                     });
}

TEST_CASE("wires that no texel saw get only the fog in front of them") {
    Scenario drawn = Scenario::defaults(Filter::depth_aware_noisy, Image({8, 4}, 1, flat(0.8)), {16, 8});
    drawn.depth = Image({16, 8}, 1, [](int x, int /*y*/, int /*c*/) { return x % 4 == 0 ? 2 + 3 * x : 45; });
    drawn.low_start = Image({8, 4}, 1, flat(5));
    const Pattern expected = [&](int x, int y, int /*c*/) {
        return 0.8 * std::max((drawn.depth.at(x, y) - 5) / 40, 0.0);
    };
    on_every_backend([&](Backend backend) { CHECK(greatest_difference(drawn.result(backend), expected) < 1e-5); });
}

TEST_CASE("packed fog gives what its unpacked images give, and a tint multiplies it") {
    Scenario drawn = landscape(Filter::depth_aware_noisy, 50);
    drawn.depth_encoding.far_plane = 50.0F;
    drawn.source = Image({10, 6}, 1);
    drawn.low_depth = point_sampled(drawn.depth);
    drawn.destination_channels = 1;
    const Image packed({10, 6}, 4, Scalar::u8);
    for (int y = 0; y < 6; ++y) {
        for (int x = 0; x < 10; ++x) {
            const PackedFog texel =
                pack_fog({static_cast<float>(noise(5)(x, y, 0)), static_cast<float>(drawn.low_depth.at(x, y))}, 50);
            for (int c = 0; c < 4; ++c) packed.set(x, y, c, texel.bytes[c] / 255.0);
            drawn.source.set(x, y, 0, unpack_fog(texel, 50).intensity);
            drawn.low_depth.set(x, y, 0, unpack_fog(texel, 50).depth);
        }
    }
    on_every_backend(drawn, [&](Scenario& scenario, Backend backend) {
        const Image expected = scenario.result(backend);
        scenario.source = packed;
        scenario.low_depth = {};
        scenario.fog.packed = true;
        scenario.depth = changed(scenario.depth, [](double z) { return z < 50 ? z : INFINITY; });
        CHECK(greatest_difference(scenario.result(backend), expected) < 1e-4);
        scenario.fog.tint = Tint{0.5F, 1, 1.5F};
        scenario.destination_channels = 3;
        CHECK(greatest_difference(scenario.result(backend),
                                  [&](int x, int y, int c) { return expected.at(x, y) * (c + 1) / 2; }) < 1e-4);
    });
}

TEST_CASE("downsample_gbuffer takes depth and normal from the pixel that it says") {
    constexpr Size low{17, 3};
    for (const int k : {2, 3}) {
        const Image depth({k * low.width, k * low.height}, 1, noise(6));
        const Image places(depth.size(), 2, [](int x, int y, int c) { return c == 0 ? x : y; });
        for (int choice = 0; choice < 8; ++choice) {
            const auto pick = static_cast<DepthPick>(choice / 2);
            const DepthKind kind = choice % 2 == 0 ? DepthKind::linear : DepthKind::reversed;
            const Pattern expected = [&](int x, int y, int c) {
                const bool nearest =
                    pick == DepthPick::nearest || (pick == DepthPick::checkerboard && (x + y) % 2 == 0);
                const auto at = [&](const Image& image, int i, int channel = 0) {
                    return image.at(k * x + i % k, k * y + i / k, channel);
                };
                int best = k / 2 * (k + 1);
                for (int i = 0; pick != DepthPick::point && i < k * k; ++i) {
                    if ((at(depth, i) < at(depth, best)) == (nearest == (kind == DepthKind::linear))) best = i;
                }
                return c == 0 ? at(depth, best) : at(places, best, c - 1);
            };
            on_every_backend([&](Backend backend) {
                INFO("ratio " << k << ", choice " << choice);
                const Image both(low, 3);
                REQUIRE(downsample_gbuffer({depth, places}, both.view().narrowed(0, 1), both.view().narrowed(1, 2),
                                           {{}, {kind}, pick}, on(backend))
                            .ok());
                CHECK(greatest_difference(both, expected) == 0);
            });
        }
    }
}

TEST_CASE("depth_aware weighs its taps by distance, depth and normal") {
    Scenario drawn = Scenario::defaults(Filter::depth_aware, Image({2, 2}, 1, noise(7)), {4, 4});
    drawn.low_depth = Image({2, 2}, 1, noise(8, 0.97, 1.03));
    drawn.guide = Image({4, 4}, 3, flat({0, 0, 1}));
    const Pattern angle = noise(9, 0, 0.5);
    drawn.low_guide = Image({2, 2}, 3, [&](int x, int y, int c) {
        return flat({0, std::sin(angle(x, y, 0)), std::cos(angle(x, y, 0))})(x, y, c);
    });
    double sum = 0;
    double total = 0;
    constexpr std::pair<int, int> taps[] = {{0, 0}, {1, 0}, {0, 1}, {1, 1}};
    const auto tent = [](int x, int y) {
        return (1 - std::abs(x - 0.25)) * (1 - std::abs(y - 0.75));
    };  // of pixel (1, 2)
    const auto gap_from_one = [](double z) { return std::abs(z - 1) / std::min(z, 1.0); };
    double plane = 0;
    for (const auto& [x, y] : taps) plane += tent(x, y) / drawn.low_depth.at(x, y);
    for (const auto& [x, y] : taps) {
        const double gap = std::min(gap_from_one(drawn.low_depth.at(x, y)), 3 * gap_from_one(plane));
        const double weight =
            tent(x, y) / (1 + std::pow(gap / 0.01, 2)) * (std::pow(std::cos(angle(x, y, 0)), 32) + 0.2);
        sum += weight * drawn.source.at(x, y);
        total += weight;
    }
    on_every_backend(
        [&](Backend backend) { CHECK(drawn.result(backend).at(1, 2) == Approx(sum / total).margin(1e-4)); });
}

TEST_CASE("the four noisy taps lie on a spiral, which a tile that moves each frame turns") {
    Scenario drawn = Scenario::defaults(Filter::depth_aware_noisy, Image({9, 9}, 1, noise(10)), {18, 18});
    drawn.noise_tile = Image({11, 7}, 2, noise(11));
    on_every_backend(drawn, [](Scenario& scenario, Backend backend) {
        for (const int frame : {0, 1, 2, 1000}) {
            const auto noise_at = [&](int c) {
                return scenario.noise_tile.at((9 + 1259 * frame) % 11, (8 + 1277 * frame) % 7, c);
            };
            double mean = 0;
            for (int k = 0; k < 4; ++k) {  // pixel (9, 8) is at (4.25, 3.75)
                const double reach = 3.1 * std::sqrt((k + noise_at(1)) / 4);
                const double angle = 2 * std::acos(-1) * (noise_at(0) + k / 4.0);
                mean += scenario.source.at(static_cast<int>(std::lround(4.25 + reach * std::cos(angle))),
                                           static_cast<int>(std::lround(3.75 + reach * std::sin(angle)))) /
                        4;
            }
            scenario.fog.frame = static_cast<std::uint32_t>(frame);
            CHECK(scenario.result(backend).at(9, 8) == Approx(mean));
        }
    });
}

TEST_CASE("depth_aware is bilinear on a floor at a grazing angle") {
    const auto floor = [](Size size, double pitch) {
        return Image(size, 1, [=](int x, int y, int /*c*/) { return 500 / (pitch * (y + 0.2 * x) + 6); });
    };
    Scenario drawn = Scenario::defaults(Filter::depth_aware, Image({7, 7}, 1, noise(12)), {25, 25});
    drawn.grid.kind = GridKind::points;
    drawn.depth = floor({25, 25}, 1);
    drawn.low_depth = floor({7, 7}, 4);
    on_every_backend(drawn, [](Scenario& scenario, Backend backend) {
        const Image result = scenario.result(backend);
        scenario.filter = Filter::bilinear;
        CHECK(greatest_difference(result, scenario.result(backend)) < 1e-4);
    });
}

TEST_CASE("negative view-space z and logarithmic depth give what linear depth gives") {
    for (const Filter filter : {Filter::depth_aware, Filter::depth_aware_noisy, Filter::downsample_gbuffer}) {
        Scenario drawn = landscape(filter, 900);
        if (filter == Filter::downsample_gbuffer) {
            drawn.guide = Image({20, 12}, 1, noise(13));
            drawn.destination_size = {10, 6};
            drawn.pick = DepthPick::checkerboard;
        }
        on_every_backend(drawn, [](Scenario& scenario, Backend backend) {
            const auto second_channel = [&] { return swizzled(scenario.result(backend), {1}); };
            const Image linear = scenario.depth;
            const Image expected = second_channel();
            scenario.depth = changed(linear, [](double z) { return -z; });
            CHECK(greatest_difference(second_channel(), expected) == 0);
            scenario.depth_encoding = {DepthKind::logarithmic, 0, 1000.0F};
            scenario.depth = changed(linear, [](double z) { return std::log1p(z) / std::log1p(1000); });
            CHECK(greatest_difference(second_channel(), expected) < 2e-4);
        });
    }
}

}  // namespace upres::test
