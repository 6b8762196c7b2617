// BMP, TGA and Netpbm, each of which has many dialects.
#include <catch2/catch.hpp>

#include "fixtures.hpp"

namespace {

using namespace fixtures;
using Catch::Contains;
using Values = std::vector<float>;

/// With a version 2 footer, whose extension area gives this type of alpha.
std::string with_footer(const std::string& file, int alpha_type) {
    return file + bytes({239, 1}) + std::string(492, '\0') + bytes({alpha_type}) +
           little_endian(static_cast<int>(file.size())) + little_endian(0) + "TRUEVISION-XFILE." + '\0';
}

/// Puts a palette of 24-bit colours into a TGA.
std::string with_palette(std::string file, int type, int first, const Levels& colours) {
    const int count = static_cast<int>(colours.size()) / 3;
    return file.replace(1, 7, bytes({1, type, first, 0, count, 0, 24})).insert(18, bytes(colours));
}

TEST_CASE_METHOD(Folder, "a BMP's palette is read to its end, under every header") {
    const int header_bytes = GENERATE(12, 16, 40, 52, 56, 64, 108, 124);
    CAPTURE(header_bytes);
    const Levels two = header_bytes == 12 ? Levels{1, 2, 3, 4, 5, 6} : Levels{1, 2, 3, 0, 4, 5, 6, 0};
    const Values expected{6, 5, 4, 3, 2, 1, 6, 5, 4, 6, 5, 4};
    CHECK(decoded(bmp(1, 0, two, {0xb0, 0, 0, 0}, header_bytes)) == expected);
    CHECK(decoded(bmp(2, 0, two, {0x45, 0, 0, 0}, header_bytes)) == expected);
    CHECK(decoded(bmp(4, 0, two, {0x10, 0x11, 0, 0}, header_bytes)) == expected);
    CHECK(decoded(bmp(8, 0, two, {1, 0, 1, 1}, header_bytes)) == expected);
    CHECK(decoded(bmp(8, 0, two, {1, 2, 255, 0}, header_bytes)) == Values{6, 5, 4, 0, 0, 0, 0, 0, 0, 3, 2, 1});
    CHECK_THROWS_WITH(decoded(bmp(8, 0, {}, {1, 0, 1, 1}, header_bytes)), Contains("no palette"));
    // Beside true colour, a palette is only a hint for old screens.
    CHECK(decoded(bmp(24, 0, two, {4, 5, 6, 1, 2, 3, 4, 5, 6, 4, 5, 6}, header_bytes)) == expected);
}

TEST_CASE_METHOD(Folder, "a BMP may have runs, masks, or its top row first") {
    const Levels greys{1, 1, 1, 0, 2, 2, 2, 0};
    CHECK(decoded(bmp(8, 1, greys, {1, 1, 0, 3, 0, 1, 0, 0, 0, 1})) == Values{2, 2, 2, 1, 1, 1, 2, 2, 2, 1, 1, 1});
    CHECK(decoded(bmp(4, 2, greys, {0, 2, 1, 0, 3, 0x10, 0, 1})) == Values{0, 0, 0, 2, 2, 2, 1, 1, 1, 2, 2, 2});
    CHECK(decoded(bmp(4, 2, greys, {0, 3, 0x01, 0x10, 1, 0, 0, 1})) == Values{1, 1, 1, 2, 2, 2, 2, 2, 2, 1, 1, 1});
    CHECK_THROWS_WITH(decoded(bmp(24, 4, {}, Levels(12))), Contains("coding that is not read"));

    const Levels rgba_masks{255, 0, 0, 0, 0, 255, 0, 0, 0, 0, 255, 0, 0, 0, 0, 255};
    const Levels pixels{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16};
    CHECK(decoded(bmp(32, 6, rgba_masks, pixels)) == Values(pixels.begin(), pixels.end()));
    CHECK(decoded(bmp(32, 3, rgba_masks, pixels).replace(14, 1, {56})) == Values(pixels.begin(), pixels.end()));
    CHECK(decoded(bmp(32, 3, rgba_masks, pixels)) == Values{1, 2, 3, 5, 6, 7, 9, 10, 11, 13, 14, 15});

    for (std::string file :
         {bmp(8, 0, greys, {0, 0, 0, 0, 1, 1, 1, 1}), bmp(24, 0, {}, Levels(12, 1)) + bytes(Levels(12, 2))}) {
        CHECK(decoded(file.replace(22, 4, little_endian(2))).front() == 2);
        CHECK(decoded(file.replace(22, 4, little_endian(-2))).front() == 1);
    }
}

TEST_CASE_METHOD(Folder, "a TGA may run from the right, or have zeros in place of alpha") {
    CHECK(decoded(tga(2, 8, 0x10, {1, 2})) == Values{2, 1});
    CHECK(decoded(tga(1, 32, 0, {1, 2, 3, 0})) == Values{3, 2, 1});
    CHECK(decoded(tga(1, 32, 8, {1, 2, 3, 0})) == Values{3, 2, 1, 0});
}

TEST_CASE_METHOD(Folder, "a TGA's footer says whether it has alpha") {
    for (const int type : {0, 1, 2}) {
        CHECK(decoded(with_footer(tga(1, 32, 8, {1, 2, 3, 9}), type)) == Values{3, 2, 1});
        CHECK(decoded(with_footer(tga(1, 16, 8, {7, 0}).replace(2, 1, {3}), type)) == Values{7});
    }
    for (const int type : {3, 4}) {
        CHECK(decoded(with_footer(tga(1, 32, 0, {1, 2, 3, 0}), type)) == Values{3, 2, 1, 0});
        CHECK(upres::files::InputFile("in").description().is_premultiplied == (type == 4));
    }
}

TEST_CASE_METHOD(Folder, "a TGA's palette may start at any index, or go unused") {
    CHECK(decoded(with_palette(tga(2, 8, 0, {6, 5}), 1, 5, {1, 2, 3, 4, 5, 6})) == Values{6, 5, 4, 3, 2, 1});
    CHECK(decoded(with_palette(tga(1, 24, 0, {7, 8, 9}), 2, 0, {1, 2, 3})) == Values{9, 8, 7});
}

TEST_CASE_METHOD(Folder, "every kind of PNM is read, with white at its maximum") {
    CHECK(decoded("P5\n# depth\n2 1\n65535\n\1\2\n\4") == Values{258, 2564});
    CHECK(decoded("P5 2 1 1023\n\3\xff\1\x55") == Values{65535, 21845});
    CHECK(decoded("P6\r\n1 1\r\n255\r\n\n\2\3") == Values{10, 2, 3});
    CHECK(decoded("P2 2 1 15 1 # note\n15") == Values{17, 255});
    CHECK(decoded("P3\n1 1\n255\n1 20\n255\n") == Values{1, 20, 255});
    CHECK(decoded("P1 3 1 10 1") == Values{0, 255, 0});
    CHECK(decoded("P4 2 2 \x80\x40") == Values{0, 255, 255, 0});
    CHECK_THROWS_WITH(decoded("P2 1 1 15 16"), Contains("over the maximum"));
    CHECK_THROWS_WITH(decoded("P2 1 1 15 x"), Contains("not a number"));
    CHECK_THROWS_WITH(decoded("P5 1 1 65536 ab"), Contains("no valid maximum"));
}

TEST_CASE_METHOD(Folder, "a PNM's comments may touch its numbers") {
    for (const char* header : {"P5#a\n2 1#b\n255\n", "P5 2#a\n1 255#b\n", "P5 2 1 255#b\r\n", "P5 2 1 255#b\n\n"}) {
        CAPTURE(header);
        CHECK(decoded(header + bytes({10, 35})) == Values{10, 35});
    }
    CHECK(decoded("P4 1 1#a\n\x80") == Values{0});
    CHECK(decoded("P2 2 1 255#a\n1#b\n2#c") == Values{1, 2});
}

TEST_CASE_METHOD(Folder, "a text PNM that may be cut inside its last level is refused") {
    for (const char* file : {"P2 2 1 255 7 2", "P2 2 1 255 7 25", "P3 1 1 65535 1 2 6553"}) {
        CHECK_THROWS_WITH(decoded(file), Contains("cut short"));
    }
    CHECK(decoded("P2 2 1 255 7 26") == Values{7, 26});
    CHECK(decoded("P2 2 1 255 7 25\n") == Values{7, 25});
}

}  // namespace
