#include "arcade.hpp"

#include <cmath>
#include <cstdint>
#include <utility>

namespace scene {
namespace {

constexpr int bays = 7;
constexpr float bay_length = 3.0F;
constexpr float hall_length = bays * bay_length;
constexpr float hall_height = 4.6F;
constexpr float wall_x = 3.2F;
constexpr float columns_x = -3.2F;
constexpr float skylight_left = 0.5F;
constexpr float skylight_right = 1.7F;

Shape sphere(Material material, vec3 centre, float radius) { return {material, centre, centre, radius}; }

/// Between two corners in x and z.
Shape roof(vec2 from, vec2 to) {
    return {Material::timber, {from.x, hall_height, from.y}, {to.x, hall_height + 0.08F, to.y}};
}

/// A brick wall with a barred window, which cuts the sunlight into shafts.
void add_wall(std::vector<Shape>& shapes, float z) {
    constexpr float sill = 1.2F;
    constexpr float lintel = 3.9F;
    constexpr float outside = wall_x + 0.25F;
    shapes.push_back({Material::brick, {wall_x, 0, z - 0.85F}, {outside, hall_height, z + 0.85F}});
    shapes.push_back({Material::brick, {wall_x, 0, z + 0.85F}, {outside, sill, z + 2.15F}});
    shapes.push_back({Material::brick, {wall_x, lintel, z + 0.85F}, {outside, hall_height, z + 2.15F}});
    shapes.push_back({Material::stone, {wall_x - 0.12F, sill, z + 0.75F}, {outside, sill + 0.1F, z + 2.25F}});
    shapes.push_back({Material::stone, {wall_x - 0.2F, 0, z - 0.25F}, {wall_x, hall_height, z + 0.25F}});
    shapes.push_back({Material::iron, {wall_x + 0.1F, sill, z + 1.5F}, {wall_x + 0.1F, lintel, z + 1.5F}, 0.025F});
    for (const float y : {2.2F, 3.1F}) {
        shapes.push_back({Material::iron, {wall_x + 0.1F, y, z + 0.85F}, {wall_x + 0.1F, y, z + 2.15F}, 0.025F});
    }
}

/// A column, the beam that it carries, and a lamp on a wire.
void add_column(std::vector<Shape>& shapes, float z) {
    const auto block = [&](float bottom, float top) {
        shapes.push_back({Material::stone, {columns_x - 0.4F, bottom, z - 0.4F}, {columns_x + 0.4F, top, z + 0.4F}});
    };
    block(0, 0.3F);
    block(hall_height - 0.55F, hall_height - 0.3F);
    shapes.push_back({Material::stone, {columns_x, 0.1F, z}, {columns_x, hall_height - 0.55F, z}, 0.28F});
    shapes.push_back(
        {Material::timber, {columns_x - 0.7F, hall_height - 0.3F, z - 0.16F}, {wall_x, hall_height, z + 0.16F}});
    shapes.push_back({Material::iron, {0, 3.2F, z}, {0, hall_height, z}, 0.012F});
    shapes.push_back(sphere(Material::brass, {0, 3.1F, z}, 0.17F));
}

/// Poles three to five pixels wide at 960x540, with the deepest fog behind them.
void add_railing(std::vector<Shape>& shapes) {
    const vec3 from(-2.1F, 0, 4.6F);
    const vec3 to(-0.6F, 0, 6.6F);
    const auto raised = [](vec3 point, float height) { return point + vec3(0, height, 0); };
    constexpr int poles = 10;
    for (int i = 0; i < poles; ++i) {
        const vec3 foot = mix(from, to, static_cast<float>(i) / (poles - 1));
        shapes.push_back({Material::iron, foot, raised(foot, 1.75F), 0.014F});
        shapes.push_back(sphere(Material::brass, raised(foot, 1.78F), 0.04F));
    }
    for (const float y : {0.25F, 1.2F}) shapes.push_back({Material::iron, raised(from, y), raised(to, y), 0.014F});
}

/// It bounces, and swings from side to side. To the right it also swings away, into the sunlight.
Shape ball_at(float time) {
    constexpr float radius = 0.55F;
    const float side = std::sin(0.0875F * time);
    const vec3 swing(0.8F * side, 0.5F * std::abs(std::sin(0.08F * time)), side > 0 ? 1.5F * side * side : 0);
    return sphere(Material::ball, vec3(0.45F, radius, 5.2F) + swing, radius);
}

std::vector<Shape> fixed_shapes() {
    std::vector<Shape> shapes = {
        {Material::tiles, {-60, -1, -5}, {60, 0, 90}},
        roof({columns_x - 0.7F, -4}, {skylight_left, hall_length + 0.3F}),
        roof({skylight_right, -4}, {wall_x + 0.4F, hall_length + 0.3F}),
        roof({skylight_left, -4}, {skylight_right, 2 * bay_length}),
        {Material::brick, {wall_x, 0, -4}, {wall_x + 0.25F, hall_height, bay_length - 0.85F}},
        {Material::stone, {1.7F, 0, 8.2F}, {2.7F, 0.5F, 9.2F}},
        sphere(Material::brass, {2.2F, 1.05F, 8.7F}, 0.55F),
        sphere(Material::glaze, {2.5F, 0.36F, 5.6F}, 0.36F),
        sphere(Material::glaze, {1.95F, 0.18F, 5.25F}, 0.18F),
    };
    for (int bay = 1; bay <= bays; ++bay) {
        const float z = static_cast<float>(bay) * bay_length;
        add_column(shapes, z);
        if (bay == bays) break;
        add_wall(shapes, z);
        shapes.push_back(roof({skylight_left, z}, {skylight_right, z + 1.5F}));
    }
    shapes.push_back({Material::brick, {wall_x, 0, hall_length - 0.85F}, {wall_x + 0.25F, hall_height, hall_length}});
    add_railing(shapes);
    return shapes;
}

/// A number in 0..1 that is fixed for each cell of a pattern.
float variation(vec2 place) {
    const glm::ivec2 cell(floor(place));
    std::uint32_t bits = static_cast<std::uint32_t>(cell.x * 7919 + cell.y * 104729) * 2654435761U;
    bits = (bits ^ (bits >> 15U)) * 2246822519U;
    return static_cast<float>(bits >> 16U) / 65535;
}

bool in_joint(vec2 place, vec2 width) { return any(lessThan(fract(place), width)); }

Finish tiles(vec3 point) {
    const vec2 place = vec2(point.x + point.z, point.z - point.x) * 1.3F;
    if (in_joint(place, vec2(0.035F))) return {vec3(0.1F, 0.085F, 0.07F)};
    const bool pale = glm::fract((std::floor(place.x) + std::floor(place.y)) / 2) < 0.25F;
    return {(pale ? vec3(0.66F, 0.6F, 0.5F) : vec3(0.2F, 0.26F, 0.29F)) * (0.85F + 0.3F * variation(place)), 0.03F};
}

Finish brick(vec3 point) {
    const float course = point.y * 7;
    const vec2 place((point.x + point.z) * 2.6F + std::floor(course) / 2, course);
    if (in_joint(place, vec2(0.05F, 0.14F))) return {vec3(0.55F, 0.5F, 0.44F)};
    return {mix(vec3(0.3F, 0.09F, 0.05F), vec3(0.56F, 0.24F, 0.12F), variation(place))};
}

Finish striped(vec3 from_centre) {
    const float turn = std::atan2(dot(from_centre, vec3(0.8F, -0.6F, 0)), dot(from_centre, vec3(0.36F, 0.48F, 0.8F)));
    return {std::sin(7 * turn) > 0 ? vec3(0.8F, 0.05F, 0.03F) : vec3(0.9F, 0.62F, 0.1F), 0.04F};
}

}  // namespace

ShapeTree fixed_arcade() { return ShapeTree(fixed_shapes()); }

ShapeTree arcade_at(float time) {
    std::vector<Shape> shapes = fixed_shapes();
    shapes.push_back(ball_at(time));
    return ShapeTree(std::move(shapes));
}

vec3 previous_position(const Shape& shape, vec3 point, float time) {
    return shape.material == Material::ball ? point - shape.a + ball_at(time - 1).a : point;
}

Finish finish_at(const Shape& shape, vec3 point) {
    switch (shape.material) {
        case Material::tiles: return tiles(point);
        case Material::brick: return brick(point);
        case Material::ball: return striped(point - shape.a);
        case Material::timber: return {vec3(0.3F, 0.17F, 0.09F) * (0.7F + 0.6F * variation({point.x * 4, 0}))};
        case Material::iron: return {vec3(0.03F)};
        case Material::brass: return {vec3(0.95F, 0.66F, 0.28F), 0.8F};
        case Material::glaze: return {vec3(0.02F, 0.36F, 0.42F), 0.06F};
        case Material::stone: break;
    }
    return {vec3(0.66F, 0.61F, 0.53F)};
}

vec3 sky_colour(vec3 unit_direction) {
    const float height = std::sqrt(glm::clamp(unit_direction.y * 2.2F, 0.0F, 1.0F));
    const float glow = std::pow(glm::max(dot(unit_direction, to_sun()), 0.0F), 6.0F);
    return mix(vec3(0.95F, 0.9F, 0.85F), vec3(0.08F, 0.27F, 0.8F), height) + vec3(0.9F, 0.6F, 0.2F) * glow;
}

// It walks to and fro, and so never leaves the arcade.
Camera::Camera(float aspect, float time)
    : eye_(vec3(-0.6F, 1.35F, 0.6F) + vec3(0.9F, 0, 1.2F) * std::sin(time / 30)),
      forward_(normalize(vec3(0.14F, 0.04F, 1))) {
    constexpr float screen_height = 0.85F;
    const vec3 right = normalize(cross(vec3(0, 1, 0), forward_));
    right_ = right * screen_height * aspect;
    down_ = cross(right, forward_) * screen_height;
}

Ray Camera::ray_through(vec2 place) const {
    return {eye_, forward_ + right_ * (place.x - 0.5F) + down_ * (place.y - 0.5F)};
}

vec2 Camera::place_of(vec3 point) const {
    const vec3 on_screen = (point - eye_) / dot(point - eye_, forward_);
    return vec2(dot(on_screen, right_) / dot(right_, right_), dot(on_screen, down_) / dot(down_, down_)) + 0.5F;
}

}  // namespace scene
