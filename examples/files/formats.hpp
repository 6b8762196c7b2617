// The parsers and encoders, on bytes in memory. Their errors are worded to follow a file's name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "image.hpp"

namespace upres::files {

/// What is known of a file before its pixels are decoded.
struct Description {
    Format format = Format::png;
    Size stored_size = {};
    int orientation = 1;  ///< As in EXIF.
    bool animated = false;
    std::vector<ColourChunk> colour_chunks = {};
};

inline constexpr std::string_view png_signature = "\x89PNG\r\n\x1a\n";
inline constexpr std::string_view jpeg_signature = "\xff\xd8\xff";
inline constexpr std::string_view flo_signature = "PIEH";

// These need only the start of a file.
Size png_size(std::string_view bytes);
Size pfm_size(std::string_view bytes);
Size flo_size(std::string_view bytes);

// These walk a whole file, and refuse one that is cut or damaged.
Description describe_png(std::string_view bytes);
Description describe_jpeg(std::string_view bytes);

/// 1 to 8, from the TIFF structure of an EXIF block. Like a viewer, it takes 1 if the block is broken.
int exif_orientation(std::string_view tiff);

Image decode_png_or_jpeg(std::string_view bytes, int orientation);
Image decode_pfm(std::string_view bytes);
Image decode_flo(std::string_view bytes);

/// Takes 8 or 16 bits, with no gaps between pixels.
std::string encode_png(const ConstView& image, const std::vector<ColourChunk>& colour_chunks);

/// Takes 1 to 3 channels. Two are padded with a third of zeros, as is usual for motion.
std::string encode_pfm(const ConstView& image);

/// Takes 2 channels. NaN and infinity become the format's mark for a hole.
std::string encode_flo(const ConstView& image);

}  // namespace upres::files
