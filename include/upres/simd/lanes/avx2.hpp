// Eight lanes, with FMA and F16C. portable.hpp says what each function does.
#pragma once

#include "../target.hpp"

#if UPRES_WITH_AVX2
UPRES_BEGIN_AVX2
namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace avx2 {

inline constexpr Backend backend = Backend::avx2;
inline constexpr int registers = 16;
inline constexpr int lanes = 8;
inline constexpr bool has_shorts = true;

struct Floats {
    __m256 raw;
    Floats() = default;
    UPRES_INLINE Floats(__m256 vector) : raw(vector) {}
    UPRES_INLINE Floats(float all) : raw(_mm256_set1_ps(all)) {}
};

struct Ints {
    __m256i raw;
    Ints() = default;
    UPRES_INLINE Ints(__m256i vector) : raw(vector) {}
    UPRES_INLINE Ints(std::int32_t all) : raw(_mm256_set1_epi32(all)) {}
};

struct Mask {
    __m256 raw;
};

UPRES_INLINE Floats load(const void* from) { return _mm256_loadu_ps(static_cast<const float*>(from)); }
UPRES_INLINE Ints load_ints(const void* from) { return _mm256_loadu_si256(static_cast<const __m256i*>(from)); }
UPRES_INLINE void store(void* to, Floats a) { _mm256_storeu_ps(static_cast<float*>(to), a.raw); }
UPRES_INLINE void store_ints(void* to, Ints a) { _mm256_storeu_si256(static_cast<__m256i*>(to), a.raw); }

UPRES_INLINE Ints bits_of(Floats a) { return _mm256_castps_si256(a.raw); }
UPRES_INLINE Floats from_bits(Ints a) { return _mm256_castsi256_ps(a.raw); }
UPRES_INLINE Floats to_floats(Ints a) { return _mm256_cvtepi32_ps(a.raw); }
UPRES_INLINE Ints nearest_ints(Floats a) { return _mm256_cvtps_epi32(a.raw); }

UPRES_INLINE Floats operator+(Floats a, Floats b) { return _mm256_add_ps(a.raw, b.raw); }
UPRES_INLINE Floats operator-(Floats a, Floats b) { return _mm256_sub_ps(a.raw, b.raw); }
UPRES_INLINE Floats operator*(Floats a, Floats b) { return _mm256_mul_ps(a.raw, b.raw); }
UPRES_INLINE Floats operator/(Floats a, Floats b) { return _mm256_div_ps(a.raw, b.raw); }
UPRES_INLINE Floats min_of(Floats a, Floats b) { return _mm256_min_ps(a.raw, b.raw); }
UPRES_INLINE Floats max_of(Floats a, Floats b) { return _mm256_max_ps(a.raw, b.raw); }
UPRES_INLINE Floats mul_add(Floats a, Floats b, Floats c) { return _mm256_fmadd_ps(a.raw, b.raw, c.raw); }
UPRES_INLINE Floats mul_sub(Floats a, Floats b, Floats c) { return _mm256_fmsub_ps(a.raw, b.raw, c.raw); }
UPRES_INLINE Floats neg_mul_add(Floats a, Floats b, Floats c) { return _mm256_fnmadd_ps(a.raw, b.raw, c.raw); }
UPRES_INLINE Floats approximate_quotient(Floats a, Floats b) { return a / b; }  // the estimate has only 12 bits
UPRES_INLINE Floats reciprocal(Floats b) { return 1.0F / b; }
UPRES_INLINE Floats sqrt(Floats a) { return _mm256_sqrt_ps(a.raw); }

UPRES_INLINE Floats evaluated_now(Floats a) {
    UPRES_EVALUATE_NOW("+x"(a.raw));
    return a;
}

UPRES_INLINE Floats max_non_negative(Floats a, Floats b) {
    return from_bits(_mm256_max_epi32(bits_of(a).raw, bits_of(b).raw));
}

UPRES_INLINE Floats min_non_negative(Floats a, Floats b) {
    return from_bits(_mm256_min_epi32(bits_of(a).raw, bits_of(b).raw));
}

// As integers: the signed minimum limits a positive float, and the unsigned minimum a negative one.
UPRES_INLINE Floats limit_magnitude(Floats a, Floats b) {
    const __m256i sign = _mm256_set1_epi32(INT32_MIN);
    const __m256i below = _mm256_min_epi32(bits_of(a).raw, _mm256_andnot_si256(sign, bits_of(b).raw));
    return from_bits(_mm256_min_epu32(below, _mm256_or_si256(sign, bits_of(b).raw)));
}

UPRES_INLINE Mask operator<(Floats a, Floats b) { return {_mm256_cmp_ps(a.raw, b.raw, _CMP_LT_OQ)}; }
UPRES_INLINE Mask operator<=(Floats a, Floats b) { return {_mm256_cmp_ps(a.raw, b.raw, _CMP_LE_OQ)}; }
UPRES_INLINE Mask operator==(Floats a, Floats b) { return {_mm256_cmp_ps(a.raw, b.raw, _CMP_EQ_OQ)}; }
UPRES_INLINE Mask operator&(Mask a, Mask b) { return {_mm256_and_ps(a.raw, b.raw)}; }
UPRES_INLINE Mask operator|(Mask a, Mask b) { return {_mm256_or_ps(a.raw, b.raw)}; }
UPRES_INLINE unsigned lane_bits(Mask mask) { return static_cast<unsigned>(_mm256_movemask_ps(mask.raw)); }
UPRES_INLINE bool any(Mask mask) { return lane_bits(mask) != 0; }
UPRES_INLINE Floats select(Mask mask, Floats yes, Floats no) { return _mm256_blendv_ps(no.raw, yes.raw, mask.raw); }
UPRES_INLINE Ints select_ints(Mask mask, Ints yes, Ints no) {
    return bits_of(select(mask, from_bits(yes), from_bits(no)));
}

UPRES_INLINE Ints add(Ints a, Ints b) { return _mm256_add_epi32(a.raw, b.raw); }
UPRES_INLINE Ints subtract(Ints a, Ints b) { return _mm256_sub_epi32(a.raw, b.raw); }
UPRES_INLINE Ints shift_left(Ints a, int by) { return _mm256_slli_epi32(a.raw, by); }
UPRES_INLINE Ints shift_right(Ints a, int by) { return _mm256_srli_epi32(a.raw, by); }
UPRES_INLINE Ints operator&(Ints a, Ints b) { return _mm256_and_si256(a.raw, b.raw); }
UPRES_INLINE Ints operator|(Ints a, Ints b) { return _mm256_or_si256(a.raw, b.raw); }
UPRES_INLINE Mask is_greater(Ints a, Ints b) { return {_mm256_castsi256_ps(_mm256_cmpgt_epi32(a.raw, b.raw))}; }

UPRES_INLINE __m128i load_words(const void* from) { return _mm_loadu_si128(static_cast<const __m128i*>(from)); }
UPRES_INLINE void store_words(void* to, __m128i words) { _mm_storeu_si128(static_cast<__m128i*>(to), words); }
UPRES_INLINE __m128i to_words(Ints a) {
    return _mm_packus_epi32(_mm256_castsi256_si128(a.raw), _mm256_extracti128_si256(a.raw, 1));
}

UPRES_INLINE Ints load_u8(const void* from) {
    return _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(read_as<long long>(from)));
}
UPRES_INLINE Ints load_u16(const void* from) { return _mm256_cvtepu16_epi32(load_words(from)); }
UPRES_INLINE Floats load_halves(const void* from) { return _mm256_cvtph_ps(load_words(from)); }
UPRES_INLINE void store_u8(void* to, Ints a) {
    const long long bytes = _mm_cvtsi128_si64(_mm_packus_epi16(to_words(a), to_words(a)));
    std::memcpy(to, &bytes, sizeof bytes);
}
UPRES_INLINE void store_u16(void* to, Ints a) { store_words(to, to_words(a)); }
UPRES_INLINE void store_halves(void* to, Floats a) { store_words(to, _mm256_cvtps_ph(a.raw, 0)); }

