// `upres temporal`: its files, its flags, and its warning on signs.
#include <cmath>
#include <functional>
#include <upres/upres.hpp>

#include "shell.hpp"

namespace {

using namespace fixtures;
using namespace upres;
using namespace std::string_literals;
using Catch::Contains;
using files::Image;
using files::write_image;
using Names = std::vector<std::string>;

std::string line_for(Float2 jitter) { return std::to_string(jitter.x) + "," + std::to_string(jitter.y) + "\n"; }

/// Eleven frames of noise, numbered without leading zeros, with every kind of companion.
struct Clip : Folder {
    static constexpr Size high{24, 16};
    static constexpr unsigned count = 11;
    const std::string companions = " --depth z/{}.pfm --vectors motion/{}.pfm --reactive mask/{}.png";

    Clip() {
        for (const char* folder : {"in", "z", "motion", "mask"}) std::filesystem::create_directory(folder);
        std::string jitters;
        for (unsigned t = 0; t < count; ++t) {
            put_frame(t, {12, 8});
            jitters += line_for(jitter_of(t));
        }
        put("jitters.txt", jitters);
    }

    static Float2 jitter_of(unsigned t) { return {static_cast<float>(t) / 16 - 0.25F, t % 2 == 0 ? 0.125F : -0.5F}; }
    static std::string name(const char* folder, unsigned t, const char* extension) {
        return folder + "/f"s + std::to_string(t) + extension;
    }

    static void put_frame(unsigned t, Size size) {
        write_image(name("in", t, ".pfm"), noise(size, 3, Scalar::f32, t).view());
        write_image(name("z", t, ".pfm"), noise(size, 1, Scalar::f32, t + 20).view());
        write_image(name("motion", t, ".pfm"), noise(size, 3, Scalar::f32, t + 40).view());
        write_image(name("mask", t, ".png"), noise(size, 1, Scalar::u8, t + 60).view());
    }

    /// Checks the last frame against the library's, which starts at frame `first`.
    static void check_last(const std::string& folder, TemporalOptions options = {}, unsigned first = 0,
                           const std::function<Float2(unsigned)>& jitter_at = jitter_of) {
        History history;
        Image expected(high, 3, Scalar::f32);
        for (unsigned t = first; t < count; ++t) {
            const Image parts[] = {read(name("in", t, ".pfm")), read(name("z", t, ".pfm")),
                                   read(name("motion", t, ".pfm")), read(name("mask", t, ".png"))};
            options.jitter = jitter_at(t);
            const Frame frame{parts[0].view(), parts[1].view(), parts[2].view(), parts[3].view()};
            REQUIRE(temporal(frame, history, expected.view(), options).ok());
        }
        CHECK((values_of(read(name(folder.c_str(), count - 1, ".pfm")).view()) == values_of(expected.view())));
    }

