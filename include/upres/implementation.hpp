// Compiles every kernel once. Define UPRES_COMPILED in all files that use upres, and include this header in just one of
// them, which may be optimised while the others are not.
//
// CMake's upres::compiled does both. It makes an object of each include below with the lines that follow it.
#pragma once

#include "detail/run/compiled.hpp"
template unsigned upres::detail::compiled_backends<0>();

#include "detail/run/tiles/average.hpp"
UPRES_COMPILE_PASS(AveragePass);

#include "detail/run/tiles/bilinear.hpp"
UPRES_COMPILE_PASS(BilinearPass);

#include "detail/run/tiles/camera_motion.hpp"
UPRES_COMPILE_PASS(CameraMotionPass);

#include "detail/run/tiles/depth_aware.hpp"
UPRES_COMPILE_PASS(DepthAwarePass);

#include "detail/run/tiles/depth_aware_noisy.hpp"
UPRES_COMPILE_PASS(NoisyPass);

#include "detail/run/tiles/downsample_gbuffer.hpp"
UPRES_COMPILE_PASS(DownsamplePass);

#include "detail/run/tiles/fsr.hpp"
UPRES_COMPILE_PASS(FsrPass);

#include "detail/run/tiles/joint_bilateral.hpp"
UPRES_COMPILE_PASS(BilateralPass);

#include "detail/run/tiles/neural.hpp"
UPRES_COMPILE_PASS(NeuralPass);

#include "detail/run/tiles/shrink.hpp"
UPRES_COMPILE_PASS(ShrinkPass);

#include "detail/run/tiles/side_window.hpp"
UPRES_COMPILE_PASS(SideWindowPass);

#include "detail/run/tiles/temporal.hpp"
UPRES_COMPILE_PASS(TemporalPass);
