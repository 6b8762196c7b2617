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

/// Seeded, in 0..1.
upres::files::Image noise(upres::Size size, int channels, upres::Scalar scalar, unsigned seed);

upres::files::Image read(const std::string& name);

/// Every channel of every pixel, in stored units.
std::vector<float> values_of(const upres::ConstView& image);

}  // namespace fixtures
