// What stands in the scene, and how it moves. Units are metres; y is up, and the arcade runs along z.
#pragma once

#include "shapes.hpp"

namespace scene {

/// All that stands still.
ShapeTree fixed_arcade();

/// With the ball where it is at `time`, in frames.
ShapeTree arcade_at(float time);

inline vec3 to_sun() { return normalize(vec3(0.7F, 0.66F, 0.2F)); }

/// Where a point of `shape` was a frame before `time`.
vec3 previous_position(const Shape& shape, vec3 point, float time);

/// Linear colour, and the share of light that is mirrored head on.
struct Finish {
    vec3 albedo;
    float gloss = 0;
};

Finish finish_at(const Shape& shape, vec3 point);

vec3 sky_colour(vec3 unit_direction);

/// A place on the screen runs from (0, 0) at the top left to (1, 1).
class Camera {
public:
    Camera(float aspect, float time);

    /// Distance along this ray is depth.
    [[nodiscard]] Ray ray_through(vec2 place) const;
    [[nodiscard]] vec2 place_of(vec3 point) const;

private:
    vec3 eye_;
    vec3 forward_;
    vec3 right_;  // these two span the screen at depth 1
    vec3 down_;
};

}  // namespace scene
