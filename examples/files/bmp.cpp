// BMP. stb_image reads no runs, and takes colours from beyond the end of a palette, so palettes are looked up here.
// Other files go to it under the one form of header that every version of it reads right.
#include <algorithm>
#include <cstdlib>

#include "bytes.hpp"
#include "formats.hpp"

namespace upres::files {
namespace {

constexpr std::size_t file_header_bytes = 14;

enum class Compression : std::uint8_t { none, runs_of_8_bits, runs_of_4_bits, masks, masks_with_alpha = 6 };

/// Of OS/2 or of Windows. Each version but the oldest adds fields to the one before.
class BmpHeader {
public:
    explicit BmpHeader(std::string_view bytes) : bytes_(bytes), end_(file_header_bytes + std::size_t{stored(14)}) {}

    [[nodiscard]] Size size() const {
        if (is_oldest()) return checked_size(field(18, 2), field(20, 2));
        return checked_size(signed_field(18), std::abs(signed_field(22)));
    }
    [[nodiscard]] bool is_top_down() const { return !is_oldest() && signed_field(22) < 0; }
    [[nodiscard]] std::uint32_t bits() const { return field(is_oldest() ? 24 : 28, 2); }
    [[nodiscard]] bool is(Compression kind) const { return field(30) == static_cast<std::uint32_t>(kind); }
    [[nodiscard]] bool has_masks() const { return is(Compression::masks) || is(Compression::masks_with_alpha); }
    [[nodiscard]] bool has_runs() const { return is(Compression::runs_of_8_bits) || is(Compression::runs_of_4_bits); }
    [[nodiscard]] PerAxis pixels_a_metre() const { return {signed_field(38), signed_field(42)}; }

    /// Of red, green, blue and alpha. They are at the same place, whether in the header or after it.
    [[nodiscard]] std::uint32_t mask(std::size_t channel) const {
        if (!has_masks()) return 0;
        return channel < 3 || is(Compression::masks_with_alpha) ? stored(54 + 4 * channel) : field(66);
    }

    [[nodiscard]] std::size_t colour_bytes() const { return is_oldest() ? 3 : 4; }
    [[nodiscard]] std::string_view palette() const { return slice(bytes_, end_, pixels_start() - end_); }
    [[nodiscard]] std::string_view pixels() const { return bytes_.substr(slice(bytes_, 0, pixels_start()).size()); }

private:
    [[nodiscard]] bool is_oldest() const { return end_ == file_header_bytes + 12; }
    [[nodiscard]] std::size_t pixels_start() const {
        if (stored(10) < end_) throw Error("is damaged: its pixels start inside its header");
        return stored(10);
    }
    [[nodiscard]] std::uint32_t stored(std::size_t at, std::size_t count = 4) const {
        return number_at(bytes_, at, count, ByteOrder::little);
    }
    /// 0 if this version lacks it.
    [[nodiscard]] std::uint32_t field(std::size_t at, std::size_t count = 4) const {
        return at + count <= end_ ? stored(at, count) : 0;
    }
    [[nodiscard]] double signed_field(std::size_t at) const { return static_cast<std::int32_t>(field(at)); }

    std::string_view bytes_;
    std::size_t end_;
};

/// Paints indices from left to right. One beyond the palette is black, as in a browser.
struct Brush {
    std::string_view palette;
    std::size_t colour_bytes;
    std::uint32_t bits;
    View image;
    std::int64_t x = 0;
    std::int64_t y = 0;

    /// The `nth` of those that are packed into `indices`, high bits first.
    void paint(std::string_view indices, std::size_t nth) {
        const std::size_t index =
            number_at(indices, nth * bits / 8, 1) >> (8 - bits - nth * bits % 8) & ((1U << bits) - 1);
        if (x < image.width && y < image.height && holds(palette, index * colour_bytes, 3)) {  // runs cover padding too
            std::byte* rgb = image.pixel(static_cast<int>(x), static_cast<int>(y));
            for (std::size_t c = 0; c < 3; ++c) rgb[c] = static_cast<std::byte>(palette[index * colour_bytes + 2 - c]);
        }
        ++x;
    }

