// The light along one ray, or at one point.
#pragma once

#include "shapes.hpp"

namespace scene {

/// The share of ambient light that reaches a surface.
float ambient_occlusion(const ShapeTree& shapes, vec3 point, vec3 normal);

/// Sunlight scattered back along the ray by the fog before `distance`, 0..1. `offset`, in 0..1, shifts the steps.
float fog_along(const Ray& ray, float distance, int steps, float offset);

/// Linear colour along a ray that ends at `hit`, fog included. `offset` is as for the fog.
vec3 radiance(const ShapeTree& shapes, const Ray& ray, const Hit& hit, float offset);

}  // namespace scene
