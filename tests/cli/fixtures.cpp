#include "fixtures.hpp"

#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <fstream>
#include <iterator>
#include <random>

#if !defined(__clang_analyzer__)
#define STB_IMAGE_WRITE_IMPLEMENTATION
#endif
#include <stb_image_write.h>

namespace fixtures {

namespace fs = std::filesystem;
using upres::files::Image;

Folder::Folder()
    : previous_(fs::current_path()),
      path_(fs::temp_directory_path() / ("upres-" + std::to_string(std::random_device()()))) {
    fs::create_directory(path_);
    fs::current_path(path_);
}

Folder::~Folder() {
    std::error_code ignored;
    fs::current_path(previous_, ignored);
    fs::remove_all(path_, ignored);
}

void put(const std::string& name, const std::string& bytes) { std::ofstream(name, std::ios::binary) << bytes; }

std::string contents(const std::string& name) {
    std::ifstream file(name, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

std::vector<std::string> names_in(const std::string& folder) {
    std::vector<std::string> names;
    for (const auto& entry : fs::directory_iterator(folder)) names.push_back(entry.path().filename().string());
    std::sort(names.begin(), names.end());
    return names;
}

std::string bytes(const Levels& values) {
    std::string text;
    for (const int value : values) text += static_cast<char>(value);
    return text;
}

std::string big_endian(std::uint32_t value) {
    return {static_cast<char>(value >> 24U), static_cast<char>(value >> 16U), static_cast<char>(value >> 8U),
            static_cast<char>(value)};
}

std::string little_endian(int value) {
    const std::string high_first = big_endian(static_cast<std::uint32_t>(value));
    return {high_first.rbegin(), high_first.rend()};
}

std::string floats(const std::vector<float>& values, bool big) {
    std::string text;
    for (const float value : values) {
        std::uint32_t bits = 0;
        std::memcpy(&bits, &value, sizeof bits);
        text += big_endian(bits);
        if (!big) std::reverse(text.end() - 4, text.end());
    }
    return text;
}

std::string chunk(const std::string& type, const std::string& body) {
    const std::string summed = type + body;
    const uLong checksum = crc32_z(0, reinterpret_cast<const Bytef*>(summed.data()), summed.size());
    return big_endian(static_cast<std::uint32_t>(body.size())) + summed +
           big_endian(static_cast<std::uint32_t>(checksum));
}

std::string png(const PngHeader& header, const std::vector<Levels>& rows, const std::string& chunks) {
    std::string raw;
    for (const Levels& row : rows) raw += '\0' + bytes(row);
    uLong length = compressBound(static_cast<uLong>(raw.size()));
    std::string deflated(length, '\0');
    compress(reinterpret_cast<Bytef*>(deflated.data()), &length, reinterpret_cast<const Bytef*>(raw.data()),
             static_cast<uLong>(raw.size()));
    const std::string rest = bytes({header.bits, header.colour_type, 0, 0, header.interlaced ? 1 : 0});
    return "\x89PNG\r\n\x1a\n" + chunk("IHDR", big_endian(header.width) + big_endian(header.height) + rest) + chunks +
           chunk("IDAT", deflated.substr(0, length)) + chunk("IEND", "");
}

std::string jpeg(const upres::ConstView& image, const std::string& segments) {
    std::string file;
    const auto append = [](void* to, void* data, int count) {
        static_cast<std::string*>(to)->append(static_cast<const char*>(data), static_cast<std::size_t>(count));
    };
    stbi_write_jpg_to_func(append, &file, image.width, image.height, image.channels, image.data, 95);
    return file.insert(2, segments);
}

std::string jpeg_segment(int marker, const std::string& body) {
    return bytes({0xff, marker}) + big_endian(static_cast<std::uint32_t>(body.size() + 2)).substr(2) + body;
}

std::string exif(int orientation, bool big) {
    return big ? bytes({'M', 'M', 0, 42, 0, 0, 0, 8, 0, 1, 1, 18, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0})
               : bytes({'I', 'I', 42, 0, 8, 0, 0, 0, 1, 0, 18, 1, 3, 0, 1, 0, 0, 0, orientation, 0, 0, 0});
}

std::string tga(int width, int bits, int descriptor, const Levels& pixels) {
    return bytes({0, 0, bits == 8 ? 3 : 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, width, 0, 1, 0, bits, descriptor}) +
           bytes(pixels);
}

std::string bmp(int bits, int compression, const Levels& palette, const Levels& pixels, int header_bytes) {
    const std::string size = header_bytes == 12 ? bytes({4, 0, 1, 0}) : little_endian(4) + little_endian(1);
    std::string header = little_endian(header_bytes) + size + bytes({1, 0, bits, 0, compression});
    header.resize(static_cast<std::size_t>(header_bytes));
    const int start = 14 + header_bytes + static_cast<int>(palette.size());
    return "BM" + std::string(8, '\0') + little_endian(start) + header + bytes(palette) + bytes(pixels);
}

Image noise(upres::Size size, int channels, upres::Scalar scalar, unsigned seed) {
    std::mt19937 random(seed);
    std::vector<float> values(static_cast<std::size_t>(size.width) * static_cast<std::size_t>(size.height * channels));
    for (float& value : values) value = static_cast<float>(1 + random() % 1000) / 1001;
    return upres::files::converted(upres::view(values.data(), size.width, size.height, channels), scalar);
}

Image read(const std::string& name) { return upres::files::InputFile(name).decode(); }

std::vector<float> values_of(const upres::ConstView& image) {
    std::vector<float> values;
    for (int i = 0; i < image.width * image.height; ++i) {
        for (int c = 0; c < image.channels; ++c) {
            const float value = upres::files::value_at(image, i % image.width, i / image.width, c);
            values.push_back(is_integer(image.scalar) ? std::round(value * stored_one(image.scalar)) : value);
        }
    }
    return values;
}

std::vector<float> decoded(const std::string& file) {
    put("in", file);
    return values_of(read("in").view());
}

}  // namespace fixtures
