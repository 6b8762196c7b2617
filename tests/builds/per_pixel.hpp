// What GLM's settings can change. These are built with the hostile flags.
#pragma once

#include "support/scenario.hpp"

namespace upres::test {

/// Calls `compare` with each reference kernel in float, and the whole call that it should agree with.
void compare_per_pixel(void (*compare)(const Scenario&, const Pattern&));

/// Whether view() knows how GLM lays its vectors out, aligned or not.
bool views_vectors();

}  // namespace upres::test
