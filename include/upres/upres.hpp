// upres: upsampling for what a renderer draws at low resolution. This header is the whole CPU API.
//
//     auto in = upres::view(pixels, 1920, 1080, 4);  // std::uint8_t, std::uint16_t, upres::half or float
//     auto out = upres::view(result, 3840, 2160, 4);
//     upres::Status status = upres::neural(in, out);
//
// Every filter ends in (destination, options = {}, execution = {}). It checks all its arguments before it writes, runs
// on the widest SIMD that the CPU has with no compiler flag, and never throws or prints.
//
//     a renderer's aliased frames        temporal                        temporal.hpp
//       their motion, from depth         camera_motion                   camera_motion.hpp
//     a finished picture                 neural, or fsr, easu, rcas      neural.hpp, fsr.hpp
//     motion or depth, with a guide      joint_bilateral                 joint_bilateral.hpp
//       noisy, or depth from about 8x    multistep                       multistep.hpp
//       with nothing to tune             side_window                     side_window.hpp
//     AO, reflections, shadows           depth_aware                     depth_aware.hpp
//     fog ahead of TAA                   depth_aware_noisy               depth_aware_noisy.hpp
//       their low depth and normals      downsample_gbuffer              downsample_gbuffer.hpp
//     anything smooth                    bilinear                        bilinear.hpp
//
// image.hpp has strides, crops and channel subsets; execution.hpp has threads, job systems, regions and workspaces. The
// same filters are in shader_plans.hpp for a GPU, and in reference.hpp to read or to call for one pixel.
#pragma once

#include "bilinear.hpp"
#include "camera_motion.hpp"
#include "depth_aware.hpp"
#include "depth_aware_noisy.hpp"
#include "downsample_gbuffer.hpp"
#include "fsr.hpp"
#include "joint_bilateral.hpp"
#include "multistep.hpp"
#include "neural.hpp"
#include "side_window.hpp"
#include "temporal.hpp"
#include "version.hpp"
