#include "texture.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <stdexcept>
#include <string>

namespace upres::gpu {
namespace {

template <class Stored>
float load(const std::byte* address) {
    Stored stored;
    std::memcpy(&stored, address, sizeof stored);
    return static_cast<float>(stored);
}

float load(const std::byte* address, Scalar scalar) {
    switch (scalar) {
        case Scalar::u8: return load<std::uint8_t>(address) / stored_one(scalar);
        case Scalar::u16: return load<std::uint16_t>(address) / stored_one(scalar);
        case Scalar::f16: return load<half>(address);
        case Scalar::f32: break;
    }
    return load<float>(address);
}

void store(std::byte* address, Scalar scalar, float value) {
    const auto put = [address](auto stored) { std::memcpy(address, &stored, sizeof stored); };
    if (scalar == Scalar::f32) return put(value);
    if (scalar == Scalar::f16) return put(half(value));
    const long level = value > 0 ? std::lrint(std::min(value, 1.0F) * stored_one(scalar)) : 0;
    if (scalar == Scalar::u8) return put(static_cast<std::uint8_t>(level));
    put(static_cast<std::uint16_t>(level));
}

}  // namespace

Texture::Texture(Size extent, Scalar wanted)
    : size(extent),
      scalar(wanted == Scalar::u16 ? Scalar::f32 : wanted),
      bytes(static_cast<std::size_t>(std::int64_t{extent.width} * extent.height * 4 * bytes_of(scalar))) {}

View Texture::view_of(const ShaderImage& image) {
    const View part =
        view(bytes.data(), scalar, size.width, size.height, 4).cropped(image.viewport).narrowed(0, image.channels);
    return image.bottom_up ? part.flipped() : part;
}

void convert(const ConstView& from, const View& to) {
    for (int y = 0; y < from.height; ++y) {
        for (int x = 0; x < from.width; ++x) {
            if (from.scalar == to.scalar) {
                std::copy_n(from.pixel(x, y), from.pixel_bytes(), to.pixel(x, y));
                continue;
            }
            for (std::ptrdiff_t c = 0; c < from.channels; ++c) {
                store(to.pixel(x, y) + c * bytes_of(to.scalar), to.scalar,
                      load(from.pixel(x, y) + c * bytes_of(from.scalar), from.scalar));
            }
        }
    }
}

void require_fit(Size size, int longest) {
    if (size.width <= longest && size.height <= longest) return;
    throw std::runtime_error("an image is " + std::to_string(size.width) + "x" + std::to_string(size.height) +
                             ", but no side of this GPU's textures may be over " + std::to_string(longest));
}

}  // namespace upres::gpu
