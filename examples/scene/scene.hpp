// The sample scene: a misty arcade, ray traced on every core. Each pass runs at any size, so there is ground truth for
// everything that a filter enlarges. The same arguments always give the same pixels. Time is in frames, and is 0
// unless given; the camera and the ball keep moving, before it and after.
//
//     const scene::Frame frame = scene::render({1920, 1080});
#pragma once

#include <glm/vec3.hpp>

#include "image.hpp"

namespace scene {

/// The depth of the sky, in metres.
inline constexpr float far_plane = 200.0F;

/// What the centre of each pixel sees.
struct Geometry {
    Image<float> depth;        ///< Linear, in metres along the camera's axis.
    Image<glm::vec3> normals;  ///< Of unit length, in world space.
};

Geometry render_geometry(upres::Size size);

/// Display-encoded, with occlusion and fog in it, and anti-aliased by `samples` rays a pixel.
Image<glm::vec3> render_colour(upres::Size size, int samples, float time = 0);

/// How far each pixel's surface has moved since the last frame, in pixels of this image, with y down.
Image<glm::vec2> render_motion(upres::Size size);

/// What a real-time renderer draws, from one ray a pixel.
struct AliasedFrame {
    Image<glm::vec3> colour;
    Image<float> depth;
    Image<glm::vec2> motion;  ///< Without the jitter.
};

/// `jitter` moves the picture right and down, in pixels.
AliasedFrame render_aliased(upres::Size size, float time, glm::vec2 jitter = {0, 0});

// The two effects are computed from a G-buffer, as in an engine. It is either `frame_size` itself, or the point sample
// that upres::downsample_gbuffer makes of it: a texel then follows the ray of the pixel that it was copied from.

/// Ambient occlusion: 1 in the open, and less in corners.
Image<float> render_ao(const Geometry& geometry, upres::Size frame_size);

/// Enough for fog with no visible noise.
inline constexpr int converged_fog_steps = 256;

/// Sunlight that fog scatters to the camera, 0..1. Few `steps` leave noise, which changes with `frame`.
Image<float> render_fog(const Image<float>& depth, upres::Size frame_size, int steps = converged_fog_steps,
                        int frame = 0);

/// Every pass at one size.
struct Frame {
    Image<glm::vec3> colour;
    Geometry geometry;
    Image<glm::vec2> motion;
    Image<float> ao;
    Image<float> fog;
};

Frame render(upres::Size size, int colour_samples = 4);

}  // namespace scene
