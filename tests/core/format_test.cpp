// Every Format, both ways, against values worked out from its bits.
#include <algorithm>
#include <cmath>
#include <cstring>

#include "support/sweep.hpp"

namespace upres::test {
namespace {

enum class Kind { unorm, snorm, floating, unsigned_floating };

struct Field {
    int offset;  ///< In bits from the start of a little-endian pixel.
    int bits;
};

/// Written out apart from the library's own table.
struct Bits {
    Format format;
    Kind kind;
    int bytes;
    std::vector<Field> fields;  ///< R, G, B, A.

    [[nodiscard]] int channels() const { return static_cast<int>(fields.size()); }
    [[nodiscard]] Field field(int c) const { return fields.at(static_cast<std::size_t>(c)); }
};

std::vector<Bits> all_formats() {
    std::vector<Bits> all = {{Format::bgr8, Kind::unorm, 3, {{16, 8}, {8, 8}, {0, 8}}},
                             {Format::bgra8, Kind::unorm, 4, {{16, 8}, {8, 8}, {0, 8}, {24, 8}}},
                             {Format::argb8, Kind::unorm, 4, {{8, 8}, {16, 8}, {24, 8}, {0, 8}}},
                             {Format::abgr8, Kind::unorm, 4, {{24, 8}, {16, 8}, {8, 8}, {0, 8}}},
                             {Format::rgbx8, Kind::unorm, 4, {{0, 8}, {8, 8}, {16, 8}}},
                             {Format::bgrx8, Kind::unorm, 4, {{16, 8}, {8, 8}, {0, 8}}},
                             {Format::xrgb8, Kind::unorm, 4, {{8, 8}, {16, 8}, {24, 8}}},
                             {Format::xbgr8, Kind::unorm, 4, {{24, 8}, {16, 8}, {8, 8}}},
                             {Format::rgb565, Kind::unorm, 2, {{11, 5}, {5, 6}, {0, 5}}},
                             {Format::rgb10a2, Kind::unorm, 4, {{0, 10}, {10, 10}, {20, 10}, {30, 2}}},
                             {Format::bgr10a2, Kind::unorm, 4, {{20, 10}, {10, 10}, {0, 10}, {30, 2}}},
                             {Format::r11g11b10f, Kind::unsigned_floating, 4, {{0, 11}, {11, 11}, {22, 10}}},
                             {Format::d24s8, Kind::unorm, 4, {{0, 24}}},
                             {Format::s8d24, Kind::unorm, 4, {{8, 24}}}};
    const auto add = [&](Kind kind, int bits, std::initializer_list<Format> formats) {
        int channels = 0;
        for (const Format format : formats) {
            channels += kind == Kind::snorm && channels == 2 ? 2 : 1;
            Bits& made = all.emplace_back(Bits{format, kind, channels * bits / 8, {}});
            for (int c = 0; c < channels; ++c) made.fields.push_back({c * bits, bits});
        }
    };
    add(Kind::unorm, 8, {Format::r8, Format::rg8, Format::rgb8, Format::rgba8});
    add(Kind::unorm, 16, {Format::r16, Format::rg16, Format::rgb16, Format::rgba16});
    add(Kind::floating, 16, {Format::r16f, Format::rg16f, Format::rgb16f, Format::rgba16f});
    add(Kind::floating, 32, {Format::r32f, Format::rg32f, Format::rgb32f, Format::rgba32f});
    add(Kind::snorm, 8, {Format::r8_snorm, Format::rg8_snorm, Format::rgba8_snorm});
    add(Kind::snorm, 16, {Format::r16_snorm, Format::rg16_snorm, Format::rgba16_snorm});
    return all;
}

Bits bits_of(Format format) {
    const std::vector<Bits> all = all_formats();
    return *std::find_if(all.begin(), all.end(), [=](const Bits& bits) { return bits.format == format; });
}

double value_of(Kind kind, int bits, std::int64_t code) {
    const std::int64_t half_range = std::int64_t{1} << (bits - 1);
    const auto real = [](std::int64_t whole) { return static_cast<double>(whole); };
    if (kind == Kind::unorm) return real(code) / real(2 * half_range - 1);
    if (kind == Kind::snorm)
        return std::max(real(code < half_range ? code : code - 2 * half_range) / real(half_range - 1), -1.0);
    if (kind == Kind::floating && code >= half_range) return -value_of(kind, bits, code - half_range);
    const int exponent_bits = bits == 32 ? 8 : 5;
    const int mantissa_bits = bits - exponent_bits - (kind == Kind::floating ? 1 : 0);
    const auto exponent = static_cast<int>(code >> mantissa_bits);
    const double fraction = std::ldexp(real(code), -mantissa_bits) - exponent;
    return std::ldexp(fraction + (exponent > 0 ? 1 : 0), std::max(exponent, 1) + 1 - (1 << (exponent_bits - 1)));
}

/// Pixels of one format, in memory that ends at a protected page unless `layout` says otherwise.
class Packed {
public:
    Packed(Bits bits, Size size, Layout layout = Layout::page_end)
        : bits_(std::move(bits)),
          memory_({size.width * bits_.bytes, size.height}, 1, Scalar::u8, layout),
          view_(upres::view(memory_.view().data, bits_.format, size.width, size.height, memory_.view().row_stride)) {}

