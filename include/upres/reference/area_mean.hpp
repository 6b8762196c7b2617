// Shrinking by area, which a source gets first if it is larger than its destination.
#pragma once

#include "../image.hpp"
#include "math.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// A texel of an image that is shrunk from `from` to `to`: the mean of what it covers, where each of the larger image's
/// texels counts by its area inside, times `weight_at` there. Empty where nothing has any weight.
template <class Real, class Source, class Weight>
std::optional<Texel<Source>> area_mean(const Source& source, const Weight& weight_at, const glm::ivec2& texel,
                                       Size from, Size to) {
    // Lengths are in units that make the edges of both sizes whole, so that no sliver is lost or made up by rounding.
    const glm::ivec2 wide(from.width, from.height);
    const glm::ivec2 narrow(to.width, to.height);
    const glm::ivec2 start = texel * wide;
    const glm::ivec2 first = start / narrow;
    WeightedMean<Texel<Source>> mean;
    for (const glm::ivec2 at : Window{first, (start + wide - 1) / narrow - first + 1}) {
        const glm::ivec2 inside = least_of((at + 1) * narrow, start + wide) - greatest_of(at * narrow, start);
        mean.add(source(at), Real(inside.x) * Real(inside.y) * weight_at(at));
    }
    return mean.value();
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
