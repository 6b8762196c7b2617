#include <cmath>
#include <functional>
#include <upres/upres.hpp>

#include "files/y4m.hpp"
#include "shell.hpp"

namespace {

using namespace fixtures;
using namespace upres;
using Catch::Contains;
using files::Image;

/// A frame of floats, from 0 to 1.
using Planes = std::vector<Image>;

std::string frame_of(const Planes& planes, int bits) {
    std::string frame = "FRAME\n";
    for (const Image& plane : planes) {
        for (const float value : values_of(plane.view())) {
            const auto level = static_cast<int>(std::lround(value * static_cast<float>((1 << bits) - 1)));
            frame += bits > 8 ? bytes({level, level >> 8}) : bytes({level});
        }
    }
    return frame;
}

/// The last frame of a file.
Planes planes_in(const std::string& name) {
    files::Reader reader(name);
    const files::VideoHeader header = files::read_video_header(reader);
    std::string frame;
    while (files::read_video_frame(reader, header, frame)) continue;
    Planes planes;
    const auto* sample = reinterpret_cast<const unsigned char*>(frame.data());
    for (int index = 0; index < header.planes; ++index) {
        const View plane = planes.emplace_back(header.plane_size(index), 1, Scalar::f32).view();
        for (int i = 0; i < plane.width * plane.height; ++i, sample += header.sample_bytes()) {
            const int level = sample[0] + (header.bits > 8 ? 256 * sample[1] : 0);
            files::set_value(plane, i % plane.width, i / plane.width, 0,
                             static_cast<float>(level) / static_cast<float>((1 << header.bits) - 1));
        }
    }
    return planes;
}

Image drawn(Size size, const std::function<double(int, int)>& value) {
    Image image(size, 1, Scalar::f32);
    for (int i = 0; i < size.width * size.height; ++i) {
        const int x = i % size.width;
        files::set_value(image.view(), x, i / size.width, 0, static_cast<float>(value(x, i / size.width)));
    }
    return image;
}

TEST_CASE_METHOD(Folder, "each plane of a video is filtered as grey, and only luma is sharpened") {
    const int bits = GENERATE(8, 10, 16);
    const Size size{12, 8};
    const auto frame = [&](unsigned seed) {
        const auto plane = [&] { return noise(size, 1, Scalar::f32, seed++); };
        return frame_of({drawn(size, [](int x, int y) { return (x + y) % 5 < 2; }), plane(), plane()}, bits);
    };
    put("in.y4m",
        "YUV4MPEG2 W12 H8 C444" + (bits > 8 ? "p" + std::to_string(bits) : "") + "\n" + frame(1) + frame(3) + frame(5));
    const Planes source = planes_in("in.y4m");
    using Filter = std::function<Status(const ConstView&, const View&)>;
    const auto check = [&](const std::string& name, const Filter& luma, const Filter& chroma) {
        CAPTURE(bits, name);
        CHECK(warnings_of(name + " in.y4m out.y4m").empty());
        const Planes result = planes_in("out.y4m");
        for (std::size_t i = 0; i < 3; ++i) {
            Image expected(result[i].view().size(), 1, Scalar::f32);
            REQUIRE((i == 0 ? luma : chroma)(source[i].view(), expected.view()).ok());
            const std::vector<float> values = values_of(result[i].view());
            CHECK_THAT(values, Catch::Approx(values_of(expected.view()))
                                   .margin((bits == 10 ? 0.51F : 1.01F) / static_cast<float>((1 << bits) - 1)));
            CHECK(*std::max_element(values.begin(), values.end()) <= 1);
        }
    };
    const Filter enlarge = [](auto& in, auto& out) { return easu(in, out); };
    const Filter smooth = [](auto& in, auto& out) { return bilinear(in, out); };
    check(
        "fsr", [](auto& in, auto& out) { return fsr(in, out); }, enlarge);
    check(
        "rcas", [](auto& in, auto& out) { return rcas(in, out); }, smooth);
    const Filter detail = [](auto& in, auto& out) { return neural(in, out); };
    check("neural", detail, detail);
    check("bilinear", smooth, smooth);
}

TEST_CASE_METHOD(Folder, "chroma stays on its luma, however it is sited and at odd sizes") {
    struct Layout {
        std::string name;
        double site_x, site_y;  // of the first chroma sample, among luma's
        int step_y;
        int bits = 8;
        std::string flag = {};
    };
    const Layout layout =
        GENERATE(Layout{"420jpeg", 0.5, 0.5, 2}, Layout{"420mpeg2", 0, 0.5, 2}, Layout{"420paldv", 0, 0, 2},
                 Layout{"422", 0, 0, 1}, Layout{"420", 0.5, 0.5, 2}, Layout{"420", 0, 0.5, 2, 8, " --siting left"},
                 Layout{"420p10", 0, 0.5, 2, 10}, Layout{"420p10", 0.5, 0.5, 2, 10, " --siting centre"});
    const int side = GENERATE(14, 15);
    const std::string flags =
        GENERATE("--scale 2", "--scale 3", "--size 23x38", "--size 12x40", "--grid points --jitter 0.25,-0.5");
    CAPTURE(layout.name, layout.flag, side, flags);

    // All three planes hold one steep ramp, which bilinear keeps.
    const auto ramp = [](double x, double y) { return (x + y) * 8 / 255; };
    const auto chroma = [&] {
        return drawn({(side + 1) / 2, (side + layout.step_y - 1) / layout.step_y},
                     [&](int x, int y) { return ramp(2 * x + layout.site_x, layout.step_y * y + layout.site_y); });
    };
    const std::string size = " W" + std::to_string(side) + " H" + std::to_string(side);
    put("in.y4m", "YUV4MPEG2" + size + " C" + layout.name + "\n" +
                      frame_of({drawn({side, side}, ramp), chroma(), chroma()}, layout.bits));
    CHECK(warnings_of("bilinear in.y4m out.y4m " + flags + layout.flag).empty());

    const Planes result = planes_in("out.y4m");
    const ConstView plane = result[2].view();
    double total = 0;
    int count = 0;
    for (int y = plane.height / 2; y < plane.height - 4; ++y) {
        for (int x = plane.width / 4; x < plane.width - plane.width / 4; ++x, ++count) {
            const auto luma = [&](double dx, double dy) {
                return files::value_at(result[0].view(), 2 * x + (dx > 0 ? 1 : 0), layout.step_y * y + (dy > 0 ? 1 : 0),
                                       0);
            };
            total += files::value_at(plane, x, y, 0) - (luma(0, 0) + luma(layout.site_x, layout.site_y)) / 2;
        }
    }
    CHECK(std::abs(total / count) * 255 < 0.6);
}

TEST_CASE_METHOD(Folder, "a subsampled side is rounded to an even number, unless it is given") {
    const auto header_of = [](const std::string& layout, const std::string& flags) {
        put("in.y4m", "YUV4MPEG2 W854 H482 A1:1 C" + layout + "\n");
        return run("neural in.y4m - " + flags).out;
    };
    CHECK_THAT(header_of("420mpeg2", "--scale 1.5"), Contains("W1280 H722 A1:1"));
    CHECK_THAT(header_of("422", "--scale 1.5"), Contains("W1280 H723"));
    CHECK_THAT(header_of("444", "--scale 1.5"), Contains("W1281 H723"));
    CHECK_THAT(header_of("420p10", "--size x1080"), Contains("W1914 H1080 A1:1"));
    CHECK_THAT(header_of("420p10", "--size 1281x723"), Contains("W1281 H723"));
    CHECK_THAT(warnings_of("neural in.y4m o.y4m --siting centre"), !Contains("--siting"));
    header_of("420jpeg", "");
    CHECK_THAT(warnings_of("neural in.y4m o.y4m --siting left"), Contains("--siting does nothing"));
}

TEST_CASE_METHOD(Folder, "--wrap and --steps apply to video") {
    const Image source = noise({6, 4}, 1, Scalar::u8, 1);
    files::write_image("in.png", source.view());
    put("in.y4m", "YUV4MPEG2 W6 H4 Cmono\n" + frame_of({files::converted(source.view(), Scalar::f32)}, 8));
    for (const char* paths : {"in.png out.png", "in.y4m out.y4m"}) {
        CHECK(warnings_of(std::string("neural --scale 4 --wrap --steps ") + paths).empty());
    }
    CHECK(values_of(files::converted(planes_in("out.y4m")[0].view(), Scalar::u8).view()) ==
          values_of(read("out.png").view()));
}

TEST_CASE_METHOD(Folder, "a video's tags pass through, and its picture keeps its shape") {
    put("in.y4m", "YUV4MPEG2 H2 W4 F30000:1001 I? A4:3 Cmono XCOLORRANGE=LIMITED\nFRAME Xnote\naaaaaaaa");
    CHECK(run("fsr - - <in.y4m").out ==
          "YUV4MPEG2 W8 H4 F30000:1001 I? A4:3 Cmono XCOLORRANGE=LIMITED\nFRAME\n" + std::string(32, 'a'));
    CHECK_THAT(run("fsr in.y4m - --size 8x3").out, Contains(" A1:1 "));
    CHECK_THAT(run("fsr in.y4m clips/").out, Contains("clips/in.y4m 8x4") && Contains("for 1 frame"));
}

TEST_CASE_METHOD(Folder, "a video that is cut short or damaged keeps its whole frames, and fails") {
    const std::string whole = "YUV4MPEG2 W1 H1 C444\nFRAME\nabcFRAME\ndef";
    for (const std::string rest : {"F", "FRAME", "FRAME\n", "FRAME\ngh", "noise\nghi"}) {
        CAPTURE(rest);
        put("in.y4m", whole + rest);
        const Outcome outcome = run("easu in.y4m out.y4m --scale 1");
        CHECK(outcome.code == 1);
        CHECK_THAT(outcome.err, Contains(rest[0] == 'F' ? "cut short" : "damaged") && Contains("after 2 frames"));
        CHECK(contents("out.y4m") == whole);
        CHECK(run("easu in.y4m - --scale 1").out == whole);
        CHECK(run("easu in.y4m in.y4m").code == 1);
        CHECK(contents("in.y4m") == whole + rest);
    }
    put("in.y4m", "YUV4MPEG2 W8000 H8000 C444p16\nFRAME\nabc");
    CHECK_THAT(run("easu in.y4m out.y4m", "ulimit -v 200000;").err, Contains("cut short, after 0 frames"));
    CHECK(contents("out.y4m") == whole);
}

TEST_CASE_METHOD(Folder, "video that cannot be filtered is refused with its cause, and nothing is written") {
    files::write_image("in.png", noise({2, 2}, 1, Scalar::u8, 1).view());
    const auto refuses = [](const std::string& tags, const std::string& arguments, const std::string& words) {
        put("in.y4m", "YUV4MPEG2 " + tags + "\nFRAME\nabcdef");
        const Outcome outcome = run(arguments);
        CHECK(outcome.code > 0);
        CHECK_THAT(outcome.err, Contains(words));
        CHECK(outcome.out.empty());
        CHECK(names_in(".") == std::vector<std::string>{"in.png", "in.y4m"});
    };
    for (const std::string order : {"It", "Ib", "Im"}) refuses("W2 H2 " + order, "fsr in.y4m -", "interlaced");
    for (const std::string layout : {"411", "444alpha", "420p7"}) refuses("W2 H2 C" + layout, "fsr in.y4m -", layout);
    refuses("W2", "fsr in.y4m -", "no valid width and height");
    refuses("W40000 H2", "fsr in.y4m -", "over 32768");
    refuses("W2 H2", "fsr in.y4m - --stops -1", "--stops");
    refuses("W2 H2", "fsr in.y4m - --hdr", "--hdr");
    refuses("W2 H2", "fsr in.y4m out.png", "use .y4m");
    refuses("W2 H2", "fsr in.png out.y4m", "a single image");
    refuses("W2 H2", "multistep in.y4m - --guide in.png", "only the colour filters and bilinear");
    refuses("W2 H2", "multistep in.png - --guide in.y4m", "a single image");
}

TEST_CASE_METHOD(Folder, "a video stops when the reader of its pipe has gone") {
    put("in.y4m", "YUV4MPEG2 W1 H1 Cmono\nFRAME\naFRAME\nb");
    CHECK(run("--version >.out && ('" UPRES_COMMAND "' bilinear in.y4m - --scale 2000 2>why; echo $? >code) | true")
              .code == 0);
    CHECK(contents("code") == "1\n");
    CHECK_THAT(contents("why"), Contains("standard output cannot be written"));
}

}  // namespace
