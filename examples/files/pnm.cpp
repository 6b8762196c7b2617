// Netpbm's PBM, PGM and PPM, as text or binary. stb_image reads only two of the six, ignores their level of white, and
// before version 2.28 swaps the bytes of 16-bit levels.
#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "bytes.hpp"
#include "formats.hpp"

namespace upres::files {
namespace {

constexpr std::string_view white_space = " \t\r\n\v\f";
constexpr std::string_view word_ends = " \t\r\n\v\f#";

/// Up to its line's end.
void skip_comment(std::string_view& rest) {
    if (starts_with(rest, "#")) rest.remove_prefix(std::min(rest.find_first_of("\r\n"), rest.size()));
}

/// Passes over white space and comments. The file must go on after them.
void skip_blanks(std::string_view& rest) {
    for (;;) {
        rest.remove_prefix(std::min(rest.find_first_not_of(white_space), rest.size()));
        if (slice(rest, 0, 1) != "#") return;
        skip_comment(rest);
    }
}

struct PnmHeader {
    bool is_text;
    bool is_bitmap;  ///< One bit a pixel, of which 1 is black.
    int channels;
    Size size = {};
    std::uint32_t white = 1;
    std::string_view pixels = {};

    [[nodiscard]] std::size_t level_bytes() const { return white > 255 ? 2 : 1; }
    [[nodiscard]] std::size_t bitmap_row_bytes() const { return static_cast<std::size_t>(size.width + 7) / 8; }

    /// Text takes at least as many.
    [[nodiscard]] std::uint64_t pixel_bytes() const {
        if (is_text) return value_count(size, channels);
        if (is_bitmap) return bitmap_row_bytes() * static_cast<std::size_t>(size.height);
        return value_count(size, channels) * level_bytes();
    }
};

PnmHeader read_pnm_header(std::string_view bytes) {
    const char type = slice(bytes, 0, 2)[1];
    PnmHeader header{type <= '3', type == '1' || type == '4', type == '3' || type == '6' ? 3 : 1};
    std::string_view rest = bytes.substr(2);
    const double width = take_header_number(rest, "PNM", "width");
    header.size = checked_size(width, take_header_number(rest, "PNM", "height"));
    if (!header.is_bitmap) {
        const double white = take_header_number(rest, "PNM", "maximum");
        if (white < 1 || white > 65535) throw Error("has no valid maximum in its PNM header");
        header.white = static_cast<std::uint32_t>(white);
    }
    // One byte ends the header, but a writer on Windows may have ended every line with two. After a comment, some
    // writers count its line's end as that byte, and others add one.
    const std::string_view last_line = bytes.substr(0, bytes.size() - rest.size());
    const bool after_comment = last_line.find('#', last_line.find_last_of("\r\n") + 1) != std::string_view::npos;
    const bool has_spare_byte = rest.size() >= header.pixel_bytes() + 2;
    const bool ends_in_two =
        has_spare_byte && (starts_with(rest, "\r\n") || (after_comment && white_space.find(rest[1]) != rest.npos));
    header.pixels = rest.substr(ends_in_two ? 2 : 1);
    require_bytes(header.pixels, header.pixel_bytes(), header.size, true);
    return header;
}

/// The digits of a bitmap need no space between them.
std::uint32_t take_text_level(std::string_view& rest, bool is_bitmap, std::uint32_t white) {
    skip_blanks(rest);
    const std::string_view longest = rest.substr(0, is_bitmap ? 1 : 9);
    const std::size_t digits = std::min(longest.find_first_not_of("0123456789"), longest.size());
    if (digits == 0) throw Error("is damaged: one of its levels is not a number");
    std::uint32_t level = 0;
    for (const char digit : rest.substr(0, digits)) level = 10 * level + static_cast<std::uint32_t>(digit - '0');
    rest.remove_prefix(digits);
    if (rest.empty() && level > 0 && level <= white / 10) {
        throw Error("is cut short: its last level could have more digits. If it is whole, end it with a new line");
    }
    return level;
}

/// Takes the level of a channel in column `x` off the front of the pixels.
std::uint32_t take_level(PnmHeader& header, int x) {
    if (header.is_text) return take_text_level(header.pixels, header.is_bitmap, header.white);
    const std::uint32_t stored = number_at(header.pixels, 0, header.level_bytes());
    if (!header.is_bitmap || x % 8 == 7 || x == header.size.width - 1) {
        header.pixels.remove_prefix(header.level_bytes());
    }
    return header.is_bitmap ? stored >> (7 - x % 8) & 1U : stored;
}

}  // namespace

double take_header_number(std::string_view& rest, const std::string& format, const std::string& field) {
    skip_blanks(rest);
    std::string word(rest.substr(0, rest.find_first_of(word_ends)));
    rest.remove_prefix(word.size());
    skip_comment(rest);
    if (rest.empty()) throw Error("is cut short in its " + format + " header");
    std::replace(word.begin(), word.end(), ',', '.');  // printf writes a decimal comma in some locales
    char* end = nullptr;
    const double number = std::strtod(word.c_str(), &end);
    const bool fits = field == "scale" ? number != 0 : word.find_first_not_of("+-0123456789") == std::string::npos;
    if (end != word.c_str() + word.size() || !std::isfinite(number) || !fits) {
        throw Error("has no valid " + field + " in its " + format + " header");
    }
    return number;
}

Description describe_pnm(std::string_view bytes) {
    const PnmHeader header = read_pnm_header(bytes);
    Description description{FileFormat::pnm, header.size};
    const bool fills_type = header.is_bitmap || header.white == 255 || header.white == 65535;
    if (!fills_type) description.top_level = static_cast<int>(header.white);
    if (!header.is_text && header.pixels.size() > header.pixel_bytes() + 2) {
        description.warning = "goes on after its first image, which alone is read";
    }
    return description;
}

Image decode_pnm(std::string_view bytes) {
    PnmHeader header = read_pnm_header(bytes);
    Image image(header.size, header.channels, header.white > 255 ? Scalar::u16 : Scalar::u8);
    const View to = image.view();
    for (int y = 0; y < to.height; ++y) {
        for (int x = 0; x < to.width; ++x) {
            for (int c = 0; c < to.channels; ++c) {
                const std::uint32_t level = take_level(header, x);
                if (level > header.white) throw Error("is damaged: a level is over the maximum in its header");
                const float value = static_cast<float>(level) / static_cast<float>(header.white);
                set_value(to, x, y, c, header.is_bitmap ? 1 - value : value);
            }
        }
    }
    return image;
}

}  // namespace upres::files