    static void refuses(int code, const std::string& arguments, const std::string& words) {
        CAPTURE(arguments);
        const Outcome outcome = run("temporal " + arguments);
        CHECK(outcome.code == code);
        CHECK_THAT(outcome.err, Contains(words));
        CHECK(std::count(outcome.err.begin(), outcome.err.end(), '\n') == 1);
        CHECK_FALSE(std::filesystem::exists("out"));
    }
};

TEST_CASE_METHOD(Clip, "temporal gives what the library does, from a folder or from a shell's list of it") {
    const Outcome outcome = run("temporal in out --jitters jitters.txt" + companions);
    CHECK(outcome.err.empty());
    CHECK_THAT(outcome.out, Contains("in 12x8 -> out 24x16, ") && Contains("for 11 frames\n"));
    check_last("out");

    CHECK(warnings_of("temporal in/*.pfm listed --jitters jitters.txt --size 24x --hdr --vector-scale -2,0.5 "
                      "--depth-encoding reversed --near 2" +
                      companions)
              .empty());
    TemporalOptions options;
    options.hdr = true;
    options.motion_scale = {-2, 0.5F};
    options.depth_encoding = {DepthKind::reversed, 2};
    check_last("listed", options);

    CHECK(warnings_of("temporal in halton --jitters halton" + companions).empty());
    check_last("halton", {}, 0, [](unsigned t) { return jitter(t, {12, 8}, high); });

    for (unsigned t = 0; t < count; ++t) put(name("in", t, ".txt"), line_for(jitter_of(t)));
    CHECK(warnings_of("temporal in each --jitters in/{}.txt" + companions).empty());
    check_last("each");
}

TEST_CASE_METHOD(Clip, "frames may change their size, and the first sets the output's") {
    put_frame(8, {17, 11});
    put_frame(9, {6, 5});
    CHECK(warnings_of("temporal in out --jitters jitters.txt" + companions).empty());
    check_last("out");
}

TEST_CASE_METHOD(Clip, "after a bad frame the history starts anew, and the jitters stay with their frames") {
    const auto [file, cause] =
        GENERATE(std::pair{"in/f7.pfm", "in/f7.pfm is not a"}, std::pair{"z/f7.pfm", "z/f7.pfm is not a"});
    put(file, "broken");
    const Outcome outcome = run("temporal in out --jitters jitters.txt" + companions);
    CHECK(outcome.code == 1);
    CHECK_THAT(outcome.err, Contains(cause) && Contains("1 of 11"));
    CHECK(names_in("out").size() == count - 1);
    check_last("out", {}, 8);
}

TEST_CASE_METHOD(Clip, "each subfolder is a shot of its own") {
    std::filesystem::create_directory("tree");
    for (const char* shot : {"tree/a", "tree/b"}) std::filesystem::copy("in", shot);
    CHECK(warnings_of("temporal tree out --jitters halton").empty());
    for (const char* frame : {"/f0.pfm", "/f10.pfm"}) CHECK((contents("out/a"s + frame) == contents("out/b"s + frame)));
}

TEST_CASE_METHOD(Clip, "what can be known to be wrong is refused before anything is written") {
    const std::string job = "in out --jitters jitters.txt ";
    refuses(2, "in out", "--jitters");
    refuses(2, "in out.png --jitters halton", "need a folder");
    refuses(2, job + "--scale 0.5", "does not shrink");
    refuses(2, job + "--vector-scale 1", "X,Y");
    refuses(2, job + "--vector-scale 1,inf", "--vector-scale Y");
    refuses(2, job + "--depth z/{}.pfm --depth-encoding logarithmic", "--far");
    refuses(2, job + "--depth z", "z/{}");
    refuses(1, job + "--size 8x8", "larger than the output");
    refuses(1, job + "--vectors z/{}.pfm", "motion needs 2");
    refuses(1, job + "--reactive motion/{}.pfm", "a mask must be grey");
    refuses(1, "in in --jitters halton", "is an input");
    refuses(1, "in out --jitters absent.txt", "absent.txt cannot be read");
    refuses(1, "in out --jitters in/f0.pfm", "in/f0.pfm is not text");
    write_image("z/f0.pfm", noise(high, 1, Scalar::f32, 1).view());
    refuses(1, job + companions, "--depth z/f0.pfm is 24x16 but in/f0.pfm is 12x8");
    std::filesystem::remove("motion/f10.pfm");
    refuses(1, job + companions, "--vectors motion/f10.pfm does not exist");

    for (const char* line : {"0.1", "0.1,", "0.1,x", "nan,0", "0,1.5", "0,1,0,2", "x,y", "(0.25),0", "#N/A,0"}) {
        put("bad.txt", "0,0\n"s + line + "\n");
        refuses(1, "in out --jitters bad.txt", "bad.txt has '"s + line + "' in line 2");
    }
    put("bad.txt", "0,0\n0,0\n");
    refuses(1, "in out --jitters bad.txt", "2 lines of x,y for 11 frames");
    CHECK_THAT(warnings_of("temporal in/f5.pfm out --jitters bad.txt"), Contains("the first goes with in/f5.pfm"));
}

TEST_CASE_METHOD(Clip, "jitters are read as Windows, spreadsheets and scripts save them") {
    const auto result_with = [](const std::string& text) {
        put("j.csv", text);
        CHECK(warnings_of("temporal in/f1.pfm in/f2.pfm out --jitters j.csv").empty());
        return contents("out/f1.pfm") + contents("out/f2.pfm");
    };
    const std::string plain = "0.25,-0.5\n0,0.125\n";
    std::string utf16 = "\xff\xfe";
    for (const char c : plain) utf16 += {c, '\0'};
    const std::string expected = result_with(plain);
    for (const std::string& text : Names{utf16, "\uFEFF0.25,-0.5\r\n0,0.125\r\n\r\n\x1a", "0.25,-0.5\r0,0.125",
                                         "sep=;\nx;y\n0,25;-0,5\n;\n0;0,125\n", "\"0,25\",\"-0,5\"\n\"0\",\"0,125\"\n",
                                         "2.5e-01 -5.0e-01\n  0   +.125\n", "0.25\t\u22120.5\t\n0\t0.125\t\n",
                                         "# x, y\n0.25, -0.5  # first\n0, 0.125\n",
                                         "Shot 12,,\nframe,Jitter Y,Jitter X\n1,-0.5,0.25\n2,0.125,0\n"}) {
        CAPTURE(text);
        CHECK((result_with(text) == expected));
    }
}

/// A camera that pans over a wall with detail finer than a texel, after standing still for some frames.
struct Pan {
    Float2 velocity;
    Float2 vector_factor = {1, 1};  ///< By which the files are wrong.
    Float2 jitter_factor = {1, 1};
    int still_frames = 0;
    int frames = 8;

