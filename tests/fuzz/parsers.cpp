// The parsers that are ours. UPRES_FUZZ_PARSER names the one that this program fuzzes. Each takes its input, or throws
// files::Error.
#include <zlib.h>

#include <cmath>
#include <cstring>
#include <vector>

#include "files/bytes.hpp"
#include "files/formats.hpp"
#include "fuzz.hpp"

namespace fuzz {

using namespace upres;
using namespace upres::files;

void require_same(const ConstView& a, const ConstView& b) {
    require(a.size() == b.size() && a.channels == b.channels, "writing and reading keeps the shape");
    for (int i = 0; i < a.width * a.height * a.channels; ++i) {
        const int pixel = i / a.channels;
        const float value = value_at(a, pixel % a.width, pixel / a.width, i % a.channels);
        const float again = value_at(b, pixel % a.width, pixel / a.width, i % a.channels);
        require(!std::isfinite(value) || value == again, "writing and reading keeps the values");
    }
}

void require_sane(const Description& description) {
    const Size size = description.stored_size;
    require(size.width > 0 && size.height > 0 && size.width <= max_side && size.height <= max_side &&
                std::int64_t{size.width} * size.height <= max_pixels,
            "a size is within the limits");
    require(description.orientation >= 1 && description.orientation <= 8, "an orientation is 1 to 8");
}

void pfm(std::string_view bytes) {
    const Image image = decode_pfm(bytes);
    require_same(image.view(), decode_pfm(encode_pfm(image.view())).view());
}

void flo(std::string_view bytes) {
    const Image image = decode_flo(bytes);
    require_same(image.view(), decode_flo(encode_flo(image.view())).view());
}

/// No mutation would get past a checksum, so they are mended, unless the first byte is odd.
void png(std::string_view bytes) {
    std::vector<char> mended(bytes.begin(), bytes.end());
    const bool mend = !bytes.empty() && bytes[0] % 2 == 0;
    for (std::size_t at = png_signature.size(); mend && holds(bytes, at, 12);) {
        const std::size_t length = number_at(bytes, at, 4);
        if (!holds(bytes, at + 12, length)) break;
        const uLong checksum = crc32_z(0, reinterpret_cast<const Bytef*>(&bytes[at + 4]), 4 + length);
        at += 12 + length;
        for (std::size_t i = 0; i < 4; ++i) mended[at - 1 - i] = static_cast<char>(checksum >> (8 * i));
    }
    require_sane(describe_png({mended.data(), mended.size()}));
}

void jpeg(std::string_view bytes) { require_sane(describe_jpeg(bytes)); }

void exif(std::string_view bytes) { require_sane({Format::jpeg, {1, 1}, exif_orientation(bytes)}); }

}  // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        fuzz::UPRES_FUZZ_PARSER({reinterpret_cast<const char*>(data), size});
    } catch (const upres::files::Error& error) {
        require(std::strchr(error.what(), '\n') == nullptr, "an error is one line");
    }
    return 0;
}
