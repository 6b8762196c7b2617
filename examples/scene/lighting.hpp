// The light along one ray, or at one point.
#pragma once

#include "shapes.hpp"

namespace scene {

/// The share of ambient light that reaches a surface.
float ambient_occlusion(vec3 point, vec3 normal);

/// Sunlight scattered back along the ray by the fog before `distance`, 0..1. `offset`, in 0..1, shifts the steps.
float fog_along(const Ray& ray, float distance, int steps, float offset);

/// Linear colour, fog included. `offset` is as for the fog.
vec3 radiance(const Ray& ray, float offset);

}  // namespace scene
