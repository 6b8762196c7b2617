// Reads PNG, JPEG, PFM and .flo files, and writes PNG, PFM and .flo. Every Error names the file and the cause.
//
//     const upres::files::Image image = upres::files::InputFile("in.png").decode();
//     upres::files::write_image("out.pfm", image.view());
#pragma once

#include <filesystem>
#include <string>

#include "formats.hpp"
#include "image.hpp"

namespace upres::files {

/// A file whose format and size are known and allowed, and whose pixels have taken no memory yet.
class InputFile {
public:
    /// Tells the format by the content.
    explicit InputFile(const std::filesystem::path& path);

    [[nodiscard]] const Description& description() const { return description_; }
    [[nodiscard]] Size size() const { return upright(description_.stored_size, description_.orientation); }

    /// Upright. A PNG gives 8 or 16 bits, with its palette and transparent colour expanded.
    [[nodiscard]] Image decode() const;

private:
    std::string name_;
    std::string bytes_;
    Description description_;
};

/// The format that an output's extension names, in any case.
Format output_format(const std::filesystem::path& path);

struct PngOptions {
    int bits = 0;  ///< 8 or 16. 0 keeps an integer image's, and gives floats 16.
    std::vector<ColourChunk> colour_chunks = {};
};

/// An image written in full under a temporary name. `path` is untouched until commit(), so no failure can damage it.
class OutputFile {
public:
    OutputFile(const std::filesystem::path& path, const ConstView& image, const PngOptions& png = {});
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    void commit();

private:
    std::string name_;
    std::filesystem::path target_;
    std::filesystem::path temporary_;
};

inline void write_image(const std::filesystem::path& path, const ConstView& image, const PngOptions& png = {}) {
    OutputFile(path, image, png).commit();
}

}  // namespace upres::files
