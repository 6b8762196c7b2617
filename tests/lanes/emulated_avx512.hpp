// Included ahead of a file, this makes its Backend::avx512 run on any x86 CPU: SIMDe stands in for the instructions.
#pragma once

#undef UPRES_BACKENDS
#define UPRES_BACKENDS (UPRES_AVX512 | UPRES_REFERENCE)

#define cpu actual_cpu
#include <upres/detail/core/cpu.hpp>
#undef cpu

namespace upres::detail {
inline namespace UPRES_FLAGS {
inline CpuFeatures cpu() {
    CpuFeatures features{};
    features.avx512 = true;
    return features;
}
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#include <upres/half.hpp>
#include <upres/simd/target.hpp>

#undef UPRES_BEGIN_AVX512
#define UPRES_BEGIN_AVX512
#undef UPRES_END_TARGET
#define UPRES_END_TARGET
#undef UPRES_EVALUATE_NOW
#define UPRES_EVALUATE_NOW(operand)

// Inlined and unrolled whole, the emulated kernels would take minutes to compile.
#undef UPRES_INLINE
#define UPRES_INLINE inline
#undef UPRES_UNROLL
#define UPRES_UNROLL
#define SIMDE_NO_INLINE
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#include <array>
#include <cmath>

// What SIMDe 0.7 lacks, for the arguments that avx512.hpp gives. Each is from Intel's description of the instruction.
namespace emulated {

/// A `Vector` of `Out`s, each of them `operation` of a lane of `In`s.
template <class Vector, class Out, class In, class Source, class Operation>
Vector each(const Source& source, Operation operation) {
    std::array<Out, sizeof(Source) / sizeof(In)> results{};
    const auto lanes = upres::detail::bit_cast<std::array<In, results.size()>>(source);
    for (std::size_t i = 0; i < results.size(); ++i) results[i] = static_cast<Out>(operation(lanes[i]));
    return upres::detail::bit_cast<Vector>(results);
}

template <class Vector, class Out, class In, class Source>
Vector converted(const Source& source) {
    return each<Vector, Out, In>(source, [](In lane) { return lane; });
}

inline std::int32_t nearest(float a) {
    return std::abs(a) < 0x1p31F ? static_cast<std::int32_t>(std::rint(a)) : INT32_MIN;
}

/// As coarse as the instruction may be: 14 bits.
inline float estimate_of_reciprocal(float a) {
    return upres::detail::bit_cast<float>(upres::detail::bit_cast<std::uint32_t>(1 / a) & ~0x1ffU);
}

inline float mantissa(float a) {
    return std::isnormal(a) ? std::scalbn(std::abs(a), -std::ilogb(a)) : std::isnan(a) ? a : 1;
}

inline float from_half(upres::half a) { return static_cast<float>(a); }
inline upres::half to_half(float a) { return upres::half(a); }

}  // namespace emulated

// NOLINTBEGIN(bugprone-reserved-identifier)
#undef _mm512_fpclass_ps_mask
#undef _mm512_getmant_ps
#undef _mm512_mask_i32gather_ps
#undef _mm512_maskz_cvtps_ph
#define _mm512_kand(a, b) static_cast<__mmask16>((a) & (b))
#define _mm512_kor(a, b) static_cast<__mmask16>((a) | (b))
#define _mm512_cvtepi32_epi8(a) emulated::converted<__m128i, std::uint8_t, std::int32_t>(a)
#define _mm512_cvtepi32_epi16(a) emulated::converted<__m256i, std::uint16_t, std::int32_t>(a)
#define _mm512_cvtepi32_ps(a) emulated::converted<__m512, float, std::int32_t>(a)
#define _mm512_cvtepu8_epi16(a) emulated::converted<__m512i, std::int16_t, std::uint8_t>(a)
#define _mm512_cvtepu8_epi32(a) emulated::converted<__m512i, std::int32_t, std::uint8_t>(a)
#define _mm512_cvtepu16_epi32(a) emulated::converted<__m512i, std::int32_t, std::uint16_t>(a)
#define _mm512_cvtps_epi32(a) emulated::each<__m512i, std::int32_t, float>(a, emulated::nearest)
#define _mm512_cvtph_ps(a) emulated::each<__m512, float, upres::half>(a, emulated::from_half)
#define _mm512_maskz_cvtps_ph(all, a, nearest) emulated::each<__m256i, upres::half, float>(a, emulated::to_half)
#define _mm512_rcp14_ps(a) emulated::each<__m512, float, float>(a, emulated::estimate_of_reciprocal)
#define _mm512_getmant_ps(a, from_1_to_2, positive) emulated::each<__m512, float, float>(a, emulated::mantissa)
#define _mm512_fpclass_ps_mask(a, any_nan) _mm512_cmp_ps_mask(a, a, _CMP_UNORD_Q)
#define _mm512_mask_i32gather_ps(unused, all, indices, row, four) \
    emulated::each<__m512, float, std::int32_t>(indices, [=](std::int32_t index) { return (row)[index]; })
// NOLINTEND(bugprone-reserved-identifier)
