// Folders as input, and {} in the paths of flags.
#include <sys/stat.h>

#include "shell.hpp"

namespace {

using namespace fixtures;
using Catch::Contains;
using upres::Scalar;
using Names = std::vector<std::string>;

/// Makes the folders that lead to it, too.
void put_picture(const std::filesystem::path& path, upres::Size size = {4, 4}, unsigned seed = 1) {
    std::filesystem::create_directories(path.parent_path());
    upres::files::write_image(path, noise(size, 1, Scalar::u8, seed).view());
}

TEST_CASE_METHOD(Folder, "a folder gives its pictures in natural order, and its subfolders the same tree") {
    for (const char* name : {"f10", "F2", "f1", "f03", "ch10/p", "ch9/deep/p.v2"})
        put_picture("in/" + std::string(name) + ".png");
    const Outcome outcome = run("neural in out");
    CHECK(outcome.code == 0);
    CHECK(outcome.err.empty());
    CHECK_THAT(outcome.out, Contains("[1/6] in/f1.png") && Contains("[2/6] in/F2.png") &&
                                Contains("[3/6] in/f03.png") && Contains("[4/6] in/f10.png") &&
                                Contains("[5/6] in/ch9/deep/p.v2.png"));
    CHECK(read("out/ch9/deep/p.v2.png").view().width == 8);
    CHECK(names_in("out/ch10") == Names{"p.png"});
}

TEST_CASE_METHOD(Folder, "in a folder other files are passed over, and a broken picture is reported") {
    put_picture("in/a.png");
    put("in/download", contents("in/a.png"));
    for (const char* name : {"in/notes.txt", "in/README", "in/._a.png", "in/Thumbs.db"}) put(name, "BMW notes");
    std::filesystem::create_directory("in/empty");
    std::filesystem::create_directory_symlink(".", "in/loop");
    REQUIRE(mkfifo("in/pipe.png", 0600) == 0);
    CHECK(warnings_of("fsr in out").empty());
    CHECK(names_in("out") == Names{"a.png", "download.png"});

    put("in/scan.tif", "II*");
    CHECK_THAT(warnings_of("fsr in out"), Contains("passed over in/scan.tif"));

    put("in/0.JPG", "");
    const Outcome outcome = run("fsr in again");
    CHECK(outcome.code == 1);
    CHECK_THAT(outcome.err, Contains("in/0.JPG is empty") && Contains("1 of 3"));
    CHECK(names_in("again") == names_in("out"));
}

TEST_CASE_METHOD(Folder, "a folder that cannot be done is refused, and nothing is made") {
    put_picture("in/a.png");
    std::filesystem::create_directory("empty");
    CHECK_THAT(run("fsr empty out").err, Contains("empty holds no pictures"));
    CHECK_THAT(run("fsr absent/ out").err, Contains("absent/ cannot be read"));
    CHECK_THAT(run("fsr in out.png").err, Contains("need a folder"));
    CHECK_THAT(run("fsr in in/a.png/").err, Contains("is a file"));
    CHECK_THAT(run("fsr in in").err, Contains("is an input"));
    CHECK_THAT(run("fsr in out --stops -1").err, Contains("--stops"));
    CHECK(names_in(".") == Names{"empty", "in"});
}

TEST_CASE_METHOD(Folder, "a second run does not enlarge the results of the first") {
    put_picture("in/a.png");
    for (int i = 0; i < 2; ++i) CHECK(warnings_of("fsr in in/large").empty());
    CHECK(names_in("in/large") == Names{"a.png"});
}

TEST_CASE_METHOD(Folder, "each input takes its own companions from a pattern") {
    unsigned seed = 0;
    for (const std::string stem : {"a", "sub/a"}) {
        for (const char* folder : {"in/", "low/"}) put_picture(folder + stem + ".png", {4, 4}, ++seed);
        put_picture("high/" + stem + ".png", {8, 8}, ++seed);
    }
    for (const std::string form :
         {"joint-bilateral # --guide high/@.png --low-guide low/@.png",
          "depth-aware-noisy # --depth high/@.png --low-depth low/@.png --low-start in/@.png"}) {
        const auto with = [&](const std::string& paths, const std::string& stem) {
            std::string arguments;
            for (const char c : form) arguments += c == '#' ? paths : c == '@' ? stem : std::string(1, c);
            return arguments;
        };
        CAPTURE(form);
        CHECK(warnings_of(with("in out", "{}")).empty());
        CHECK(warnings_of(with("in/sub/a.png sub.png", "sub/a")).empty());
        CHECK(warnings_of(with("in/a.png top.png", "{}")).empty());
        CHECK((contents("out/sub/a.png") == contents("sub.png")));
        CHECK((contents("out/a.png") == contents("top.png")));
    }
    CHECK_THAT(run("multistep - o.png --guide high/{}.png <in/a.png").err, Contains("--guide has a {}"));
    CHECK_THAT(run("multistep in high --guide high/{}.png").err, Contains("is an input"));

    std::filesystem::remove("high/a.png");
    const Outcome outcome = run("multistep in rest --guide high/{}.png");
    CHECK(outcome.code == 1);
    CHECK_THAT(outcome.err, Contains("high/a.png cannot be read"));
    CHECK(names_in("rest") == Names{"sub"});
}

TEST_CASE_METHOD(Folder, "a companion that lies beside its input is no input itself") {
    put_picture("in/a.png");
    put_picture("in/a_guide.png", {8, 8});
    CHECK(warnings_of("multistep in out --guide in/{}_guide.png").empty());
    CHECK(names_in("out") == Names{"a.png"});
}

TEST_CASE_METHOD(Folder, "downsample-gbuffer writes each input's normals by a pattern") {
    for (const char* stem : {"a", "b"}) put_picture("depth/" + std::string(stem) + ".png");
    upres::files::write_image("a.png", noise({4, 4}, 3, Scalar::u8, 1).view());
    upres::files::write_image("b.png", noise({4, 4}, 3, Scalar::u8, 2).view());
    CHECK(warnings_of("downsample-gbuffer depth out --normals {}.png --low-normals normals/{}.png").empty());
    CHECK(warnings_of("downsample-gbuffer depth/b.png o.png --normals b.png --low-normals n.png").empty());
    CHECK((contents("normals/b.png") == contents("n.png")));
    CHECK_THAT(run("downsample-gbuffer depth out --normals {}.png --low-normals n.png").err, Contains("need a {}"));
    CHECK_THAT(run("downsample-gbuffer depth out --normals {}.png --low-normals {}.png").err, Contains("is an input"));
}

TEST_CASE_METHOD(Folder, "--size with one side keeps each picture's shape") {
    put_picture("in/tall.png", {6, 9});
    put_picture("in/wide.png", {16, 3});
    CHECK_THAT(run("neural in out --size 24x").out, Contains("tall.png 24x36") && Contains("wide.png 24x5"));
    CHECK_THAT(run("neural in out --size x18").out, Contains("tall.png 12x18") && Contains("wide.png 96x18"));
    CHECK_THAT(run("downsample-gbuffer in/tall.png o.png --size x3").out, Contains("o.png 2x3"));
    CHECK_THAT(run("neural in/wide.png o.png --size x30000").err, Contains("at this --size is 160000x30000"));
    for (const std::string size : {"x", "0x", "x-4", "4xx", "x4x", "2.5x"}) {
        CHECK_THAT(run("neural in out --size=" + size).err, Contains("--size is ") && Contains(size));
    }
}

}  // namespace
