// What stb_image passes over in a TGA: its direction, what its alpha means, and where its palette starts.
#include <algorithm>

#include "bytes.hpp"
#include "formats.hpp"

namespace upres::files {
namespace {

constexpr std::size_t tga_header_bytes = 18;

std::uint32_t tga_field(std::string_view tga, std::size_t at, std::size_t count) {
    return number_at(tga, at, count, ByteOrder::little);
}

/// Without the bit that marks run-length coding: 1 for indices, 2 for colour and 3 for grey.
std::uint32_t tga_type(std::string_view tga) { return tga_field(tga, 2, 1) & ~8U; }

enum class TgaAlpha { unsaid, unused, straight, premultiplied };

/// Since version 2, a footer may point to an extension area, whose last byte says this.
TgaAlpha alpha_in_footer(std::string_view tga) {
    constexpr std::string_view signature{"TRUEVISION-XFILE.\0", 18};
    constexpr std::size_t footer_bytes = 8 + signature.size();
    constexpr std::size_t extension_bytes = 495;
    if (tga.size() < footer_bytes || tga.substr(tga.size() - signature.size()) != signature) return TgaAlpha::unsaid;
    const std::size_t extension = tga_field(tga, tga.size() - footer_bytes, 4);
    if (extension == 0 || !holds(tga, extension, extension_bytes)) return TgaAlpha::unsaid;
    const std::uint32_t type = tga_field(tga, extension + extension_bytes - 1, 1);
    if (type <= 2) return TgaAlpha::unused;
    return type == 3 ? TgaAlpha::straight : type == 4 ? TgaAlpha::premultiplied : TgaAlpha::unsaid;
}

/// With no footer to ask, a TGA whose header counts no bits of alpha may have zeros in their place.
bool has_padding_for_alpha(std::string_view tga, const ConstView& image) {
    if (const TgaAlpha alpha = alpha_in_footer(tga); alpha != TgaAlpha::unsaid) return alpha == TgaAlpha::unused;
    if ((tga_field(tga, 17, 1) & 0x0fU) != 0) return false;
    for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) {
            if (image.pixel(x, y)[image.channels - 1] != std::byte{0}) return false;
        }
    }
    return true;
}

/// With a palette that starts at index 0, or with none if the pixels are no indices.
std::string with_plain_palette(std::string_view tga) {
    const std::size_t start = tga_header_bytes + tga_field(tga, 0, 1);
    const std::size_t first = tga_field(tga, 3, 2);
    const std::size_t count = tga_field(tga, 5, 2);
    const std::size_t colour_bytes = (tga_field(tga, 7, 1) + 7) / 8;
    slice(tga, start, count * colour_bytes);
    std::string plain(tga);
    if (tga_type(tga) != 1) return plain.erase(start, count * colour_bytes).replace(1, 1, 1, '\0');
    if (first + count > 0xffff) throw Error("is damaged: its palette ends beyond the last index");
    std::string first_and_count(2, '\0');
    append_number(first_and_count, first + count, 2, ByteOrder::little);
    return plain.insert(start, first * colour_bytes, '\0').replace(3, 4, first_and_count);
}

}  // namespace

bool looks_like_tga(std::string_view start) {
    if (start.size() < tga_header_bytes) return false;
    const auto is_depth = [](std::uint32_t bits) { return bits == 15 || (bits % 8 == 0 && bits >= 8 && bits <= 32); };
    const std::uint32_t has_palette = tga_field(start, 1, 1);
    const std::uint32_t type = tga_type(start);
    const bool palette_fits = has_palette == 1 ? is_depth(tga_field(start, 7, 1)) : has_palette == 0 && type != 1;
    return type >= 1 && type <= 3 && palette_fits && is_depth(tga_field(start, 16, 1));
}

Description describe_tga(std::string_view bytes) {
    constexpr std::uint32_t right_to_left = 0x10;
    constexpr int mirrored = 2;
    Description description{FileFormat::tga, checked_size(tga_field(bytes, 12, 2), tga_field(bytes, 14, 2))};
    require_room(bytes, description.stored_size);
    if ((tga_field(bytes, 17, 1) & right_to_left) != 0) description.orientation = mirrored;
    description.is_premultiplied = alpha_in_footer(bytes) == TgaAlpha::premultiplied;
    return description;
}

Image decode_tga(std::string_view bytes, const Description& description) {
    const bool has_palette = tga_field(bytes, 1, 1) == 1;
    Image image = decode_with_stb(has_palette ? std::string_view(with_plain_palette(bytes)) : bytes, description);
    const ConstView all = image.view();
    if (all.channels % 2 != 0 || !has_padding_for_alpha(bytes, all)) return image;
    return converted(all.narrowed(0, all.channels - 1), Scalar::u8);
}

}  // namespace upres::files
