// EASU, then RCAS, for one pixel.
#pragma once

#include "easu.hpp"
#include "rcas.hpp"
#include "samplers.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// `source` gives RGBA as stored, with no NaN, as ColourSampler does, and so is the result. It runs EASU five times:
/// for a whole image, keep easu()'s results and give them to rcas().
template <class Real, class Source>
Vec4<Real> fsr(const Source& source, const glm::ivec2& pixel, Size source_size, Size destination_size,
               Real sharpness = Real(0.5), bool denoise = false, ColourEncoding encoding = {}, const Grid& grid = {},
               bool mobile = false) {
    const detail::Mapping mapping = detail::map_grid(grid, source_size, destination_size);
    const auto working = [&](const glm::ivec2& texel) { return to_working<Real>(source(texel), encoding); };
    const auto enlarged = [&](const glm::ivec2& at) {
        const glm::ivec2 inside(clamped(at.x, 0, destination_size.width - 1),
                                clamped(at.y, 0, destination_size.height - 1));
        if (detail::is_copy(mapping, source_size, destination_size)) return working(inside);
        const Position<Real> position = position_of<Real>(inside, mapping);
        return mobile ? mobile_easu(working, position, encoding) : easu(working, position, encoding);
    };
    return from_working(rcas(enlarged, pixel, sharpness, denoise, encoding), encoding);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
