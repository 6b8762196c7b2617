// Depth and normals, and the conventions that they come in.
#pragma once

#include <optional>

#include "image.hpp"

namespace upres {

struct GBuffer {
    ConstView depth = {};    ///< One channel.
    ConstView normals = {};  ///< Optional. The first three channels, or two if octahedral; any length, any one space.
};

enum class DepthKind {
    linear,       ///< Distance in any unit, or view-space z of either sign. Orthographic depth is linear too.
    standard,     ///< A perspective depth buffer: 0 at the near plane, 1 at the far plane.
    reversed,     ///< A perspective depth buffer: 1 at the near plane, 0 at the far plane.
    logarithmic,  ///< log(1 + z) / log(1 + far), as three.js writes it. It needs a far plane.
};

/// Depth is made linear and clamped to 1e-30..1e30. NaN is at the far plane.
struct DepthEncoding {
    DepthKind kind = DepthKind::linear;
    float near_plane = 0.1F;              ///< Above 0, in the scene's unit. Only standard and reversed use it.
    std::optional<float> far_plane = {};  ///< Beyond the near plane. Default: infinite.
};

enum class NormalEncoding {
    signed_xyz,  ///< n itself. The default for float images.
    biased,      ///< n / 2 + 1/2. The default for integer images.
    octahedral,  ///< Two channels: -1..1 in a float image, 0..1 in an integer one.
};

}  // namespace upres
