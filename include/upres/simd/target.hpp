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
#include "../detail/scalar.hpp"

#if defined(UPRES_X86)
#include <immintrin.h>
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

namespace upres::detail {
inline namespace UPRES_FLAGS {

inline constexpr int widest_lanes = 16;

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

/// Asks for the cache lines of `count` bytes, which are inside a view. A tile's rows are too short for the CPU to
/// guess.
UPRES_INLINE void prefetch([[maybe_unused]] const std::byte* bytes, [[maybe_unused]] std::ptrdiff_t count) {
#if defined(__GNUC__) || defined(__clang__)
    for (std::ptrdiff_t i = 0; i < count; i += 64) __builtin_prefetch(bytes + i, 0, 2);
#elif defined(UPRES_X86)
    for (std::ptrdiff_t i = 0; i < count; i += 64) _mm_prefetch(reinterpret_cast<const char*>(bytes + i), _MM_HINT_T1);
#endif
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
