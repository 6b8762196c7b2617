#include "inputs.hpp"

#include <glm/common.hpp>
#include <random>
#include <stdexcept>
#include <upres/downsample_gbuffer.hpp>
#include <upres/jitter.hpp>

#include "scene/draw.hpp"

namespace demo {
namespace {

constexpr int film_frames = 16;
constexpr int fog_frames = 32;
constexpr int fog_steps = 10;

Image<float> disparity_of(const Image<float>& depth) {
    return scene::draw(depth.size, [&](glm::ivec2 at) { return 2 / depth[at]; });
}

/// Twelve uniform numbers sum to nearly a Gaussian, and unlike std::normal_distribution to the same one everywhere.
Image<float> with_sensor_noise(Image<float> image) {
    std::mt19937 random(1);
    for (float& value : image.pixels) {
        float sum = -6;
        for (int i = 0; i < 12; ++i) sum += static_cast<float>(random()) * 0x1p-32F;
        value += sum * sensor_noise;
    }
    return image;
}

}  // namespace

std::vector<JitteredFrame> render_film(upres::Size size, upres::Size screen, float end) {
    std::vector<JitteredFrame> film;
    for (int frame = 0; frame < film_frames; ++frame) {
        const upres::Float2 jitter = upres::jitter(frame, size, screen);
        const float time = end + static_cast<float>(frame + 1 - film_frames);
        const scene::AliasedFrame drawn = scene::render_aliased(size, time, {jitter.x, jitter.y});
        film.push_back({to_picture(drawn.colour), drawn.depth, drawn.motion, jitter});
    }
    return film;
}

Inputs render_inputs(upres::Size size, const Progress& progress) {
    const upres::Size half{size.width / 2, size.height / 2};
    const upres::Size quarter{size.width / 4, size.height / 4};
    Inputs in;

    progress("rendering colour at full size");
    in.colour = to_picture(scene::render_colour(size, 8));
    progress("rendering colour at half size");
    in.low_colour = to_picture(scene::render_colour(half, 21));

    progress("rendering aliased frames");
    in.aliased = to_picture(scene::render_aliased(half, 0).colour);
    in.film = render_film(half, size, 0);

    progress("rendering depth, normals and motion");
    in.geometry = scene::render_geometry(size);
    in.motion = scene::render_motion(size);
    in.low_motion = scene::render_motion(quarter);
    in.disparity = disparity_of(in.geometry.depth);
    in.low_disparity = with_sensor_noise(disparity_of(scene::render_geometry(quarter).depth));

    progress("rendering occlusion and fog");
    in.low_geometry = {Image<float>(half), Image<glm::vec3>(half)};
    require(upres::downsample_gbuffer({in.geometry.depth.view(), in.geometry.normals.view()},
                                      in.low_geometry.depth.view(), in.low_geometry.normals.view()));
    in.ao = scene::render_ao(in.geometry, size);
    in.low_ao = scene::render_ao(in.low_geometry, size);
    in.fog = scene::render_fog(in.geometry.depth, size);
    for (int frame = 0; frame < fog_frames; ++frame) {
        in.low_fog.push_back(scene::render_fog(in.low_geometry.depth, size, fog_steps, frame));
    }
    return in;
}

Picture to_picture(const Image<glm::vec3>& colour) {
    return scene::draw(colour.size,
                       [&](glm::ivec2 at) { return glm::u8vec3(glm::clamp(colour[at], 0.0F, 1.0F) * 255.0F + 0.5F); });
}

void require(const upres::Status& status) {
    if (!status.ok()) throw std::runtime_error(status.message());
}

}  // namespace demo
