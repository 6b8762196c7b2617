// One channel of one pixel in any format, read and written plainly. The reference uses these, and the SIMD conversions
// are tested against them. Floats travel as their bits, so that a NaN survives -ffast-math.
#pragma once

#include <cmath>

#include "../../image.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

inline std::uint32_t read_word(const PixelLayout& layout, const std::byte* pixel) {
    return layout.bytes == 2 ? read_as<std::uint16_t>(pixel) : read_as<std::uint32_t>(pixel);
}

/// Of the half that has a small float's value. The two differ only in their sign bit and the length of their mantissa.
inline unsigned small_float_shift(const PixelLayout& layout, int channel) { return 15U - layout.bits[channel]; }

/// In stored units, which are levels for unsigned integers.
UPRES_NOINLINE inline std::uint32_t read_channel(const ConstView& image, const std::byte* pixel, int channel) {
    const PixelLayout& layout = image.layout;
    const auto bits = [](auto value) { return bit_cast<std::uint32_t>(static_cast<float>(value)); };
    if (layout.coding == Coding::bytes) return bits(read_as<std::uint8_t>(pixel + layout.place[channel]));
    if (layout.coding == Coding::snorm) {
        const double value = layout.bits[0] == 8 ? read_as<std::int8_t>(pixel + channel) / 127.0
                                                 : read_as<std::int16_t>(pixel + 2 * channel) / 32767.0;
        return bits(max_of(value, -1.0));
    }
    if (layout.coding != Coding::scalars) {
        const std::uint32_t field =
            read_word(layout, pixel) >> layout.place[channel] & ((1U << layout.bits[channel]) - 1);
        if (layout.coding == Coding::fields) return bits(field);
        return bits(bit_cast<half>(static_cast<std::uint16_t>(field << small_float_shift(layout, channel))));
    }
    const std::byte* const address = pixel + channel * bytes_of(image.scalar);
    if (image.scalar == Scalar::u8) return bits(read_as<std::uint8_t>(address));
    if (image.scalar == Scalar::u16) return bits(read_as<std::uint16_t>(address));
    return image.scalar == Scalar::f16 ? bits(read_as<half>(address)) : read_as<std::uint32_t>(address);
}

/// The nearest code of an unsigned float that has so many bits of mantissa, from 0 to the largest finite one.
inline std::uint32_t small_float_code(double value, int mantissa) {
    const double held = clamped(value, 0.0, 65536.0);
    const int exponent = held < 0x1p-14 ? -14 : std::ilogb(held);
    const long code = std::lrint(std::ldexp(held, mantissa - exponent)) + (long{exponent + 14} << mantissa);
    return static_cast<std::uint32_t>(min_of(code, (31L << mantissa) - 1));
}

/// `bits` are a float, in which integers are 0..1. A format that has no NaN gets 0 for one.
UPRES_NOINLINE inline void write_channel(const View& image, std::byte* pixel, int channel, std::uint32_t bits) {
    const PixelLayout& layout = image.layout;
    const bool nan = (bits & magnitude_bits) > infinity_bits;
    const double value = nan ? 0.0 : static_cast<double>(bit_cast<float>(bits));
    const auto put = [pixel](int place, auto stored) {
        std::memcpy(pixel + static_cast<std::size_t>(place) * sizeof stored, &stored, sizeof stored);
    };
    const auto level = static_cast<std::uint32_t>(
        std::lrint(clamped(value, 0.0, 1.0) * double{level_of_one(image.scalar, layout, channel)}));
    if (layout.coding == Coding::scalars) {
        if (image.scalar == Scalar::f32) return put(channel, bits);
        if (image.scalar == Scalar::f16) return put(channel, half(bit_cast<float>(bits)));
        return image.scalar == Scalar::u8 ? put(channel, static_cast<std::uint8_t>(level))
                                          : put(channel, static_cast<std::uint16_t>(level));
    }
    if (layout.coding == Coding::snorm) {
        const long code = std::lrint(clamped(value, -1.0, 1.0) * (layout.bits[0] == 8 ? 127 : 32767));
        return layout.bits[0] == 8 ? put(channel, static_cast<std::int8_t>(code))
                                   : put(channel, static_cast<std::int16_t>(code));
    }
    if (layout.coding == Coding::bytes) {
        // The places of the four bytes add up to 6.
        if (layout.spare == Spare::padding)
            put(6 - layout.place[0] - layout.place[1] - layout.place[2], std::uint8_t{255});
        return put(layout.place[channel], static_cast<std::uint8_t>(level));
    }
    const std::uint32_t ones = (1U << layout.bits[channel]) - 1;
    std::uint32_t field = level;
    if (layout.coding == Coding::small_floats) field = nan ? ones : small_float_code(value, layout.bits[channel] - 5);
    const std::uint32_t word =
        (read_word(layout, pixel) & ~(ones << layout.place[channel])) | field << layout.place[channel];
    return layout.bytes == 2 ? put(0, static_cast<std::uint16_t>(word)) : put(0, word);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
