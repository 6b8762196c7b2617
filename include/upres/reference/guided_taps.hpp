// The taps of the guided filters.
#pragma once

#include "bilinear.hpp"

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
    const auto mismatch = [&](const glm::ivec2& texel) {
        const auto tap = texel_tap(source, low_guide, guide, texel);
        return tap.value ? std::optional(tap.mismatch) : std::nullopt;
    };
    return {reference::bilinear(source, position),
            reference::bilinear(mismatch, position).value_or(Texel<LowGuide>(0))};
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
