// The taps of the guided filters.
#pragma once

#include "math.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

template <class Value, class GuideValue>
struct GuidedTap {
    std::optional<Value> value;
    GuideValue mismatch;  ///< The low guide less the pixel's guide. Differences keep the precision of large guides.
};

template <class Source, class LowGuide>
GuidedTap<Texel<Source>, Texel<LowGuide>> texel_tap(const Source& source, const LowGuide& low_guide,
                                                    const Texel<LowGuide>& guide, const glm::ivec2& texel) {
    return {source(texel), low_guide(texel) - guide};
}

/// A tap of the classic forms: a bilinear sample of both images, over the texels that are no holes.
template <class Real, class Source, class LowGuide>
GuidedTap<Texel<Source>, Texel<LowGuide>> sampled_tap(const Source& source, const LowGuide& low_guide,
                                                      const Texel<LowGuide>& guide, const Position<Real>& position) {
    WeightedMean<Texel<Source>> value;
    WeightedMean<Texel<LowGuide>> mismatch;
    for (const glm::ivec2 texel : window_around(position, 2)) {
        const auto tap = texel_tap(source, low_guide, guide, texel);
        if (!tap.value) continue;
        value.add(tap.value, spatial(position.tent(texel)));
        mismatch.add(tap.mismatch, spatial(position.tent(texel)));
    }
    return {value.value(), mismatch.value().value_or(Texel<LowGuide>(0))};
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