    /// Any bits in what is spare, and in the channels any finite value of a moderate size.
    static Packed random(const Bits& bits, Size size, unsigned seed, Layout layout = Layout::page_end) {
        Packed made(bits, size, layout);
        for (int i = 0; i < size.width * size.height; ++i) {
            const int x = i % size.width;
            const int y = i / size.width;
            for (int b = 0; b < bits.bytes; ++b)
                made.set({8 * b, 8}, x, y, static_cast<std::int64_t>(noise(seed, 0, 256)(x, y, b)));
            for (int c = 0; c < bits.channels(); ++c) {
                const Field field = bits.field(c);
                if (i < 2) made.set(field, x, y, i == 0 ? 0 : -1);
                if (bits.kind == Kind::unorm || bits.kind == Kind::snorm) continue;
                const int top = field.offset + field.bits - (bits.kind == Kind::floating ? 2 : 1);
                if (field.bits == 32) made.set({top - 3, 4}, x, y, 7);
                if (made.code({top - 4, 5}, x, y) == 31) made.set({top - 4, 5}, x, y, 30);
            }
        }
        return made;
    }

    [[nodiscard]] const View& view() const { return view_; }
    [[nodiscard]] const Image& memory() const { return memory_; }

    [[nodiscard]] std::int64_t code(Field field, int x, int y) const {
        std::int64_t code = 0;
        for (int i = 0, at = field.offset; i < field.bits; ++i, ++at) {
            code |= std::int64_t{std::to_integer<int>(view_.pixel(x, y)[at / 8] >> at % 8) & 1} << i;
        }
        return code;
    }

    void set(Field field, int x, int y, std::int64_t code) const {
        for (int i = 0, at = field.offset; i < field.bits; ++i, ++at) {
            std::byte& byte = view_.pixel(x, y)[at / 8];
            byte = (byte & ~(std::byte{1} << at % 8)) | static_cast<std::byte>(code >> i & 1) << at % 8;
        }
    }

    [[nodiscard]] double at(int x, int y, int c) const {
        return value_of(bits_.kind, bits_.field(c).bits, code(bits_.field(c), x, y));
    }

    [[nodiscard]] Image values() const {
        return {view_.size(), bits_.channels(), [this](int x, int y, int c) { return at(x, y, c); }};
    }

