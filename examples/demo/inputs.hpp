// What the demo renders: the truth at full size, and each signal as a renderer would draw it at low resolution.
#pragma once

#include <functional>
#include <glm/gtc/type_precision.hpp>
#include <string>
#include <upres/grid.hpp>
#include <upres/status.hpp>
#include <vector>

#include "scene/scene.hpp"

namespace demo {

using scene::Image;
using Picture = Image<glm::u8vec3>;

/// Told what is about to be done.
using Progress = std::function<void(const std::string& step)>;

/// The standard deviation of the simulated depth sensor's noise.
inline constexpr float sensor_noise = 0.02F;

/// One of the frames that upres::temporal takes.
struct JitteredFrame {
    Picture colour;
    Image<float> depth;
    Image<glm::vec2> motion;
    upres::Float2 jitter;
};

struct Inputs {
    Picture colour;
    Picture low_colour;  ///< Half size.

    Picture aliased;                  ///< Half size, from one ray through the centre of each texel.
    std::vector<JitteredFrame> film;  ///< Half size. Its last frame shows the same moment as all the rest.

    Image<glm::vec2> motion;
    Image<glm::vec2> low_motion;  ///< Quarter size, in its own pixels.

    Image<float> disparity;      ///< What a stereo camera measures: 2 m / depth.
    Image<float> low_disparity;  ///< Quarter size, with sensor_noise.

    scene::Geometry geometry;
    scene::Geometry low_geometry;  ///< Half size, from upres::downsample_gbuffer. Both effects are computed from it.
    Image<float> ao;
    Image<float> low_ao;
    Image<float> fog;
    std::vector<Image<float>> low_fog;  ///< One for each frame, with fresh noise.
};

inline constexpr upres::Size frame_size{960, 540};

/// How often render_inputs() reports progress.
inline constexpr int rendering_steps = 5;

Inputs render_inputs(upres::Size size, const Progress& progress);

/// Frames of `size`, jittered for `screen`, up to the time `end`.
std::vector<JitteredFrame> render_film(upres::Size size, upres::Size screen, float end);

/// From colour in 0..1, clamped.
Picture to_picture(const Image<glm::vec3>& colour);

/// Throws std::runtime_error with the message of a call that failed.
void require(const upres::Status& status);

}  // namespace demo
