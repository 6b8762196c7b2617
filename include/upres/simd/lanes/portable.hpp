// Lanes without intrinsics: four through the compiler's vector extension, or one where it has none.
#pragma once

#include <cmath>

#include "../target.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace portable {

inline constexpr Backend backend = Backend::portable;
inline constexpr int registers = 16;

/// A set that can multiply 16-bit fractions also has Shorts, of 2 * `lanes` signed numbers. Their sums and shifts wrap,
/// a product with a Fraction is rounded to the nearest, ties up, and limit_magnitude() must not be given -32768.
inline constexpr bool has_shorts = false;

#if defined(__GNUC__) && !defined(UPRES_ONE_PORTABLE_LANE)
inline constexpr int lanes = 4;
using RawFloats = float __attribute__((vector_size(16)));
using RawInts = std::int32_t __attribute__((vector_size(16)));
using RawBits = std::uint32_t __attribute__((vector_size(16)));
UPRES_INLINE RawFloats convert(RawInts a) { return __builtin_convertvector(a, RawFloats); }
UPRES_INLINE RawInts truncate(RawFloats a) { return __builtin_convertvector(a, RawInts); }
template <class Raw, class T>
UPRES_INLINE Raw splat(T a) {
    return Raw{a, a, a, a};
}
#else
inline constexpr int lanes = 1;
using RawFloats = float;
using RawInts = std::int32_t;
using RawBits = std::uint32_t;
UPRES_INLINE RawFloats convert(RawInts a) { return static_cast<float>(a); }
UPRES_INLINE RawInts truncate(RawFloats a) { return static_cast<std::int32_t>(a); }
template <class Raw, class T>
UPRES_INLINE Raw splat(T a) {
    return a;
}
#endif

struct Floats {
    RawFloats raw;
    Floats() = default;
    UPRES_INLINE Floats(float all) : raw(splat<RawFloats>(all)) {}
};

struct Ints {
    RawInts raw;
    Ints() = default;
    UPRES_INLINE Ints(std::int32_t all) : raw(splat<RawInts>(all)) {}
};

struct Mask {
    decltype(RawInts{} < 1) raw;
};

UPRES_INLINE Floats floats(RawFloats raw) {
    Floats vector;
    vector.raw = raw;
    return vector;
}

UPRES_INLINE Ints ints(RawInts raw) {
    Ints vector;
    vector.raw = raw;
    return vector;
}

// Memory, at any alignment.
UPRES_INLINE Floats load(const void* from) { return floats(read_as<RawFloats>(from)); }
UPRES_INLINE Ints load_ints(const void* from) { return ints(read_as<RawInts>(from)); }
UPRES_INLINE void store(void* to, Floats a) { std::memcpy(to, &a.raw, sizeof a.raw); }
UPRES_INLINE void store_ints(void* to, Ints a) { std::memcpy(to, &a.raw, sizeof a.raw); }

UPRES_INLINE Floats operator+(Floats a, Floats b) { return floats(a.raw + b.raw); }
UPRES_INLINE Floats operator-(Floats a, Floats b) { return floats(a.raw - b.raw); }
UPRES_INLINE Floats operator*(Floats a, Floats b) { return floats(a.raw * b.raw); }
UPRES_INLINE Floats operator/(Floats a, Floats b) { return floats(a.raw / b.raw); }

// A quiet NaN in `a` gives `b`. With any other NaN, or with zeros of both signs, the result may be either.
UPRES_INLINE Floats min_of(Floats a, Floats b) { return floats(a.raw < b.raw ? a.raw : b.raw); }
UPRES_INLINE Floats max_of(Floats a, Floats b) { return floats(a.raw > b.raw ? a.raw : b.raw); }

// a * b + c, a * b - c and c - a * b, fused where the CPU can.
#if defined(__GNUC__) && defined(__FP_FAST_FMAF) && !defined(UPRES_ONE_PORTABLE_LANE)
// Where c is a product too, GCC would fuse either one, and not the same in each form of a kernel.
UPRES_INLINE Floats fused(RawFloats a, RawFloats b, RawFloats c) {
    return floats(RawFloats{__builtin_fmaf(a[0], b[0], c[0]), __builtin_fmaf(a[1], b[1], c[1]),
                            __builtin_fmaf(a[2], b[2], c[2]), __builtin_fmaf(a[3], b[3], c[3])});
}
#else
UPRES_INLINE Floats fused(RawFloats a, RawFloats b, RawFloats c) { return floats(a * b + c); }
#endif
UPRES_INLINE Floats mul_add(Floats a, Floats b, Floats c) { return fused(a.raw, b.raw, c.raw); }
UPRES_INLINE Floats mul_sub(Floats a, Floats b, Floats c) { return fused(a.raw, b.raw, -c.raw); }
UPRES_INLINE Floats neg_mul_add(Floats a, Floats b, Floats c) { return fused(-a.raw, b.raw, c.raw); }

