#include "shapes.hpp"

#include <algorithm>
#include <cmath>

namespace scene {
namespace {

constexpr float missed = 1e30F;

/// Where a ray enters a box: 0 if it starts inside.
inline float enter_box(const Bounds& box, const vec3& origin, const vec3& inverse_direction) {
    float enter = 0;
    float leave = missed;
    const auto clip = [&](float least, float greatest, float start, float inverse) {
        const float a = (least - start) * inverse;
        const float b = (greatest - start) * inverse;
        enter = std::max(enter, std::min(a, b));
        leave = std::min(leave, std::max(a, b));
    };
    clip(box.least.x, box.greatest.x, origin.x, inverse_direction.x);
    clip(box.least.y, box.greatest.y, origin.y, inverse_direction.y);
    clip(box.least.z, box.greatest.z, origin.z, inverse_direction.z);
    return enter <= leave ? enter : missed;
}

/// Where a ray comes within `radius` of zero. Going by its closest approach keeps thin, distant wires exact in float.
float enter_round(const Ray& ray, float radius) {
    const float speed_squared = std::max(dot(ray.direction, ray.direction), 1e-20F);
    const float closest = -dot(ray.origin, ray.direction) / speed_squared;
    const float inside = radius * radius - dot(ray.at(closest), ray.at(closest));
    if (inside < 0) return missed;
    const float distance = closest - std::sqrt(inside / speed_squared);
    return distance > 0 ? distance : missed;
}

float enter_capsule(const Shape& shape, const Ray& ray) {
    const auto cap = [&](vec3 end) { return enter_round({ray.origin - end, ray.direction}, shape.radius); };
    if (shape.a == shape.b) return cap(shape.a);
    const vec3 axis = shape.b - shape.a;
    const auto along = [&](vec3 v) { return dot(v, axis) / dot(axis, axis); };
    const auto across = [&](vec3 v) { return v - axis * along(v); };
    const float side = enter_round({across(ray.origin - shape.a), across(ray.direction)}, shape.radius);
    const float share = side < missed ? along(ray.at(side) - shape.a) : -1;
    return share >= 0 && share <= 1 ? side : std::min(cap(shape.a), cap(shape.b));
}

/// The nearest point of a box, or of a capsule's axis.
vec3 core_point(const Shape& shape, vec3 point) {
    if (shape.radius == 0) return glm::clamp(point, shape.a, shape.b);
    const vec3 axis = shape.b - shape.a;
    return shape.a + axis * glm::clamp(dot(point - shape.a, axis) / std::max(dot(axis, axis), 1e-20F), 0.0F, 1.0F);
}

int greatest_axis(vec3 v) {
    if (v.x >= v.y && v.x >= v.z) return 0;
    return v.y >= v.z ? 1 : 2;
}

using Shapes = std::vector<Shape>::iterator;

Bounds bounds_of(Shapes first, Shapes last) {
    Bounds all = first->bounds();
    for (; first != last; ++first) {
        all = {glm::min(all.least, first->bounds().least), glm::max(all.greatest, first->bounds().greatest)};
    }
    return all;
}

/// Sorts the shapes and returns the split that leaves rays the least work: the surface area heuristic.
Shapes split(Shapes first, Shapes last) {
    const auto sort_along = [&](int axis) {
        std::stable_sort(first, last,
                         [=](const Shape& p, const Shape& q) { return (p.a + p.b - q.a - q.b)[axis] < 0; });
    };
    const auto cost = [](Shapes from, Shapes to) {
        const Bounds bounds = bounds_of(from, to);
        const vec3 side = bounds.greatest - bounds.least;
        return (side.x * side.y + side.y * side.z + side.z * side.x) * static_cast<float>(to - from);
    };
    float least_cost = missed;
    int best_axis = 0;
    auto best = first + 1;
    for (int axis = 0; axis < 3; ++axis) {
        sort_along(axis);
        for (auto middle = first + 1; middle != last; ++middle) {
            const float both = cost(first, middle) + cost(middle, last);
            if (both >= least_cost) continue;
            least_cost = both;
            best_axis = axis;
            best = middle;
        }
    }
    sort_along(best_axis);
    return best;
}

}  // namespace

float Shape::distance_to(vec3 point) const {
    return std::max(distance(point, core_point(*this, point)) - radius, 0.0F);
}

vec3 Shape::normal_at(vec3 point) const {
    if (radius > 0) return normalize(point - core_point(*this, point));
    const vec3 from_centre = point - (a + b) / 2.0F;
    const int face = greatest_axis(abs(from_centre) - (b - a) / 2.0F);
    vec3 normal(0);
    normal[face] = from_centre[face] < 0 ? -1.0F : 1.0F;
    return normal;
}

ShapeTree::ShapeTree(std::vector<Shape> shapes) { add(shapes.begin(), shapes.end()); }

void ShapeTree::add(Shapes first, Shapes last) {
    const std::size_t index = nodes_.size();
    nodes_.push_back({bounds_of(first, last), 0, *first});
    if (last - first > 1) {
        const auto middle = split(first, last);
        add(first, middle);
        add(middle, last);
    }
    nodes_[index].after = nodes_.size();
}

Hit ShapeTree::trace(const Ray& ray, float limit) const {
    const auto inverse = [](float x) { return std::abs(x) > 1e-12F ? 1 / x : 1e12F; };
    const vec3 inverse_direction(inverse(ray.direction.x), inverse(ray.direction.y), inverse(ray.direction.z));
    Hit hit{limit, nullptr};
    float entry = 0;
    search(
        [&](const Bounds& bounds) {
            entry = enter_box(bounds, ray.origin, inverse_direction);
            return entry < hit.distance;
        },
        [&](const Shape& shape) {
            const float distance = shape.radius > 0 ? enter_capsule(shape, ray) : entry;
            if (distance < hit.distance) hit = {distance, &shape};
        });
    return hit;
}

}  // namespace scene
