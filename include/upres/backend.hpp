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

inline namespace UPRES_FLAGS {

/// Whether this CPU and operating system can run `backend`.
inline bool is_supported(Backend backend) {
    switch (backend) {
        case Backend::automatic:
        case Backend::reference:
        case Backend::portable: return true;
        case Backend::sse2: return detail::cpu().sse2;
        case Backend::avx2: return detail::cpu().avx2;
        case Backend::avx512: return detail::cpu().avx512;
        case Backend::neon: return detail::cpu().neon;
    }
    return false;
}

/// What Backend::automatic means here.
inline Backend best_backend() {
    if (detail::cpu().avx512) return Backend::avx512;
    if (detail::cpu().avx2) return Backend::avx2;
    if (detail::cpu().sse2) return Backend::sse2;
    return detail::cpu().neon ? Backend::neon : Backend::portable;
}

}  // namespace UPRES_FLAGS
}  // namespace upres
