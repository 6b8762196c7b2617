#pragma once

#include "detail/core/cpu.hpp"

namespace upres {

enum class Backend {
    automatic,  ///< The widest SIMD that this CPU has.
    reference,  ///< The templated reference in double: ground truth, and far slower.
    portable,   ///< The SIMD kernels without intrinsics, on any CPU.
    sse2,
    avx2,    ///< With FMA and F16C.
    avx512,  ///< F, DQ, BW and VL.
    neon,
};

inline constexpr Backend all_backends[] = {Backend::automatic, Backend::reference, Backend::portable, Backend::sse2,
                                           Backend::avx2,      Backend::avx512,    Backend::neon};

UPRES_INLINE constexpr const char* name_of(Backend backend) {
    switch (backend) {
        case Backend::automatic: return "automatic";
        case Backend::reference: return "reference";
        case Backend::portable: return "portable";
        case Backend::sse2: return "sse2";
        case Backend::avx2: return "avx2";
        case Backend::avx512: return "avx512";
        case Backend::neon: return "neon";
    }
    return "unknown";
}

namespace detail {

#if defined(UPRES_COMPILED)
/// The usable_backends() of the file that compiled the kernels, whose UPRES_BACKENDS need not be this one's.
UPRES_LAZY
unsigned compiled_backends();
#endif

inline namespace UPRES_FLAGS {

/// Those of UPRES_BACKENDS that run here.
inline unsigned usable_backends() {
    unsigned bits = UPRES_REFERENCE | UPRES_PORTABLE;
    if (cpu().sse2) bits |= UPRES_SSE2;
    if (cpu().avx2) bits |= UPRES_AVX2;
    if (cpu().avx512) bits |= UPRES_AVX512;
    if (cpu().neon) bits |= UPRES_NEON;
    return bits & (UPRES_BACKENDS);
}

inline bool can_run(Backend backend) {
#if defined(UPRES_COMPILED)
    const unsigned usable = compiled_backends() & (UPRES_BACKENDS);
#else
    const unsigned usable = usable_backends();
#endif
    switch (backend) {
        case Backend::automatic: break;
        case Backend::reference: return (usable & UPRES_REFERENCE) != 0;
        case Backend::portable: return (usable & UPRES_PORTABLE) != 0;
        case Backend::sse2: return (usable & UPRES_SSE2) != 0;
        case Backend::avx2: return (usable & UPRES_AVX2) != 0;
        case Backend::avx512: return (usable & UPRES_AVX512) != 0;
        case Backend::neon: return (usable & UPRES_NEON) != 0;
    }
    return false;
}

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

/// What Backend::automatic means here. If no backend of UPRES_BACKENDS runs here, it is `automatic` itself.
inline Backend best_backend() {
    constexpr Backend fastest_first[] = {Backend::avx512, Backend::avx2,     Backend::sse2,
                                         Backend::neon,   Backend::portable, Backend::reference};
    for (const Backend backend : fastest_first) {
        if (detail::can_run(backend)) return backend;
    }
    return Backend::automatic;
}

/// Whether `backend` is in UPRES_BACKENDS, and this CPU and operating system can run it.
inline bool is_supported(Backend backend) {
    return detail::can_run(backend == Backend::automatic ? best_backend() : backend);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
