#pragma once

#include <cstdint>

#include "detail/core/scalar.hpp"

namespace upres {

/// An IEEE 754 binary16 number, for storage. Any 16-bit half type of an engine has the same bits.
struct half {
    std::uint16_t bits;

    half() = default;

    /// Rounds to nearest, ties to even.
    UPRES_INLINE explicit half(float value) : bits(encode(detail::bit_cast<std::uint32_t>(value))) {}

    UPRES_INLINE explicit operator float() const {
        const std::uint32_t sign = (bits & 0x8000U) << 16U;
        const std::uint32_t magnitude = bits & 0x7fffU;
        std::uint32_t wide = (magnitude << 13U) + (magnitude < 0x7c00 ? exponent_shift : 2 * exponent_shift);
        if (magnitude < 0x400) wide = detail::bit_cast<std::uint32_t>(static_cast<float>(magnitude) * 0x1p-24F);
        return detail::bit_cast<float>(sign | wide);
    }

private:
    static constexpr std::uint32_t exponent_shift = (127U - 15U) << 23U;

    static UPRES_INLINE std::uint32_t shift_to_even(std::uint32_t value, std::uint32_t shift) {
        return (value + (1U << (shift - 1)) - 1 + ((value >> shift) & 1U)) >> shift;
    }

    static UPRES_INLINE std::uint16_t encode(std::uint32_t wide) {
        const std::uint32_t magnitude = wide & detail::magnitude_bits;
        const std::uint32_t exponent = magnitude >> 23U;
        std::uint32_t narrow = 0;
        if (magnitude > detail::infinity_bits) {
            narrow = 0x7e00;
        } else if (exponent > 112) {
            narrow = detail::min_of(shift_to_even(magnitude - exponent_shift, 13), 0x7c00U);
        } else if (exponent > 101) {
            narrow = shift_to_even((magnitude & 0x7fffffU) | 0x800000U, 126 - exponent);
        }
        return static_cast<std::uint16_t>(narrow | ((wide >> 16U) & 0x8000U));
    }
};

}  // namespace upres
