#include "image.hpp"

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <utility>

namespace upres::files {
namespace {

template <class T>
float load(const std::byte* from) {
    T value;
    std::memcpy(&value, from, sizeof value);
    return static_cast<float>(value);
}

template <class T>
void store(std::byte* to, T value) {
    std::memcpy(to, &value, sizeof value);
}

float level_of(float value, Scalar scalar) {
    return (value > 0 ? std::min(value, 1.0F) : 0) * stored_one(scalar) + 0.5F;
}

void store_as(Scalar scalar, std::byte* to, float value) {
    switch (scalar) {
        case Scalar::u8: return store(to, static_cast<std::uint8_t>(level_of(value, scalar)));
        case Scalar::u16: return store(to, static_cast<std::uint16_t>(level_of(value, scalar)));
        case Scalar::f16: return store(to, half(value));
        case Scalar::f32: return store(to, value);
    }
}

}  // namespace

std::string to_string(Size size) { return std::to_string(size.width) + "x" + std::to_string(size.height); }

Size checked_size(double width, double height) {
    const auto refuse = [&](const std::string& rule) {
        char size[64];
        std::snprintf(size, sizeof size, "is %.10gx%.10g: ", width, height);
        throw SizeError(size + rule);
    };
    if (!(width >= 1 && height >= 1)) refuse("each side must be at least 1");
    if (width > max_side || height > max_side) refuse("no side may be over " + std::to_string(max_side));
    if (width * height > static_cast<double>(max_pixels)) {
        refuse("too large, as the limit is 2^28 (" + std::to_string(max_pixels) + ") pixels");
    }
    return {static_cast<int>(width), static_cast<int>(height)};
}

Image::Image(Size size, int channels, Scalar scalar)
    : size_(size),
      channels_(channels),
      scalar_(scalar),
      pixels_(static_cast<std::size_t>(std::int64_t{size.width} * size.height * channels * bytes_of(scalar))) {}

float value_at(const ConstView& image, int x, int y, int channel) {
    const std::byte* from = image.pixel(x, y) + channel * bytes_of(image.scalar);
    switch (image.scalar) {
        case Scalar::u8: return load<std::uint8_t>(from) / stored_one(Scalar::u8);
        case Scalar::u16: return load<std::uint16_t>(from) / stored_one(Scalar::u16);
        case Scalar::f16: return load<half>(from);
        case Scalar::f32: break;
    }
    return load<float>(from);
}

void set_value(const View& image, int x, int y, int channel, float value) {
    store_as(image.scalar, image.pixel(x, y) + channel * bytes_of(image.scalar), value);
}

Image converted(const ConstView& image, Scalar scalar) {
    Image result(image.size(), image.channels, scalar);
    std::byte* to = result.view().data;
    for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) {
            for (int c = 0; c < image.channels; ++c, to += bytes_of(scalar)) {
                store_as(scalar, to, value_at(image, x, y, c));
            }
        }
    }
    return result;
}

Size upright(Size stored, int orientation) {
    return swaps_sides(orientation) ? Size{stored.height, stored.width} : stored;
}

Image upright(const ConstView& stored, int orientation) {
    // Strides that walk the stored pixels in upright order.
    const bool from_bottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
    const bool from_right = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
    ConstView walk = from_bottom ? stored.flipped() : stored;
    if (from_right) {
        walk.data = walk.pixel(walk.width - 1, 0);
        walk.pixel_stride = -walk.pixel_stride;
    }
    if (swaps_sides(orientation)) std::swap(walk.pixel_stride, walk.row_stride);

    Image result(upright(stored.size(), orientation), stored.channels, stored.scalar);
    const View to = result.view();
    const int run = walk.pixel_stride == to.pixel_stride ? to.width : 1;
    for (int y = 0; y < to.height; ++y) {
        for (int x = 0; x < to.width; x += run) {
            std::memcpy(to.pixel(x, y), walk.pixel(x, y), static_cast<std::size_t>(run * to.pixel_stride));
        }
    }
    return result;
}

}  // namespace upres::files
