// Four lanes, on every x86-64. portable.hpp says what each function does.
#pragma once

#include "../target.hpp"

#if UPRES_WITH_SSE2
namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace sse2 {

inline constexpr Backend backend = Backend::sse2;
inline constexpr int registers = 16;
inline constexpr int lanes = 4;
inline constexpr bool has_shorts = false;

struct Floats {
    __m128 raw;
    Floats() = default;
    UPRES_INLINE Floats(__m128 vector) : raw(vector) {}
    UPRES_INLINE Floats(float all) : raw(_mm_set1_ps(all)) {}
};

struct Ints {
    __m128i raw;
    Ints() = default;
    UPRES_INLINE Ints(__m128i vector) : raw(vector) {}
    UPRES_INLINE Ints(std::int32_t all) : raw(_mm_set1_epi32(all)) {}
};

struct Mask {
    __m128 raw;
};

UPRES_INLINE Floats load(const void* from) { return _mm_loadu_ps(static_cast<const float*>(from)); }
UPRES_INLINE Ints load_ints(const void* from) { return _mm_loadu_si128(static_cast<const __m128i*>(from)); }
UPRES_INLINE void store(void* to, Floats a) { _mm_storeu_ps(static_cast<float*>(to), a.raw); }
UPRES_INLINE void store_ints(void* to, Ints a) { _mm_storeu_si128(static_cast<__m128i*>(to), a.raw); }

UPRES_INLINE Ints bits_of(Floats a) { return _mm_castps_si128(a.raw); }
UPRES_INLINE Floats from_bits(Ints a) { return _mm_castsi128_ps(a.raw); }
UPRES_INLINE Floats to_floats(Ints a) { return _mm_cvtepi32_ps(a.raw); }
UPRES_INLINE Ints nearest_ints(Floats a) { return _mm_cvtps_epi32(a.raw); }

UPRES_INLINE Floats operator+(Floats a, Floats b) { return _mm_add_ps(a.raw, b.raw); }
UPRES_INLINE Floats operator-(Floats a, Floats b) { return _mm_sub_ps(a.raw, b.raw); }
UPRES_INLINE Floats operator*(Floats a, Floats b) { return _mm_mul_ps(a.raw, b.raw); }
UPRES_INLINE Floats operator/(Floats a, Floats b) { return _mm_div_ps(a.raw, b.raw); }
UPRES_INLINE Floats min_of(Floats a, Floats b) { return _mm_min_ps(a.raw, b.raw); }
UPRES_INLINE Floats max_of(Floats a, Floats b) { return _mm_max_ps(a.raw, b.raw); }
UPRES_INLINE Floats mul_add(Floats a, Floats b, Floats c) { return a * b + c; }
UPRES_INLINE Floats mul_sub(Floats a, Floats b, Floats c) { return a * b - c; }
UPRES_INLINE Floats neg_mul_add(Floats a, Floats b, Floats c) { return c - a * b; }
UPRES_INLINE Floats approximate_quotient(Floats a, Floats b) { return a / b; }
UPRES_INLINE Floats reciprocal(Floats b) { return 1.0F / b; }
UPRES_INLINE Floats sqrt(Floats a) { return _mm_sqrt_ps(a.raw); }

UPRES_INLINE Floats evaluated_now(Floats a) {
    UPRES_EVALUATE_NOW("+x"(a.raw));
    return a;
}

UPRES_INLINE Floats max_non_negative(Floats a, Floats b) { return max_of(a, b); }
UPRES_INLINE Floats min_non_negative(Floats a, Floats b) { return min_of(a, b); }

UPRES_INLINE Floats limit_magnitude(Floats a, Floats b) {
    const __m128 sign = _mm_castsi128_ps(_mm_slli_epi32(_mm_set1_epi32(1), 31));
    return min_of(max_of(a, _mm_or_ps(b.raw, sign)), _mm_andnot_ps(sign, b.raw));
}

UPRES_INLINE Mask operator<(Floats a, Floats b) { return {_mm_cmplt_ps(a.raw, b.raw)}; }
UPRES_INLINE Mask operator<=(Floats a, Floats b) { return {_mm_cmple_ps(a.raw, b.raw)}; }
UPRES_INLINE Mask operator==(Floats a, Floats b) { return {_mm_cmpeq_ps(a.raw, b.raw)}; }
UPRES_INLINE Mask operator&(Mask a, Mask b) { return {_mm_and_ps(a.raw, b.raw)}; }
UPRES_INLINE Mask operator|(Mask a, Mask b) { return {_mm_or_ps(a.raw, b.raw)}; }
UPRES_INLINE unsigned lane_bits(Mask mask) { return static_cast<unsigned>(_mm_movemask_ps(mask.raw)); }
UPRES_INLINE bool any(Mask mask) { return lane_bits(mask) != 0; }

UPRES_INLINE Floats select(Mask mask, Floats yes, Floats no) {
    return _mm_or_ps(_mm_and_ps(mask.raw, yes.raw), _mm_andnot_ps(mask.raw, no.raw));
}

UPRES_INLINE Ints select_ints(Mask mask, Ints yes, Ints no) {
    const __m128i bits = _mm_castps_si128(mask.raw);
    return _mm_or_si128(_mm_and_si128(bits, yes.raw), _mm_andnot_si128(bits, no.raw));
}

UPRES_INLINE Ints add(Ints a, Ints b) { return _mm_add_epi32(a.raw, b.raw); }
UPRES_INLINE Ints subtract(Ints a, Ints b) { return _mm_sub_epi32(a.raw, b.raw); }
UPRES_INLINE Ints shift_left(Ints a, int by) { return _mm_slli_epi32(a.raw, by); }
UPRES_INLINE Ints shift_right(Ints a, int by) { return _mm_srli_epi32(a.raw, by); }
UPRES_INLINE Ints operator&(Ints a, Ints b) { return _mm_and_si128(a.raw, b.raw); }
UPRES_INLINE Ints operator|(Ints a, Ints b) { return _mm_or_si128(a.raw, b.raw); }
UPRES_INLINE Mask is_greater(Ints a, Ints b) { return {_mm_castsi128_ps(_mm_cmpgt_epi32(a.raw, b.raw))}; }

UPRES_INLINE Ints load_u8(const void* from) {
    const __m128i zero = _mm_setzero_si128();
    return _mm_unpacklo_epi16(_mm_unpacklo_epi8(_mm_cvtsi32_si128(read_as<std::int32_t>(from)), zero), zero);
}

UPRES_INLINE Ints load_u16(const void* from) {
    return _mm_unpacklo_epi16(_mm_cvtsi64_si128(read_as<long long>(from)), _mm_setzero_si128());
}

UPRES_INLINE void store_u8(void* to, Ints a) {
    const __m128i words = _mm_packs_epi32(a.raw, a.raw);
    const std::int32_t bytes = _mm_cvtsi128_si32(_mm_packus_epi16(words, words));
    std::memcpy(to, &bytes, sizeof bytes);
}

UPRES_INLINE void store_u16(void* to, Ints a) {
    const __m128i as_signed = _mm_srai_epi32(_mm_slli_epi32(a.raw, 16), 16);  // the only pack saturates as signed
    const long long words = _mm_cvtsi128_si64(_mm_packs_epi32(as_signed, as_signed));
    std::memcpy(to, &words, sizeof words);
}

UPRES_INLINE Ints load_triples(const std::byte* from) {
    const auto last = static_cast<std::int32_t>(read_as<std::uint32_t>(from + 8) >> 8U);
    return _mm_setr_epi32(read_as<std::int32_t>(from), read_as<std::int32_t>(from + 3), read_as<std::int32_t>(from + 6),
                          last);
}

UPRES_INLINE void store_triples(std::byte* to, Ints pixels) {
    std::byte spaced[4 * lanes];
    store_ints(spaced, pixels);
    UPRES_UNROLL
    for (int i = 0; i < lanes; ++i) std::memcpy(to + 3 * i, spaced + 4 * i, 3);
}

UPRES_INLINE Ints byte_of(Ints pixels, int channel) { return shift_right(pixels, 8 * channel) & 0xff; }

UPRES_INLINE Ints pack_bytes(const Ints (&channels)[4], std::int32_t order = rgba_order) {
    const __m128i planar = _mm_packus_epi16(_mm_packs_epi32(channels[0].raw, channels[2].raw),
                                            _mm_packs_epi32(channels[1].raw, channels[3].raw));
    const __m128i pairs = _mm_unpacklo_epi8(planar, _mm_srli_si128(planar, 8));
    const Ints rgba = _mm_unpacklo_epi16(pairs, _mm_srli_si128(pairs, 8));
    if (order == rgba_order) return rgba;
    Ints pixels = 0;
    UPRES_UNROLL
    for (int i = 0; i < 4; ++i) pixels = pixels | shift_left(byte_of(rgba, order >> 8 * i & 3), 8 * i);
    return pixels;
}

/// a[A], a[B], b[C], b[D]
template <int A, int B, int C, int D>
UPRES_INLINE Floats shuffle(Floats a, Floats b) {
    return _mm_shuffle_ps(a.raw, b.raw, A | B << 2 | C << 4 | D << 6);
}

UPRES_INLINE void unzip(Floats (&vectors)[2]) {
    const Floats first = vectors[0];
    vectors[0] = shuffle<0, 2, 0, 2>(first, vectors[1]);
    vectors[1] = shuffle<1, 3, 1, 3>(first, vectors[1]);
}

UPRES_INLINE void zip(Floats (&vectors)[2]) {
    const __m128 first = vectors[0].raw;
    vectors[0] = _mm_unpacklo_ps(first, vectors[1].raw);
    vectors[1] = _mm_unpackhi_ps(first, vectors[1].raw);
}

UPRES_INLINE void unzip(Floats (&vectors)[3]) {
    const Floats xy23 = shuffle<2, 3, 1, 2>(vectors[1], vectors[2]);
    const Floats yz01 = shuffle<1, 2, 0, 1>(vectors[0], vectors[1]);
    vectors[0] = shuffle<0, 3, 0, 2>(vectors[0], xy23);
    vectors[1] = shuffle<0, 2, 1, 3>(yz01, xy23);
    vectors[2] = shuffle<1, 3, 0, 3>(yz01, vectors[2]);
}

UPRES_INLINE void zip(Floats (&vectors)[3]) {
    const Floats x02_y02 = shuffle<0, 2, 0, 2>(vectors[0], vectors[1]);
    const Floats y13_z13 = shuffle<1, 3, 1, 3>(vectors[1], vectors[2]);
    const Floats z02_x13 = shuffle<0, 2, 1, 3>(vectors[2], vectors[0]);
    vectors[0] = shuffle<0, 2, 0, 2>(x02_y02, z02_x13);
    vectors[1] = shuffle<0, 2, 1, 3>(y13_z13, x02_y02);
    vectors[2] = shuffle<1, 3, 1, 3>(z02_x13, y13_z13);
}

UPRES_INLINE Floats gather(const float* row, const std::int32_t* indices) {
    return _mm_setr_ps(row[indices[0]], row[indices[1]], row[indices[2]], row[indices[3]]);
}

UPRES_INLINE void gather_pairs(const float* row, const std::int32_t* indices, Floats (&both)[2]) {
    UPRES_UNROLL
    for (int i = 0; i < 2; ++i) {
        both[i] = _mm_castsi128_ps(
            _mm_set_epi64x(read_as<long long>(row + indices[2 * i + 1]), read_as<long long>(row + indices[2 * i])));
    }
    unzip(both);
}

#include "float_bits.inl"
#include "integer_half.inl"
#include "patch_gather_by_loads.inl"
#include "row_gather_by_loads.inl"

}  // namespace sse2
}  // namespace UPRES_FLAGS
}  // namespace upres::detail
#endif