UPRES_INLINE Floats sqrt(Floats a) {
    float each[lanes];
    store(each, a);
    // The float overload is an inline function, which files with other -m flags share. The result is the same.
    for (float& lane : each) lane = static_cast<float>(std::sqrt(static_cast<double>(lane)));
    return load(each);
}

/// 1 / b to the last bit or two, where both are normal.
UPRES_INLINE Floats reciprocal(Floats b) { return 1.0F / b; }

/// a / b to 14 bits or more, where 1 / b is not denormal.
UPRES_INLINE Floats approximate_quotient(Floats a, Floats b) { return a / b; }

/// Returns `a`, and makes the compiler compute it at this point. GCC otherwise puts off a running sum until its last
/// term, and spills all the other terms while it waits.
UPRES_INLINE Floats evaluated_now(Floats a) { return a; }

/// max_of() and min_of(), where neither is NaN and at least one has its sign bit clear. Such floats can be compared as
/// integers, for which some CPUs have more execution units.
UPRES_INLINE Floats max_non_negative(Floats a, Floats b) { return max_of(a, b); }
UPRES_INLINE Floats min_non_negative(Floats a, Floats b) { return min_of(a, b); }

UPRES_INLINE Mask operator<(Floats a, Floats b) { return {a.raw < b.raw}; }
UPRES_INLINE Mask operator<=(Floats a, Floats b) { return {a.raw <= b.raw}; }
UPRES_INLINE Mask operator==(Floats a, Floats b) { return {a.raw == b.raw}; }
UPRES_INLINE Mask operator&(Mask a, Mask b) { return {(a.raw & b.raw) != 0}; }
UPRES_INLINE Mask operator|(Mask a, Mask b) { return {(a.raw | b.raw) != 0}; }
UPRES_INLINE Floats select(Mask mask, Floats yes, Floats no) { return floats(mask.raw ? yes.raw : no.raw); }
UPRES_INLINE Ints select_ints(Mask mask, Ints yes, Ints no) { return ints(mask.raw ? yes.raw : no.raw); }

/// Bit i is lane i.
UPRES_INLINE unsigned lane_bits(Mask mask) {
    std::int32_t each[lanes];
    store_ints(each, select_ints(mask, -1, 0));
    std::int32_t found = 0;
    for (int i = 0; i < lanes; ++i) found |= each[i] & (1 << i);
    return static_cast<unsigned>(found);
}

UPRES_INLINE bool any(Mask mask) { return lane_bits(mask) != 0; }

/// `a` held to -|b|..|b|, where neither is NaN. A result of zero may have either sign.
UPRES_INLINE Floats limit_magnitude(Floats a, Floats b) {
    const Floats magnitude = max_of(b, 0.0F - b);
    return min_of(max_of(a, 0.0F - magnitude), magnitude);
}

// Sums wrap, and shifts bring in zeros.
UPRES_INLINE RawBits unsigned_of(Ints a) { return bit_cast<RawBits>(a.raw); }
UPRES_INLINE Ints add(Ints a, Ints b) { return ints(bit_cast<RawInts>(unsigned_of(a) + unsigned_of(b))); }
UPRES_INLINE Ints subtract(Ints a, Ints b) { return ints(bit_cast<RawInts>(unsigned_of(a) - unsigned_of(b))); }
UPRES_INLINE Ints shift_left(Ints a, int by) { return ints(bit_cast<RawInts>(unsigned_of(a) << by)); }
UPRES_INLINE Ints shift_right(Ints a, int by) { return ints(bit_cast<RawInts>(unsigned_of(a) >> by)); }
UPRES_INLINE Ints operator&(Ints a, Ints b) { return ints(a.raw & b.raw); }
UPRES_INLINE Ints operator|(Ints a, Ints b) { return ints(a.raw | b.raw); }
UPRES_INLINE Mask is_greater(Ints a, Ints b) { return {a.raw > b.raw}; }

UPRES_INLINE Ints bits_of(Floats a) { return ints(bit_cast<RawInts>(a.raw)); }
UPRES_INLINE Floats from_bits(Ints a) { return floats(bit_cast<RawFloats>(a.raw)); }
UPRES_INLINE Floats to_floats(Ints a) { return floats(convert(a.raw)); }

/// Ties go either way. Below the range of an int it is the least one; above it, and for NaN, it is unspecified.
UPRES_INLINE Ints nearest_ints(Floats a) {
    const Floats inside = min_of(max_of(a, -0x1p31F), 2147483520.0F);
    constexpr float almost_half = 0.49999997F;  // the sum is rounded too, and a full half could carry it over
    return ints(truncate((inside + select(inside < 0.0F, -almost_half, almost_half)).raw));
}

