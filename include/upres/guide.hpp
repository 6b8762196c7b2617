#pragma once

#include "image.hpp"

namespace upres {

/// The image whose edges a guided filter follows: 1 to 4 channels of colour, depth, normals or anything else. NaN
/// counts as 0, and values are clamped to +-1e6.
struct Guide {
    /// The size of the destination.
    ConstView high = {};

    /// The size of the source. If left out, it is `high` averaged over each texel's footprint, or on the points grid
    /// the texel's own pixel.
    ConstView low = {};

    /// Optional, for multistep and side_window: the mip chain below `high`, from half size down, each level rounded up
    /// or down. Levels that are missing are derived, and those that are not needed are not read.
    const ConstView* mips = nullptr;
    int mip_count = 0;
};

}  // namespace upres
