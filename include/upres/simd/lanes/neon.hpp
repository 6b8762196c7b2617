// Four lanes, on every AArch64. portable.hpp says what each function does.
//
// To MSVC, all vectors of one size are the same type. So nothing here is overloaded on them.
#pragma once

#include "../target.hpp"

#if defined(UPRES_ARM64)
#include <arm_neon.h>

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace neon {

inline constexpr Backend backend = Backend::neon;
inline constexpr int registers = 32;
inline constexpr int lanes = 4;
inline constexpr bool has_shorts = true;

struct Floats {
    float32x4_t raw;
    Floats() = default;
    UPRES_INLINE Floats(float32x4_t vector) : raw(vector) {}
    UPRES_INLINE Floats(float all) : raw(vdupq_n_f32(all)) {}
};

struct Ints {
    int32x4_t raw;
    Ints() = default;
    UPRES_INLINE Ints(int32x4_t vector) : raw(vector) {}
    UPRES_INLINE Ints(std::int32_t all) : raw(vdupq_n_s32(all)) {}
};

struct Mask {
    uint32x4_t raw;
};

UPRES_INLINE Floats load(const void* from) { return read_as<float32x4_t>(from); }
UPRES_INLINE Ints load_ints(const void* from) { return read_as<int32x4_t>(from); }
UPRES_INLINE void store(void* to, Floats a) { std::memcpy(to, &a.raw, sizeof a.raw); }
UPRES_INLINE void store_ints(void* to, Ints a) { std::memcpy(to, &a.raw, sizeof a.raw); }

UPRES_INLINE Ints bits_of(Floats a) { return vreinterpretq_s32_f32(a.raw); }
UPRES_INLINE Floats from_bits(Ints a) { return vreinterpretq_f32_s32(a.raw); }
UPRES_INLINE Floats to_floats(Ints a) { return vcvtq_f32_s32(a.raw); }
UPRES_INLINE Ints nearest_ints(Floats a) { return vcvtnq_s32_f32(a.raw); }

UPRES_INLINE Floats operator+(Floats a, Floats b) { return vaddq_f32(a.raw, b.raw); }
UPRES_INLINE Floats operator-(Floats a, Floats b) { return vsubq_f32(a.raw, b.raw); }
UPRES_INLINE Floats operator*(Floats a, Floats b) { return vmulq_f32(a.raw, b.raw); }
UPRES_INLINE Floats operator/(Floats a, Floats b) { return vdivq_f32(a.raw, b.raw); }
UPRES_INLINE Floats min_of(Floats a, Floats b) { return vminnmq_f32(a.raw, b.raw); }
UPRES_INLINE Floats max_of(Floats a, Floats b) { return vmaxnmq_f32(a.raw, b.raw); }
UPRES_INLINE Floats mul_add(Floats a, Floats b, Floats c) { return vfmaq_f32(c.raw, a.raw, b.raw); }
UPRES_INLINE Floats mul_sub(Floats a, Floats b, Floats c) { return vfmaq_f32(vnegq_f32(c.raw), a.raw, b.raw); }
UPRES_INLINE Floats neg_mul_add(Floats a, Floats b, Floats c) { return vfmsq_f32(c.raw, a.raw, b.raw); }
UPRES_INLINE Floats reciprocal(Floats b) { return 1.0F / b; }
UPRES_INLINE Floats sqrt(Floats a) { return vsqrtq_f32(a.raw); }

UPRES_INLINE Floats approximate_quotient(Floats a, Floats b) {
    const float32x4_t estimate = vrecpeq_f32(b.raw);
    return a * vmulq_f32(estimate, vrecpsq_f32(b.raw, estimate));
}

UPRES_INLINE Floats evaluated_now(Floats a) {
    UPRES_EVALUATE_NOW("+w"(a.raw));
    return a;
}

UPRES_INLINE Floats max_non_negative(Floats a, Floats b) { return max_of(a, b); }
UPRES_INLINE Floats min_non_negative(Floats a, Floats b) { return min_of(a, b); }

UPRES_INLINE Floats limit_magnitude(Floats a, Floats b) {
    return vbslq_f32(vdupq_n_u32(magnitude_bits), vbslq_f32(vcaltq_f32(a.raw, b.raw), a.raw, b.raw), a.raw);
}

UPRES_INLINE Mask operator<(Floats a, Floats b) { return {vcltq_f32(a.raw, b.raw)}; }
UPRES_INLINE Mask operator<=(Floats a, Floats b) { return {vcleq_f32(a.raw, b.raw)}; }
UPRES_INLINE Mask operator==(Floats a, Floats b) { return {vceqq_f32(a.raw, b.raw)}; }
UPRES_INLINE Mask operator&(Mask a, Mask b) { return {vandq_u32(a.raw, b.raw)}; }
UPRES_INLINE Mask operator|(Mask a, Mask b) { return {vorrq_u32(a.raw, b.raw)}; }
UPRES_INLINE bool any(Mask mask) { return vmaxvq_u32(mask.raw) != 0; }
UPRES_INLINE Floats select(Mask mask, Floats yes, Floats no) { return vbslq_f32(mask.raw, yes.raw, no.raw); }
UPRES_INLINE Ints select_ints(Mask mask, Ints yes, Ints no) { return vbslq_s32(mask.raw, yes.raw, no.raw); }

UPRES_INLINE uint32x4_t unsigned_of(Ints a) { return vreinterpretq_u32_s32(a.raw); }
UPRES_INLINE Ints signed_of(uint32x4_t a) { return vreinterpretq_s32_u32(a); }
UPRES_INLINE unsigned lane_bits(Mask mask) {
    constexpr std::uint32_t bits[lanes] = {1, 2, 4, 8};
    return vaddvq_u32(vandq_u32(mask.raw, vld1q_u32(bits)));
}

UPRES_INLINE Ints add(Ints a, Ints b) { return signed_of(vaddq_u32(unsigned_of(a), unsigned_of(b))); }
UPRES_INLINE Ints subtract(Ints a, Ints b) { return signed_of(vsubq_u32(unsigned_of(a), unsigned_of(b))); }
UPRES_INLINE Ints shift_left(Ints a, int by) { return signed_of(vshlq_u32(unsigned_of(a), vdupq_n_s32(by))); }
UPRES_INLINE Ints shift_right(Ints a, int by) { return shift_left(a, -by); }
UPRES_INLINE Ints operator&(Ints a, Ints b) { return vandq_s32(a.raw, b.raw); }
UPRES_INLINE Ints operator|(Ints a, Ints b) { return vorrq_s32(a.raw, b.raw); }
UPRES_INLINE Mask is_greater(Ints a, Ints b) { return {vcgtq_s32(a.raw, b.raw)}; }

UPRES_INLINE Ints load_u8(const void* from) {
    return signed_of(vmovl_u16(vget_low_u16(vmovl_u8(vreinterpret_u8_u32(vdup_n_u32(read_as<std::uint32_t>(from)))))));
}
UPRES_INLINE Ints load_u16(const void* from) { return signed_of(vmovl_u16(read_as<uint16x4_t>(from))); }
UPRES_INLINE Floats load_halves(const void* from) {
    return vcvt_f32_f16(vreinterpret_f16_u16(read_as<uint16x4_t>(from)));
}

UPRES_INLINE void store_u8(void* to, Ints a) {
    const uint16x4_t words = vmovn_u32(unsigned_of(a));
    const uint8x8_t bytes = vmovn_u16(vcombine_u16(words, words));
    std::memcpy(to, &bytes, lanes);
}

UPRES_INLINE void store_u16(void* to, Ints a) {
    const uint16x4_t words = vmovn_u32(unsigned_of(a));
    std::memcpy(to, &words, sizeof words);
}

UPRES_INLINE void store_halves(void* to, Floats a) {
    const uint16x4_t halves = vreinterpret_u16_f16(vcvt_f16_f32(a.raw));
    std::memcpy(to, &halves, sizeof halves);
}

UPRES_INLINE Ints load_triples(const std::byte* from) {
    constexpr std::uint8_t order[16] = {0, 1, 2, 0, 3, 4, 5, 0, 6, 7, 12, 0, 13, 14, 15, 0};
    const uint8x16_t halves = vcombine_u8(read_as<uint8x8_t>(from), read_as<uint8x8_t>(from + 4));
    return vreinterpretq_s32_u8(vqtbl1q_u8(halves, vld1q_u8(order)));
}

UPRES_INLINE void store_triples(std::byte* to, Ints pixels) {
    constexpr std::uint8_t order[16] = {0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14};
    const uint8x16_t packed = vqtbl1q_u8(vreinterpretq_u8_s32(pixels.raw), vld1q_u8(order));
    std::memcpy(to, &packed, std::size_t{3} * lanes);
}

UPRES_INLINE Ints byte_of(Ints pixels, int channel) { return shift_right(pixels, 8 * channel) & 0xff; }

UPRES_INLINE Ints pack_bytes(const Ints (&channels)[4], std::int32_t order = rgba_order) {
    constexpr std::int32_t pixel[lanes] = {0, 0x01010101, 0x02020202, 0x03030303};
    const uint8x16_t planar =
        vcombine_u8(vqmovn_u16(vcombine_u16(vqmovun_s32(channels[0].raw), vqmovun_s32(channels[1].raw))),
                    vqmovn_u16(vcombine_u16(vqmovun_s32(channels[2].raw), vqmovun_s32(channels[3].raw))));
    return vreinterpretq_s32_u8(vqtbl1q_u8(planar, vreinterpretq_u8_s32(add(load_ints(pixel), 4 * order).raw)));
}

UPRES_INLINE void unzip(Floats (&vectors)[2]) {
    const float32x4_t first = vectors[0].raw;
    vectors[0] = vuzp1q_f32(first, vectors[1].raw);
    vectors[1] = vuzp2q_f32(first, vectors[1].raw);
}

UPRES_INLINE void zip(Floats (&vectors)[2]) {
    const float32x4_t first = vectors[0].raw;
    vectors[0] = vzip1q_f32(first, vectors[1].raw);
    vectors[1] = vzip2q_f32(first, vectors[1].raw);
}

UPRES_INLINE void unzip(Floats (&vectors)[3]) {
    float interleaved[3 * lanes];
    std::memcpy(interleaved, vectors, sizeof interleaved);
    const float32x4x3_t planar = vld3q_f32(interleaved);
    for (int c = 0; c < 3; ++c) vectors[c] = planar.val[c];
}

UPRES_INLINE void zip(Floats (&vectors)[3]) {
    float interleaved[3 * lanes];
    const float32x4x3_t planar{{vectors[0].raw, vectors[1].raw, vectors[2].raw}};
    vst3q_f32(interleaved, planar);
    for (int c = 0; c < 3; ++c) vectors[c] = load(interleaved + c * lanes);
}

UPRES_INLINE uint8x16_t byte_order(Ints order) {
    return vreinterpretq_u8_u32(vmlaq_n_u32(vdupq_n_u32(0x03020100), unsigned_of(order), 0x04040404));
}

UPRES_INLINE Floats permute(Floats a, Ints order) {
    return vreinterpretq_f32_u8(vqtbl1q_u8(vreinterpretq_u8_f32(a.raw), byte_order(order)));
}

UPRES_INLINE Floats permute(Floats low, Floats high, Ints order) {
    const uint8x16x2_t table{{vreinterpretq_u8_f32(low.raw), vreinterpretq_u8_f32(high.raw)}};
    return vreinterpretq_f32_u8(vqtbl2q_u8(table, byte_order(order)));
}

UPRES_INLINE Floats gather(const float* row, const std::int32_t* indices) {
    float32x4_t picked = vld1q_dup_f32(row + indices[0]);
    picked = vld1q_lane_f32(row + indices[1], picked, 1);
    picked = vld1q_lane_f32(row + indices[2], picked, 2);
    return vld1q_lane_f32(row + indices[3], picked, 3);
}

struct Shorts {
    int16x8_t raw;
    Shorts() = default;
    UPRES_INLINE Shorts(int16x8_t vector) : raw(vector) {}
    static UPRES_INLINE Shorts of_bytes(const void* from) {
        return vreinterpretq_s16_u16(vmovl_u8(read_as<uint8x8_t>(from)));
    }
};

UPRES_INLINE uint16x8_t unsigned_of(Shorts a) { return vreinterpretq_u16_s16(a.raw); }
UPRES_INLINE Shorts shorts_of(uint16x8_t a) { return vreinterpretq_s16_u16(a); }
UPRES_INLINE Shorts load(const std::int16_t* from) { return read_as<int16x8_t>(from); }
UPRES_INLINE void store(void* to, Shorts a) { std::memcpy(to, &a.raw, sizeof a.raw); }
UPRES_INLINE Shorts operator+(Shorts a, Shorts b) { return shorts_of(vaddq_u16(unsigned_of(a), unsigned_of(b))); }
UPRES_INLINE Shorts operator-(Shorts a, Shorts b) { return shorts_of(vsubq_u16(unsigned_of(a), unsigned_of(b))); }
UPRES_INLINE Shorts min_of(Shorts a, Shorts b) { return vminq_s16(a.raw, b.raw); }
UPRES_INLINE Shorts max_of(Shorts a, Shorts b) { return vmaxq_s16(a.raw, b.raw); }
UPRES_INLINE Shorts shift_left(Shorts a, std::int16_t by) { return vshlq_s16(a.raw, vdupq_n_s16(by)); }
UPRES_INLINE Shorts operator*(Shorts a, Fraction b) {
    return vqrdmulhq_s16(a.raw, vreinterpretq_s16_s32(Ints(b.twice).raw));
}
UPRES_INLINE Shorts limit_magnitude(Shorts a, Shorts b) {
    const int16x8_t magnitude = vabsq_s16(b.raw);
    return vminq_s16(vmaxq_s16(a.raw, vnegq_s16(magnitude)), magnitude);
}

#include "float_bits.inl"
#include "patch_gather_by_loads.inl"
#include "row_gather_by_permute.inl"
#include "short_products.inl"

}  // namespace neon
}  // namespace UPRES_FLAGS
}  // namespace upres::detail
#endif
