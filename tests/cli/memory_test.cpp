// The command when memory is short. Linux only.
#include "shell.hpp"

namespace {

using namespace fixtures;
using namespace std::string_literals;
using Catch::Contains;
using upres::Scalar;
using upres::files::write_image;

void fail_each_allocation(const std::string& input, const std::string& output, int threads) {
    const std::string arguments = "bilinear " + input + " " + output + " --threads " + std::to_string(threads);
    const auto failing = [&](int nth) {
        return run(arguments, "timeout 60 env LD_PRELOAD='" UPRES_FAILING_ALLOCATOR "' UPRES_FAILED_ALLOCATION=" +
                                  std::to_string(nth));
    };
    put(output, "old");
    const int count = std::stoi(failing(0).err);
    const std::string right = contents(output);
    const std::vector<std::string> names = names_in(".");
    int failures = 0;
    for (int nth = 1; nth <= count; ++nth) {
        put(output, "old");
        const Outcome outcome = failing(nth);
        CAPTURE(arguments, nth, outcome.code, outcome.err);
        CHECK((outcome.code == 0 || (outcome.code == 1 && outcome.err.rfind("upres: ", 0) == 0)));
        CHECK((contents(output) == (outcome.code == 0 ? right : "old")));
        REQUIRE(names_in(".") == names);
        failures += outcome.code;
    }
    CHECK(failures > count / 2);
}

TEST_CASE_METHOD(Folder, "whichever allocation fails, the output is right, or old with exit code 1", "[.allocations]") {
    // The PNG of this is in two strips, and its EXR in several blocks, so both take threads.
    put("in.jpg", jpeg(noise({1024, 24}, 3, Scalar::u8, 1).view(), jpeg_segment(0xe1, "Exif\0\0"s + exif(3, true))));
    write_image("in.png", noise({8, 8}, 3, Scalar::u16, 1).view());
    write_image("in.flo", noise({8, 8}, 2, Scalar::f32, 1).view());
    put("in.y4m", "YUV4MPEG2 W4 H2 Cmono\nFRAME\nabcdefghFRAME\nijklmnop");
    for (const char* output : {"out.png", "out.jpg"}) fail_each_allocation("in.jpg", output, 2);
    for (const char* output : {"out.pfm", "out.npy"}) fail_each_allocation("in.png", output, 1);
    fail_each_allocation("in.flo", "out.flo", 1);
    fail_each_allocation("in.y4m", "out.y4m", 1);
#if defined(UPRES_HAS_OPENEXR)
    write_image("in.exr", noise({8, 20}, 1, Scalar::f32, 1).view());
    fail_each_allocation("in.png", "out.exr", 1);
    fail_each_allocation("in.exr", "out.exr", 2);
#endif
}

TEST_CASE_METHOD(Folder, "a file over the limits is refused before it is read") {
    const std::string side = bytes({0x30, 0x75, 0, 0});  // 30000
    const std::string frame = jpeg_segment(0xc0, bytes({8, 0x75, 0x30, 0x75, 0x30, 1}));
    std::string notes;
    while (notes.size() < 3000000) notes += jpeg_segment(0xfe, std::string(60000, 'x'));
    const std::vector<std::string> headers = {
        png({30000, 30000, 8, 0}, {}),
        "\xff\xd8" + notes + frame,
        "P6 30000 30000 255\n",
        "PF 30000 30000 -1\n",
        "PIEH" + side + side,
        "BM" + std::string(12, '\0') + bytes({40, 0, 0, 0}) + side + side,
        bytes({0, 0, 2}) + std::string(9, '\0') + bytes({0x30, 0x75, 0x30, 0x75, 24, 0}),
        "#?RADIANCE\n\n-Y 30000 +X 30000\n",
        "\x93NUMPY\1\0\x3a\0{'descr':'<f4','fortran_order':False,'shape':(30000,30000)}"s,
        "YUV4MPEG2 W30000 H30000\n",
#if defined(UPRES_HAS_OPENEXR)
        "v/1\1\2\0\0\0dataWindow\0box2i\0\20\0\0\0\1\0\0\0\1\0\0\0"s + side + side,
#endif
    };
    for (const std::string& header : headers) {
        CAPTURE(header.substr(0, 4));
        put("in", header);
        std::filesystem::resize_file("in", std::uintmax_t{1} << 32U);  // a hole, which takes no disk
        const std::string output = header[0] == 'Y' ? " out.y4m" : " out.png";
        CHECK_THAT(run("bilinear in" + output, "ulimit -v 400000;").err, Contains("in is 30000x30000: too large"));
        CHECK_THAT(run("bilinear -" + output, "ulimit -v 400000; cat in 2>/dev/null |").err, Contains("too large"));
    }
}

}  // namespace
