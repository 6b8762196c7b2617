// Inputs that are the same to the bit under any compiler flags, with NaN and infinity among them.
#pragma once

#include <cstdint>
#include <cstring>
#include <upres/image.hpp>
#include <vector>

namespace builds {

inline constexpr upres::Size low_size{47, 29};
inline constexpr upres::Size high_size{101, 59};

inline constexpr std::uint32_t nan_bits = 0x7fc00000;
inline constexpr std::uint32_t infinity_bits = 0x7f800000;
inline constexpr std::uint32_t sign_bit = 0x80000000;

inline std::uint32_t bits_of(float value) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return bits;
}

class Image {
public:
    Image(upres::Size size, int channels, upres::Scalar scalar)
        : bytes_(static_cast<std::size_t>(size.width * size.height * channels * upres::bytes_of(scalar))),
          view_(upres::view(bytes_.data(), scalar, size.width, size.height, channels)) {}
    Image(Image&&) = default;
    Image(const Image&) = delete;

    [[nodiscard]] const upres::View& view() const { return view_; }

    template <class T>
    void set(int x, int y, int channel, T value) {
        std::memcpy(view_.pixel(x, y) + channel * upres::bytes_of(view_.scalar), &value, sizeof value);
    }

    /// As a float's bits, since -ffast-math may drop a NaN that it can see.
    [[nodiscard]] std::uint32_t bits_at(int x, int y, int channel) const {
        std::uint32_t stored = 0;
        const int bytes = upres::bytes_of(view_.scalar);
        std::memcpy(&stored, view_.pixel(x, y) + channel * bytes, static_cast<std::size_t>(bytes));
        if (view_.scalar == upres::Scalar::f32) return stored;
        if (view_.scalar != upres::Scalar::f16) return bits_of(static_cast<float>(stored));
        upres::half value{};
        value.bits = static_cast<std::uint16_t>(stored);
        return bits_of(static_cast<float>(value));
    }

private:
    std::vector<unsigned char> bytes_;
    upres::View view_;
};

/// Slanted bands with some grain, inside 0..1.
inline Image bands(upres::Size size, int channels, upres::Scalar scalar, std::uint32_t seed) {
    Image image(size, channels, scalar);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const int band = (x * 600 / size.width + y * 250 / size.height) / 100;
            for (int c = 0; c < channels; ++c) {
                seed = seed * 1664525U + 1013904223U;
                const int level = 1 + (band * 5 + c * 3) % 7 * 39 + static_cast<int>(seed >> 28U);
                // Odd, so that no two depths are exactly the rescue's threshold of a tenth apart.
                const float value = static_cast<float>(4 * level + 1) * 0x1p-10F;
                if (scalar == upres::Scalar::u8) image.set(x, y, c, static_cast<std::uint8_t>(level));
                if (scalar == upres::Scalar::u16) image.set(x, y, c, static_cast<std::uint16_t>(level * 256));
                if (scalar == upres::Scalar::f16) image.set(x, y, c, upres::half(value));
                if (scalar == upres::Scalar::f32) image.set(x, y, c, value);
            }
        }
    }
    return image;
}

/// Float bands with lone NaNs and infinities, and a block of NaN too wide for any filter to fill.
inline Image hostile_bands(upres::Size size, int channels, std::uint32_t seed) {
    constexpr std::uint32_t specials[] = {nan_bits, infinity_bits, infinity_bits | sign_bit, nan_bits | sign_bit};
    Image image = bands(size, channels, upres::Scalar::f32, seed);
    for (int i = 0; i < 24; ++i) image.set(i * 17 % size.width, i * 11 % size.height, i % channels, specials[i % 4]);
    for (int i = 0; i < 14 * 14; ++i) image.set(30 + i % 14, 12 + i / 14, 0, nan_bits);
    return image;
}

struct Scene {
    Image rgba8 = bands(low_size, 4, upres::Scalar::u8, 1);
    Image rgb16 = bands(low_size, 3, upres::Scalar::u16, 2);
    Image half_motion = bands(low_size, 2, upres::Scalar::f16, 3);
    Image clean = bands(low_size, 4, upres::Scalar::f32, 4);
    Image colour = hostile_bands(low_size, 4, 5);
    Image signal = hostile_bands(low_size, 1, 6);
    Image motion = hostile_bands(low_size, 2, 7);
    Image guide8 = bands(high_size, 3, upres::Scalar::u8, 8);
    Image guide = hostile_bands(high_size, 3, 9);
    Image depth = hostile_bands(high_size, 1, 10);
    Image low_depth = hostile_bands(low_size, 1, 11);
};

}  // namespace builds
