// EASU against numbers that were worked out from the formula in docs/filters.md, with none of the library's code. The
// agreement tests would miss a slip that the reference and the kernels share.
#include <catch2/catch.hpp>
#include <upres/fsr.hpp>

#include "support/test_image.hpp"

namespace upres::test {
namespace {

using Texels = std::uint8_t[4][4];

constexpr Texels upright_edge = {{40, 40, 200, 200}, {40, 40, 200, 200}, {40, 40, 200, 200}, {40, 40, 200, 200}};
constexpr Texels slanted_edge = {{20, 30, 60, 180}, {30, 70, 170, 220}, {80, 160, 210, 230}, {190, 215, 235, 240}};
constexpr Texels plateau = {{0, 0, 0, 0}, {0, 200, 200, 0}, {0, 200, 180, 0}, {0, 0, 0, 0}};
constexpr Texels dot = {{90, 90, 90, 90}, {90, 150, 90, 90}, {90, 90, 90, 90}, {90, 90, 90, 90}};

/// Enlarges 4x4 texels to `size`, and compares the pixel at (x, y), in 8-bit levels.
void check_pixel(const std::uint8_t* texels, Size size, int x, int y, const std::vector<float>& levels) {
    const auto channels = static_cast<int>(levels.size());
    for (const Backend backend : every_backend()) {
        CAPTURE(name_of(backend), x, y);
        float pixels[8][8][3] = {};
        const View out =
            view(&pixels[0][0][0], size.width, size.height, channels, sizeof pixels[0], sizeof pixels[0][0]);
        REQUIRE(easu(view(texels, 4, 4, channels), out, {}, {backend}).ok());
        for (std::size_t c = 0; c < levels.size(); ++c) CHECK(255 * pixels[y][x][c] == Approx(levels[c]).margin(0.02));
    }
}

}  // namespace

// The comments give the position p, the blended gradient g and clarity e, and the sum W of the twelve weights.
TEST_CASE("easu gives the values of its formula on grey") {
    check_pixel(upright_edge[0], {8, 8}, 3, 3, {61.997F});   // p (1.25, 1.25), g (1.2549, 0), e 1, W 1.1339
    check_pixel(slanted_edge[0], {8, 8}, 3, 3, {110.926F});  // p (1.25, 1.25), g (1.0637, 1.0392), e 2, W 1.2543
    check_pixel(slanted_edge[0], {8, 8}, 4, 3, {177.734F});  // p (1.75, 1.25), g (1.0343, 1.0196), e 2, W 0.9930
    check_pixel(slanted_edge[0], {6, 7}, 2, 3, {124.805F});  // p (7/6, 1.5), g (1.0261, 1.0392), e 2, W 1.1128
    check_pixel(slanted_edge[0], {8, 8}, 0, 6, {175.988F});  // p (-0.25, 2.75), g (0.2279, 0.9608), e 1.75, W 1.4823
    check_pixel(dot[0], {8, 8}, 3, 3, {133.830F});           // p (1.25, 1.25), g (-0.0882, -0.0882), e 0.375, W 1.0135
    check_pixel(plateau[0], {8, 8}, 3, 3, {200.0F});         // the mean, 234.227, is held to the 2x2 window's range
}

TEST_CASE("easu steers all channels by the luma of its formula") {
    std::uint8_t texels[4][4][3];
    constexpr std::uint8_t blues[] = {10, 90, 250, 60};
    for (int i = 0; i < 16; ++i) {
        const int x = i % 4;
        const int y = i / 4;
        texels[y][x][0] = slanted_edge[y][x];
        texels[y][x][1] = static_cast<std::uint8_t>(255 - slanted_edge[y][x]);
        texels[y][x][2] = blues[(x + 2 * y) % 4];
    }
    // p (1.25, 1.75), g (-0.0699, -0.25), e 1.6053, W 1.3293
    check_pixel(texels[0][0], {8, 8}, 3, 4, {150.782F, 104.218F, 114.472F});
}

}  // namespace upres::test
