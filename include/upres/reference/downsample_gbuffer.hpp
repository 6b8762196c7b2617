// Which pixel a low-resolution texel copies its depth and normal from.
#pragma once

#include "low_guide.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// `distance(pixel)` is anything that grows with depth. The candidates are the pixels whose centres lie in the texel's
/// footprint. Of equals, the point sample wins, and then the first.
template <class Distance>
glm::ivec2 pick_pixel(const Distance& distance, const glm::ivec2& texel, const detail::Mapping& mapping,
                      DepthPick pick) {
    glm::ivec2 best = pixel_of(texel, mapping);
    if (pick == DepthPick::point) return best;

    const auto first_pixel = [&](const glm::ivec2& of) {
        return glm::ivec2(mapping.x.footprints().rounded().at(of.x).texel,
                          mapping.y.footprints().rounded().at(of.y).texel);
    };
    const bool nearest = pick == DepthPick::checkerboard ? (texel.x + texel.y) % 2 == 0 : pick == DepthPick::nearest;
    for (const glm::ivec2 pixel : Window{first_pixel(texel), first_pixel(texel + 1) - first_pixel(texel)}) {
        if (nearest ? distance(pixel) < distance(best) : distance(pixel) > distance(best)) best = pixel;
    }
    return best;
}

template <class Distance>
glm::ivec2 pick_pixel(const Distance& distance, const glm::ivec2& texel, Size low, Size high,
                      DepthPick pick = DepthPick::point, const Grid& grid = {}) {
    return pick_pixel(distance, texel, detail::map_grid(grid, low, high), pick);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
