// The filters as formulas, for one pixel, in float or double. Read them, or call them from your own shading code.
// Backend::reference runs them in double, and every other form is tested against that.
//
// A kernel reads through samplers: callables from glm::ivec2 to a GLM vector, which clamp their own coordinates.
// Nothing is validated here.
#pragma once

#include "reference/area_mean.hpp"
#include "reference/bilinear.hpp"
#include "reference/camera_motion.hpp"
#include "reference/depth_aware.hpp"
#include "reference/depth_aware_noisy.hpp"
#include "reference/downsample_gbuffer.hpp"
#include "reference/fsr.hpp"
#include "reference/joint_bilateral.hpp"
#include "reference/low_guide.hpp"
#include "reference/neural.hpp"
#include "reference/samplers.hpp"
#include "reference/side_window.hpp"
#include "reference/temporal.hpp"
