#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <upres/backend.hpp>
#include <upres/version.hpp>

#include "shell.hpp"

namespace {

using namespace fixtures;
using namespace std::string_literals;
using Catch::Contains;
using upres::Scalar;
using upres::files::write_image;
using Names = std::vector<std::string>;

struct Pictures : Folder {
    Pictures() {
        write_image("in.png", noise({16, 12}, 3, Scalar::u8, 1).view());
        write_image("big.png", noise({32, 24}, 3, Scalar::u8, 2).view());
        write_image("depth.pfm", noise({32, 24}, 1, Scalar::f32, 3).view());
        put("out.png", "earlier");
    }

    static void refuses(int code, const std::string& arguments, const std::string& words,
                        const std::string& before = "") {
        CAPTURE(arguments);
        const Names names = names_in(".");
        const Outcome outcome = run(arguments, before);
        CHECK(outcome.code == code);
        CHECK_THAT(outcome.err, Contains(words));
        CHECK(std::count(outcome.err.begin(), outcome.err.end(), '\n') == 1);
        CHECK(outcome.out.empty());
        CHECK(contents("out.png") == "earlier");
        CHECK(names_in(".") == names);
    }
};

TEST_CASE_METHOD(Pictures, "the command says what it did, and how to use it") {
    CHECK_THAT(
        run("fsr in.png 'Büro 画像.PNG'").out,
        Catch::Matches("in.png 16x12 -> Büro 画像.PNG 32x24, "s + name_of(upres::best_backend()) + ", [0-9.]+ ms\n"));
    CHECK_THAT(run("rcas 'Büro 画像.PNG' o.png --backend reference").out, Contains("32x24, reference, "));
    CHECK(run("--version").out == "upres " UPRES_VERSION_STRING "\n");
    CHECK_THAT(run("--help").out, Contains("depth-aware-noisy") && Contains("Examples:"));
    CHECK_THAT(run("multistep --help").out, Contains("--noise SIGMA") && Contains("Examples:\n  upres multistep"));
    CHECK(run("").code == 2);
}

TEST_CASE_METHOD(Pictures, "wrong usage gets one line that names the flag") {
    refuses(2, "sharpen in.png out.png", "'sharpen' is not a command");
    refuses(2, "fsr in.png", "OUTPUT is missing");
    refuses(2, "fsr in.png out.xyz", "out.xyz");
    refuses(2, "fsr in.png big.png out.png", "need a folder");
    refuses(2, "multistep in.png out.png", "--guide");
    refuses(2, "neural in.png out.png --strength -1", "--strength");
    refuses(2, "neural in.png out.png --mobile", "--mobile");
    refuses(2, "depth-aware in.png out.png --depth depth.pfm --depth-encoding logarithmic", "--far");
    refuses(2, "downsample-gbuffer depth.pfm out.png --normals big.png", "--low-normals");
    for (const std::string flag : {"--radius 2",
                                   "--scale",
                                   "--scale 0",
                                   "--format bmp",
                                   "--format pfm",
                                   "--scale nan",
                                   "--scale inf",
                                   "--scale 1,5",
                                   "--scale 2 --size 32x24",
                                   "--size 32",
                                   "--size 0x0",
                                   "--size 20.5x20",
                                   "--size 99999999999x1",
                                   "--stops 40",
                                   "--stops -1",
                                   "--stops 1e99",
                                   "--bits 12",
                                   "--threads -1",
                                   "--threads 1.5",
                                   "--backend gpu",
                                   "--grid-ratio 2",
                                   "--jitter 2,0"}) {
        refuses(2, "fsr in.png out.png " + flag, flag.substr(0, flag.find(' ')));
    }
    for (const std::string flag : {"--sigma-range 0", "--radius 9", "--noise 1 --classic", "--invalid inf",
                                   "--low-guide in.png --self-guided"}) {
        refuses(2, "multistep in.png out.png --guide big.png " + flag, flag.substr(0, flag.find(' ')));
    }
    for (const std::string flag :
         {"--far -1", "--near 0 --depth-encoding reversed", "--frame -1", "--tint 1,1", "--sigma-depth 0"}) {
        refuses(2, "depth-aware-noisy in.png out.png --depth depth.pfm " + flag, flag.substr(0, flag.find(' ')));
    }
}

TEST_CASE_METHOD(Pictures, "a failure gets one line that names the file") {
    write_image("sprite.png", noise({4, 4}, 4, Scalar::u8, 1).view());
    write_image("low.pfm", noise({4, 3}, 1, Scalar::f32, 1).view());
    put("cut.png", contents("in.png").substr(0, 99));
    refuses(1, "fsr cut.png out.png", "cut.png is cut short");
    refuses(1, "multistep in.png out.png --guide cut.png", "cut.png is cut short");
    refuses(1, "depth-aware depth.pfm out.png --depth low.pfm", "--depth low.pfm is 4x3, smaller than depth.pfm");
    refuses(1, "multistep in.png out.png --guide big.png --low-guide big.png", "--low-guide big.png is 32x24");
    refuses(1, "depth-aware in.png out.png --depth big.png", "big.png has 3 channels that differ");
    refuses(1, "fsr in.png absent/out.png", "absent/out.png cannot be written");
    refuses(1, "fsr sprite.png out.pfm", "cannot hold the alpha of sprite.png");
    refuses(1, "fsr in.png out.flo", "a .flo holds 2 channels");
}

TEST_CASE_METHOD(Pictures, "a vast output is refused before memory is taken") {
    const std::string little_memory = "ulimit -v 200000;";
    put("wide.png", png({16000, 16000, 8, 6}, {}));
    refuses(1, "fsr wide.png out.png", "2^28", little_memory);
    refuses(2, "fsr in.png out.png --size 30000x30000", "2^28", little_memory);
    refuses(2, "fsr in.png out.png --size 40000x40000", "over 32768", little_memory);
    refuses(1, "fsr in.png out.png --scale 1e30", "over 32768", little_memory);
    refuses(1, "fsr in.png out.png --size 16000x16000", "memory", little_memory);
}

TEST_CASE_METHOD(Pictures, "a write that runs out of room leaves the old file, and nothing else") {
    refuses(1, "fsr big.png out.png --scale 4", "out.png cannot be written", "ulimit -f 1;");
    refuses(1, "downsample-gbuffer depth.pfm out.png --normals big.png --low-normals absent/n.png", "absent/n.png");
}

TEST_CASE_METHOD(Folder, "colour chunks reach the output, and other chunks do not") {
    const std::string colour = chunk("gAMA", big_endian(45455)) + chunk("cHRM", std::string(32, '\1')) +
                               chunk("sRGB", "\1") + chunk("iCCP", "name\0\0data"s) +
                               chunk("cICP", bytes({9, 16, 0, 1}));
    put("in.png", png({1, 1, 8, 2}, {{1, 2, 3}}, colour + chunk("prVt", "of the old pixels")));
    CHECK(warnings_of("fsr in.png out.png").empty());
    CHECK_THAT(contents("out.png"), Contains(colour) && !Contains("prVt"));
}

TEST_CASE_METHOD(Folder, "grey saved as RGB, and an unused alpha, change nothing") {
    const auto save = [](const std::string& name, upres::Size size, unsigned seed) {
        const auto grey = noise(size, 1, Scalar::u8, seed);
        std::vector<std::uint8_t> rgba;
        for (const float level : values_of(grey.view())) {
            rgba.insert(rgba.end(), 3, static_cast<std::uint8_t>(level));
            rgba.push_back(255);
        }
        const upres::View all = upres::view(rgba.data(), size.width, size.height, 4);
        for (const upres::View& form : {all.narrowed(0, 1), all.narrowed(2, 2), all.narrowed(0, 3), all}) {
            write_image(name + std::to_string(form.channels) + ".png", form);
        }
    };
    save("low", {8, 6}, 1);
    save("high", {16, 12}, 2);
    for (const std::string form : {"multistep low#.png out.png --guide high#.png --noise 20",
                                   "side-window low1.png out.png --guide high#.png --self-guided",
                                   "joint-bilateral low1.png out.png --guide high#.png --low-guide low3.png",
                                   "depth-aware low#.png out.png --depth high#.png --low-depth low#.png"}) {
        std::string clean;
        for (const char channels : {'1', '2', '3', '4'}) {
            std::string arguments = form;
            std::replace(arguments.begin(), arguments.end(), '#', channels);
            CAPTURE(arguments);
            CHECK(warnings_of(arguments).empty());
            if (clean.empty()) clean = contents("out.png");
            CHECK((contents("out.png") == clean));
        }
    }
    CHECK(warnings_of("fsr low4.png out.pfm").empty());
    CHECK(read("out.pfm").view().channels == 3);
}

TEST_CASE_METHOD(Pictures, "values that a PNG cannot hold get a warning that names the format to use") {
    const float values[] = {7, -1, 0.25F, NAN};
    write_image("hdr.pfm", upres::view(values, 1, 1, 1));
    write_image("motion.flo", upres::view(values + 1, 1, 1, 2));
    write_image("negative.pfm", upres::view(values + 1, 1, 1, 1));
    write_image("hole.pfm", upres::view(values + 3, 1, 1, 1));
    CHECK_THAT(warnings_of("fsr hdr.pfm out.png --hdr"), Contains("above 1") && Contains(".pfm"));
    CHECK_THAT(warnings_of("fsr hdr.pfm out.pfm"), Contains("--hdr"));
    CHECK_THAT(warnings_of("neural negative.pfm out.pfm"), Contains("negative") && Contains("--hdr"));
    CHECK(warnings_of("neural negative.pfm out.pfm --hdr").empty());
    CHECK_THAT(warnings_of("bilinear motion.flo out.png"), Contains("negative") && Contains(".flo"));
    CHECK_THAT(warnings_of("bilinear hole.pfm out.png"), Contains("holes") && Contains(".pfm"));
    CHECK_THAT(warnings_of("bilinear in.png out.png --motion"), Contains("above 1"));
    CHECK_THAT(warnings_of("depth-aware-noisy hdr.pfm out.png --depth depth.pfm --dither"), Contains("above 1"));
    CHECK(warnings_of("bilinear depth.pfm out.png").empty());
    CHECK(warnings_of("fsr hdr.pfm out.pfm --hdr").empty());
}

TEST_CASE_METHOD(Folder, "holes in a .flo stay out of their neighbours, and motion survives a PFM") {
    const float row[] = {2, -3, 1e10F, 1e10F, 1e10F, 1e10F};
    write_image("in.flo", upres::view(row, 3, 1, 2));
    CHECK(warnings_of("bilinear in.flo out.pfm --size 6x1").empty());
    CHECK(warnings_of("bilinear out.pfm out.flo --scale 1").empty());
    const std::vector<float> result = values_of(read("out.flo").view());
    CHECK(result.at(4) == Approx(2));
    CHECK(result.at(5) == Approx(-3));
    CHECK(result.at(10) == 1e10F);
}

TEST_CASE_METHOD(Pictures, "a sequence goes on past a bad file, and overwrites no input") {
    put("photo.JPG", jpeg(noise({8, 8}, 3, Scalar::u8, 1).view()));
    put("in.jpg", contents("photo.JPG"));
    const Outcome outcome = run("fsr in.png out.png photo.JPG in.jpg depth.pfm new/frames");
    CHECK(outcome.code == 1);
    CHECK_THAT(outcome.out, Contains("[1/5] in.png") && Contains("[5/5] depth.pfm"));
    CHECK_THAT(outcome.err, Contains("out.png is not a PNG") && Contains("in.jpg is skipped") && Contains("2 of 5"));
    CHECK(names_in("new/frames") == Names{"depth.pfm", "in.png", "photo.png"});
    CHECK(read("new/frames/in.png").view().width == 32);

    CHECK(warnings_of("fsr big.png one/").empty());
    CHECK(names_in("one") == Names{"big.png"});
    refuses(1, "fsr in.png .", "is an input");
    CHECK(read("in.png").view().width == 16);
}

TEST_CASE_METHOD(Pictures, "a folder's output never replaces an input that has another name") {
    namespace fs = std::filesystem;
    const std::string before = contents("in.png") + contents("big.png");
    fs::create_directory_symlink(".", "here");
    for (const char* folder : {"hard", "soft", "crossed"}) fs::create_directory(folder);
    fs::create_hard_link("in.png", "hard/in.png");
    fs::create_symlink("../in.png", "soft/in.png");
    fs::create_hard_link("big.png", "crossed/in.png");
    for (const std::string folder : {"here", "hard", "soft"}) refuses(1, "fsr in.png " + folder, "is an input");
    refuses(1, "multistep in.png crossed --guide big.png", "is an input");
    CHECK(contents("in.png") + contents("big.png") == before);

    CHECK(warnings_of("fsr in.png in.png").empty());
    CHECK(read("in.png").view().width == 32);
}

TEST_CASE_METHOD(Pictures, "- is a pipe, which keeps the input's format if that is written") {
    put("in.ppm", "P6 1 1 255 abc");
    put("in.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 1\n\1\2\3\x80");
    for (const auto& [arguments, file] : {
             std::pair{"<in.png", "o.png"}, {"<depth.pfm", "o.pfm"}, {"<in.ppm", "o.png"},
#if defined(UPRES_HAS_OPENEXR)
                 {"<in.hdr", "o.exr"},
#endif
             {
                 "--format .NPY <in.png", "o.npy"
             }
         }) {
        CAPTURE(arguments);
        CHECK(warnings_of("fsr - "s + file + " " + arguments).empty());
        const Outcome piped = run("fsr - - "s + arguments);
        CHECK((piped.out == contents(file)));
        CHECK_THAT(piped.err, Catch::StartsWith("standard input "));
    }
    CHECK(warnings_of("multistep in.png o.png --guide - <big.png").empty());
    CHECK(warnings_of("fsr in.png floats/ --format pfm").empty());
    CHECK(names_in("floats") == Names{"in.pfm"});
    CHECK_THAT(run("fsr - o.png", "cat in.png big.png |").err, Contains("after its first image"));
    refuses(1, "fsr - out.png </dev/null", "standard input is empty");
    refuses(2, "multistep - out.png --guide - <big.png", "standard input holds one");
    refuses(2, "fsr - . <in.png", "not with a folder");
    refuses(2, "fsr in.png big.png -", "several inputs");
    refuses(1, "fsr in.png /dev/full --format png", "/dev/full cannot be written");
}

TEST_CASE_METHOD(Pictures, "a JPEG is written only when it is asked for, at its --quality") {
    CHECK(warnings_of("neural in.png photo.JPEG").empty());
    CHECK(warnings_of("neural in.png usual/ --format jpg --quality 92").empty());
    CHECK(warnings_of("neural in.png coarse.jpg --quality 20").empty());
    CHECK((contents("usual/in.jpg") == contents("photo.JPEG")));
    CHECK(contents("coarse.jpg").size() < contents("photo.JPEG").size());
    CHECK_THAT(run("neural - - <coarse.jpg").out, Catch::StartsWith("\x89PNG"));
    CHECK_THAT(warnings_of("neural coarse.jpg folder/ --quality 50"), Contains("coarse.png is no JPEG"));
    CHECK_THAT(warnings_of("neural in.png deep.jpg --bits 16"), Contains("--bits does nothing"));
    for (const std::string quality : {"0", "101", "9.5"})
        refuses(2, "neural in.png o.jpg --quality " + quality, "--quality");
    write_image("sprite.png", noise({4, 4}, 4, Scalar::u8, 1).view());
    refuses(1, "neural sprite.png o.jpg", "a JPEG cannot hold the alpha of sprite.png, so use .png");
}

TEST_CASE_METHOD(Folder, "KITTI's flow is read with --motion, and written back") {
    const std::uint16_t levels[] = {32768 + 96, 32768 - 64, 1, 7, 7, 0, 7, 7, 0, 7, 7, 0};
    write_image("flow.png", upres::view(levels, 4, 1, 3));
    CHECK(warnings_of("bilinear flow.png out.flo --motion").empty());
    const std::vector<float> vectors = values_of(read("out.flo").view());
    CHECK(vectors.at(4) == Approx(3));
    CHECK(vectors.at(5) == Approx(-2));
    CHECK(vectors.back() == 1e10F);

    CHECK(warnings_of("bilinear flow.png out.png --motion").empty());
    const std::vector<float> written = values_of(read("out.png").view());
    CHECK(std::vector(written.begin(), written.begin() + 3) == std::vector<float>{32768 + 192, 32768 - 128, 1});
    CHECK(written.back() == 0);
    CHECK_THAT(warnings_of("bilinear flow.png out.png --motion --size 2000x1"), Contains("512") && Contains(".flo"));

    // Without the flag, with any other blue, or with nothing known, it is a picture.
    for (const auto& [flag, blue] : {std::pair<std::string, std::uint16_t>{"", 1}, {"--motion", 2}, {"--motion", 0}}) {
        const std::uint16_t pixel[] = {65535, 0, blue};
        write_image("other.png", upres::view(pixel, 1, 1, 3));
        CHECK(warnings_of("bilinear other.png out.pfm --scale 1 " + flag).empty());
        CHECK(values_of(read("out.pfm").view()).at(0) == Approx(1));
    }
}

TEST_CASE_METHOD(Folder, "a PNM's own levels are the units of --invalid, and of an array") {
    put("in.pgm", "P2 2 1 1023 700 1000");
    CHECK(warnings_of("bilinear in.pgm out.npy --size 4x1 --invalid 1000").empty());
    CHECK(values_of(read("out.npy").view()) == std::vector<float>{700, 700, 700, 1000});
}

}  // namespace
