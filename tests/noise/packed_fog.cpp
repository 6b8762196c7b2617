#include <algorithm>
#include <array>
#include <catch2/catch.hpp>
#include <limits>
#include <random>
#include <upres/packed_fog.hpp>

namespace {

using Bytes = std::array<int, 4>;

Bytes bytes_of(const upres::PackedFog& fog) { return {fog.bytes[0], fog.bytes[1], fog.bytes[2], fog.bytes[3]}; }

}  // namespace

TEST_CASE("packed fog round-trips within its precision") {
    const float far_plane = GENERATE(0.37F, 1.0F, 200.0F, 1e6F);
    std::mt19937 random(7);
    std::uniform_real_distribution<float> share(0, 1);
    double root_error = 0;
    double depth_error = 0;
    for (int i = 0; i < 100000; ++i) {
        const upres::FogSample fog{share(random) * share(random), share(random) * share(random) * far_plane};
        const upres::FogSample back = upres::unpack_fog(upres::pack_fog(fog, far_plane), far_plane);
        root_error = std::max<double>(root_error, std::abs(std::sqrt(back.intensity) - std::sqrt(fog.intensity)));
        const double float_rounding = back.depth * 0x1p-24;
        depth_error = std::max(depth_error, (std::abs(double{back.depth} - fog.depth) - float_rounding) / far_plane);
    }
    CHECK(root_error * 255 < 0.501);
    CHECK(depth_error * 16777215 < 0.501);
}

TEST_CASE("every packed intensity survives unpacking and packing") {
    for (int level = 0; level < 256; ++level) {
        const auto byte = static_cast<std::uint8_t>(level);
        const upres::PackedFog packed{{byte, 0x12, byte, 0xfe}};
        REQUIRE(bytes_of(upres::pack_fog(upres::unpack_fog(packed, 50), 50)) == bytes_of(packed));
    }
}

TEST_CASE("packed fog holds the root of intensity, then depth from its highest byte") {
    CHECK(bytes_of(upres::pack_fog({0.04F, 0x123456}, 0xffffff)) == Bytes{51, 0x12, 0x34, 0x56});
    CHECK(bytes_of(upres::pack_fog({0, 0}, 80)) == Bytes{0, 0, 0, 0});
    CHECK(bytes_of(upres::pack_fog({1, 80}, 80)) == Bytes{255, 255, 255, 255});
}

TEST_CASE("packing clamps, and takes NaN as no fog at the far plane") {
    constexpr float infinity = std::numeric_limits<float>::infinity();
    constexpr float nan = std::numeric_limits<float>::quiet_NaN();
    for (const float beyond : {81.0F, infinity}) {
        CHECK(bytes_of(upres::pack_fog({beyond, beyond}, 80)) == Bytes{255, 255, 255, 255});
        CHECK(bytes_of(upres::pack_fog({-beyond, -beyond}, 80)) == Bytes{0, 0, 0, 0});
    }
    CHECK(bytes_of(upres::pack_fog({nan, nan}, 80)) == Bytes{0, 255, 255, 255});
}
