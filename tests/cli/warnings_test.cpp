// Where a result is likely not what was meant, the command names the cure. Of clean input it says nothing.
#include <algorithm>
#include <cmath>
#include <functional>

#include "shell.hpp"

namespace {

using namespace fixtures;
using Catch::Contains;
using upres::Size;

void draw(const std::string& name, Size size, const std::function<double(int, int)>& value, int bits = 16) {
    std::vector<float> values;
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) values.push_back(static_cast<float>(value(x, y)));
    }
    upres::files::write_image(name, upres::view(values.data(), size.width, size.height, 1), {bits});
}

double texture(int x, int y) { return (x * 7 + y * 13) % 32 / 31.0; }

TEST_CASE_METHOD(Folder, "zeros that are holes get a warning, and those of a matte do not") {
    const auto warning_for = [](const std::function<double(int, int)>& value, const std::string& flags = "") {
        draw("in.png", {40, 40}, value);
        return warnings_of("bilinear in.png out.png " + flags);
    };
    const auto depth = [](int x, int y) { return (900 + 20 * x + 30 * texture(x, y)) / 65535; };
    const auto shadowed = [&](int x, int y) { return x > 10 && x < 14 ? 0 : depth(x, y); };
    CHECK_THAT(warning_for(shadowed), Contains("--invalid 0"));
    CHECK_THAT(warning_for([&](int x, int y) { return x % 4 + y % 3 == 0 ? depth(x, y) : 0; }), Contains("--invalid"));
    CHECK(warning_for(shadowed, "--invalid 0").empty());
    CHECK(warning_for([&](int x, int y) { return x == 9 && y == 9 ? 0 : depth(x, y); }).empty());
    for (const double softness : {0.01, 1.0, 3.0, 12.0, 100.0}) {
        CAPTURE(softness);
        CHECK(warning_for([&](int x, int y) { return (15 - std::hypot(x - 20, y - 20)) / softness; }).empty());
    }
}

TEST_CASE_METHOD(Folder, "a guide of another aspect gets a warning, unless that is usual") {
    const auto warning_for = [](Size source, Size guide) {
        draw("in.pfm", source, texture);
        draw("guide.png", guide, texture);
        return warnings_of("joint-bilateral in.pfm out.pfm --guide guide.png");
    };
    CHECK_THAT(warning_for({40, 32}, {64, 80}), Contains("aspect"));
    CHECK_THAT(warning_for({40, 30}, {160, 60}), Contains("aspect"));
    CHECK(warning_for({40, 30}, {128, 72}).empty());
    CHECK(warning_for({52, 52}, {128, 72}).empty());
    CHECK(warning_for({2, 1}, {19, 15}).empty());
}

TEST_CASE_METHOD(Folder, "a guide whose range does not suit the filter gets a warning") {
    draw("in.pfm", {8, 8}, texture);
    const auto warning_for = [](const std::string& guide, double top, const std::string& filter = "multistep") {
        draw(guide, {32, 32}, [&](int x, int y) { return top * texture(x, y); });
        return warnings_of(filter + " in.pfm out.pfm --guide " + guide);
    };
    CHECK_THAT(warning_for("guide.pfm", 255), Contains("--sigma-range 12.8"));
    CHECK_THAT(warning_for("guide.pfm", 255, "side-window"), Contains("scale it to 0..1"));
    CHECK_THAT(warning_for("guide.png", 1023.0 / 65535), Contains("--sigma-range 0.00078"));
    CHECK_THAT(warning_for("guide.png", 4095.0 / 65535), Contains("--sigma-range"));
    CHECK_THAT(warning_for("guide.png", 1, "multistep --sigma-range 12"), Contains("--sigma-range 0.05"));
    CHECK(warning_for("guide.pfm", 255, "multistep --sigma-range 12.8").empty());
    CHECK(warning_for("guide.png", 1023.0 / 65535, "multistep --sigma-range 0.00078").empty());
    CHECK(warning_for("guide.pfm", 255, "multistep --self-guided").empty());
    for (const double top : {0.0, 0.2, 1.0, 4.0}) CHECK(warning_for("guide.pfm", top).empty());

    draw("guide.pfm", {32, 32}, [](int x, int y) { return x < 3 ? 900 : texture(x, y); });
    CHECK(warnings_of("multistep in.pfm out.pfm --guide guide.pfm").empty());
}

}  // namespace
