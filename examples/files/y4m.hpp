// YUV4MPEG2 video: a line of text, then for each frame a line and its planes. Errors follow the stream's name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "image.hpp"
#include "streams.hpp"

namespace upres::files {

/// How the samples of a plane lie among the pixels, along one axis.
enum class Siting {
    full,     ///< One for each pixel.
    centred,  ///< One for two, midway between them.
    cosited,  ///< One for two, on the first.
};

struct VideoHeader {
    Size size = {};
    int bits = 8;  ///< Over 8, a sample takes two bytes, the low one first.
    int planes = 3;
    Siting chroma_x = Siting::centred;
    Siting chroma_y = Siting::centred;
    bool guesses_siting = true;          ///< It is 4:2:0, and does not say how chroma is sited.
    std::vector<std::string> tags = {};  ///< All but the size, as they were read.

    [[nodiscard]] int sample_bytes() const { return bits > 8 ? 2 : 1; }

    /// The pixels that share one sample of chroma.
    [[nodiscard]] Size subsampling() const {
        return {chroma_x == Siting::full ? 1 : 2, chroma_y == Siting::full ? 1 : 2};
    }
    [[nodiscard]] Size plane_size(int plane) const;

    /// Where a plane starts among a frame's bytes.
    [[nodiscard]] std::size_t plane_start(int plane) const;
    [[nodiscard]] std::size_t frame_bytes() const { return plane_start(planes); }
};

inline constexpr std::string_view y4m_frame_line = "FRAME\n";

/// Refuses interlaced video, and layouts other than mono, 4:2:0, 4:2:2 and 4:4:4.
VideoHeader read_video_header(Reader& reader);

/// Replaces `planes` with the next frame's. False if the stream ends cleanly before it.
bool read_video_frame(Reader& reader, const VideoHeader& header, std::string& planes);

/// Changes the pixels' aspect, if it is known, so that the picture keeps its shape at another size.
void keep_display_aspect(VideoHeader& header, Size size);

std::string encode_video_header(const VideoHeader& header);

}  // namespace upres::files
