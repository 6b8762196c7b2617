#include "lighting.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "arcade.hpp"
#include "draw.hpp"
#include "scene.hpp"

namespace scene {
namespace {

constexpr float surface_gap = 0.002F;  // keeps a ray from meeting the surface that it leaves

/// The air that holds fog: the arcade's inside.
const Bounds misty_air{{-3.2F, 0, 0}, {3.2F, 4.6F, 21}};

/// The misty air as the sun sees it. Fog takes hundreds of steps a pixel, too many to trace a ray for each.
/// It is drawn once, so the ball is not in it.
class ShadowMap {
public:
    ShadowMap() {
        const ShapeTree shapes = fixed_arcade();
        const auto height_of_shadow = [&](glm::ivec2 texel) {
            const vec2 place = corner + (vec2(texel) + 0.5F) / texels_a_metre;
            const Ray down{vec3(place.x, 0, place.y) + slope_ * top, -slope_};
            return top - shapes.trace(down, top).distance;
        };
        heights_ = draw({640, 1280}, height_of_shadow);
    }

    /// Texel in x and z, and height in y. It is affine, so a ray stays a line.
    [[nodiscard]] vec3 place_of(vec3 point) const {
        const vec3 ground = point - slope_ * point.y;
        return {(ground.x - corner.x) * texels_a_metre, point.y, (ground.z - corner.y) * texels_a_metre};
    }

    /// `place` is in the misty air.
    [[nodiscard]] bool is_lit(vec3 place) const { return place.y > heights_[glm::ivec2(place.x, place.z)]; }

private:
    static constexpr float top = 6;
    static constexpr float texels_a_metre = 53;
    const vec2 corner{-8.5F, -2};
    vec3 slope_ = to_sun() / to_sun().y;
    Image<float> heights_;
};

float distance_in_mist(const Ray& ray, float distance) {
    for (int axis = 0; axis < 3; ++axis) {
        const float speed = ray.direction[axis];
        const float wall = (speed > 0 ? misty_air.greatest : misty_air.least)[axis];
        if (speed != 0) distance = std::min(distance, (wall - ray.origin[axis]) / speed);
    }
    return distance;
}

vec3 surface_radiance(const ShapeTree& shapes, const Ray& ray, const Hit& hit, bool mirrored) {
    const vec3 view = normalize(ray.direction);
    if (hit.shape == nullptr) return sky_colour(view);
    const vec3 normal = hit.shape->normal_at(ray.at(hit.distance));
    const vec3 point = ray.at(hit.distance) + normal * surface_gap;
    const Finish finish = finish_at(*hit.shape, point);

    // The sky comes in from the open side, and the sunlit floor warms what faces it.
    const vec3 ambient = mix(vec3(0.3F, 0.22F, 0.15F), vec3(0.2F, 0.26F, 0.38F), normal.y / 2 + 0.5F);
    vec3 light = ambient * (1 - 0.35F * normal.x - 0.15F * normal.z);
    if (!mirrored) light *= ambient_occlusion(shapes, point, normal);
    const float facing_sun = dot(normal, to_sun());
    if (facing_sun > 0 && shapes.trace({point, to_sun()}, far_plane).shape == nullptr) {
        light += vec3(3.6F, 2.7F, 1.7F) * facing_sun;
    }

    vec3 colour = finish.albedo * light;
    if (finish.gloss > 0 && !mirrored) {
        const Ray bounce{point, reflect(view, normal)};
        const vec3 tint = finish.gloss > 0.5F ? finish.albedo : vec3(1);  // metal colours what it mirrors
        const float fresnel = glm::mix(finish.gloss, 0.6F, std::pow(1 + std::min(dot(view, normal), 0.0F), 5.0F));
        colour = mix(colour, tint * surface_radiance(shapes, bounce, shapes.trace(bounce, far_plane), true), fresnel);
    }
    const float haze = glm::smoothstep(15.0F, 85.0F, hit.distance);
    return haze > 0 ? mix(colour, sky_colour(view), haze) : colour;
}

}  // namespace

// A ball that rests on an open surface touches nothing else, so how far shapes reach into such balls measures how
// enclosed the point is. Unlike a fan of rays, this has no noise to blur the comparison of filters.
float ambient_occlusion(const ShapeTree& shapes, vec3 point, vec3 normal) {
    constexpr std::array<float, 4> radii = {0.06F, 0.16F, 0.4F, 0.9F};
    const vec3 centre = point + normal * radii.back();
    std::array<float, radii.size()> blocked{};
    shapes.search(
        [&](const Bounds& bounds) {
            const vec3 gap = centre - glm::clamp(centre, bounds.least, bounds.greatest);
            return dot(gap, gap) < radii.back() * radii.back();
        },
        [&](const Shape& shape) {
            for (std::size_t i = 0; i < radii.size(); ++i) {
                const float reach = 1 - shape.distance_to(point + normal * radii[i]) / radii[i];
                const float bulk = shape.radius > 0 ? std::min(2 * shape.radius / radii[i], 1.0F) : 1.0F;
                blocked[i] = std::max(blocked[i], reach * bulk);
            }
        });
    float open = 1;
    for (const float share : blocked) open *= 1 - 0.42F * share;
    return open;
}

float fog_along(const Ray& ray, float distance, int steps, float offset) {
    static const ShadowMap shadows;
    const float span = distance_in_mist(ray, distance);
    const vec3 start = shadows.place_of(ray.origin);
    const vec3 step = (shadows.place_of(ray.at(span)) - start) / static_cast<float>(steps);
    int lit = 0;
    for (int i = 0; i < steps; ++i) lit += shadows.is_lit(start + step * (static_cast<float>(i) + offset)) ? 1 : 0;

    // Linear in the lit share, so that noisy frames average to the converged one.
    const float metres = span * length(ray.direction);
    const float density = 0.11F * metres;
    return std::min(density * (0.03F + 0.97F * static_cast<float>(lit) / static_cast<float>(steps)), 1.0F);
}

vec3 radiance(const ShapeTree& shapes, const Ray& ray, const Hit& hit, float offset) {
    return surface_radiance(shapes, ray, hit, false) +
           vec3(0.5F, 0.37F, 0.2F) * fog_along(ray, hit.distance, 64, offset);
}

}  // namespace scene
