// Which instruction sets this CPU has and the operating system preserves.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "config.hpp"

#if defined(UPRES_X86) && !defined(__GNUC__) && !defined(__clang__)
#include <intrin.h>
#endif

#if defined(__APPLE__)
extern "C" int sysctlbyname(const char*, void*, std::size_t*, void*, std::size_t);  // its header has many macros
#endif

namespace upres::detail {
inline namespace UPRES_FLAGS {

struct CpuFeatures {
    bool sse2 = false;
    bool avx2 = false;
    bool avx512 = false;
    bool neon = false;
};

/// macOS turns AVX-512's state on at a thread's first use, so XCR0 does not show it. `ask` is sysctlbyname(). Before
/// Darwin 21.3, a signal could corrupt the mask registers.
template <class Ask>
bool darwin_saves_avx512(const Ask& ask) {
    int present = 0;
    char release[32] = {};
    std::size_t sizes[2] = {sizeof present, sizeof release - 1};
    if (ask("hw.optional.avx512f", &present, &sizes[0], nullptr, 0) != 0 || present == 0) return false;
    if (ask("kern.osrelease", release, &sizes[1], nullptr, 0) != 0) return false;
    char* dot = release;
    const long version = std::strtol(release, &dot, 10);
    return version > 21 || (version == 21 && *dot == '.' && std::strtol(dot + 1, nullptr, 10) >= 3);
}

#if defined(UPRES_X86)

struct CpuidLeaf {
    std::uint32_t eax, ebx, ecx, edx;
};

#if defined(__GNUC__) || defined(__clang__)
inline CpuidLeaf cpuid(std::uint32_t leaf) {
    CpuidLeaf out{};
    __asm__ volatile("cpuid" : "=a"(out.eax), "=b"(out.ebx), "=c"(out.ecx), "=d"(out.edx) : "a"(leaf), "c"(0));
    return out;
}

inline std::uint32_t saved_registers() {
    std::uint32_t low = 0;
    std::uint32_t high = 0;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#else
inline CpuidLeaf cpuid(std::uint32_t leaf) {
    int out[4] = {};
    __cpuidex(out, static_cast<int>(leaf), 0);
    return {static_cast<std::uint32_t>(out[0]), static_cast<std::uint32_t>(out[1]), static_cast<std::uint32_t>(out[2]),
            static_cast<std::uint32_t>(out[3])};
}

inline std::uint32_t saved_registers() { return static_cast<std::uint32_t>(_xgetbv(0)); }
#endif

inline CpuFeatures detect_cpu() {
    constexpr std::uint32_t fma_osxsave_avx_f16c = 1U << 12U | 1U << 27U | 1U << 28U | 1U << 29U;
    constexpr std::uint32_t avx2 = 1U << 5U;
    constexpr std::uint32_t avx512_f_dq_bw_vl = 1U << 16U | 1U << 17U | 1U << 30U | 1U << 31U;
    constexpr std::uint32_t ymm_state = 0x06;
    const auto has = [](std::uint32_t bits, std::uint32_t wanted) { return (bits & wanted) == wanted; };

    CpuFeatures features;
    features.sse2 = true;
    if (cpuid(0).eax < 7 || !has(cpuid(1).ecx, fma_osxsave_avx_f16c)) return features;
    const std::uint32_t extended = cpuid(7).ebx;
    features.avx2 = has(extended, avx2) && has(saved_registers(), ymm_state);
#if defined(__APPLE__)
    const bool saves_avx512 = darwin_saves_avx512(sysctlbyname);
#else
    constexpr std::uint32_t zmm_state = 0xe6;
    const bool saves_avx512 = has(saved_registers(), zmm_state);
#endif
    features.avx512 = features.avx2 && has(extended, avx512_f_dq_bw_vl) && saves_avx512;
    return features;
}

#elif defined(UPRES_ARM64)
inline CpuFeatures detect_cpu() {
    CpuFeatures features;
    features.neon = true;
    return features;
}
#else
inline CpuFeatures detect_cpu() { return {}; }
#endif

inline const CpuFeatures& cpu() {
    static const CpuFeatures features = detect_cpu();
    return features;
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
