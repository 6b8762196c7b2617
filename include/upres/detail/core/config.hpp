// What the library needs to know about the compiler and its flags.
#pragma once

// The library asserts what its own code assumes; bad arguments get a Status instead. Define UPRES_ASSERT(condition)
// ahead of every upres header to use your own. No assertion is in a loop over pixels.
#if !defined(UPRES_ASSERT)
#include <cassert>
#define UPRES_ASSERT(condition) assert(condition)
#endif

#if defined(__has_feature)
#define UPRES_HAS_FEATURE(name) __has_feature(name)
#else
#define UPRES_HAS_FEATURE(name) 0
#endif

#if defined(__SANITIZE_ADDRESS__) || UPRES_HAS_FEATURE(address_sanitizer)
#define UPRES_ADDRESS_SANITIZER 1
#endif

// Under a sanitizer, forced inlining and unrolling would take minutes to compile.
#if defined(__GNUC__) && !defined(_WIN32) && \
    (defined(UPRES_ADDRESS_SANITIZER) || defined(__SANITIZE_THREAD__) || UPRES_HAS_FEATURE(thread_sanitizer))
#define UPRES_INLINE inline
#define UPRES_NOINLINE __attribute__((noinline))
#define UPRES_UNROLL
#elif defined(__GNUC__) || defined(__clang__)
#define UPRES_INLINE inline __attribute__((always_inline))
#define UPRES_NOINLINE __attribute__((noinline))
#define UPRES_UNROLL _Pragma("GCC unroll 16")
#else
#define UPRES_INLINE __forceinline
#define UPRES_NOINLINE __declspec(noinline)
#define UPRES_UNROLL
#endif

// An unoptimised build gives every temporary of every inlined function its own place on the stack, so a kernel that is
// inlined whole needs hundreds of kilobytes. Such a build inlines less. Windows is left out, as GCC misaligns the
// vectors that it passes to a function there.
#if defined(__GNUC__) && !defined(__OPTIMIZE__) && !defined(_WIN32)
#define UPRES_SAVES_STACK 1
#define UPRES_INLINE_IF_OPTIMISED inline
#else
#define UPRES_INLINE_IF_OPTIMISED UPRES_INLINE
#endif

// Makes a function a template, so that a file pays to compile only the filters that it calls.
#define UPRES_LAZY template <int = 0>

#if (defined(__x86_64__) || defined(_M_X64)) && !defined(_M_ARM64EC)
#define UPRES_X86 1
#elif (defined(__aarch64__) && defined(__ARM_NEON) && !defined(__AARCH64EB__)) || defined(_M_ARM64)
#define UPRES_ARM64 1
#endif

// Each backend is a copy of every kernel that a file calls. To compile fewer, list them ahead of every upres header:
//
//     #define UPRES_BACKENDS (UPRES_AVX2 | UPRES_NEON)
#define UPRES_REFERENCE 0x01
#define UPRES_PORTABLE 0x02
#define UPRES_SSE2 0x04
#define UPRES_AVX2 0x08
#define UPRES_AVX512 0x10
#define UPRES_NEON 0x20
#if !defined(UPRES_BACKENDS)
#define UPRES_BACKENDS (UPRES_REFERENCE | UPRES_PORTABLE | UPRES_SSE2 | UPRES_AVX2 | UPRES_AVX512 | UPRES_NEON)
#endif

// Whether each is compiled. These are digits, since they are pasted into UPRES_FLAGS.
#if (UPRES_REFERENCE & (UPRES_BACKENDS)) != 0
#define UPRES_WITH_REFERENCE 1
#else
#define UPRES_WITH_REFERENCE 0
#endif
#if (UPRES_PORTABLE & (UPRES_BACKENDS)) != 0
#define UPRES_WITH_PORTABLE 1
#else
#define UPRES_WITH_PORTABLE 0
#endif
#if (UPRES_SSE2 & (UPRES_BACKENDS)) != 0 && defined(UPRES_X86)
#define UPRES_WITH_SSE2 1
#else
#define UPRES_WITH_SSE2 0
#endif
#if (UPRES_AVX2 & (UPRES_BACKENDS)) != 0 && defined(UPRES_X86)
#define UPRES_WITH_AVX2 1
#else
#define UPRES_WITH_AVX2 0
#endif
#if (UPRES_AVX512 & (UPRES_BACKENDS)) != 0 && defined(UPRES_X86)
#define UPRES_WITH_AVX512 1
#else
#define UPRES_WITH_AVX512 0
#endif
#if (UPRES_NEON & (UPRES_BACKENDS)) != 0 && defined(UPRES_ARM64)
#define UPRES_WITH_NEON 1
#else
#define UPRES_WITH_NEON 0
#endif