    [[nodiscard]] std::string warnings(const std::string& flags = "") const {
        constexpr Size size{64, 40};
        const Folder folder;
        std::string jitters;
        for (int t = 0; t < frames; ++t) {
            const Float2 offset = jitter(t, size, {128, 80});
            const auto time = static_cast<float>(std::max(t - still_frames, 0));
            const Float2 step = t > still_frames ? velocity : Float2{};
            Image colour(size, 1, Scalar::u8);
            Image motion(size, 2, Scalar::f32);
            for (int i = 0; i < size.width * size.height; ++i) {
                const int column = i % size.width;
                const int row = i / size.width;
                const float x = static_cast<float>(column) - offset.x - velocity.x * time;
                const float y = static_cast<float>(row) - offset.y - velocity.y * time;
                const float blotches = std::sin(0.5F * x + 2 * std::sin(0.3F * y)) + std::sin(0.6F * y + 0.2F * x);
                const float wires = std::sin(4.1F * x + 2.9F * y) > 0.8F ? 0.2F : 0;
                files::set_value(colour.view(), column, row, 0, (blotches > 0 ? 0.6F : 0.3F) + blotches / 10 + wires);
                files::set_value(motion.view(), column, row, 0, step.x * vector_factor.x);
                files::set_value(motion.view(), column, row, 1, step.y * vector_factor.y);
            }
            write_image(std::to_string(t) + ".png", colour.view());
            write_image(std::to_string(t) + ".flo", motion.view());
            jitters += line_for({offset.x * jitter_factor.x, offset.y * jitter_factor.y});
        }
        put("jitters.txt", jitters);
        return warnings_of("temporal . out --vectors {}.flo --jitters jitters.txt " + flags);
    }
};

TEST_CASE("a wrong sign or unit of motion gets a warning with its cure, in fast pans and slow") {
    const Float2 velocity = GENERATE(Float2{2.3F, -1.4F}, Float2{0.11F, 0.09F});
    CAPTURE(velocity.x);
    CHECK(Pan{velocity}.warnings().empty());
    for (const auto& [factor, cure] : {std::pair<Float2, std::string>{{-1, -1}, "--vector-scale=-1,-1"},
                                       {{1, -1}, "--vector-scale=1,-1"},
                                       {{2, 2}, "--vector-scale=0.5,0.5"},
                                       {{-1.0F / 64, -1.0F / 40}, "--vector-scale=-64,-40"},
                                       {{1.0F / 32, -1.0F / 20}, "--vector-scale=32,-20"}}) {
        CHECK_THAT((Pan{velocity, factor}.warnings()), Catch::EndsWith(cure + "\n") && !Contains("jitter"));
    }
}

TEST_CASE("the warning on signs judges jitter too, waits for motion, and heeds --vector-scale") {
    constexpr Float2 velocity{0.8F, 0.6F};
    CHECK(Pan{{0, 0}}.warnings().empty());
    CHECK_THAT((Pan{{0, 0}, {1, 1}, {-1, -1}}.warnings()), Contains("jitter's x,y by -1,-1") && !Contains("--vector"));
    CHECK_THAT((Pan{velocity, {1, -1}, {1, -1}}.warnings()), Contains("scale=1,-1") && Contains("x,y by 1,-1"));
    CHECK_THAT((Pan{velocity, {-1, -1}, {1, 1}, 14, 19}.warnings()), Contains("scale=-1,-1"));
    CHECK_THAT((Pan{velocity, {-1, -1}, {1, 1}, 0, 2}.warnings()), Contains("scale=-1,-1"));
    CHECK(Pan{velocity, {-0.25F, 0.25F}}.warnings("--vector-scale -4,4").empty());
    CHECK_THAT((Pan{velocity}.warnings("--vector-scale 64,40")), Contains("scale=1,1"));
}

}  // namespace
