// The parsers that are ours. The environment's UPRES_FUZZ_PARSER names the one to fuzz. Each takes its input, or throws
// files::Error.
#include <zlib.h>

#include <cmath>
#include <cstring>
#include <map>
#include <vector>

#include "files/bytes.hpp"
#include "files/formats.hpp"
#include "files/y4m.hpp"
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
    const Description description = describe_png({mended.data(), mended.size()});
    require_sane(description);
    profile_in(description.metadata.colour_chunks);
}

void jpeg(std::string_view bytes) { require_sane(describe_jpeg(bytes)); }

void exif(std::string_view bytes) {
    require_sane({FileFormat::jpeg, {1, 1}, exif_orientation(bytes)});
    const std::string tiff(tiff_of(bytes));
    require(resized_exif(tiff, {6, {2, 1.5}, {4, 3}}).size() == tiff.size(), "EXIF is changed in place");
    require(exif_density(tiff).x >= 0, "a density is a number");
}

void pnm(std::string_view bytes) {
    const Description description = describe_pnm(bytes);
    require_sane(description);
    require(decode_pnm(bytes).view().size() == description.stored_size, "an image has the size that was described");
}

void npy(std::string_view bytes) {
    const Description description = describe_npy(bytes);
    require_sane(description);
    const Image image = decode_npy(bytes);
    const std::string written = encode_npy(image.view(), description.array);
    require(describe_npy(written).array.axes == description.array.axes, "writing and reading keeps the axes");
    require_same(image.view(), decode_npy(written).view());
}

/// Which format a file is, and what is read ahead of stb_image or in its place.
void headers(std::string_view bytes) {
    const Description description = describe(bytes);
    require_sane(description);
    if (description.format != FileFormat::bmp && description.format != FileFormat::tga) return;
    require(decode(bytes, description).view().size() == description.stored_size, "an image has the size described");
}

Reader reader_of(std::string& bytes) { return {OpenFile(fmemopen(bytes.data(), bytes.size(), "rb")), "video"}; }

void y4m(std::string_view bytes) {
    if (bytes.empty()) return;
    std::string stream(bytes);
    Reader reader = reader_of(stream);
    VideoHeader header = read_video_header(reader);
    require_sane({FileFormat::y4m, header.size});
    keep_display_aspect(header, {max_side, 1});
    std::string line = encode_video_header(header);
    Reader again = reader_of(line);
    require(read_video_header(again).frame_bytes() == header.frame_bytes(), "writing and reading keeps the layout");
    for (std::string planes; read_video_frame(reader, header, planes);) {
        require(planes.size() == header.frame_bytes(), "a frame is whole");
    }
}

using Parser = void (*)(std::string_view);

Parser chosen_parser() {
    const std::map<std::string, Parser> parsers = {{"pfm", pfm},   {"flo", flo},         {"png", png},
                                                   {"jpeg", jpeg}, {"exif", exif},       {"pnm", pnm},
                                                   {"npy", npy},   {"headers", headers}, {"y4m", y4m}};
    const char* name = std::getenv("UPRES_FUZZ_PARSER");
    require(name != nullptr && parsers.count(name) > 0, "UPRES_FUZZ_PARSER names a parser");
    return parsers.at(name);
}

}  // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const fuzz::Parser parser = fuzz::chosen_parser();
    try {
        parser({reinterpret_cast<const char*>(data), size});
    } catch (const upres::files::Error& error) {
        require(std::strchr(error.what(), '\n') == nullptr, "an error is one line");
    }
    return 0;
}
