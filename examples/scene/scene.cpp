#include "scene.hpp"

#include <upres/blue_noise.hpp>
#include <upres/reference/downsample_gbuffer.hpp>

#include "arcade.hpp"
#include "draw.hpp"
#include "lighting.hpp"

namespace scene {
namespace {

constexpr float golden_ratio = 1.618034F;

/// The scene and the camera's rays, for a frame of one size at one time.
class Screen {
public:
    explicit Screen(upres::Size size, float time = 0)
        : size_(size),
          extent_(size.width, size.height),
          time_(time),
          camera_(extent_.x / extent_.y, time),
          last_camera_(extent_.x / extent_.y, time - 1),
          shapes_(arcade_at(time)) {}

    [[nodiscard]] const ShapeTree& shapes() const { return shapes_; }
    [[nodiscard]] Hit trace(const Ray& ray) const { return shapes_.trace(ray, far_plane); }

    [[nodiscard]] Ray ray(glm::ivec2 pixel, vec2 within = vec2(0.5F)) const {
        return camera_.ray_through((vec2(pixel) + within) / extent_);
    }

    /// The ray of the pixel that a texel of a smaller G-buffer was copied from.
    [[nodiscard]] Ray ray_of_texel(glm::ivec2 texel, upres::Size low) const {
        const auto unused_depth = [](glm::ivec2) { return 0; };
        return ray(low == size_ ? texel : upres::reference::pick_pixel(unused_depth, texel, low, size_));
    }

    [[nodiscard]] vec2 motion(const Ray& ray, const Hit& hit) const {
        const vec3 point = ray.at(hit.distance);
        const vec3 before = hit.shape != nullptr ? previous_position(*hit.shape, point, time_) : point;
        return (camera_.place_of(point) - last_camera_.place_of(before)) * extent_;
    }

private:
    upres::Size size_;
    vec2 extent_;
    float time_;
    Camera camera_;
    Camera last_camera_;
    ShapeTree shapes_;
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
        const Hit hit = screen.trace(ray);
        geometry.normals[pixel] =
            hit.shape != nullptr ? hit.shape->normal_at(ray.at(hit.distance)) : -normalize(ray.direction);
        return hit.distance;
    });
    return geometry;
}

Image<vec3> render_colour(upres::Size size, int samples, float time) {
    const Screen screen(size, time);
    const auto count = static_cast<float>(samples);
    return draw(size, [&](glm::ivec2 pixel) {
        vec3 sum(0);
        for (int i = 0; i < samples; ++i) {
            const float turn = static_cast<float>(i) - (count - 1) / 2;  // a Fibonacci lattice about the centre
            const vec2 within = glm::fract(0.5F + turn * vec2(1 / count, golden_ratio));
            const float offset = (static_cast<float>(i) + noise_at(pixel, 0)) / count;
            const Ray ray = screen.ray(pixel, within);
            sum += display_encoded(radiance(screen.shapes(), ray, screen.trace(ray), offset));
        }
        return sum / count;
    });
}

Image<vec2> render_motion(upres::Size size) {
    const Screen screen(size);
    return draw(size, [&](glm::ivec2 pixel) {
        const Ray ray = screen.ray(pixel);
        return screen.motion(ray, screen.trace(ray));
    });
}

AliasedFrame render_aliased(upres::Size size, float time, vec2 jitter) {
    const Screen screen(size, time);
    AliasedFrame frame{{}, Image<float>(size), Image<vec2>(size)};
    frame.colour = draw(size, [&](glm::ivec2 pixel) {
        const Ray ray = screen.ray(pixel, 0.5F - jitter);
        const Hit hit = screen.trace(ray);
        frame.depth[pixel] = hit.distance;
        frame.motion[pixel] = screen.motion(ray, hit);
        return display_encoded(radiance(screen.shapes(), ray, hit, noise_at(pixel, static_cast<int>(time))));
    });
    return frame;
}

Image<float> render_ao(const Geometry& geometry, upres::Size frame_size) {
    const Screen screen(frame_size);
    return draw(geometry.depth.size, [&](glm::ivec2 texel) {
        const Ray ray = screen.ray_of_texel(texel, geometry.depth.size);
        return ambient_occlusion(screen.shapes(), ray.at(geometry.depth[texel]), geometry.normals[texel]);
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
