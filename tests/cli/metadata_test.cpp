// What passes from an input's file to its result's. peers.py checks that other programs read it so too.
#include <catch2/catch.hpp>

#include "fixtures.hpp"

namespace {

using namespace fixtures;
using namespace upres::files;
using namespace std::string_literals;
using Catch::Contains;
using upres::Scalar;

/// What `output` says, when it holds a picture of this size that was made from `file`.
Description passed_on(const std::string& file, const std::string& output, upres::Size size, int channels = 3) {
    put("in", file);
    const Image result(size, channels, Scalar::u8);
    WriteOptions options;
    options.metadata = carried(InputFile("in").description(), 3, result.view());
    write_image(output, result.view(), options);
    return InputFile(output).description();
}

std::string photo(const std::string& segments) { return jpeg(noise({8, 4}, 3, Scalar::u8, 1).view(), segments); }

std::string drawing(const std::string& chunks) { return png({8, 4, 8, 2}, {4, Levels(24)}, chunks); }

/// A camera's: with a density, a link to a thumbnail, and the size in a directory of its own.
std::string camera_exif(int orientation, unsigned x_density, unsigned y_density, upres::Size size, unsigned thumbnail) {
    const auto entry = [](unsigned tag, unsigned type, int value) {
        return big_endian(tag << 16U | type) + big_endian(1) +
               big_endian(static_cast<unsigned>(value) << (type == 3 ? 16U : 0U));
    };
    return "MM\0*\0\0\0\10\0\4"s + entry(0x112, 3, orientation) + entry(0x11a, 5, 62) + entry(0x11b, 5, 70) +
           entry(0x8769, 4, 78) + big_endian(thumbnail) + big_endian(x_density) + big_endian(1) +
           big_endian(y_density) + big_endian(1) + "\0\2"s + entry(0xa002, 3, size.width) +
           entry(0xa003, 4, size.height) + "the maker's notes";
}

TEST_CASE_METHOD(Folder, "a JPEG is written at its quality, with all its chroma") {
    const Image image = noise({40, 64}, GENERATE(1, 3), GENERATE(Scalar::u8, Scalar::f32), 1);
    const std::vector<float> levels = values_of(converted(image.view().flipped(), Scalar::u8).view());
    WriteOptions options;
    options.quality = 100;
    write_image("best.JPEG", image.view().flipped(), options);
    CHECK_THAT(values_of(read("best.JPEG").view()), Catch::Approx(levels).margin(4));
    write_image("usual.jpg", image.view());
    CHECK(contents("usual.jpg").size() < contents("best.JPEG").size());
    CHECK_THROWS_WITH(write_image("a.jpg", noise({1, 1}, 4, Scalar::u8, 1).view()), Contains("only grey or RGB"));
}

TEST_CASE_METHOD(Folder, "EXIF follows the picture as it is turned and enlarged") {
    const std::string output = GENERATE("out.png", "out.jpg");
    const std::string on_its_side = camera_exif(6, 300, 200, {8, 4}, 99);
    for (const std::string& file :
         {photo(jpeg_segment(0xe1, "Exif\0\0"s + on_its_side)), drawing(chunk("eXIf", on_its_side))}) {
        const Metadata metadata = passed_on(file, output, {8, 16}).metadata;
        CHECK(metadata.exif == camera_exif(1, 400, 600, {8, 16}, 0));
        CHECK(metadata.density.x == Approx(400).margin(0.02));
        CHECK(metadata.density.y == Approx(600).margin(0.02));
    }
    CHECK(passed_on(drawing(chunk("eXIf", camera_exif(1, 72, 72, {8, 4}, 99))), output, {16, 8}).metadata.exif ==
          camera_exif(1, 144, 144, {16, 8}, 99));
    CHECK(passed_on(drawing(chunk("eXIf", "nonsense")), output, {16, 8}).metadata.exif.empty());
    for (std::size_t length = 4; length < on_its_side.size(); ++length) {
        CHECK(resized_exif(on_its_side.substr(0, length), {6, {2, 2}, {8, 16}}).size() == length);
    }
}

TEST_CASE_METHOD(Folder, "a picture keeps its size on paper, or else its pixels' aspect") {
    const std::string output = GENERATE("out.png", "out.jpg");
    const auto pixels = [](unsigned x, unsigned y, int unit) {
        return drawing(chunk("pHYs", big_endian(x) + big_endian(y) + bytes({unit})));
    };
    std::string scan = photo("");
    scan.replace(scan.find("JFIF") + 7, 5, bytes({2, 0, 100, 0, 100}));  // 100 a centimetre
    CHECK(passed_on(scan, output, {16, 8}).metadata.density.x == Approx(508));
    CHECK(passed_on(pixels(10000, 10000, 1), output, {16, 12}).metadata.density.y == Approx(762));
    CHECK(
        passed_on(bmp(24, 0, {}, Levels(12)).replace(38, 8, little_endian(5000) + little_endian(5000)), output, {8, 2})
            .metadata.density.x == Approx(254));
    CHECK(passed_on(pixels(1, 2, 0), output, {11, 5}).metadata.pixel_aspect == 2);
    CHECK(passed_on(pixels(1, 2, 0), output, {16, 4}).metadata.pixel_aspect == 1);
    const Metadata stretched = passed_on(drawing(""), output, {16, 4}).metadata;
    CHECK((stretched.density.x == 0 && stretched.pixel_aspect == 1));
}

TEST_CASE_METHOD(Folder, "a profile passes between PNG and JPEG, if the picture stays in colour") {
    const std::string profile = std::string(16, '.') + "RGB " + std::string(150000, 'x');
    const std::string file = drawing(chunk("iCCP", profile_chunk(profile).body));
    CHECK((profile_in(passed_on(file, "out.jpg", {16, 8}).metadata.colour_chunks) == profile));
    CHECK((profile_in(passed_on(contents("out.jpg"), "out.png", {16, 8}).metadata.colour_chunks) == profile));
    CHECK(passed_on(file, "out.png", {16, 8}, 1).metadata.colour_chunks.empty());
    CHECK(passed_on(drawing(chunk("iCCP", "name\0\0broken"s)), "out.jpg", {16, 8}).metadata.colour_chunks.empty());
    CHECK_THROWS_WITH(passed_on(drawing(chunk("eXIf", exif(1, true) + profile)), "out.jpg", {16, 8}),
                      Contains("EXIF of over 64 KB"));
}

}  // namespace
