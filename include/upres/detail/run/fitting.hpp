// A source that is larger than the destination on an axis is first averaged by area, into a frame of its fitted_size().
#pragma once

#include "../../options/signal.hpp"
#include "../core/rects.hpp"
#include "schedule.hpp"

#if !defined(UPRES_COMPILED)
#include "tiles/average.hpp"
#endif

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// Averages the images of a pass that are too large, and puts the results in their place.
template <int Lazy = 0>
struct Fitting {
    Schedule& schedule;
    Size size;
    Rect needed;  ///< The texels that the pass will read.

    void operator()(ColourImages& pass) const {
        const float high = pass.encoding.hdr ? static_cast<float>(constants::hdr_limit) : 1;
        const auto kind =
            pass.encoding.alpha == Alpha::straight ? AveragePass::Kind::straight : AveragePass::Kind::colour;
        pass.source = fit(signal_input(pass.source), kind, pass.encoding.hdr ? -high : 0, high).view;
    }

    void operator()(BilinearPass& pass) const { pass.source = fit(pass.source, AveragePass::Kind::signal); }

    void operator()(GuidedImages& pass) const {
        constexpr auto limit = static_cast<float>(constants::guide_limit);
        pass.source = fit(pass.source, AveragePass::Kind::signal);
        if (pass.guide.low.empty()) return;
        pass.guide.low = fit(signal_input(pass.guide.low), AveragePass::Kind::plain, -limit, limit).view;
    }

private:
    [[nodiscard]] SignalInput fit(const SignalInput& image, AveragePass::Kind kind, float low = 0,
                                  float high = 0) const {
        if (image.view.size() == size) return image;
        const View frame = schedule.frame(size, image.view.channels);
        schedule.run(AveragePass{image, kind, low, high, frame}, needed);
        return signal_input(frame);
    }
};

/// Runs a filter of one pass, whose mapping is to the source's fitted_size().
template <class Pass>
CallStatus execute_fitted(const Execution& execution, Size source, Size destination, const Pass& pass) {
    constexpr int reach = 20;  // no kernel loads texels from further away, not even to align its vectors
    const Size size = fitted_size(source, destination);
    return execute(execution, destination, [&](Schedule& schedule, Rect region) {
        Pass fitted = pass;
        Fitting<>{schedule, size, reach_of(region, pass.mapping, reach, reach, size)}(fitted);
        schedule.run(fitted, region);
    });
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
