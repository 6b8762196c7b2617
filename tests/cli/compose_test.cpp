// --wrap, --per-channel, --steps, and the colour under clear pixels. The manual quotes the library's side of each.
#include <upres/upres.hpp>

#include "shell.hpp"

namespace {

using namespace fixtures;
using Catch::Contains;
using upres::Scalar;
using upres::files::Image;
using upres::files::write_image;

/// What the command makes of `image`, by way of a file with this extension.
Image made(const std::string& filter, const upres::ConstView& image, const std::string& extension = ".npy") {
    write_image("in" + extension, image);
    CHECK(warnings_of(filter + " in" + extension + " out" + extension).empty());
    return read("out" + extension);
}

void check_close(const upres::ConstView& result, const upres::ConstView& expected, float margin = 1e-4F) {
    CHECK_THAT(values_of(result), Catch::Approx(values_of(expected)).margin(margin));
}

/// Three copies by three.
Image tiled(const upres::ConstView& tile) {
    Image image({3 * tile.width, 3 * tile.height}, tile.channels, Scalar::f32);
    for (int i = 0; i < 9; ++i) {
        const upres::Rect place{i % 3 * tile.width, i / 3 * tile.height, tile.width, tile.height};
        REQUIRE(upres::bilinear(tile, image.view().cropped(place)).ok());
    }
    return image;
}

TEST_CASE_METHOD(Folder, "each composition is what a few calls of the library make") {
    const Image source = noise({16, 12}, 3, Scalar::f32, 1);
    Image images[] = {Image({48, 36}, 3, Scalar::f32), Image({32, 24}, 3, Scalar::f32), Image({48, 36}, 3, Scalar::f32),
                      Image({144, 108}, 3, Scalar::f32)};
    const upres::ConstView in = source.view();
    const upres::View out = images[0].view();
    const upres::View twice = images[1].view();
    const upres::View tiles = images[2].view();
    const upres::View large_tiles = images[3].view();
    const int w = in.width;
    const int h = in.height;
    upres::Status status;

    SECTION("--per-channel") {
        for (int c = 0; c < 3 && status; ++c) status = upres::neural(in.narrowed(c, 1), out.narrowed(c, 1));
        check_close(made("neural --scale 3 --per-channel", in).view(), out);
    }
    SECTION("--steps") {
        status = upres::neural(in, twice);  // a float image of twice the size
        if (status) status = upres::neural(twice, out);
        check_close(made("neural --scale 3 --steps", in).view(), out);
    }
    SECTION("--wrap") {
        for (int i = 0; i < 9 && status; ++i) status = upres::bilinear(in, tiles.cropped({i % 3 * w, i / 3 * h, w, h}));
        upres::Execution middle;
        middle.region = upres::Rect{out.width, out.height, out.width, out.height};
        if (status) status = upres::neural(tiles, large_tiles, {}, middle);
        const upres::ConstView result = large_tiles.cropped(*middle.region);
        check_close(made("neural --scale 3 --wrap", in).view(), result);
    }
    CHECK(status.ok());
}

TEST_CASE_METHOD(Folder, "--wrap gives the middle of a tiled picture, with any filter and at any ratio") {
    const Image tile = noise({10, 9}, 4, Scalar::f32, 2);
    const std::string filter = GENERATE("neural", "neural --steps --per-channel", "fsr --jitter 0.5,-1", "bilinear");
    const upres::Size size = GENERATE(upres::Size{15, 36}, upres::Size{23, 7});
    CAPTURE(filter, size.width);
    const Image whole = made(filter + " --size " + upres::files::to_string({3 * size.width, 3 * size.height}),
                             tiled(tile.view()).view());
    check_close(made(filter + " --wrap --size " + upres::files::to_string(size), tile.view()).view(),
                whole.view().cropped({size.width, size.height, size.width, size.height}), 2e-3F);
}

TEST_CASE_METHOD(Folder,
                 "--steps takes the jitter out once, and the compositions refuse a grid that they would shift") {
    const Image source = noise({6, 6}, 1, Scalar::f32, 3);
    const Image first = made("neural --jitter 0.25,-0.5", source.view());
    check_close(made("neural --jitter 0.25,-0.5 --steps --scale 4", source.view()).view(),
                made("neural", first.view()).view());
    CHECK_THAT(run("neural in.npy o.npy --steps --grid points").err, Contains("--steps needs --grid stretch"));
    CHECK_THAT(run("neural in.npy o.npy --wrap --grid blocks --size 23x24").err, Contains("needs a whole ratio"));
}

/// A yellow square, with `hidden` as the blue of the clear pixels around it.
Image sprite(float hidden) {
    Image image({16, 16}, 4, Scalar::u8);
    for (int i = 0; i < 16 * 16; ++i) {
        const bool is_inside = i % 16 >= 5 && i % 16 < 11 && i / 16 >= 5 && i / 16 < 11;
        const float pixel[] = {1, 0.8F, is_inside ? 0.2F : hidden, is_inside ? 1.0F : 0.0F};
        for (int c = 0; c < 4; ++c) upres::files::set_value(image.view(), i % 16, i / 16, c, pixel[c]);
    }
    return image;
}

TEST_CASE_METHOD(Folder, "colour under clear pixels is kept there, and does not bleed into the rest") {
    const std::string filter =
        GENERATE("neural", "neural --per-channel", "neural --steps --scale 4 --wrap", "easu", "rcas");
    CAPTURE(filter);
    const Image result = made(filter, sprite(1).view(), ".png");
    const std::vector<float> values = values_of(result.view());
    CHECK(std::vector(values.begin(), values.begin() + 4) == std::vector<float>{255, 204, 255, 0});
    float worst_visible_blue = 0;
    float least_red = 255;
    for (std::size_t i = 0; i < values.size(); i += 4) {
        least_red = std::min(least_red, values[i]);
        if (values[i + 3] > 0) worst_visible_blue = std::max(worst_visible_blue, std::abs(values[i + 2] - 51));
    }
    CHECK(least_red >= 250);
    CHECK(worst_visible_blue <= 5);
}

TEST_CASE_METHOD(Folder, "a picture whose alpha is all 0 is enlarged as if it had none") {
    Image clear = noise({8, 8}, GENERATE(2, 4), Scalar::u8, 4);
    const int colours = clear.view().channels - 1;
    for (int i = 0; i < 64; ++i) upres::files::set_value(clear.view(), i % 8, i / 8, colours, 0);
    const Image result = made("neural", clear.view(), ".png");
    check_close(result.view().narrowed(0, colours), made("neural", clear.view().narrowed(0, colours), ".png").view(),
                1);
    CHECK(values_of(result.view().narrowed(colours, 1)) == std::vector<float>(256, 0));
}

TEST_CASE_METHOD(Folder, "--per-channel keeps alpha, and premultiplied colour under it") {
    Image source = noise({8, 8}, 4, Scalar::f32, 5);
    const Image result = made("neural --per-channel --alpha premultiplied", source.view());
    check_close(result.view().narrowed(3, 1),
                made("neural --alpha premultiplied", source.view()).view().narrowed(3, 1));
    const std::vector<float> values = values_of(result.view());
    float excess = 0;
    for (std::size_t i = 0; i < values.size(); ++i) excess = std::max(excess, values[i] - values[i | 3U]);
    CHECK(excess < 1e-6F);

    for (int i = 0; i < 64; ++i) upres::files::set_value(source.view(), i % 8, i / 8, 3, 1);
    check_close(made("neural --per-channel", source.view()).view().narrowed(0, 3),
                made("neural --per-channel", source.view().narrowed(0, 3)).view());
}

}  // namespace
