#pragma once

#include "detail/core/blue_noise_tile.hpp"
#include "image.hpp"

namespace upres {

/// The library's noise: 64x64 RGBA8, tightly packed and ready to upload as a texture. It tiles, and each channel is an
/// independent void-and-cluster pattern (Ulichney, 1993) that has every level equally often.
UPRES_INLINE ConstView blue_noise_tile() {
    return view(&detail::blue_noise_texels[0], detail::blue_noise_side, detail::blue_noise_side, 4);
}

}  // namespace upres
