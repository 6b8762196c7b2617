// A source that is larger than the destination on an axis is first averaged by area, to its fitted_size().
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
    Rect needed;                                  ///< The texels that the pass will read.
    Rect held = {0, 0, size.width, size.height};  ///< Those that the results have room for.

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
        const View frame = schedule.frame({held.width, held.height}, image.view.channels);
        schedule.run(AveragePass{image, kind, low, high, size, held, frame}, needed);
        return signal_input(frame);
    }
};

/// Averages the part `held` of a pass's source, and filters `pixels` as if the source were only that.
template <class Pass>
void run_fitted(Schedule& schedule, Pass pass, Rect pixels, Size size, Rect needed, Rect held) {
    Fitting<>{schedule, size, needed, held}(pass);
    if constexpr (std::is_base_of_v<ColourImages, Pass>) {
        if (!pass.enlarge) {  // a pixel is then its own texel, whatever the mapping says
            pass.destination = pass.destination.cropped(held);
            return schedule.run(pass, {pixels.x - held.x, pixels.y - held.y, pixels.width, pixels.height});
        }
    }
    pass.mapping.x.whole -= held.x;
    pass.mapping.y.whole -= held.y;
    schedule.run(pass, pixels);
}

/// Runs a filter of one pass, whose mapping is to the source's fitted_size(). No tap is more than `reach` texels from
/// floor(u, v). A large source is averaged a few rows at a time.
template <class Pass>
CallStatus execute_fitted(const Execution& execution, Size source, Size destination, const Pass& pass, int reach) {
    const Size size = fitted_size(source, destination);
    const Size band{tile_width - 32, min_of(16 * reach, 64)};  // with its taps, it is no wider than a tile
    return execute(execution, destination, [&](Schedule& schedule, Rect region) {
        if (size == source) return schedule.run(pass, region);
        const Size most{min_of(min_of(band.width, region.width) + 2 * reach + 1, size.width),
                        min_of(min_of(band.height, region.height) + 2 * reach + 1, size.height)};
        const std::int64_t padded = std::int64_t{most.width} * most.height + 64;  // each worker's is aligned
        const bool saves_memory = padded * schedule.workers_in(region) - 64 < std::int64_t{size.width} * size.height;
        const Size held = saves_memory ? most : size;
        const auto passes = [&](Schedule& own, Rect pixels) {
            const Rect needed = reach_of(pixels, pass.mapping, reach, reach, size);
            run_fitted(own, pass, pixels, size, needed,
                       {min_of(needed.x, size.width - held.width), min_of(needed.y, size.height - held.height),
                        held.width, held.height});
        };
        saves_memory ? schedule.run_in_bands(region, band, passes) : passes(schedule, region);
    });
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
