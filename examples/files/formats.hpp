// The parsers and encoders, on bytes in memory. Their errors are worded to follow a file's name.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "image.hpp"
#include "metadata.hpp"

namespace upres::files {

enum class FileFormat { png, jpeg, pfm, flo, bmp, tga, pnm, hdr, exr, npy, y4m };

/// How a NumPy array holds an image.
struct ArrayForm {
    char kind = 'f';          ///< NumPy's letter: u, i or f, for unsigned, signed or floating.
    std::size_t bytes = 4;    ///< Of one number.
    std::string axes = "hw";  ///< Outermost first: height, width, channels, and n for a batch of one.
    double unit = 1;          ///< The stored number that stands for 1.
};

/// What is known of a file before its pixels are decoded.
struct Description {
    FileFormat format = FileFormat::png;
    Size stored_size = {};
    int orientation = 1;             ///< As in EXIF.
    Metadata metadata = {};          ///< Of the picture as it is stored.
    std::string warning = {};        ///< Worded to follow the file's name; empty if there is none.
    bool pairs_are_vectors = false;  ///< Two channels are not grey and alpha, and an EXR's fourth is no alpha.
    bool is_premultiplied = false;   ///< The file says that its colour is, as every EXR's is.
    int top_level = 0;               ///< A PNM's white, if it is not its type's. Levels are stretched to fill the type.
    std::string layer = {};          ///< The layer or channel of an EXR that is read.
    ArrayForm array = {};            ///< Of a .npy.
};

/// Which layer or channel of an EXR to read. A name needs neither its prefix nor its case, where that is clear.
struct LayerChoice {
    std::string name = {};
    bool required = true;  ///< Otherwise a file that lacks it is read as if no name were given.
    /// With no name, the first of these that the file has is read, or else its main or only layer.
    std::vector<std::string> usual = {};
};

inline constexpr std::string_view png_signature = "\x89PNG\r\n\x1a\n";
inline constexpr std::string_view flo_signature = "PIEH";
inline constexpr std::string_view npy_signature = "\x93NUMPY";
inline constexpr std::string_view y4m_signature = "YUV4MPEG2";

// Any format.

/// How much of a file's start recognise() needs.
inline constexpr std::size_t recognised_bytes = 32;

/// Throws if it is none of ours, and names it if it can.
FileFormat recognise(std::string_view start);

/// Walks a whole file where that is cheap, and refuses one that is cut or damaged.
Description describe(std::string_view bytes, const LayerChoice& layer = {});

/// Upright. Integers have 8 or 16 bits, with any palette and transparent colour expanded; floats have 32.
Image decode(std::string_view bytes, const Description& description);

/// What the file of `result` should say, where that is `source` upright and resized.
Metadata carried(const Description& source, int source_channels, const ConstView& result);

/// The format that an extension names. It may be in any case, and may lack its dot.
std::optional<FileFormat> format_named(std::string extension);

/// The same, for the formats that are written.
std::optional<FileFormat> written_as(const std::string& extension);

/// The format in which a result is written, if the user names none.
FileFormat written_for(FileFormat input);

/// With its dot.
std::string extension_of(FileFormat format);

inline constexpr const char* written_extensions = ".png, .jpg, .pfm, .flo, .exr, .npy or .y4m";

// Each format.

Description describe_png(std::string_view bytes);
Description describe_jpeg(std::string_view bytes);
Description describe_pfm(std::string_view bytes);
Description describe_flo(std::string_view bytes);
Description describe_pnm(std::string_view bytes);
Description describe_npy(std::string_view bytes);
Description describe_exr(std::string_view bytes, const LayerChoice& layer);
Description describe_bmp(std::string_view bytes);
Description describe_tga(std::string_view bytes);
Description describe_hdr(std::string_view bytes);

Image decode_jpeg(std::string_view bytes);  ///< As stored, which may not be upright.
Image decode_pfm(std::string_view bytes);
Image decode_flo(std::string_view bytes);
Image decode_pnm(std::string_view bytes);
Image decode_npy(std::string_view bytes);
Image decode_exr(std::string_view bytes, const std::string& layer);
Image decode_bmp(std::string_view bytes, const Description& description);
Image decode_tga(std::string_view bytes, const Description& description);
Image decode_with_stb(std::string_view bytes, const Description& description);  ///< PNG, HDR, and plain BMP and TGA.

/// TGA has no signature, so this goes by whether its header makes sense.
bool looks_like_tga(std::string_view start);

/// Takes the next number off the front of a PNM's or PFM's header. Only the field "scale" may have a fraction.
double take_header_number(std::string_view& rest, const std::string& format, const std::string& field);

/// Takes 8 or 16 bits, with no gaps between pixels. The bytes do not depend on the threads, of which 0 is one a core.
std::string encode_png(const ConstView& image, const Metadata& metadata, int threads);

/// Takes 1 or 3 channels of 8 bits, with no gaps between pixels. `quality` is 1 to 100. Chroma is not subsampled.
std::string encode_jpeg(const ConstView& image, const Metadata& metadata, int quality);

/// Takes 1 to 3 channels. Two are padded with a third of zeros, as is usual for motion.
std::string encode_pfm(const ConstView& image);

/// Takes 2 channels. NaN and infinity become the format's mark for a hole.
std::string encode_flo(const ConstView& image);

/// Integers are rounded and clamped, and their NaN is 0. Several channels get a last axis if `form` has none for them.
std::string encode_npy(const ConstView& image, const ArrayForm& form);

/// `scalar` is f16 or f32.
std::string encode_exr(const ConstView& image, Scalar scalar, const Metadata& metadata, bool pairs_are_vectors,
                       int threads);

// KITTI keeps optical flow in a 16-bit RGB PNG: 32768 + 64 times each component, then 1 where it is known.

bool is_kitti_flow(const ConstView& image);
Image from_kitti_flow(const ConstView& levels);  ///< Two floats a pixel, which are NaN where it is unknown.
Image to_kitti_flow(const ConstView& flow);      ///< A vector that is out of the format's range becomes unknown.
inline constexpr float kitti_flow_limit = 512;

}  // namespace upres::files