    /// Returns the bytes that they take, padded to a multiple of `alignment`.
    std::size_t paint_all(std::string_view indices, std::size_t count, std::size_t alignment) {
        for (std::size_t nth = 0; nth < count; ++nth) paint(indices, nth);
        return (count * bits + 8 * alignment - 1) / (8 * alignment) * alignment;
    }

    void next_row() {
        x = 0;
        ++y;
    }
};

void paint_rows(Brush brush, std::string_view rows) {
    for (; brush.y < brush.image.height; brush.next_row()) {
        const std::size_t row_bytes = brush.paint_all(rows, static_cast<std::size_t>(brush.image.width), 4);
        rows.remove_prefix(std::min(row_bytes, rows.size()));
    }
}

void paint_runs(Brush brush, std::string_view runs) {
    enum Escape { end_of_row, end_of_image, jump };
    for (std::size_t at = 0;; at += 2) {
        const std::uint32_t repeats = number_at(runs, at, 1);
        const std::uint32_t value = number_at(runs, at + 1, 1);
        if (repeats > 0) {
            for (std::size_t i = 0; i < repeats; ++i) brush.paint(runs.substr(at + 1), i % (8 / brush.bits));
        } else if (value == end_of_row) {
            brush.next_row();
        } else if (value == end_of_image) {
            return;
        } else if (value == jump) {
            at += 2;
            brush.x += number_at(runs, at, 1);
            brush.y += number_at(runs, at + 1, 1);
        } else {  // so many plain indices
            at += brush.paint_all(runs.substr(at + 2), value, 2);
        }
    }
}

/// The pixels straight after a header of Windows' version 4, with no palette between.
std::string with_plain_header(const BmpHeader& header) {
    constexpr std::uint32_t header_bytes = 108;
    constexpr std::uint32_t pixels_start = file_header_bytes + header_bytes;
    constexpr std::uint32_t one_plane = 1;
    const Size size = header.size();
    const auto width = static_cast<std::uint32_t>(size.width);
    const auto height = static_cast<std::uint32_t>(header.is_top_down() ? -size.height : size.height);
    const auto compression = static_cast<std::uint32_t>(header.has_masks() ? Compression::masks : Compression::none);
    std::string file = "BM" + std::string(8, '\0');
    for (const std::uint32_t field :
         {pixels_start, header_bytes, width, height, one_plane | header.bits() << 16U, compression}) {
        append_number(file, field, 4, ByteOrder::little);
    }
    file.resize(file_header_bytes + 40);
    for (std::size_t c = 0; c < 4; ++c) append_number(file, header.mask(c), 4, ByteOrder::little);
    file.resize(pixels_start);
    return file.append(header.pixels());
}

}  // namespace

Description describe_bmp(std::string_view bytes) {
    const BmpHeader header(bytes);
    Description description{FileFormat::bmp, header.size()};
    const std::uint32_t bits = header.bits();
    const bool is_plain = header.is(Compression::none) &&
                          (bits == 1 || bits == 2 || bits == 4 || bits == 8 || bits == 16 || bits == 24 || bits == 32);
    if (!is_plain && !(header.has_masks() && (bits == 16 || bits == 32)) &&
        !(header.is(Compression::runs_of_8_bits) && bits == 8) &&
        !(header.is(Compression::runs_of_4_bits) && bits == 4)) {
        throw Error("is a BMP of " + std::to_string(bits) + " bits in a coding that is not read: convert it to PNG");
    }
    require_room(bytes, description.stored_size);
    description.metadata.set_density(header.pixels_a_metre(), 1 / metres_an_inch);
    return description;
}

Image decode_bmp(std::string_view bytes, const Description& description) {
    const BmpHeader header(bytes);
    if (header.bits() > 8) return decode_with_stb(with_plain_header(header), description);
    if (header.palette().size() < header.colour_bytes()) throw Error("is damaged: it has no palette");
    Image image(header.size(), 3, Scalar::u8);
    const Brush brush{header.palette(), header.colour_bytes(), header.bits(),
                      header.is_top_down() ? image.view() : image.view().flipped()};
    (header.has_runs() ? paint_runs : paint_rows)(brush, header.pixels());
    return image;
}

}  // namespace upres::files