UPRES_INLINE Ints load_triples(const std::byte* from) {
    const __m256i halves = _mm256_inserti128_si256(_mm256_castsi128_si256(load_words(from)), load_words(from + 8), 1);
    return _mm256_shuffle_epi8(
        halves, _mm256_setr_epi32(0x020100, 0x050403, 0x080706, 0x0b0a09, 0x060504, 0x090807, 0x0c0b0a, 0x0f0e0d));
}

UPRES_INLINE void store_triples(std::byte* to, Ints pixels) {
    const __m256i order = _mm256_broadcastsi128_si256(_mm_setr_epi32(0x04020100, 0x09080605, 0x0e0d0c0a, 0));
    const __m256i packed =
        _mm256_permutevar8x32_epi32(_mm256_shuffle_epi8(pixels.raw, order), _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 0, 0));
    const long long tail = _mm_cvtsi128_si64(_mm256_extracti128_si256(packed, 1));
    store_words(to, _mm256_castsi256_si128(packed));
    std::memcpy(to + 16, &tail, sizeof tail);
}

UPRES_INLINE Ints byte_of(Ints pixels, int channel) {
    const Ints starts = _mm256_setr_epi32(0, 4, 8, 12, 0, 4, 8, 12);
    // Less 256, the other three bytes of each index have their top bit set, and give 0.
    return _mm256_shuffle_epi8(pixels.raw, add(starts, channel - 256).raw);
}

