// Views, halves, and the test for shared bytes.
#include <bitset>
#include <catch2/catch.hpp>
#include <climits>
#include <cmath>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <random>

#include "support/test_image.hpp"

namespace upres::test {
namespace {

half half_of(int bits) { return detail::bit_cast<half>(static_cast<std::uint16_t>(bits)); }

/// By the definition of binary16, with infinity as the number after the largest.
float magnitude_of(int bits) {
    const int exponent = bits >> 10 & 31;
    const int mantissa = bits & 1023;
    return std::ldexp(static_cast<float>(exponent == 0 ? 2 * mantissa : 1024 + mantissa), exponent - 25);
}

float value_of(int bits) {
    if ((bits & 0x7fff) > 0x7c00) return NAN;
    const float magnitude = (bits & 0x7fff) == 0x7c00 ? INFINITY : magnitude_of(bits);
    return bits >= 0x8000 ? -magnitude : magnitude;
}

bool same(float a, float b) { return std::isnan(a) ? std::isnan(b) : a == b && std::signbit(a) == std::signbit(b); }

/// Floats on both sides of every boundary between two halves, and what each must round to.
struct Roundings {
    Roundings() {
        for (int bits = 0; bits < 0x7c00; ++bits) {
            const float tie = (magnitude_of(bits) + magnitude_of(bits + 1)) / 2;
            add(magnitude_of(bits), bits);
            add(std::nextafter(tie, 0.0F), bits);
            add(tie, bits + bits % 2);
            add(std::nextafter(tie, INFINITY), bits + 1);
        }
        for (int i = 0; i < 32; ++i) {
            add(INFINITY, 0x7c00);
            add(std::ldexp(1.5F, 16 + 3 * i), 0x7c00);
            add(std::ldexp(1.5F, -26 - 3 * i), 0);
            add(std::ldexp(1.0F, -149 + i), 0);
        }
    }

    void add(float value, int bits) {
        floats.insert(floats.end(), {value, -value});
        halves.insert(halves.end(), {half_of(bits), half_of(bits + 0x8000)});
    }

    [[nodiscard]] int count_wrong(const std::vector<half>& rounded) const {
        int wrong = 0;
        for (std::size_t i = 0; i < halves.size(); ++i) wrong += rounded.at(i).bits == halves[i].bits ? 0 : 1;
        return wrong;
    }

