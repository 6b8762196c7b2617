// Compiles the file that UPRES_KERNEL names once for each SIMD backend of UPRES_BACKENDS, in its namespace and target
// region. Regions give a function its instructions, so users need no compiler flags.

#pragma push_macro("UPRES_INLINE")
#if defined(UPRES_SAVES_STACK)
#undef UPRES_INLINE
#define UPRES_INLINE inline
#endif

// NOLINTBEGIN(readability-duplicate-include)
namespace upres::detail {
inline namespace UPRES_FLAGS {

#if UPRES_WITH_PORTABLE
namespace portable {
#include UPRES_KERNEL
}
#endif

#if UPRES_WITH_SSE2
namespace sse2 {
#include UPRES_KERNEL
}
#endif

#if UPRES_WITH_AVX2
UPRES_BEGIN_AVX2
namespace avx2 {
#include UPRES_KERNEL
}
UPRES_END_TARGET
#endif

#if UPRES_WITH_AVX512
UPRES_BEGIN_AVX512
namespace avx512 {
#include UPRES_KERNEL
}
UPRES_END_TARGET
#endif

#if UPRES_WITH_NEON
namespace neon {
#include UPRES_KERNEL
}
#endif

}  // namespace UPRES_FLAGS
}  // namespace upres::detail

// NOLINTEND(readability-duplicate-include)

#pragma pop_macro("UPRES_INLINE")
#undef UPRES_KERNEL
