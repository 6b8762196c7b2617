// Reads and writes image files. Every Error names the file and the cause.
//
//     const upres::files::Image image = upres::files::InputFile("in.png").decode();
//     upres::files::write_image("out.pfm", image.view());
#pragma once

#include "formats.hpp"
#include "image.hpp"
#include "streams.hpp"

namespace upres::files {

/// Tells the format by the first bytes, and leaves them to be read.
FileFormat format_of(Reader& reader);

/// A file whose format and size are known and allowed, and whose pixels have taken no memory yet.
class InputFile {
public:
    explicit InputFile(Reader reader, const LayerChoice& layer = {});
    explicit InputFile(const std::filesystem::path& path) : InputFile(Reader(name_of(path))) {}

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] const Description& description() const { return description_; }
    [[nodiscard]] Size size() const { return upright(description_.stored_size, description_.orientation); }

    /// As files::decode().
    [[nodiscard]] Image decode() const;

private:
    std::string name_;
    std::string bytes_;
    Description description_;
};

/// The format that an output's extension names, in any case.
FileFormat output_format(const std::string& name);

inline constexpr int default_jpeg_quality = 92;

struct WriteOptions {
    /// A PNG has 8 or 16; by default an integer image's, and 16 for floats. An EXR has halves for 16, or else floats.
    int bits = 0;
    bool pairs_are_vectors = true;       ///< For an EXR: two channels are R and G, not Y and A.
    ArrayForm array = {};                ///< For a .npy.
    int threads = 0;                     ///< That compress; 0 is one a core.
    Metadata metadata = {};              ///< See carried().
    int quality = default_jpeg_quality;  ///< For a JPEG: 1 to 100.
};

/// The bytes of a whole file. Its Error is worded to follow the file's name.
std::string encode(FileFormat format, const ConstView& image, const WriteOptions& options);

/// In the format of its extension. A failure leaves an existing file as it was.
void write_image(const std::filesystem::path& path, const ConstView& image, const WriteOptions& options = {});

}  // namespace upres::files
