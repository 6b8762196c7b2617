#pragma once

namespace upres {

/// Where destination pixel x lies in the source, whose texel centres are at whole u. Likewise y and v.
enum class GridKind {
    stretch,  ///< u = (x + 1/2) * low / high - 1/2: both images cover the same rectangle.
    blocks,   ///< u = (x + 1/2) / k - 1/2: texel i covers k pixels from k * i, as 641 texels cover 1281 pixels.
    points,   ///< u = x / k: texel i was sampled at pixel k * i.
};

/// An offset or a scale in an image: x runs along its rows, and y from its first row to its last.
struct Float2 {
    float x = 0.0F;
    float y = 0.0F;
};

inline constexpr int max_grid_ratio = 256;

struct Grid {
    GridKind kind = GridKind::stretch;

    /// k for blocks and points, up to max_grid_ratio. 0 rounds it from the sizes, in x and y separately.
    int ratio = 0;

    /// Added to u and v, in source texels, -1 to 1. If camera jitter moved the picture right by 0.25, pass 0.25.
    float jitter_x = 0.0F;
    float jitter_y = 0.0F;
};

}  // namespace upres
