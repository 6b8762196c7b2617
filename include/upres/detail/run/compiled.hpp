// What a file needs to compile kernels for the others; see implementation.hpp.
#pragma once

#if !defined(UPRES_COMPILED)
#error "define UPRES_COMPILED, in this file and in every other that uses upres"
#endif

#include "dispatch.hpp"
#include "schedule.hpp"

namespace upres::detail {

template <class Pass>
Kernel<Pass> compiled_kernel(Backend backend) {
    return kernel_for<Pass>(backend);
}

template <int>
unsigned compiled_backends() {
    return usable_backends();
}

}  // namespace upres::detail

#define UPRES_COMPILE_PASS(Pass) \
    template upres::detail::Kernel<upres::detail::Pass> upres::detail::compiled_kernel(upres::Backend)
