// Sixteen lanes. portable.hpp says what each function does.
#pragma once

#include "../target.hpp"

#if UPRES_WITH_AVX512
UPRES_BEGIN_AVX512
// Unoptimised, GCC makes macros of some intrinsics, which pass their own masks as signed.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wsign-conversion"
#endif
namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace avx512 {

inline constexpr Backend backend = Backend::avx512;
inline constexpr int registers = 32;
inline constexpr int lanes = 16;
inline constexpr bool has_shorts = true;

struct Floats {
    __m512 raw;
    Floats() = default;
    UPRES_INLINE Floats(__m512 vector) : raw(vector) {}
    UPRES_INLINE Floats(float all) : raw(_mm512_set1_ps(all)) {}
};

struct Ints {
    __m512i raw;
    Ints() = default;
    UPRES_INLINE Ints(__m512i vector) : raw(vector) {}
    UPRES_INLINE Ints(std::int32_t all) : raw(_mm512_set1_epi32(all)) {}
};

struct Mask {
    __mmask16 raw;
};

UPRES_INLINE Floats load(const void* from) { return _mm512_loadu_ps(from); }
UPRES_INLINE Ints load_ints(const void* from) { return _mm512_loadu_si512(from); }
UPRES_INLINE void store(void* to, Floats a) { _mm512_storeu_ps(to, a.raw); }
UPRES_INLINE void store_ints(void* to, Ints a) { _mm512_storeu_si512(to, a.raw); }

UPRES_INLINE Ints bits_of(Floats a) { return _mm512_castps_si512(a.raw); }
UPRES_INLINE Floats from_bits(Ints a) { return _mm512_castsi512_ps(a.raw); }
UPRES_INLINE Floats to_floats(Ints a) { return _mm512_cvtepi32_ps(a.raw); }
UPRES_INLINE Ints nearest_ints(Floats a) { return _mm512_cvtps_epi32(a.raw); }

UPRES_INLINE Floats operator+(Floats a, Floats b) { return _mm512_add_ps(a.raw, b.raw); }
UPRES_INLINE Floats operator-(Floats a, Floats b) { return _mm512_sub_ps(a.raw, b.raw); }
UPRES_INLINE Floats operator*(Floats a, Floats b) { return _mm512_mul_ps(a.raw, b.raw); }
UPRES_INLINE Floats operator/(Floats a, Floats b) { return _mm512_div_ps(a.raw, b.raw); }
UPRES_INLINE Floats min_of(Floats a, Floats b) { return _mm512_min_ps(a.raw, b.raw); }
UPRES_INLINE Floats max_of(Floats a, Floats b) { return _mm512_max_ps(a.raw, b.raw); }
UPRES_INLINE Floats mul_add(Floats a, Floats b, Floats c) { return _mm512_fmadd_ps(a.raw, b.raw, c.raw); }
UPRES_INLINE Floats mul_sub(Floats a, Floats b, Floats c) { return _mm512_fmsub_ps(a.raw, b.raw, c.raw); }
UPRES_INLINE Floats neg_mul_add(Floats a, Floats b, Floats c) { return _mm512_fnmadd_ps(a.raw, b.raw, c.raw); }
UPRES_INLINE Floats approximate_quotient(Floats a, Floats b) { return a * _mm512_rcp14_ps(b.raw); }
UPRES_INLINE Floats sqrt(Floats a) { return _mm512_sqrt_ps(a.raw); }

// An estimate and one step of Newton's method, since Intel's CPUs take 11 cycles over each division of this width.
UPRES_INLINE Floats reciprocal(Floats b) {
    const Floats estimate = _mm512_rcp14_ps(b.raw);
    return mul_add(neg_mul_add(b, estimate, 1.0F), estimate, estimate);
}

UPRES_INLINE Mask is_nan(Ints bits) { return {_mm512_fpclass_ps_mask(from_bits(bits).raw, 0x81)}; }
UPRES_INLINE Floats mantissa_of(Ints bits) {
    return _mm512_getmant_ps(from_bits(bits).raw, _MM_MANT_NORM_1_2, _MM_MANT_SIGN_zero);
}

UPRES_INLINE Floats evaluated_now(Floats a) {
    UPRES_EVALUATE_NOW("+v"(a.raw));
    return a;
}

UPRES_INLINE Floats max_non_negative(Floats a, Floats b) {
    return from_bits(_mm512_max_epi32(bits_of(a).raw, bits_of(b).raw));
}

UPRES_INLINE Floats min_non_negative(Floats a, Floats b) {
    return from_bits(_mm512_min_epi32(bits_of(a).raw, bits_of(b).raw));
}

UPRES_INLINE Floats limit_magnitude(Floats a, Floats b) {
    constexpr int least_magnitude_with_first_sign = 2;
    return _mm512_maskz_range_ps(0xffff, a.raw, b.raw, least_magnitude_with_first_sign);
}

UPRES_INLINE Mask operator<(Floats a, Floats b) { return {_mm512_cmp_ps_mask(a.raw, b.raw, _CMP_LT_OQ)}; }
UPRES_INLINE Mask operator<=(Floats a, Floats b) { return {_mm512_cmp_ps_mask(a.raw, b.raw, _CMP_LE_OQ)}; }
UPRES_INLINE Mask operator==(Floats a, Floats b) { return {_mm512_cmp_ps_mask(a.raw, b.raw, _CMP_EQ_OQ)}; }
UPRES_INLINE Mask operator&(Mask a, Mask b) { return {_mm512_kand(a.raw, b.raw)}; }
UPRES_INLINE Mask operator|(Mask a, Mask b) { return {_mm512_kor(a.raw, b.raw)}; }
UPRES_INLINE unsigned lane_bits(Mask mask) { return mask.raw; }
UPRES_INLINE bool any(Mask mask) { return mask.raw != 0; }
UPRES_INLINE Floats select(Mask mask, Floats yes, Floats no) { return _mm512_mask_mov_ps(no.raw, mask.raw, yes.raw); }
UPRES_INLINE Ints select_ints(Mask mask, Ints yes, Ints no) { return _mm512_mask_mov_epi32(no.raw, mask.raw, yes.raw); }

UPRES_INLINE Ints add(Ints a, Ints b) { return _mm512_add_epi32(a.raw, b.raw); }
UPRES_INLINE Ints subtract(Ints a, Ints b) { return _mm512_sub_epi32(a.raw, b.raw); }
UPRES_INLINE Ints shift_left(Ints a, unsigned char by) { return _mm512_slli_epi32(a.raw, by); }
UPRES_INLINE Ints shift_right(Ints a, unsigned char by) { return _mm512_srli_epi32(a.raw, by); }
UPRES_INLINE Ints operator&(Ints a, Ints b) { return _mm512_and_si512(a.raw, b.raw); }
UPRES_INLINE Ints operator|(Ints a, Ints b) { return _mm512_or_si512(a.raw, b.raw); }
UPRES_INLINE Mask test_bits(Ints a, Ints b) { return {_mm512_test_epi32_mask(a.raw, b.raw)}; }
UPRES_INLINE Mask is_greater(Ints a, Ints b) { return {_mm512_cmpgt_epi32_mask(a.raw, b.raw)}; }

UPRES_INLINE __m256i load_words(const void* from) { return _mm256_loadu_si256(static_cast<const __m256i*>(from)); }
UPRES_INLINE void store_words(void* to, __m256i words) { _mm256_storeu_si256(static_cast<__m256i*>(to), words); }

UPRES_INLINE __m128i load_bytes(const void* from) { return _mm_loadu_si128(static_cast<const __m128i*>(from)); }
UPRES_INLINE void store_bytes(void* to, __m128i bytes) { _mm_storeu_si128(static_cast<__m128i*>(to), bytes); }

UPRES_INLINE Ints load_u8(const void* from) { return _mm512_cvtepu8_epi32(load_bytes(from)); }
UPRES_INLINE Ints load_u16(const void* from) { return _mm512_cvtepu16_epi32(load_words(from)); }
UPRES_INLINE Floats load_halves(const void* from) { return _mm512_cvtph_ps(load_words(from)); }
UPRES_INLINE void store_u8(void* to, Ints a) { store_bytes(to, _mm512_cvtepi32_epi8(a.raw)); }
UPRES_INLINE void store_u16(void* to, Ints a) { store_words(to, _mm512_cvtepi32_epi16(a.raw)); }
UPRES_INLINE void store_halves(void* to, Floats a) { store_words(to, _mm512_maskz_cvtps_ph(0xffff, a.raw, 0)); }

UPRES_INLINE Ints load_triples(const std::byte* from) {
    const __m512i whole = _mm512_inserti32x4(_mm512_castsi256_si512(load_words(from)), load_bytes(from + 32), 2);
    const __m512i quarters =
        _mm512_permutexvar_epi32(_mm512_setr_epi32(0, 1, 2, 0, 3, 4, 5, 0, 6, 7, 8, 0, 9, 10, 11, 0), whole);
    return _mm512_shuffle_epi8(quarters, _mm512_set4_epi32(0x0b0a09, 0x080706, 0x050403, 0x020100));
}

UPRES_INLINE void store_triples(std::byte* to, Ints pixels) {
    const __m512i quarters = _mm512_shuffle_epi8(pixels.raw, _mm512_set4_epi32(0, 0x0e0d0c0a, 0x09080605, 0x04020100));
    const __m512i whole =
        _mm512_permutexvar_epi32(_mm512_setr_epi32(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0), quarters);
    store_words(to, _mm512_castsi512_si256(whole));
    store_bytes(to + 32, _mm512_extracti32x4_epi32(whole, 2));
}

UPRES_INLINE Ints byte_of(Ints pixels, int channel) {
    // Less 256, the other three bytes of each index have their top bit set, and give 0.
    return _mm512_shuffle_epi8(pixels.raw, add(_mm512_set4_epi32(12, 8, 4, 0), channel - 256).raw);
}

UPRES_INLINE Ints pack_bytes(const Ints (&channels)[4], std::int32_t order = rgba_order) {
    const __m512i planar = _mm512_packus_epi16(_mm512_packs_epi32(channels[0].raw, channels[1].raw),
                                               _mm512_packs_epi32(channels[2].raw, channels[3].raw));
    const Ints pixel = _mm512_set4_epi32(0x03030303, 0x02020202, 0x01010101, 0);
    return _mm512_shuffle_epi8(planar, add(pixel, 4 * order).raw);
}

UPRES_INLINE Floats permute(Floats a, Ints order) { return _mm512_permutexvar_ps(order.raw, a.raw); }
UPRES_INLINE Floats permute(Floats low, Floats high, Ints order) {
    return _mm512_permutex2var_ps(low.raw, order.raw, high.raw);
}

/// For each lane of each result, its place among all the lanes of the input.
template <int Channels>
struct Transposition {
    std::int32_t planar[Channels * lanes] = {};
    std::int32_t interleaved[Channels * lanes] = {};

    constexpr Transposition() {
        for (int i = 0; i < Channels * lanes; ++i) {
            interleaved[i] = i % Channels * lanes + i / Channels;
            planar[interleaved[i]] = i;
        }
    }
};

inline constexpr Transposition<2> two_channels;
inline constexpr Transposition<3> three_channels;

UPRES_INLINE void reorder(Floats (&vectors)[2], const std::int32_t* places) {
    const Floats first = vectors[0];
    vectors[0] = permute(first, vectors[1], load_ints(places));
    vectors[1] = permute(first, vectors[1], load_ints(places + lanes));
}

UPRES_INLINE void reorder(Floats (&vectors)[3], const std::int32_t* places) {
    const Floats from[3] = {vectors[0], vectors[1], vectors[2]};
    UPRES_UNROLL
    for (int i = 0; i < 3; ++i) {
        const Ints order = load_ints(places + i * lanes);
        vectors[i] = _mm512_mask_permutexvar_ps(permute(from[0], from[1], order).raw,
                                                is_greater(order, 2 * lanes - 1).raw, order.raw, from[2].raw);
    }
}

UPRES_INLINE void unzip(Floats (&vectors)[2]) { reorder(vectors, two_channels.planar); }
UPRES_INLINE void unzip(Floats (&vectors)[3]) { reorder(vectors, three_channels.planar); }
UPRES_INLINE void zip(Floats (&vectors)[2]) { reorder(vectors, two_channels.interleaved); }
UPRES_INLINE void zip(Floats (&vectors)[3]) { reorder(vectors, three_channels.interleaved); }

UPRES_INLINE Floats gather(const float* row, const std::int32_t* indices) {
    return _mm512_mask_i32gather_ps(_mm512_setzero_ps(), 0xffff, load_ints(indices).raw, row, 4);
}

struct Shorts {
    __m512i raw;
    Shorts() = default;
    UPRES_INLINE Shorts(__m512i vector) : raw(vector) {}
    static UPRES_INLINE Shorts of_bytes(const void* from) { return _mm512_cvtepu8_epi16(load_words(from)); }
};

UPRES_INLINE Shorts load(const std::int16_t* from) { return load_ints(from).raw; }
UPRES_INLINE void store(void* to, Shorts a) { store_ints(to, a.raw); }
UPRES_INLINE Shorts operator+(Shorts a, Shorts b) { return _mm512_add_epi16(a.raw, b.raw); }
UPRES_INLINE Shorts operator-(Shorts a, Shorts b) { return _mm512_sub_epi16(a.raw, b.raw); }
UPRES_INLINE Shorts min_of(Shorts a, Shorts b) { return _mm512_min_epi16(a.raw, b.raw); }
UPRES_INLINE Shorts max_of(Shorts a, Shorts b) { return _mm512_max_epi16(a.raw, b.raw); }
UPRES_INLINE Shorts shift_left(Shorts a, unsigned char by) { return _mm512_slli_epi16(a.raw, by); }
UPRES_INLINE Shorts operator*(Shorts a, Fraction b) { return _mm512_mulhrs_epi16(a.raw, Ints(b.twice).raw); }
UPRES_INLINE Shorts limit_magnitude(Shorts a, Shorts b) {
    const Shorts magnitude = _mm512_abs_epi16(b.raw);
    return min_of(max_of(a, Shorts(_mm512_setzero_si512()) - magnitude), magnitude);
}

#include "patch_gather_by_permutes.inl"
#include "row_gather_by_permute.inl"
#include "short_products.inl"

}  // namespace avx512
}  // namespace UPRES_FLAGS
}  // namespace upres::detail
UPRES_END_TARGET
#endif
