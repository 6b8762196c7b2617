// Compiles every kernel once. Define UPRES_COMPILED in all files that use upres, and include this header in just one of
// them, which may be optimised while the others are not. CMake's upres::compiled does both.
#pragma once

#if !defined(UPRES_COMPILED)
#error "define UPRES_COMPILED, in this file and in every other that uses upres"
#endif

#include "detail/run/dispatch.hpp"
#include "detail/run/schedule.hpp"
#include "detail/run/tiles/average.hpp"
#include "detail/run/tiles/bilinear.hpp"
#include "detail/run/tiles/depth_aware.hpp"
#include "detail/run/tiles/depth_aware_noisy.hpp"
#include "detail/run/tiles/downsample_gbuffer.hpp"
#include "detail/run/tiles/fsr.hpp"
#include "detail/run/tiles/joint_bilateral.hpp"
#include "detail/run/tiles/neural.hpp"
#include "detail/run/tiles/shrink.hpp"
#include "detail/run/tiles/side_window.hpp"

namespace upres::detail {

template <class Pass>
Kernel<Pass> compiled_kernel(Backend backend) {
    return kernel_for<Pass>(backend);
}

template Kernel<AveragePass> compiled_kernel(Backend);
template Kernel<BilateralPass> compiled_kernel(Backend);
template Kernel<BilinearPass> compiled_kernel(Backend);
template Kernel<FsrPass> compiled_kernel(Backend);
template Kernel<DepthAwarePass> compiled_kernel(Backend);
template Kernel<DownsamplePass> compiled_kernel(Backend);
template Kernel<NeuralPass> compiled_kernel(Backend);
template Kernel<NoisyPass> compiled_kernel(Backend);
template Kernel<ShrinkPass> compiled_kernel(Backend);
template Kernel<SideWindowPass> compiled_kernel(Backend);

}  // namespace upres::detail
