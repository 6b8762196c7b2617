// Target regions, and what every lane file needs.
//
// A lane file defines, in its own namespace, `lanes`, the vectors Floats, Ints and Mask, and the same few functions on
// them. portable.hpp says what each does. Intrinsics appear nowhere else.
//
// Whatever takes or returns a vector by value must be UPRES_INLINE: GCC on Windows does not align such temporaries.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#include "../backend.hpp"
#include "../detail/core/scalar.hpp"

#if UPRES_WITH_AVX2 || UPRES_WITH_AVX512
#include <immintrin.h>
#elif defined(UPRES_X86)
#include <emmintrin.h>  // far shorter
#endif

// Up to version 16, clang-cl's <immintrin.h> leaves out the instruction sets that the command line does not enable.
// Each of these headers needs some of those before it.
#if (UPRES_WITH_AVX2 || UPRES_WITH_AVX512) && defined(__clang__) && defined(_MSC_VER)
// clang-format off
#include <smmintrin.h>
#include <avxintrin.h>
#include <avx2intrin.h>
#include <f16cintrin.h>
#include <fmaintrin.h>
#include <avx512fintrin.h>
#include <avx512vlintrin.h>
#include <avx512bwintrin.h>
#include <avx512dqintrin.h>
#include <avx512vlbwintrin.h>
#include <avx512vldqintrin.h>
// clang-format on
#endif

#if defined(__clang__)
#define UPRES_PRAGMA(text) _Pragma(#text)
#define UPRES_BEGIN_TARGET(sets) UPRES_PRAGMA(clang attribute push(__attribute__((target(sets))), apply_to = function))
#define UPRES_BEGIN_AVX2 UPRES_BEGIN_TARGET("avx2,fma,f16c")
#define UPRES_BEGIN_AVX512 UPRES_BEGIN_TARGET("avx2,fma,f16c,avx512f,avx512dq,avx512bw,avx512vl")
#define UPRES_END_TARGET _Pragma("clang attribute pop")
#elif defined(__GNUC__)
// GCC 12 takes the undefined operands inside its own intrinsics for mistakes.
#define UPRES_PUSH_TARGET                                           \
    _Pragma("GCC push_options") _Pragma("GCC diagnostic push")      \
        _Pragma("GCC diagnostic ignored \"-Wmaybe-uninitialized\"") \
            _Pragma("GCC diagnostic ignored \"-Wuninitialized\"")
#define UPRES_BEGIN_AVX2 UPRES_PUSH_TARGET _Pragma("GCC target(\"avx2,fma,f16c\")")
#define UPRES_BEGIN_AVX512 UPRES_PUSH_TARGET _Pragma("GCC target(\"avx2,fma,f16c,avx512f,avx512dq,avx512bw,avx512vl\")")
#define UPRES_END_TARGET _Pragma("GCC diagnostic pop") _Pragma("GCC pop_options")
#else
#define UPRES_BEGIN_AVX2
#define UPRES_BEGIN_AVX512
#define UPRES_END_TARGET
#endif

#if defined(__GNUC__) || defined(__clang__)
#define UPRES_EVALUATE_NOW(operand) __asm__ volatile("" : operand)  // NOLINT(bugprone-macro-parentheses)
#else
#define UPRES_EVALUATE_NOW(operand)
#endif

namespace upres::detail {
inline namespace UPRES_FLAGS {

inline constexpr int widest_lanes = 16;

/// For pack_bytes(): bits 8i and up say which channel goes to byte i of a pixel.
inline constexpr std::int32_t rgba_order = 0x03020100;

/// A factor for Shorts, from -1 to 1, in 32768ths.
struct Fraction {
    std::int32_t twice = 0;  ///< It is in both halves, since a CPU can repeat 32 bits across a vector as it loads them.

    Fraction() = default;
    UPRES_INLINE constexpr Fraction(float value) {
        const int steps = clamped(static_cast<int>(value * 32768 + (value < 0 ? -0.5F : 0.5F)), -32767, 32767);
        twice = steps * 0x10000 + (steps & 0xffff);
    }
};

/// While it lives, denormals are zero, rounding is to nearest, and no floating-point exception traps. Denormals cost
/// x86 a hundred cycles each; AArch64 takes them at full speed.
class FloatMode {
public:
#if defined(UPRES_X86)
    FloatMode() : saved_(_mm_getcsr()) { _mm_setcsr(0x9fc0); }
    ~FloatMode() { _mm_setcsr(saved_); }
#else
    FloatMode() = default;
#endif
    FloatMode(const FloatMode&) = delete;
    FloatMode& operator=(const FloatMode&) = delete;

#if defined(UPRES_X86)
private:
    unsigned saved_;
#endif
};

/// The place of the lowest bit that is set. There must be one.
UPRES_INLINE int lowest_bit(unsigned bits) {
#if defined(__GNUC__) || defined(__clang__)
    return __builtin_ctz(bits);
#else
    int place = 0;
    while ((bits >> place & 1U) == 0) ++place;
    return place;
#endif
}

/// A hint, which reads nothing and cannot fault.
UPRES_INLINE void prefetch([[maybe_unused]] std::uintptr_t address) {
#if defined(__GNUC__) || defined(__clang__)
    __builtin_prefetch(reinterpret_cast<const void*>(address), 0, 2);  // NOLINT(performance-no-int-to-ptr)
#elif defined(UPRES_X86)
    _mm_prefetch(reinterpret_cast<const char*>(address), _MM_HINT_T1);
#endif
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
