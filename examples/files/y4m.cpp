#include "y4m.hpp"

#include <algorithm>
#include <cctype>
#include <cstdlib>
#include <numeric>

#include "bytes.hpp"
#include "formats.hpp"

namespace upres::files {
namespace {

/// Without its end, or a carriage return before that.
std::string read_line(Reader& reader) {
    constexpr std::size_t longest_line = 4096;
    std::string line;
    std::string byte;
    for (reader.read(byte, 1); byte != "\n"; reader.read(byte, 1)) {
        if (byte.empty()) throw Error("is cut short");
        if (line.size() == longest_line) throw Error("is damaged: a Y4M header has no end");
        line += byte;
    }
    return line.substr(0, line.find('\r'));
}

/// 0 unless it is all digits, and few enough for 32 bits.
std::uint64_t whole_number(const std::string& text) {
    const bool is_valid = text.size() <= 9 && text.find_first_not_of("0123456789") == std::string::npos;
    return is_valid ? std::strtoul(text.c_str(), nullptr, 10) : 0;
}

struct Layout {
    std::string_view name;
    int planes;
    Siting x;
    Siting y;
};

/// Where a name does not say how 4:2:0 is sited, it is as in JPEG, which is the format's default.
constexpr Layout layouts[] = {{"420jpeg", 3, Siting::centred, Siting::centred},
                              {"420mpeg2", 3, Siting::cosited, Siting::centred},
                              {"420paldv", 3, Siting::cosited, Siting::cosited},
                              {"420", 3, Siting::centred, Siting::centred},
                              {"422", 3, Siting::cosited, Siting::full},
                              {"444", 3, Siting::full, Siting::full},
                              {"mono", 1, Siting::full, Siting::full}};

/// Such as 420mpeg2, 422p10 or mono16.
void read_layout(std::string name, VideoHeader& header) {
    for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    for (const Layout& layout : layouts) {
        if (!starts_with(name, layout.name)) continue;
        const std::string depth = name.substr(layout.name.size());
        const std::uint64_t bits = depth.empty() ? 8 : whole_number(depth.substr(depth[0] == 'p' ? 1 : 0));
        if (bits < 8 || bits > 16) break;
        header.bits = static_cast<int>(bits);
        header.planes = layout.planes;
        header.chroma_x = layout.x;
        header.chroma_y = layout.y;
        header.guesses_siting = layout.name == "420";
        // Deeper video has no name for its siting, and comes from codecs that put chroma on the left.
        if (header.guesses_siting && bits > 8) header.chroma_x = Siting::cosited;
        return;
    }
    throw Error("has the layout " + printable(name) + ": only mono, 420, 422 and 444 of 8 to 16 bits are read");
}

}  // namespace

Size VideoHeader::plane_size(int plane) const {
    const Size step = plane == 0 ? Size{1, 1} : subsampling();
    return {(size.width + step.width - 1) / step.width, (size.height + step.height - 1) / step.height};
}

std::size_t VideoHeader::plane_start(int plane) const {
    return plane == 0 ? 0 : plane_start(plane - 1) + value_count(plane_size(plane - 1), sample_bytes());
}

VideoHeader read_video_header(Reader& reader) {
    const std::string line = read_line(reader);
    VideoHeader header;
    std::uint64_t width = 0;
    std::uint64_t height = 0;
    std::string layout;
    for (std::size_t start = y4m_signature.size(), end = 0; start < line.size(); start = end + 1) {
        end = std::min(line.find(' ', start), line.size());
        const std::string tag = line.substr(start, end - start);
        if (tag.empty()) continue;
        if (tag[0] == 'W' || tag[0] == 'H') {
            (tag[0] == 'W' ? width : height) = whole_number(tag.substr(1));
            continue;
        }
        if (tag == "It" || tag == "Ib" || tag == "Im") {
            throw Error("is interlaced (" + tag + "): deinterlace it first, as ffmpeg's -vf bwdif does");
        }
        constexpr std::string_view older_layout_tag = "XYSCSS=";
        if (tag[0] == 'C') layout = tag.substr(1);
        if (layout.empty() && starts_with(tag, older_layout_tag)) layout = tag.substr(older_layout_tag.size());
        header.tags.push_back(tag);
    }
    if (width == 0 || height == 0) throw Error("has no valid width and height in its Y4M header");
    header.size = checked_size(static_cast<double>(width), static_cast<double>(height));
    if (!layout.empty()) read_layout(layout, header);
    return header;
}

bool read_video_frame(Reader& reader, const VideoHeader& header, std::string& planes) {
    const std::string_view marker = y4m_frame_line.substr(0, y4m_frame_line.size() - 1);
    const std::string_view start = reader.peek(marker.size());
    if (start.empty()) return false;
    if (!starts_with(marker, start)) throw Error("is damaged: a frame does not start with FRAME");
    read_line(reader);
    reader.read(planes, header.frame_bytes());
    if (planes.size() < header.frame_bytes()) throw Error("is cut short");
    return true;
}

void keep_display_aspect(VideoHeader& header, Size size) {
    for (std::string& tag : header.tags) {
        const std::size_t colon = tag.find(':');
        if (tag[0] != 'A' || colon == std::string::npos) continue;
        std::uint64_t wide = whole_number(tag.substr(1, colon - 1)) * value_count({header.size.width, size.height}, 1);
        std::uint64_t tall = whole_number(tag.substr(colon + 1)) * value_count({size.width, header.size.height}, 1);
        if (wide == 0 || tall == 0) continue;
        const std::uint64_t common = std::gcd(wide, tall);
        for (wide /= common, tall /= common; std::max(wide, tall) > INT32_MAX; tall = (tall + 1) / 2) {
            wide = (wide + 1) / 2;
        }
        tag = "A" + std::to_string(wide) + ":" + std::to_string(tall);
    }
}

std::string encode_video_header(const VideoHeader& header) {
    std::string line = std::string(y4m_signature) + " W" + std::to_string(header.size.width) + " H" +
                       std::to_string(header.size.height);
    for (const std::string& tag : header.tags) line += " " + tag;
    return line + "\n";
}

}  // namespace upres::files
