// What the decoders of PNG and JPEG pass over: whether a file is whole, and what it says of its picture.
#include <zlib.h>

#include <algorithm>
#include <map>

#include "bytes.hpp"
#include "formats.hpp"

namespace upres::files {
namespace {

bool is_colour_chunk(std::string_view type) {
    constexpr std::string_view types[] = {"gAMA", "cHRM", "sRGB", "iCCP", "cICP", "mDCV", "cLLI"};
    return std::find(std::begin(types), std::end(types), type) != std::end(types);
}

bool is_letter(char c) { return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z'); }

struct Chunk {
    std::string_view type;
    std::string_view body;
    bool is_intact = true;
};

/// Takes the next chunk off the front of `rest`. Only those that make the picture must have the right checksum.
Chunk take_chunk(std::string_view& rest) {
    const std::size_t length = number_at(rest, 0, 4);
    Chunk chunk{slice(rest, 4, 4), slice(rest, 8, length)};
    if (!std::all_of(chunk.type.begin(), chunk.type.end(), is_letter)) throw Error("is damaged: a chunk has no name");
    const bool matters = chunk.type[0] <= 'Z' || chunk.type == "tRNS" || is_colour_chunk(chunk.type);
    const std::uint32_t checksum = number_at(rest, 8 + length, 4);
    chunk.is_intact = checksum == crc32_z(0, reinterpret_cast<const Bytef*>(chunk.type.data()), 4 + length);
    if (matters && !chunk.is_intact) {
        throw Error("is damaged: its " + std::string(chunk.type) + " chunk has the wrong checksum");
    }
    rest.remove_prefix(12 + length);
    return chunk;
}

/// The profile of a JPEG as a PNG holds it. A CMYK profile is left behind, as the pixels are decoded to RGB.
void add_profile(Description& description, std::string_view profile, std::uint32_t components) {
    constexpr std::size_t colour_space_at = 16;
    if (!holds(profile, colour_space_at, 4)) return;
    if (profile.substr(colour_space_at, 4) != (components == 1 ? "GRAY" : "RGB ")) return;
    description.metadata.colour_chunks.push_back(profile_chunk(profile));
}

/// A density in the file's own header comes before the one in its EXIF block.
void add_exif(Description& description, std::string_view exif) {
    Metadata& metadata = description.metadata;
    metadata.exif = tiff_of(exif);
    if (metadata.density.x == 0 && metadata.pixel_aspect == 1) metadata.set_density(exif_density(metadata.exif), 1);
}

PerAxis pair_at(std::string_view bytes, std::size_t at, std::size_t each) {
    return {1.0 * number_at(bytes, at, each), 1.0 * number_at(bytes, at + each, each)};
}

struct Segment {
    std::uint32_t marker;
    std::string_view body;
};

constexpr std::uint32_t end_of_image = 0xd9;

/// Any other byte after 0xff is part of the compressed pixels, a restart marker among them, or a stray.
bool starts_segment(std::uint32_t marker) {
    return (marker >= 0xc0 && marker <= 0xcf) || (marker > end_of_image && marker <= 0xef) || marker == 0xfe;
}

/// Takes the next segment off the front of `rest`, and what lies before it. After a scan, what looks like a segment but
/// overruns the file is a stray. Before one it is a cut, and to look further might find a thumbnail's markers.
Segment take_segment(std::string_view& rest, bool after_scan) {
    for (;;) {
        const std::size_t at = rest.find('\xff');
        if (at == std::string_view::npos) throw Error("is cut short");
        rest.remove_prefix(at + 1);
        const std::uint32_t marker = number_at(rest, 0, 1);
        if (marker == end_of_image) return {marker, {}};
        if (!starts_segment(marker)) continue;
        const std::size_t length = number_at(rest, 1, 2);
        if (after_scan && (length < 2 || !holds(rest, 1, length))) continue;
        if (length < 2) throw Error("is damaged: a JPEG segment has no length");
        const Segment segment{marker, slice(rest, 3, length - 2)};
        rest.remove_prefix(1 + length);
        return segment;
    }
}

bool starts_frame(std::uint32_t marker) {
    return marker >= 0xc0 && marker <= 0xcf && marker != 0xc4 && marker != 0xc8 && marker != 0xcc;
}

}  // namespace

Description describe_png(std::string_view bytes) {
    std::string_view rest = bytes.substr(slice(bytes, 0, png_signature.size()).size());
    if (slice(rest, 4, 4) == "CgBI") throw Error("is in Apple's own variant of PNG: export it as a standard one");
    if (slice(rest, 4, 4) != "IHDR") throw Error("is damaged: it does not start with an IHDR chunk");
    const Chunk header = take_chunk(rest);
    Description description{FileFormat::png, checked_size(number_at(header.body, 0, 4), number_at(header.body, 4, 4))};
    std::vector<ColourChunk>& kept = description.metadata.colour_chunks;
    std::string_view exif;
    for (Chunk chunk = take_chunk(rest); chunk.type != "IEND"; chunk = take_chunk(rest)) {
        const auto is_repeat = [&](const ColourChunk& other) { return other.type == chunk.type; };
        if (chunk.type == "eXIf") description.orientation = exif_orientation(chunk.body);
        if (chunk.type == "eXIf" && chunk.is_intact) exif = chunk.body;
        if (chunk.type == "pHYs" && chunk.is_intact && chunk.body.size() == 9) {
            description.metadata.set_density(pair_at(chunk.body, 0, 4), chunk.body[8] == 1 ? 1 / metres_an_inch : 0);
        }
        if (chunk.type == "acTL") description.warning = "is animated: only its first frame is read";
        if (is_colour_chunk(chunk.type) && std::none_of(kept.begin(), kept.end(), is_repeat)) {
            kept.push_back({std::string(chunk.type), std::string(chunk.body)});
        }
    }
    add_exif(description, exif);
    if (starts_with(rest, png_signature)) description.warning = "goes on after its first image, which alone is read";
    return description;
}

Description describe_jpeg(std::string_view bytes) {
    constexpr std::uint32_t progressive_frame = 0xc2;
    constexpr std::uint32_t start_of_scan = 0xda;
    Description description{FileFormat::jpeg};
    std::uint32_t components = 0;
    bool has_scan = false;
    bool has_adobe_marker = false;
    std::string_view exif;
    std::map<std::uint32_t, std::string_view> profile_parts;
    for (;;) {
        const Segment segment = take_segment(bytes, has_scan);
        if (segment.marker == end_of_image) break;
        const std::string_view body = segment.body;
        if (starts_frame(segment.marker) && components == 0) {
            if (segment.marker > progressive_frame || number_at(body, 0, 1) != 8) {
                throw Error("is a lossless, arithmetic or 12-bit JPEG: only baseline and progressive ones are read");
            }
            description.stored_size = checked_size(number_at(body, 3, 2), number_at(body, 1, 2));
            components = number_at(body, 5, 1);
        } else if (segment.marker == 0xe0 && starts_with(body, "JFIF") && body.size() >= 12) {
            const double inches = body[7] == 1 ? 1 : body[7] == 2 ? 0.01 / metres_an_inch : 0;
            description.metadata.set_density(pair_at(body, 8, 2), inches);
        } else if (segment.marker == 0xe1 && starts_with(body, exif_signature) && description.orientation == 1) {
            description.orientation = exif_orientation(body);
            if (exif.empty()) exif = body;
        } else if (segment.marker == 0xe2 && starts_with(body, icc_signature) && holds(body, icc_signature.size(), 2)) {
            profile_parts[number_at(body, icc_signature.size(), 1)] = body.substr(icc_signature.size() + 2);
        }
        has_adobe_marker = has_adobe_marker || (segment.marker == 0xee && starts_with(body, "Adobe"));
        has_scan = has_scan || segment.marker == start_of_scan;
    }
    if (components == 0 || !has_scan) throw Error("is damaged: it holds no picture");
    if (components == 4 && !has_adobe_marker) {
        description.warning = "is CMYK with no Adobe marker, so its polarity is a guess: if wrong, save it as RGB";
    }

    std::string profile;
    for (const auto& part : profile_parts) profile += part.second;
    add_profile(description, profile, components);
    add_exif(description, exif);
    return description;
}

}  // namespace upres::files
