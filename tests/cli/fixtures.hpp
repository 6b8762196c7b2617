// Files made byte by byte, so that the readers are not tested against the writers.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "files/files.hpp"

namespace fixtures {

using Levels = std::vector<int>;

/// The current folder while it lives: new and empty.
class Folder {
public:
    Folder();
    Folder(const Folder&) = delete;
    Folder& operator=(const Folder&) = delete;
    ~Folder();

private:
    std::filesystem::path previous_;
    std::filesystem::path path_;
};

void put(const std::string& name, const std::string& bytes);
std::string contents(const std::string& name);
std::vector<std::string> names_in(const std::string& folder);

std::string bytes(const Levels& values);
std::string big_endian(std::uint32_t value);
std::string little_endian(int value);
std::string floats(const std::vector<float>& values, bool big = false);
std::string chunk(const std::string& type, const std::string& body);

struct PngHeader {
    std::uint32_t width, height;
    int bits, colour_type;
    bool interlaced = false;
};

/// `rows` are unfiltered, and in the order of the passes if interlaced. `chunks` go before the pixels.
std::string png(const PngHeader& header, const std::vector<Levels>& rows, const std::string& chunks = "");

/// With `segments` after the start marker.
std::string jpeg(const upres::ConstView& image, const std::string& segments = "");
std::string jpeg_segment(int marker, const std::string& body);
std::string exif(int orientation, bool big);

/// One row, uncompressed.
std::string tga(int width, int bits, int descriptor, const Levels& pixels);

/// One row of four pixels. The header's length tells its version.
std::string bmp(int bits, int compression, const Levels& palette, const Levels& pixels, int header_bytes = 40);

/// Seeded, in 0..1.
upres::files::Image noise(upres::Size size, int channels, upres::Scalar scalar, unsigned seed);

upres::files::Image read(const std::string& name);

/// Every channel of every pixel, in stored units.
std::vector<float> values_of(const upres::ConstView& image);

/// The same of a file with these bytes, which is left under the name "in".
std::vector<float> decoded(const std::string& file);

}  // namespace fixtures
