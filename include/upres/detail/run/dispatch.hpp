// Picks a backend's kernel for a pass. Each backend has a class template Tile, which tiles/ specialises for every pass.
#pragma once

#include "../../simd/rows.hpp"
#include "reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

template <class Pass>
Kernel<Pass> kernel_for(Backend backend) {
#if defined(UPRES_X86)
    if (backend == Backend::avx512)
        return {avx512::backend, &scratch_bytes_of<avx512::Tile<Pass>, Pass>, &avx512::run_tile<Pass>};
    if (backend == Backend::avx2)
        return {avx2::backend, &scratch_bytes_of<avx2::Tile<Pass>, Pass>, &avx2::run_tile<Pass>};
    if (backend == Backend::sse2)
        return {sse2::backend, &scratch_bytes_of<sse2::Tile<Pass>, Pass>, &sse2::run_tile<Pass>};
#elif defined(UPRES_ARM64)
    if (backend == Backend::neon)
        return {neon::backend, &scratch_bytes_of<neon::Tile<Pass>, Pass>, &neon::run_tile<Pass>};
#endif
    if (backend == Backend::reference) return reference_backend::kernel<Pass>();
    return {portable::backend, &scratch_bytes_of<portable::Tile<Pass>, Pass>, &portable::run_tile<Pass>};
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