UPRES_INLINE Ints pack_bytes(const Ints (&channels)[4], std::int32_t order = rgba_order) {
    const __m256i planar = _mm256_packus_epi16(_mm256_packs_epi32(channels[0].raw, channels[1].raw),
                                               _mm256_packs_epi32(channels[2].raw, channels[3].raw));
    const Ints pixel = _mm256_broadcastsi128_si256(_mm_setr_epi32(0, 0x01010101, 0x02020202, 0x03030303));
    return _mm256_shuffle_epi8(planar, add(pixel, 4 * order).raw);
}

UPRES_INLINE Floats permute(Floats a, Ints order) { return _mm256_permutevar8x32_ps(a.raw, order.raw); }
UPRES_INLINE Floats permute(Floats low, Floats high, Ints order) {
    return select(is_greater(order, lanes - 1), permute(high, order), permute(low, order));
}

UPRES_INLINE Floats swap_middle_pairs(Floats a) {
    return _mm256_castpd_ps(_mm256_permute4x64_pd(_mm256_castps_pd(a.raw), 0xd8));
}

UPRES_INLINE void unzip(Floats (&vectors)[2]) {
    const __m256 first = vectors[0].raw;
    vectors[0] = swap_middle_pairs(_mm256_shuffle_ps(first, vectors[1].raw, 0x88));
    vectors[1] = swap_middle_pairs(_mm256_shuffle_ps(first, vectors[1].raw, 0xdd));
}

UPRES_INLINE void zip(Floats (&vectors)[2]) {
    const __m256 first = swap_middle_pairs(vectors[0]).raw;
    const __m256 second = swap_middle_pairs(vectors[1]).raw;
    vectors[0] = _mm256_unpacklo_ps(first, second);
    vectors[1] = _mm256_unpackhi_ps(first, second);
}

/// Transposes the four low halves, and the four high ones.
UPRES_INLINE void transpose_halves(Floats (&vectors)[4]) {
    const __m256 low[2] = {_mm256_unpacklo_ps(vectors[0].raw, vectors[1].raw),
                           _mm256_unpacklo_ps(vectors[2].raw, vectors[3].raw)};
    const __m256 high[2] = {_mm256_unpackhi_ps(vectors[0].raw, vectors[1].raw),
                            _mm256_unpackhi_ps(vectors[2].raw, vectors[3].raw)};
    vectors[0] = _mm256_shuffle_ps(low[0], low[1], 0x44);
    vectors[1] = _mm256_shuffle_ps(low[0], low[1], 0xee);
    vectors[2] = _mm256_shuffle_ps(high[0], high[1], 0x44);
    vectors[3] = _mm256_shuffle_ps(high[0], high[1], 0xee);
}

UPRES_INLINE Floats low_halves(Floats a, Floats b) { return _mm256_permute2f128_ps(a.raw, b.raw, 0x20); }
UPRES_INLINE Floats high_halves(Floats a, Floats b) { return _mm256_permute2f128_ps(a.raw, b.raw, 0x31); }

UPRES_INLINE void unzip(Floats (&vectors)[4]) {
    const Floats a = vectors[0], b = vectors[1], c = vectors[2], d = vectors[3];
    vectors[0] = low_halves(a, c);
    vectors[1] = high_halves(a, c);
    vectors[2] = low_halves(b, d);
    vectors[3] = high_halves(b, d);
    transpose_halves(vectors);
}