    /// The byte of each pixel that is in no channel, if there is one.
    [[nodiscard]] std::vector<std::int64_t> spare_bytes() const {
        std::vector<std::int64_t> all;
        if (bits_.bytes * 8 != bits_.channels() * bits_.field(0).bits + 8) return all;
        const bool first =
            std::none_of(bits_.fields.begin(), bits_.fields.end(), [](Field f) { return f.offset == 0; });
        for (int i = 0; i < view_.width * view_.height; ++i)
            all.push_back(code({first ? 0 : 24, 8}, i % view_.width, i / view_.width));
        return all;
    }

private:
    Bits bits_;
    Image memory_;
    View view_;
};

void for_each_format(const std::function<void(const Bits&, Backend)>& test) {
    for (const Bits& bits : all_formats()) {
        INFO(upres::name_of(bits.format));
        on_every_backend([&](Backend backend) { test(bits, backend); });
    }
}

/// bilinear at equal size.
Status copy(const ConstView& from, const View& to, Backend backend) { return bilinear(from, to, {}, on(backend)); }

/// The floats that a backend reads, to the bit. The reference's bilinear leaves 1e-20 of each neighbour in a zero.
Image as_read(const ConstView& view, Backend backend) {
    const Image floats(view.size(), view.channels);
    REQUIRE(copy(view, floats, backend).ok());
    return changed(floats, [](double value) { return std::abs(value) < 1e-14 ? 0 : value; });
}

/// The step between two codes of a channel, near 1.
double step_of(const Bits& bits, int c) {
    const int length = bits.field(c).bits;
    if (bits.kind == Kind::unorm || bits.kind == Kind::snorm) return value_of(bits.kind, length, 1);
    return std::ldexp(1, bits.kind == Kind::floating ? -10 : 5 - length);
}

constexpr int widths[] = {1, 3, 16, 17, 47, 300};

}  // namespace

TEST_CASE("every format is in these tests, with its name and size") {
    CHECK(all_formats().size() == format_count);
    for (const Bits& bits : all_formats()) CHECK(bytes_of(bits.format) == bits.bytes);
    CHECK(std::string(upres::name_of(Format::r11g11b10f)) == "r11g11b10f");
}

TEST_CASE("every format is read as its bits say") {
    for_each_format([](const Bits& bits, Backend backend) {
        for (const int width : widths) {
            const Packed source =
                Packed::random(bits, {width, 2}, 1, width % 2 == 0 ? Layout::page_start : Layout::page_end);
            const Image result({width, 2}, bits.channels());
            REQUIRE(copy(source.view(), result, backend).ok());
            CHECK(greatest_difference(result, source.values()) < 2e-7);
        }
    });
}

TEST_CASE("every format is written as its bits say, with padding set and the stencil kept") {
    for_each_format([](const Bits& bits, Backend backend) {
        for (const int width : widths) {
            const Image values = Packed::random(bits, {width, 2}, 2).values();
            const Packed result =
                Packed::random(bits, {width, 2}, 3, width % 2 == 0 ? Layout::cropped : Layout::page_end);
            std::vector<std::int64_t> spare = result.spare_bytes();
            if (bits.channels() > 1) std::fill(spare.begin(), spare.end(), 255);
            // Less than half a step away, in every format but those of 24 bits and more.
            const double nudge = bits.field(0).bits > 16 ? 1 : 1 - 5e-6;
            REQUIRE(copy(changed(values, [=](double value) { return value * nudge; }), result.view(), backend).ok());
            CHECK(greatest_difference(result.values(), values) == 0);
            CHECK(result.spare_bytes() == spare);
            CHECK(result.memory().untouched_outside({0, 0, width * bits.bytes, 2}));
        }
    });
}

TEST_CASE("a value that a format cannot hold is clamped, and a hole is 0 unless it has NaN") {
    const auto written = [](Format format, double value, Backend backend) {
        const Bits bits = bits_of(format);
        const Packed result(bits, {20, 1});
        REQUIRE(copy(Image({20, 1}, bits.channels(), flat(value)), result.view(), backend).ok());
        return result.code(bits.field(0), 19, 0);
    };
    on_every_backend([&](Backend backend) {
        CHECK(written(Format::rgb565, 1e30, backend) == 31);
        CHECK(written(Format::d24s8, -3, backend) == 0);
        CHECK(written(Format::rg8_snorm, -1e30, backend) == 0x81);
        CHECK(written(Format::r16_snorm, 7, backend) == 0x7fff);
        CHECK(written(Format::r16_snorm, NAN, backend) == 0);
        CHECK(written(Format::r11g11b10f, -2, backend) == 0);
        CHECK(written(Format::r11g11b10f, 1e9, backend) == 0x7bf);
        CHECK(written(Format::r11g11b10f, NAN, backend) > 0x7c0);
    });
}

TEST_CASE("the colour filters give any format the result of floats, adding or dropping alpha") {
    for_each_format([](const Bits& bits, Backend backend) {
        const bool grey = bits.channels() < 3;
        const Bits other = bits_of(bits.channels() % 2 == 0 ? (grey ? Format::r16 : Format::xrgb8)
                                                            : (grey ? Format::rg8 : Format::abgr8));
        for (int round = 0; round < 6; ++round) {
            const Bits& from = round % 2 == 0 ? bits : other;
            const Bits& to = round % 2 == 0 ? other : bits;
            const Packed source = Packed::random(from, {21, 3}, 4);
            const Size size = round < 4 ? Size{42, 6} : Size{33, 4};
            const auto filter = [&](const ConstView& in, const View& out) {
                return round / 2 == 1 ? fsr(in, out, {}, on(backend)) : neural(in, out, {}, on(backend));
            };
            const Packed result(to, size);
            const Image expected(size, from.channels());
            REQUIRE(filter(source.view(), result.view()).ok());
            REQUIRE(filter(as_read(source.view(), backend), expected).ok());
            double worst = 0;
            for (int i = 0; i < size.width * size.height * to.channels(); ++i) {
                const int c = i % to.channels(), x = i / to.channels() % size.width, y = i / to.channels() / size.width;
                const double error = std::abs(result.at(x, y, c) - (c < from.channels() ? expected.at(x, y, c) : 1));
                worst = std::max(worst, error - step_of(to, c) / 2);
            }
            CHECK(worst < 1e-4);
            if (!grey) CHECK(result.spare_bytes() == std::vector<std::int64_t>(result.spare_bytes().size(), 255));
        }
    });
}

TEST_CASE("formats serve as guides, depth and normals, and only unsigned normals are biased") {
    const Image source({10, 4}, 1, noise(5));
    for_each_format([&](const Bits& bits, Backend backend) {
        const Packed image = Packed::random(bits, {20, 8}, 6);
        const Image results[2] = {Image({20, 8}, 1), Image({20, 8}, 1)};
        if (bits.kind == Kind::unorm || bits.kind == Kind::snorm) {
            REQUIRE(joint_bilateral(source, {image.view()}, results[0], {}, on(backend)).ok());
            REQUIRE(joint_bilateral(source, {image.values()}, results[1], {}, on(backend)).ok());
            CHECK(greatest_difference(results[0], results[1]) < 1e-4);
        }
        DepthAwareOptions options;
        const auto gbuffer = [&](const ConstView& view) {
            return GBuffer{view.narrowed(view.channels - 1, 1), view.channels >= 3 ? view : ConstView{}};
        };
        REQUIRE(depth_aware(source, gbuffer(image.view()), {}, results[0], options, on(backend)).ok());
        options.normal_encoding = bits.kind == Kind::unorm ? NormalEncoding::biased : NormalEncoding::signed_xyz;
        const Image floats = as_read(image.view(), backend);
        REQUIRE(depth_aware(source, gbuffer(floats), {}, results[1], options, on(backend)).ok());
        CHECK(greatest_difference(results[0], results[1]) < 1e-4);
    });
}

TEST_CASE("a narrowed format can always be read, and is either written alone or refused") {
    for_each_format([](const Bits& bits, Backend backend) {
        for (int first = 0; first < bits.channels(); ++first) {
            for (int count = 1; first + count <= bits.channels(); ++count) {
                INFO(count << " channels from " << first);
                const Packed image = Packed::random(bits, {19, 2}, 7);
                const Image before = image.values();
                const View part = image.view().narrowed(first, count);
                const Image read({19, 2}, count);
                REQUIRE(copy(part, read, backend).ok());
                CHECK(greatest_difference(read, [&](int x, int y, int c) { return before.at(x, y, first + c); }) <
                      2e-7);

                const Status status = copy(Image({19, 2}, count, flat(1)), part, backend);
                if (!status.ok()) CHECK_THAT(status.message(), Catch::Contains("destination was narrowed"));
                if (count == bits.channels() || (count == 1 && bits.field(0).bits % 8 == 0)) CHECK(status.ok());
                CHECK(greatest_difference(image.values(), [&](int x, int y, int c) {
                          return status.ok() && c >= first && c < first + count ? 1 : before.at(x, y, c);
                      }) == 0);
            }
        }
    });
}

TEST_CASE("in a packed format, a level is a step of the channel's own bits") {
    const Bits bits = bits_of(Format::rgb565);
    on_every_backend([&](Backend backend) {
        const Packed source(bits, {1, 1});
        const Packed result(bits, {40, 40});
        for (int c = 0; c < 3; ++c) source.set(bits.field(c), 0, 0, 10 + c);
        BilinearOptions holes;
        holes.holes.invalid = 11.0F;
        REQUIRE(bilinear(source.view(), result.view(), holes, on(backend)).ok());
        for (int c = 0; c < 3; ++c) CHECK(result.code(bits.field(c), 5, 5) == 11);

        DepthAwareNoisyOptions fog;
        fog.dither = true;
        REQUIRE(
            depth_aware_noisy(source.view(), {Image({40, 40}, 1, flat(1))}, {}, result.view(), fog, on(backend)).ok());
        for (int c = 0; c < 3; ++c) {
            std::int64_t greatest = 0;
            for (int i = 0; i < 1600; ++i) greatest = std::max(greatest, result.code(bits.field(c), i % 40, i / 40));
            CHECK(greatest == 11 + c);
        }
    });
}

TEST_CASE("what a format cannot do is refused by name") {
    const Packed colour(bits_of(Format::rgb565), {4, 4});
    const Image rgba({8, 8}, 4);
    MultistepOptions noisy;
    noisy.noise = 2;
    const Image guide({8, 8}, 1);
    CHECK_THAT(multistep(colour.view(), {guide}, rgba.view().narrowed(0, 3), noisy).message(),
               Catch::Contains("differ in their bits"));
    CHECK_THAT(bilinear(colour.view(), rgba).message(), Catch::Contains("destination has 4 channels"));
    CHECK_THAT(neural(colour.view(), guide).message(), Catch::Contains("destination has 1 channels"));
    CHECK_THAT(neural(Image({4, 4}, 3), rgba).message(), Catch::Contains("destination has 4 channels"));
    CHECK_THAT(neural(view(colour.view().data, static_cast<Format>(99), 4, 4), rgba).message(),
               Catch::Contains("source has an unknown format"));
}

}  // namespace upres::test
