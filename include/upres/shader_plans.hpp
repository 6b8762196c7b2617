// Every filter for a GPU, as HLSL and GLSL text and passes described as data. No graphics API is called, and
// none of the CPU kernels or their intrinsics are included.
//
//     upres::ShaderImages images;
//     images.source = {scene_texture, {0, 0, 1920, 1080}, 3, upres::Scalar::u8};
//     images.destination = {back_buffer, {0, 0, 3840, 2160}, 3, upres::Scalar::u8};
//     upres::ShaderTarget target{upres::ShaderLanguage::hlsl, upres::ShaderStage::compute};
//
//     upres::ShaderPlan plan;
//     upres::Status status = upres::plan_passes(plan, images, upres::FsrOptions{}, target);
//     for (const upres::ShaderPass& pass : plan.passes) {
//         // Once, compile upres::shader_source(pass.variant, target). Each frame, upload pass.constants, bind
//         // pass.inputs and pass.outputs, and dispatch pass.groups.
//     }
//
// plan_passes() has an overload for each filter's options, which mean what they do on the CPU. It is cheap enough to
// call each frame. docs/shaders.md has the walk-through, and examples/gpu two hosts.
#pragma once

#include "shaders/plan_colour.hpp"
#include "shaders/plan_depth.hpp"
#include "shaders/plan_guided.hpp"
#include "shaders/plan_temporal.hpp"
#include "shaders/source.hpp"
