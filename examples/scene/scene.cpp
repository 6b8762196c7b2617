#include "scene.hpp"

#include <upres/blue_noise.hpp>
#include <upres/reference/downsample_gbuffer.hpp>

#include "arcade.hpp"
#include "draw.hpp"
#include "lighting.hpp"

namespace scene {
namespace {

constexpr float golden_ratio = 1.618034F;

/// The camera's rays for a frame of one size.
class Screen {
public:
    explicit Screen(upres::Size size, float frame = 0)
        : size_(size), extent_(size.width, size.height), camera_(extent_.x / extent_.y, frame) {}

    [[nodiscard]] Ray ray(glm::ivec2 pixel, vec2 within = vec2(0.5F)) const {
        return camera_.ray_through((vec2(pixel) + within) / extent_);
    }

    /// The ray of the pixel that a texel of a smaller G-buffer was copied from.
    [[nodiscard]] Ray ray_of_texel(glm::ivec2 texel, upres::Size low) const {
        const auto unused_depth = [](glm::ivec2) { return 0; };
        return ray(low == size_ ? texel : upres::reference::pick_pixel(unused_depth, texel, low, size_));
    }

    [[nodiscard]] vec2 pixel_of(vec3 point) const { return camera_.place_of(point) * extent_; }

private:
    upres::Size size_;
    vec2 extent_;
    Camera camera_;
};

/// 0..1: blue across the screen, and evenly spread over the turns of one pixel.
float noise_at(glm::ivec2 pixel, int turn) {
    const upres::ConstView tile = upres::blue_noise_tile();
    const auto level = static_cast<float>(tile.pixel(pixel.x % tile.width, pixel.y % tile.height)[3]);
    return glm::fract((level + 0.5F) / 256 + static_cast<float>(turn) * golden_ratio);
}

/// A film-like curve, then gamma.
vec3 display_encoded(vec3 linear) {
    const vec3 exposed = pow(2.6F * linear, vec3(1.35F));
    return pow(exposed / (1.0F + exposed), vec3(1 / 2.2F));
}

}  // namespace

Geometry render_geometry(upres::Size size) {
    const Screen screen(size);
    Geometry geometry{{}, Image<vec3>(size)};
    geometry.depth = draw(size, [&](glm::ivec2 pixel) {
        const Ray ray = screen.ray(pixel);
        const Hit hit = arcade().trace(ray, far_plane);
        geometry.normals[pixel] =
            hit.shape != nullptr ? hit.shape->normal_at(ray.at(hit.distance)) : -normalize(ray.direction);
        return hit.distance;
    });
    return geometry;
}

Image<vec3> render_colour(upres::Size size, int samples) {
    const Screen screen(size);
    const auto count = static_cast<float>(samples);
    return draw(size, [&](glm::ivec2 pixel) {
        vec3 sum(0);
        for (int i = 0; i < samples; ++i) {
            const float turn = static_cast<float>(i) - (count - 1) / 2;  // a Fibonacci lattice about the centre
            const vec2 within = glm::fract(0.5F + turn * vec2(1 / count, golden_ratio));
            const float offset = (static_cast<float>(i) + noise_at(pixel, 0)) / count;
            sum += display_encoded(radiance(screen.ray(pixel, within), offset));
        }
        return sum / count;
    });
}

Image<vec2> render_motion(upres::Size size) {
    const Screen screen(size);
    const Screen previous(size, -1);
    return draw(size, [&](glm::ivec2 pixel) {
        const Ray ray = screen.ray(pixel);
        const Hit hit = arcade().trace(ray, far_plane);
        const vec3 point = ray.at(hit.distance);
        return screen.pixel_of(point) -
               previous.pixel_of(hit.shape != nullptr ? previous_position(*hit.shape, point) : point);
    });
}

Image<float> render_ao(const Geometry& geometry, upres::Size frame_size) {
    const Screen screen(frame_size);
    return draw(geometry.depth.size, [&](glm::ivec2 texel) {
        const Ray ray = screen.ray_of_texel(texel, geometry.depth.size);
        return ambient_occlusion(ray.at(geometry.depth[texel]), geometry.normals[texel]);
    });
}

Image<float> render_fog(const Image<float>& depth, upres::Size frame_size, int steps, int frame) {
    const Screen screen(frame_size);
    return draw(depth.size, [&](glm::ivec2 texel) {
        return fog_along(screen.ray_of_texel(texel, depth.size), depth[texel], steps, noise_at(texel, frame));
    });
}

Frame render(upres::Size size, int colour_samples) {
    Frame frame{render_colour(size, colour_samples), render_geometry(size), render_motion(size), {}, {}};
    frame.ao = render_ao(frame.geometry, size);
    frame.fog = render_fog(frame.geometry.depth, size);
    return frame;
}

}  // namespace scene