    std::vector<float> floats;
    std::vector<half> halves;
};

/// At equal size, downsample_gbuffer only converts, and keeps infinities.
template <class To, class From>
std::vector<To> converted(const std::vector<From>& values, Backend backend) {
    std::vector<To> result(values.size());
    const int rows = static_cast<int>(values.size() / 256);
    const View destination = view(result.data(), 256, rows, 1);
    REQUIRE(downsample_gbuffer({view(values.data(), 256, rows, 1)}, destination, {}, {}, on(backend)).ok());
    return result;
}

}  // namespace

TEST_CASE("a view takes its format and strides from its pointer") {
    std::uint16_t pixels[5 * 4 * 3] = {};
    const View packed = view(pixels, 5, 4, 3);
    CHECK((packed.scalar == Scalar::u16 && packed.pixel_stride == 6 && packed.row_stride == 30));
    CHECK(view(pixels, 2, 2, 1, 0, 8).row_stride == 16);
    CHECK(view(pixels, 2, 2, 1, 40).pixel(1, 1) == packed.data + 42);

    const glm::vec3 colours[6] = {};
    const auto floats = view(colours, 3, 2);
    static_assert(std::is_same_v<decltype(floats), const ConstView>);
    CHECK((floats.scalar == Scalar::f32 && floats.channels == 3));
    CHECK(floats.pixel(2, 1) == static_cast<const void*>(&colours[5]));

    glm::vec<4, std::uint8_t> texture[8] = {};
    const View bytes = view(texture, 3, 2, 16);
    CHECK((bytes.scalar == Scalar::u8 && bytes.channels == 4));
    CHECK(bytes.pixel(1, 1) == static_cast<void*>(&texture[5]));
    CHECK((View{}.empty() && View{}.flipped().empty() && !bytes.empty()));
}

TEST_CASE("crops, flips and channel subsets compose") {
    float pixels[6][7][4] = {};
    const View whole = view(&pixels[0][0][0], 7, 6, 4);
    const ConstView part = whole.cropped({1, 2, 5, 3}).flipped().narrowed(1, 3).cropped({1, 1, 3, 2}).narrowed(1, 2);
    CHECK((part.size() == Size{3, 2} && part.channels == 2 && part.fault == nullptr));
    CHECK(part.pixel(0, 0) == static_cast<void*>(&pixels[3][2][2]));
    CHECK(part.pixel(2, 1) == static_cast<void*>(&pixels[2][4][2]));
    CHECK(whole.flipped().flipped().pixel(6, 5) == whole.pixel(6, 5));
}

TEST_CASE("a bad crop or channel subset is remembered, and the first one is reported") {
    const Image image({7, 6}, 3);
    const View whole = image.view();
    for (const Rect rect : {Rect{-1, 0, 2, 2}, Rect{0, -1, 2, 2}, Rect{6, 0, 2, 2}, Rect{0, 5, 2, 2}, Rect{2, 2, -1, 1},
                            Rect{1, 1, INT_MAX, 1}, Rect{INT_MAX, 0, INT_MAX, 1}}) {
        const ConstView bad = whole.cropped(rect).flipped().narrowed(9, 1).cropped({0, 0, 1, 1});
        CHECK_THAT(bilinear(bad, Image({7, 6}, 3)).message(), Catch::StartsWith("source was cropped"));
    }
    for (const auto& [first, count] : {std::pair{-1, 2}, {0, 0}, {0, 4}, {3, 1}, {1, INT_MAX}}) {
        CHECK_THAT(bilinear(whole.narrowed(first, count), Image({7, 6}, 3)).message(),
                   Catch::StartsWith("source was narrowed"));
    }
    CHECK_FALSE(View{}.narrowed(0, 1).empty());
}

TEST_CASE("every half widens exactly, on every backend") {
    std::vector<half> halves(65536);
    for (std::size_t i = 0; i < halves.size(); ++i) halves[i] = half_of(static_cast<int>(i));
    int wrong = 0;
    for (const half value : halves) wrong += same(static_cast<float>(value), value_of(value.bits)) ? 0 : 1;
    CHECK(wrong == 0);
    for (const Backend backend : every_backend()) {
        INFO(name_of(backend));
        const std::vector<float> floats = converted<float>(halves, backend);
        wrong = 0;
        for (const half value : halves) wrong += same(floats[value.bits], static_cast<float>(value)) ? 0 : 1;
        CHECK(wrong == 0);
    }
}

TEST_CASE("floats round to the nearest half, ties to even, on every backend") {
    const Roundings cases;
    CHECK(cases.count_wrong(std::vector<half>(cases.floats.begin(), cases.floats.end())) == 0);
    CHECK(std::isnan(static_cast<float>(half(NAN))));
    for (const Backend backend : every_backend()) {
        INFO(name_of(backend));
        CHECK(cases.count_wrong(converted<half>(cases.floats, backend)) == 0);
    }
}

TEST_CASE("NaN narrows to NaN, on every backend") {
    for (const Backend backend : every_backend()) {
        INFO(name_of(backend));
        CHECK(std::isnan(static_cast<float>(converted<half>(std::vector<float>(256, NAN), backend)[3])));
    }
}

TEST_CASE("two views overlap exactly when they share a byte") {
    std::byte memory[512] = {};
    std::mt19937 random(1);
    const auto below = [&](int count) { return static_cast<int>(random() % static_cast<unsigned>(count)); };
    const auto draw = [&](int pixel_stride) {
        const int channels = 1 + below(2);
        const Scalar scalar = all_scalars[below(2)];
        const int width = 1 + below(5);
        const int height = 1 + below(4);
        const int row_stride = (width - 1) * pixel_stride + channels * bytes_of(scalar) + below(30);
        const ConstView made = view(memory + below(40), scalar, width, height, channels, row_stride, pixel_stride);
        return below(3) == 0 ? made.flipped() : made;
    };
    const auto bytes_in = [&](const ConstView& image) {
        std::bitset<sizeof memory> used;
        for (int i = 0; i < image.width * image.height; ++i) {
            const std::ptrdiff_t first = image.pixel(i % image.width, i / image.width) - memory;
            for (int b = 0; b < image.pixel_bytes(); ++b) used.set(static_cast<std::size_t>(first + b));
        }
        return used;
    };
    int shared = 0;
    for (int round = 0; round < 20000; ++round) {
        const int stride = 4 + below(8);
        const ConstView a = draw(stride);
        const ConstView b = draw(round % 2 == 0 ? stride : 4 + below(8));
        const bool expected = (bytes_in(a) & bytes_in(b)).any();
        if (detail::overlap(a, b) != expected || detail::overlap(b, a) != expected) FAIL("round " << round);
        shared += expected ? 1 : 0;
    }
    CHECK((shared > 4000 && shared < 16000));
}

}  // namespace upres::test
