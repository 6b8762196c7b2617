// Compiles every kernel once. Define UPRES_COMPILED in all files that use upres, and include this header in just one of
// them, which may be optimised while the others are not. CMake's upres::compiled does both.
#pragma once

#if !defined(UPRES_COMPILED)
#error "define UPRES_COMPILED, in this file and in every other that uses upres"
#endif

#include "detail/dispatch.hpp"
#include "detail/schedule.hpp"
#include "detail/tiles/bilinear.hpp"
#include "detail/tiles/colour.hpp"
#include "detail/tiles/depth_aware.hpp"
#include "detail/tiles/depth_aware_noisy.hpp"
#include "detail/tiles/downsample_gbuffer.hpp"
#include "detail/tiles/joint_bilateral.hpp"
#include "detail/tiles/shrink.hpp"
#include "detail/tiles/side_window.hpp"

namespace upres::detail {

template <class Pass>
Kernel<Pass> compiled_kernel(Backend backend) {
    return kernel_for<Pass>(backend);
}

template Kernel<BilateralPass> compiled_kernel(Backend);
template Kernel<BilinearPass> compiled_kernel(Backend);
template Kernel<ColourPass> compiled_kernel(Backend);
template Kernel<DepthAwarePass> compiled_kernel(Backend);
template Kernel<DownsamplePass> compiled_kernel(Backend);
template Kernel<NoisyPass> compiled_kernel(Backend);
template Kernel<ShrinkPass> compiled_kernel(Backend);
template Kernel<SideWindowPass> compiled_kernel(Backend);

}  // namespace upres::detail
