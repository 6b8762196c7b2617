#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>

#include "fixtures.hpp"

namespace {

using namespace fixtures;
using namespace std::string_literals;
using Catch::Contains;
using upres::Scalar;
using upres::files::InputFile;
using upres::files::write_image;
using Values = std::vector<float>;

TEST_CASE_METHOD(Folder, "every kind of PNG is read") {
    const std::string palette = chunk("PLTE", bytes({1, 2, 3, 4, 5, 6}));
    CHECK(decoded(png({2, 1, 1, 0}, {{0x40}})) == Values{0, 255});
    CHECK(decoded(png({2, 1, 4, 0}, {{0x1e}})) == Values{17, 238});
    CHECK(decoded(png({1, 1, 16, 2}, {{1, 2, 3, 4, 255, 255}})) == Values{258, 772, 65535});
    CHECK(decoded(png({1, 1, 8, 4}, {{7, 9}})) == Values{7, 9});
    CHECK(decoded(png({2, 1, 2, 3}, {{0x40}}, palette)) == Values{4, 5, 6, 1, 2, 3});
    CHECK(decoded(png({2, 1, 8, 3}, {{0, 1}}, palette + chunk("tRNS", bytes({9})))) ==
          Values{1, 2, 3, 9, 4, 5, 6, 255});
    CHECK(decoded(png({2, 1, 8, 0}, {{7, 8}}, chunk("tRNS", bytes({0, 8})))) == Values{7, 255, 8, 0});
    CHECK(decoded(png({2, 1, 16, 0}, {{1, 0, 1, 1}}, chunk("tRNS", bytes({1, 1})))) == Values{256, 65535, 257, 0});
    CHECK(decoded(png({2, 2, 8, 0, true}, {{1}, {2}, {3, 4}})) == Values{1, 2, 3, 4});
    CHECK(decoded(png({1, 1, 8, 0}, {{7}}) + "trailing") == Values{7});
}

TEST_CASE_METHOD(Folder, "each EXIF orientation is undone") {
    const Values upright[] = {{1, 2, 3, 4, 5, 6}, {3, 2, 1, 6, 5, 4}, {6, 5, 4, 3, 2, 1}, {4, 5, 6, 1, 2, 3},
                              {1, 4, 2, 5, 3, 6}, {4, 1, 5, 2, 6, 3}, {6, 3, 5, 2, 4, 1}, {3, 6, 2, 5, 1, 4}};
    const bool big = GENERATE(false, true);
    const auto photo = noise({24, 8}, 3, Scalar::u8, 1);
    put("plain.jpg", jpeg(photo.view()));
    for (int orientation = 1; orientation <= 8; ++orientation) {
        CAPTURE(orientation, big);
        CHECK(decoded(png({3, 2, 8, 0}, {{1, 2, 3}, {4, 5, 6}}, chunk("eXIf", exif(orientation, big)))) ==
              upright[orientation - 1]);
        CHECK(decoded(jpeg(photo.view(), jpeg_segment(0xe1, "Exif\0\0"s + exif(orientation, big)))) ==
              values_of(upres::files::upright(read("plain.jpg").view(), orientation).view()));
        CHECK(InputFile("in").size().width == (orientation < 5 ? 24 : 8));
    }
    CHECK(upres::files::exif_orientation(exif(9, true)) == 1);
    CHECK(upres::files::exif_orientation(exif(6, true).substr(0, 19)) == 1);
}

TEST_CASE_METHOD(Folder, "a JPEG's profile is joined from its parts") {
    const std::string first = jpeg_segment(0xe2, "ICC_PROFILE\0\1\2"s + std::string(16, '.') + "RG");
    const std::string second = jpeg_segment(0xe2, "ICC_PROFILE\0\2\2B "s);
    put("whole.jpg", jpeg(noise({8, 8}, 3, Scalar::u8, 1).view(), second + first));
    put("other.jpg", jpeg(noise({8, 8}, 3, Scalar::u8, 1).view(), first));
    CHECK(InputFile("whole.jpg").description().metadata.colour_chunks.at(0).type == "iCCP");
    CHECK(InputFile("other.jpg").description().metadata.colour_chunks.empty());
}

TEST_CASE_METHOD(Folder, "a PFM is read whatever its byte order and line endings") {
    // The first byte of its pixels is a line feed.
    const Values stored{0x1.000014p0F, 2, -3, 4e9F};
    const Values upright{-3, 4e9F, 0x1.000014p0F, 2};
    for (const char* header : {"Pf\n2 2\n-1.0\n", "Pf\r\n2 2\r\n-1.0\r\n", "Pf\n2 2\n-1\r\n", "Pf\r2 2\r-1\r",
                               "Pf 2 2 -1 ", "Pf\n2\n2\n-1,000\n", "Pf\n# made by hand\n2  2 \n-0.003922 \n"}) {
        CAPTURE(header);
        CHECK(decoded(header + floats(stored)) == upright);
    }
    CHECK(decoded("Pf\n2 2\n-1\n" + floats(stored) + "\n") == upright);
    CHECK(decoded("Pf\n2 2\n1.0\n" + floats(stored, true)) == upright);
    CHECK(decoded("PF\n1 1\n-1\n" + floats({1, 2, 3})) == Values{1, 2, 3});
}

TEST_CASE_METHOD(Folder, "stray bytes in a JPEG change nothing, but lost ones are refused") {
    const std::string plain = jpeg(noise({24, 16}, 3, Scalar::u8, 1).view());
    const Values expected = decoded(plain);
    for (const std::size_t at : {plain.find("\xff\xc0"), plain.find("\xff\xda"), plain.size() - 2}) {
        for (const std::string& stray : {"\0\0"s, "\xff\xff"s, "text\xff\0\xff\0"s}) {
            CHECK(decoded(std::string(plain).insert(at, stray)) == expected);
        }
    }
    CHECK(decoded(std::string(plain).insert(plain.size() - 2, "\xff\x12z\xff\xe5zz")) == expected);
    CHECK(decoded(plain + "\xff\xd8 trailer") == expected);
    CHECK_THROWS_WITH(decoded(std::string(plain).erase(plain.size() - 202, 200)), Contains("premature end"));
}

TEST_CASE_METHOD(Folder, "PFM and .flo are written as their formats say") {
    const float values[] = {1, -2, NAN, 4};
    write_image("a.PFM", upres::view(values, 1, 2, 1));
    write_image("b.pfm", upres::view(values, 1, 1, 2));
    write_image("c.Flo", upres::view(values, 2, 1, 2));
    CHECK(contents("a.PFM") == "Pf\n1 2\n-1.0\n" + floats({-2, 1}));
    CHECK(contents("b.pfm") == "PF\n1 1\n-1.0\n" + floats({1, -2, 0}));
    CHECK(contents("c.Flo") == "PIEH" + bytes({2, 0, 0, 0, 1, 0, 0, 0}) + floats({1, -2, 1e10F, 4}));
    CHECK(values_of(read("c.Flo").view()) == Values{1, -2, 1e10F, 4});
}

TEST_CASE_METHOD(Folder, "a PNG holds what was written") {
    const auto image =
        noise({GENERATE(1, 37), GENERATE(1, 300)}, GENERATE(1, 2, 3, 4), GENERATE(Scalar::u8, Scalar::u16), 1);
    for (const upres::ConstView& view : {image.view(), image.view().flipped(), image.view().narrowed(0, 1)}) {
        write_image("out.png", view);
        CHECK((values_of(read("out.png").view()) == values_of(view)));
    }
}

TEST_CASE_METHOD(Folder, "a PNG of many strips is the same on any threads") {
    // Noise, which grows when it is compressed, above flat rows, which all but vanish.
    auto picture = noise({1000, 1600}, 1, Scalar::u8, 1);
    std::fill_n(picture.view().pixel(0, 400), 1000 * 1200, std::byte{9});
    const upres::ConstView image = picture.view();
    const std::string file = upres::files::encode_png(image, {}, 1);
    CHECK((file == upres::files::encode_png(image, {}, 3)));
    CHECK((decoded(file) == values_of(image)));
    CHECK(file.size() < 420000);
}

TEST_CASE_METHOD(Folder, "a file cut anywhere is refused") {
    for (const std::string& whole :
         {png({2, 1, 8, 0}, {{7, 8}}), jpeg(noise({8, 8}, 3, Scalar::u8, 1).view()),
          "Pf\r\n1 1\r\n-1\r\n" + floats({1}), "PIEH" + bytes({1, 0, 0, 0, 1, 0, 0, 0}) + floats({1, 2})}) {
        CHECK_NOTHROW(decoded(whole));
        for (std::size_t length = 4; length < whole.size(); ++length) {
            CAPTURE(whole.substr(0, 4), length);
            CHECK_THROWS_WITH(decoded(whole.substr(0, length)), Contains("in is cut short"));
        }
    }
}

TEST_CASE_METHOD(Folder, "a file of the other formats that is cut in its pixels is refused") {
    const std::string hdr = "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 8\n";
    write_image("a.npy", noise({2, 1}, 1, Scalar::f32, 1).view());
    for (const std::string& whole :
         {tga(3, 24, 0, Levels(9, 7)), tga(200, 8, 0, Levels(200, 7)), bmp(24, 0, {}, Levels(12, 7)),
          bmp(8, 1, {1, 2, 3, 0}, {1, 0, 0, 3, 0, 0, 0, 0, 0, 1}), hdr + std::string(32, 'x'),
          hdr + bytes({2, 2, 0, 8, 136, 1, 136, 2, 136, 3, 136, 128}), "P6 3 1 255 abcdefghi"s, contents("a.npy")}) {
        CHECK_NOTHROW(decoded(whole));
        for (std::size_t lost = 1; lost <= 8; ++lost) {
            CAPTURE(whole.substr(0, 4), lost);
            CHECK_THROWS_WITH(decoded(whole.substr(0, whole.size() - lost)), Contains("in is cut short"));
        }
    }
    CHECK_THROWS_WITH(decoded("#?RGBE\n\n-Y 9000 +X 9000\n"), Contains("cannot hold 9000x9000"));
}

TEST_CASE_METHOD(Folder, "a bad file is refused with its cause") {
    std::string flipped_bit = png({2, 1, 8, 0}, {{7, 8}});
    flipped_bit[44] ^= 1;
    CHECK_THROWS_WITH(decoded(""), "in is empty");
    CHECK_THROWS_WITH(decoded("plain text"), Contains("in is not a PNG"));
    CHECK_THROWS_WITH(decoded(flipped_bit), Contains("IDAT chunk has the wrong checksum"));
    CHECK_THROWS_WITH(decoded(png({2, 2, 8, 0}, {{7, 8}})), Contains("in cannot be decoded"));
    CHECK_THROWS_WITH(decoded("Pf\n1 1\n0\nabcd"), Contains("no valid scale"));
    CHECK_THROWS_WITH(decoded("Pf\n1.5 1\n-1\nabcd"), Contains("no valid width"));
    CHECK_THROWS_WITH(decoded("Pf\n-1 1\n-1\nabcd"), Contains("at least 1"));
    CHECK_THROWS_WITH(decoded("Pf\n1 1\n-1\nabcdefgh"), Contains("take 4 bytes, but it has 8"));
    CHECK_THROWS_WITH(read("absent.png"), Contains("absent.png cannot be read"));
    CHECK_THROWS_WITH(read("."), Contains("cannot be read"));
}

TEST_CASE_METHOD(Folder, "a vast image is refused by its header") {
    const std::string frame = jpeg_segment(0xc0, bytes({8, 0x75, 0x30, 0x75, 0x30, 1}));
    for (const std::string& file : {png({16385, 16384, 8, 0}, {}), "Pf\n16385 16384\n-1\n"s,
                                    "PIEH" + bytes({1, 64, 0, 0, 0, 64, 0, 0}), "\xff\xd8" + frame}) {
        CHECK_THROWS_WITH(decoded(file), Contains("2^28"));
    }
    CHECK_THROWS_WITH(decoded(png({40000, 40000, 8, 0}, {})), Contains("over 32768"));
    put("largest.png", png({16384, 16384, 8, 0}, {}));
    CHECK(InputFile("largest.png").size().width == 16384);
}

TEST_CASE_METHOD(Folder, "an output is untouched until it is committed, and keeps its link and permissions") {
    namespace fs = std::filesystem;
    const auto image = noise({3, 2}, 1, Scalar::u8, 1);
    const fs::perms private_file = fs::perms::owner_read | fs::perms::owner_write;
    put("real.png", "earlier");
    fs::permissions("real.png", private_file);
    fs::create_symlink("real.png", "link.png");
    upres::files::Writer("link.png").write("abandoned");
    CHECK(contents("real.png") == "earlier");
    write_image("link.png", image.view());
    CHECK(values_of(read("real.png").view()) == values_of(image.view()));
    CHECK(fs::status("real.png").permissions() == private_file);
    CHECK(names_in(".") == std::vector<std::string>{"link.png", "real.png"});
}

}  // namespace
