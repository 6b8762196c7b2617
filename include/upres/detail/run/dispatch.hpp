// Picks a backend's kernel for a pass. Each backend has a class template Tile, which tiles/ specialises for every pass.
#pragma once

#include "../../simd/rows.hpp"
#include "reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// `backend` must be supported, and not `automatic`.
template <class Pass>
Kernel<Pass> kernel_for([[maybe_unused]] Backend backend) {
#if UPRES_WITH_AVX512
    if (backend == Backend::avx512)
        return {avx512::backend, &scratch_bytes_of<avx512::Tile<Pass>, Pass>, &avx512::run_tile<Pass>};
#endif
#if UPRES_WITH_AVX2
    if (backend == Backend::avx2)
        return {avx2::backend, &scratch_bytes_of<avx2::Tile<Pass>, Pass>, &avx2::run_tile<Pass>};
#endif
#if UPRES_WITH_SSE2
    if (backend == Backend::sse2)
        return {sse2::backend, &scratch_bytes_of<sse2::Tile<Pass>, Pass>, &sse2::run_tile<Pass>};
#endif
#if UPRES_WITH_NEON
    if (backend == Backend::neon)
        return {neon::backend, &scratch_bytes_of<neon::Tile<Pass>, Pass>, &neon::run_tile<Pass>};
#endif
#if UPRES_WITH_PORTABLE
    if (backend == Backend::portable)
        return {portable::backend, &scratch_bytes_of<portable::Tile<Pass>, Pass>, &portable::run_tile<Pass>};
#endif
#if UPRES_WITH_REFERENCE
    if (backend == Backend::reference) return reference_backend::kernel<Pass>();
#endif
    return {};
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
