// PFM and Middlebury's .flo: a short header, then 32-bit floats.
#include <algorithm>
#include <cmath>
#include <cstring>

#include "bytes.hpp"
#include "formats.hpp"

namespace upres::files {
namespace {

constexpr std::size_t flo_header_bytes = 12;

std::uint64_t float_bytes(Size size, int channels) { return value_count(size, channels) * sizeof(float); }

void load_floats(std::string_view pixels, ByteOrder order, const View& image) {
    std::size_t at = 0;
    for (int y = 0; y < image.height; ++y) {
        std::byte* to = image.pixel(0, y);
        for (int i = 0; i < image.width * image.channels; ++i, at += sizeof(float), to += sizeof(float)) {
            const std::uint32_t bits = number_at(pixels, at, sizeof bits, order);
            std::memcpy(to, &bits, sizeof bits);
        }
    }
}

char* store_little_endian(char* to, std::uint32_t bits) {
    for (unsigned shift = 0; shift < 32; shift += 8) *to++ = static_cast<char>(bits >> shift);
    return to;
}

template <class Value>
std::string with_floats(std::string file, Size size, int channels, Value value_of) {
    const std::size_t header_bytes = file.size();
    file.resize(header_bytes + float_bytes(size, channels));
    char* to = file.data() + header_bytes;
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            for (int c = 0; c < channels; ++c) {
                const float value = value_of(x, y, c);
                std::uint32_t bits = 0;
                std::memcpy(&bits, &value, sizeof bits);
                to = store_little_endian(to, bits);
            }
        }
    }
    return file;
}

struct PfmHeader {
    Size size;
    int channels;
    ByteOrder order;
    std::string_view rest;  ///< From the white space that ends the header.
};

PfmHeader read_pfm_header(std::string_view bytes) {
    const int channels = slice(bytes, 0, 2) == "PF" ? 3 : 1;
    std::string_view rest = bytes.substr(2);
    const double width = take_header_number(rest, "PFM", "width");
    const double height = take_header_number(rest, "PFM", "height");
    const Size size = checked_size(width, height);
    const ByteOrder order = take_header_number(rest, "PFM", "scale") < 0 ? ByteOrder::little : ByteOrder::big;
    return {size, channels, order, rest};
}

/// The format ends its header with one byte, but some writers use more, and pixels can look like white space.
std::string_view pfm_pixels(std::string_view bytes, const PfmHeader& header) {
    const std::uint64_t wanted = float_bytes(header.size, header.channels);
    std::string_view rest = header.rest;
    const bool crlf = starts_with(rest, "\r\n") && bytes.find("\r\n") == bytes.find('\r');
    if (!crlf && rest.size() == wanted + 1) return rest.substr(1);

    const std::size_t line_end = std::min(rest.find_first_not_of(" \t"), rest.size());
    const bool two_bytes = starts_with(rest.substr(line_end), "\r\n");
    const bool one_byte = starts_with(rest.substr(line_end), "\n") || starts_with(rest.substr(line_end), "\r");
    rest.remove_prefix(one_byte ? line_end + (two_bytes ? 2 : 1) : 1);
    const std::string_view after = rest.substr(std::min<std::uint64_t>(wanted, rest.size()));
    if (after == "\n" || after == "\r\n") rest.remove_suffix(after.size());
    return rest;
}

}  // namespace

Description describe_pfm(std::string_view bytes) { return {FileFormat::pfm, read_pfm_header(bytes).size}; }

Image decode_pfm(std::string_view bytes) {
    const PfmHeader header = read_pfm_header(bytes);
    const std::string_view pixels = pfm_pixels(bytes, header);
    require_bytes(pixels, float_bytes(header.size, header.channels), header.size);
    Image image(header.size, header.channels, Scalar::f32);
    load_floats(pixels, header.order, image.view().flipped());
    return image;
}

std::string encode_pfm(const ConstView& image) {
    const int channels = image.channels == 1 ? 1 : 3;
    const std::string size = std::to_string(image.width) + " " + std::to_string(image.height);
    const ConstView bottom_up = image.flipped();
    return with_floats((channels == 1 ? "Pf\n" : "PF\n") + size + "\n-1.0\n", image.size(), channels,
                       [&](int x, int y, int c) { return c < image.channels ? value_at(bottom_up, x, y, c) : 0; });
}

Description describe_flo(std::string_view bytes) {
    const auto side = [&](std::size_t at) {
        return static_cast<std::int32_t>(number_at(bytes, at, 4, ByteOrder::little));
    };
    Description description{FileFormat::flo, checked_size(side(4), side(8))};
    description.pairs_are_vectors = true;
    return description;
}

Image decode_flo(std::string_view bytes) {
    const Size size = describe_flo(bytes).stored_size;
    const std::string_view pixels = bytes.substr(flo_header_bytes);
    require_bytes(pixels, float_bytes(size, 2), size);
    Image image(size, 2, Scalar::f32);
    load_floats(pixels, ByteOrder::little, image.view());
    return image;
}

std::string encode_flo(const ConstView& image) {
    constexpr float hole = 1e10F;
    std::string header(flo_signature);
    header.resize(flo_header_bytes);
    store_little_endian(&header[4], static_cast<std::uint32_t>(image.width));
    store_little_endian(&header[8], static_cast<std::uint32_t>(image.height));
    return with_floats(header, image.size(), 2, [&](int x, int y, int c) {
        const float value = value_at(image, x, y, c);
        return std::isfinite(value) ? value : hole;
    });
}

}  // namespace upres::files
