// Picks a backend's kernel for a pass. Each backend has a class template Tile, which tiles/ specialises for every pass.
#pragma once

#include "../../simd/rows.hpp"
#include "reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

template <class Pass>
Kernel<Pass> kernel_for(Backend backend) {
#if defined(UPRES_X86)
    if (backend == Backend::avx512) return {avx512::backend, &avx512::lay_out<Pass>, &avx512::run_tile<Pass>};
    if (backend == Backend::avx2) return {avx2::backend, &avx2::lay_out<Pass>, &avx2::run_tile<Pass>};
    if (backend == Backend::sse2) return {sse2::backend, &sse2::lay_out<Pass>, &sse2::run_tile<Pass>};
#elif defined(UPRES_NEON)
    if (backend == Backend::neon) return {neon::backend, &neon::lay_out<Pass>, &neon::run_tile<Pass>};
#endif
    if (backend == Backend::reference) return reference_backend::kernel<Pass>();
    return {portable::backend, &portable::lay_out<Pass>, &portable::run_tile<Pass>};
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