UPRES_INLINE void zip(Floats (&vectors)[4]) {
    transpose_halves(vectors);
    const Floats a = vectors[0], b = vectors[1], c = vectors[2], d = vectors[3];
    vectors[0] = low_halves(a, b);
    vectors[1] = low_halves(c, d);
    vectors[2] = high_halves(a, b);
    vectors[3] = high_halves(c, d);
}

/// Lane i comes from a, b or c as i % 3 is 0, 1 or 2. Since 8 and 3 share no factor, one channel of 8 interleaved
/// pixels lies in a different lane each time, so this collects all of it, though out of order.
UPRES_INLINE Floats by_thirds(Floats a, Floats b, Floats c) {
    return _mm256_blend_ps(_mm256_blend_ps(a.raw, b.raw, 0x92), c.raw, 0x24);
}

UPRES_INLINE void unzip(Floats (&vectors)[3]) {
    const Floats a = vectors[0];
    const Floats b = vectors[1];
    const Floats c = vectors[2];
    vectors[0] = permute(by_thirds(a, b, c), _mm256_setr_epi32(0, 3, 6, 1, 4, 7, 2, 5));
    vectors[1] = permute(by_thirds(c, a, b), _mm256_setr_epi32(1, 4, 7, 2, 5, 0, 3, 6));
    vectors[2] = permute(by_thirds(b, c, a), _mm256_setr_epi32(2, 5, 0, 3, 6, 1, 4, 7));
}

UPRES_INLINE void zip(Floats (&vectors)[3]) {
    const Floats x = permute(vectors[0], _mm256_setr_epi32(0, 3, 6, 1, 4, 7, 2, 5));
    const Floats y = permute(vectors[1], _mm256_setr_epi32(5, 0, 3, 6, 1, 4, 7, 2));
    const Floats z = permute(vectors[2], _mm256_setr_epi32(2, 5, 0, 3, 6, 1, 4, 7));
    vectors[0] = by_thirds(x, y, z);
    vectors[1] = by_thirds(z, x, y);
    vectors[2] = by_thirds(y, z, x);
}

// Plain loads, as the gather instruction is slow on many CPUs that have it.
UPRES_INLINE Floats gather(const float* row, const std::int32_t* indices) {
    return _mm256_setr_ps(row[indices[0]], row[indices[1]], row[indices[2]], row[indices[3]], row[indices[4]],
                          row[indices[5]], row[indices[6]], row[indices[7]]);
}

struct Shorts {
    __m256i raw;
    Shorts() = default;
    UPRES_INLINE Shorts(__m256i vector) : raw(vector) {}
    static UPRES_INLINE Shorts of_bytes(const void* from) { return _mm256_cvtepu8_epi16(load_words(from)); }
};

UPRES_INLINE Shorts load(const std::int16_t* from) { return load_ints(from).raw; }
UPRES_INLINE void store(void* to, Shorts a) { store_ints(to, a.raw); }
UPRES_INLINE Shorts operator+(Shorts a, Shorts b) { return _mm256_add_epi16(a.raw, b.raw); }
UPRES_INLINE Shorts operator-(Shorts a, Shorts b) { return _mm256_sub_epi16(a.raw, b.raw); }
UPRES_INLINE Shorts min_of(Shorts a, Shorts b) { return _mm256_min_epi16(a.raw, b.raw); }
UPRES_INLINE Shorts max_of(Shorts a, Shorts b) { return _mm256_max_epi16(a.raw, b.raw); }
UPRES_INLINE Shorts shift_left(Shorts a, int by) { return _mm256_slli_epi16(a.raw, by); }
UPRES_INLINE Shorts operator*(Shorts a, Fraction b) { return _mm256_mulhrs_epi16(a.raw, Ints(b.twice).raw); }
UPRES_INLINE Shorts limit_magnitude(Shorts a, Shorts b) {
    return _mm256_sign_epi16(_mm256_min_epi16(_mm256_abs_epi16(a.raw), _mm256_abs_epi16(b.raw)), a.raw);
}

#include "float_bits.inl"
#include "patch_gather_by_loads.inl"
#include "row_gather_by_permute.inl"
#include "short_products.inl"

}  // namespace avx2
}  // namespace UPRES_FLAGS
}  // namespace upres::detail
UPRES_END_TARGET
#endif
