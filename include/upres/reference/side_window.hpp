// One step of side-window upsampling (after Yin, Gong and Qiu, 2019).
#pragma once

#include "../detail/core/side_windows.hpp"
#include "bilinear.hpp"
#include "guided_taps.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// The taps of a window that are no holes.
template <class Value, class GuideValue>
struct WindowTaps {
    using Real = typename Value::value_type;

    int count = 0;
    Value values[6] = {};
    GuideValue mismatches[6] = {};
    Real distances_squared[6] = {};
};

template <class Vector>
Vector median_of(const Vector* vectors, int count) {
    Vector sorted[6] = {};
    for (int i = 0; i < count; ++i) {
        Vector carried = vectors[i];
        for (int j = 0; j < i; ++j) {
            const Vector smaller = least_of(sorted[j], carried);
            carried = greatest_of(sorted[j], carried);
            sorted[j] = smaller;
        }
        sorted[i] = carried;
    }
    const typename Vector::value_type two = 2;
    return sorted[(count - 1) / 2] / two + sorted[count / 2] / two;
}

/// The sample variance, summed over channels.
template <class Real, class Vector>
Real variance_of(const Vector* vectors, int count) {
    Real sum = 0;
    for (int i = 0; i < count; ++i) {
        for (int j = 0; j < i; ++j) sum += length_squared(vectors[i] - vectors[j]);
    }
    return count > 1 ? sum / Real(count * (count - 1)) : 0;
}

/// A window's estimate of the value and, by the same weights, of the guide.
template <class Value, class GuideValue>
GuidedTap<Value, GuideValue> estimate_window(const WindowTaps<Value, GuideValue>& taps, WindowKernel kernel) {
    using Real = typename Value::value_type;
    if (taps.count == 0) return {std::nullopt, GuideValue(0)};
    if (kernel == WindowKernel::median)
        return {median_of(taps.values, taps.count), median_of(taps.mismatches, taps.count)};

    const Real spread = variance_of<Real>(taps.mismatches, taps.count) + Real(constants::window_least_variance);
    WeightedMean<Value> value;
    WeightedMean<GuideValue> mismatch;
    for (int i = 0; i < taps.count; ++i) {
        Real weight = 1;
        if (kernel == WindowKernel::gaussian) {
            weight = gaussian(taps.distances_squared[i], Real(constants::window_sigma));
        } else if (kernel == WindowKernel::adaptive) {
            // Times spread^2, which the mean cancels, so that it stays in the range of a float.
            weight = 1 / ((taps.distances_squared[i] / spread + 1) * (length_squared(taps.mismatches[i]) / spread + 1));
        }
        value.add(taps.values[i], weight);
        mismatch.add(taps.mismatches[i], weight);
    }
    return {value.value(), mismatch.known_value()};
}

/// The window whose estimate is nearest the guide wins. Near ties share, or rounding would pick where the guide is
/// flat.
template <class Value, class GuideValue>
std::optional<Value> best_window(const GuidedTap<Value, GuideValue> (&windows)[detail::side_window_count]) {
    using Real = typename Value::value_type;
    Real least = Real(detail::largest_float);
    for (const auto& window : windows) {
        if (window.value) least = min_of(least, length_squared(window.mismatch));
    }
    const Real margin = Real(constants::window_tie_margin) + Real(constants::window_tie_share) * least;
    WeightedMean<Value> mean;
    for (const auto& window : windows) {
        mean.add(window.value, max_of(1 - (length_squared(window.mismatch) - least) / margin, Real(0)));
    }
    return mean.value();
}

/// 1 where the guide is the same at the pixel and at its 2x2 taps, falling to 0 as they differ.
template <class Real, class LowGuide>
Real guide_flatness(const LowGuide& low_guide, const Texel<LowGuide>& guide, const Position<Real>& position) {
    Real greatest = 0;
    for (const glm::ivec2 tap : window_around(position, 2)) {
        greatest = max_of(greatest, length_squared(low_guide(tap) - guide));
    }
    return 1 / (1 + square(greatest / Real(constants::window_flat_mismatch)));
}

/// `guide` is the pixel's own. Empty where all nine taps are holes.
template <class Real, class Source, class LowGuide>
std::optional<Texel<Source>> side_window(const Source& source, const LowGuide& low_guide, const Texel<LowGuide>& guide,
                                         const Position<Real>& position, WindowKernel kernel = WindowKernel::adaptive,
                                         bool classic = false) {
    using Tap = GuidedTap<Texel<Source>, Texel<LowGuide>>;
    Tap taps[9];
    Real distances_squared[9];
    for (int i = 0; i < 9; ++i) {
        const glm::ivec2 step(i % 3 - 1, i / 3 - 1);
        const glm::ivec2 texel = position.nearest() + step;
        taps[i] = classic ? sampled_tap(source, low_guide, guide, position.moved(step))
                          : texel_tap(source, low_guide, guide, texel);
        distances_squared[i] = length_squared(classic ? Vec2<Real>(step) : position.offset_to(texel));
    }

    Tap windows[detail::side_window_count];
    for (int w = 0; w < detail::side_window_count; ++w) {
        WindowTaps<Texel<Source>, Texel<LowGuide>> own;
        for (int t = 0; t < detail::side_windows[w].count; ++t) {
            const int i = detail::side_windows[w].taps[t];
            if (!taps[i].value) continue;
            own.values[own.count] = *taps[i].value;
            own.mismatches[own.count] = taps[i].mismatch;
            own.distances_squared[own.count++] = distances_squared[i];
        }
        windows[w] = estimate_window(own, kernel);
    }
    const std::optional<Texel<Source>> best = best_window(windows);
    if (kernel != WindowKernel::adaptive || classic) return best;

    // Under a flat guide the adaptive weights favour the nearest texel, which would turn a ramp into terraces.
    const std::optional<Texel<Source>> smooth = bilinear(source, position);
    if (!best || !smooth) return best;
    const Real flatness = guide_flatness(low_guide, guide, position);
    return *best * (1 - flatness) + *smooth * flatness;
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