// The linker keeps one copy of each inline function, perhaps the one from a file built with -mavx2. So every function
// that is not force-inlined lives in the inline namespace UPRES_FLAGS, whose name differs where the flags do.
#if defined(__AVX512FP16__)
#define UPRES_FLAGS_VECTOR avx512fp16
#elif defined(__AVX512VBMI__)
#define UPRES_FLAGS_VECTOR avx512vbmi
#elif defined(__AVX512VL__)
#define UPRES_FLAGS_VECTOR avx512vl
#elif defined(__AVX512F__)
#define UPRES_FLAGS_VECTOR avx512f
#elif defined(__AVX2__)
#define UPRES_FLAGS_VECTOR avx2
#elif defined(__AVX__)
#define UPRES_FLAGS_VECTOR avx
#elif defined(__SSE4_2__)
#define UPRES_FLAGS_VECTOR sse42
#elif defined(__SSE4_1__)
#define UPRES_FLAGS_VECTOR sse41
#elif defined(__SSSE3__)
#define UPRES_FLAGS_VECTOR ssse3
#elif defined(__SSE3__)
#define UPRES_FLAGS_VECTOR sse3
#elif defined(__ARM_FEATURE_SVE2)
#define UPRES_FLAGS_VECTOR sve2
#elif defined(__ARM_FEATURE_SVE)
#define UPRES_FLAGS_VECTOR sve
#elif defined(__ARM_FEATURE_ATOMICS)
#define UPRES_FLAGS_VECTOR armv81
#else
#define UPRES_FLAGS_VECTOR base
#endif

#if defined(__FMA__)
#define UPRES_FLAGS_FMA _fma
#else
#define UPRES_FLAGS_FMA
#endif

#if defined(__BMI2__)
#define UPRES_FLAGS_BITS _bmi2
#elif defined(__BMI__) || defined(__LZCNT__) || defined(__MOVBE__)
#define UPRES_FLAGS_BITS _bmi
#else
#define UPRES_FLAGS_BITS
#endif

#if defined(__FAST_MATH__) || defined(_M_FP_FAST)
#define UPRES_FLAGS_MATH _fast
#else
#define UPRES_FLAGS_MATH
#endif

#if defined(UPRES_COMPILED)
#define UPRES_FLAGS_MODE _compiled
#else
#define UPRES_FLAGS_MODE
#endif

// Scratch memory is laid out differently under AddressSanitizer; see arena.hpp.
#if defined(UPRES_ADDRESS_SANITIZER)
#define UPRES_FLAGS_CHECKS _asan
#else
#define UPRES_FLAGS_CHECKS
#endif

#define UPRES_FLAGS_PASTE(a, b, c, d, e, f, g, h, i, j, k, l) with_##a##b##c##d##e##f##_##g##h##i##j##k##l
#define UPRES_FLAGS_JOIN(a, b, c, d, e, f, g, h, i, j, k, l) UPRES_FLAGS_PASTE(a, b, c, d, e, f, g, h, i, j, k, l)
#define UPRES_FLAGS                                                                                                   \
    UPRES_FLAGS_JOIN(UPRES_FLAGS_VECTOR, UPRES_FLAGS_FMA, UPRES_FLAGS_BITS, UPRES_FLAGS_MATH, UPRES_FLAGS_MODE,       \
                     UPRES_FLAGS_CHECKS, UPRES_WITH_REFERENCE, UPRES_WITH_PORTABLE, UPRES_WITH_SSE2, UPRES_WITH_AVX2, \
                     UPRES_WITH_AVX512, UPRES_WITH_NEON)