template <class Narrow>
UPRES_INLINE Ints widen(const void* from) {
    Narrow narrow[lanes];
    std::int32_t wide[lanes];
    std::memcpy(narrow, from, sizeof narrow);
    for (int i = 0; i < lanes; ++i) wide[i] = narrow[i];
    return load_ints(wide);
}

template <class Narrow>
UPRES_INLINE void narrow(void* to, Ints a) {
    Narrow each[lanes];
    std::int32_t wide[lanes];
    store_ints(wide, a);
    for (int i = 0; i < lanes; ++i) each[i] = static_cast<Narrow>(wide[i]);
    std::memcpy(to, each, sizeof each);
}

// One stored number a lane. Those that are written must fit.
UPRES_INLINE Ints load_u8(const void* from) { return widen<std::uint8_t>(from); }
UPRES_INLINE Ints load_u16(const void* from) { return widen<std::uint16_t>(from); }
UPRES_INLINE void store_u8(void* to, Ints a) { narrow<std::uint8_t>(to, a); }
UPRES_INLINE void store_u16(void* to, Ints a) { narrow<std::uint16_t>(to, a); }

/// Byte `channel` of each of `lanes` four-byte pixels.
UPRES_INLINE Ints byte_of(Ints pixels, int channel) {
    return shift_right(pixels, 8 * (is_little_endian() ? channel : 3 - channel)) & 0xff;
}

/// Four-byte pixels from their channels, each clamped to 0..255.
UPRES_INLINE Ints pack_bytes(const Ints (&channels)[4], std::int32_t order = rgba_order) {
    std::int32_t wide[4][lanes];
    std::uint8_t bytes[4 * lanes];
    for (int c = 0; c < 4; ++c) store_ints(wide[c], channels[order >> 8 * c & 3]);
    for (int i = 0; i < 4 * lanes; ++i) bytes[i] = static_cast<std::uint8_t>(clamped(wide[i % 4][i / 4], 0, 255));
    return load_ints(bytes);
}

/// Three-byte pixels, for byte_of(). The fourth byte of each is unspecified.
UPRES_INLINE Ints load_triples(const std::byte* from) {
    std::byte spaced[4 * lanes] = {};
    UPRES_UNROLL
    for (int i = 0; i < lanes; ++i) std::memcpy(spaced + 4 * i, from + 3 * i, i + 1 < lanes ? 4 : 3);
    return load_ints(spaced);
}

/// The first three bytes of each pixel from pack_bytes().
UPRES_INLINE void store_triples(std::byte* to, Ints pixels) {
    std::byte spaced[4 * lanes];
    store_ints(spaced, pixels);
    UPRES_UNROLL
    for (int i = 0; i < lanes; ++i) std::memcpy(to + 3 * i, spaced + 4 * i, i + 1 < lanes ? 4 : 3);
}

template <int Channels>
UPRES_NOINLINE void transpose(Floats* vectors, bool to_planar) {
    float from[Channels * lanes];
    float to[Channels * lanes];
    for (int c = 0; c < Channels; ++c) store(from + c * lanes, vectors[c]);
    for (int i = 0; i < Channels * lanes; ++i) {
        const int planar = i % Channels * lanes + i / Channels;
        to[to_planar ? planar : i] = from[to_planar ? i : planar];
    }
    for (int c = 0; c < Channels; ++c) vectors[c] = load(to + c * lanes);
}

// In place, from interleaved pixels to one vector a channel, and back.
UPRES_INLINE void unzip(Floats (&vectors)[2]) { transpose<2>(vectors, true); }
UPRES_INLINE void unzip(Floats (&vectors)[3]) { transpose<3>(vectors, true); }
UPRES_INLINE void zip(Floats (&vectors)[2]) { transpose<2>(vectors, false); }
UPRES_INLINE void zip(Floats (&vectors)[3]) { transpose<3>(vectors, false); }

/// row[indices[i]] in lane i.
UPRES_INLINE Floats gather(const float* row, const std::int32_t* indices) {
    float each[lanes];
    for (int i = 0; i < lanes; ++i) each[i] = row[indices[i]];
    return load(each);
}

/// For row_gather_by_loads.inl.
UPRES_INLINE void gather_pairs(const float* row, const std::int32_t* indices, Floats (&both)[2]) {
    both[0] = gather(row, indices);
    both[1] = gather(row + 1, indices);
}

#include "float_bits.inl"
#include "integer_half.inl"
#include "patch_gather_by_loads.inl"
#include "row_gather_by_loads.inl"

}  // namespace portable
}  // namespace UPRES_FLAGS
}  // namespace upres::detail
