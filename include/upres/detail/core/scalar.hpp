// Scalar helpers. Their names survive the macros of <windows.h>, and their tests survive -ffast-math.
#pragma once

#include <cstdint>
#include <cstring>

#include "config.hpp"

namespace upres::detail {

inline constexpr float largest_float = 3.402823466e+38F;
inline constexpr float largest_half = 65504.0F;
inline constexpr std::uint32_t infinity_bits = 0x7f800000;
inline constexpr std::uint32_t nan_bits = 0x7fc00000;
inline constexpr std::uint32_t magnitude_bits = 0x7fffffff;

template <class To>
UPRES_INLINE To read_as(const void* address) {
    To value;
    std::memcpy(&value, address, sizeof value);
    return value;
}

UPRES_INLINE bool is_little_endian() {
    constexpr std::uint32_t probe = 1;
    return read_as<std::uint8_t>(&probe) == 1;
}

template <class To, class From>
UPRES_INLINE To bit_cast(const From& value) {
    static_assert(sizeof(To) == sizeof(From));
    return read_as<To>(&value);
}

UPRES_INLINE bool is_nan(const float& value) {
    return (bit_cast<std::uint32_t>(value) & magnitude_bits) > infinity_bits;
}

UPRES_INLINE bool is_finite(const float& value) {
    return (bit_cast<std::uint32_t>(value) & magnitude_bits) < infinity_bits;
}

template <class T>
UPRES_INLINE constexpr T min_of(T a, T b) {
    return b < a ? b : a;
}

template <class T>
UPRES_INLINE constexpr T max_of(T a, T b) {
    return a < b ? b : a;
}

template <class T>
UPRES_INLINE constexpr T clamped(T value, T low, T high) {
    return min_of(max_of(value, low), high);
}

/// Rounds towards minus infinity; `divisor` is positive.
template <class T>
UPRES_INLINE constexpr T divide_down(T value, T divisor) {
    return value / divisor - (value % divisor < 0 ? 1 : 0);
}

template <class T>
UPRES_INLINE constexpr T divide_up(T value, T divisor) {
    return divide_down<T>(value + divisor - 1, divisor);
}

template <class T>
UPRES_INLINE constexpr T round_up(T value, T multiple) {
    return divide_up(value, multiple) * multiple;
}

/// The remainder that is never negative.
template <class T>
UPRES_INLINE constexpr T wrap(T value, T period) {
    return value - divide_down(value, period) * period;
}

template <class T>
UPRES_INLINE constexpr T common_divisor(T a, T b) {
    while (b != 0) {
        const T rest = a % b;
        a = b;
        b = rest;
    }
    return a < 0 ? -a : a;
}

}  // namespace upres::detail
