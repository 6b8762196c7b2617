// The passes of multistep and side_window. The first ones shrink the guide to each level of the pyramid, and the others
// take the source up one level each. A pass covers only the texels that the caller's region depends on.
#pragma once

#include "../../options/guided.hpp"
#include "../core/pyramid.hpp"
#include "fitting.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// A guided filter that has passed its checks. It holds copies of the caller's arguments, because its passes are listed
/// twice, to measure and to run, and a job system's callback could change the originals in between.
template <class Pass>
struct PyramidCall {
    Pyramid pyramid;
    Pass whole;  ///< The filter as if it were a single step.
    int radius;  ///< How far the taps of a step reach.
    Cleaning cleaning;
    ConstView guides[Pyramid::max_levels] = {};  ///< The full-size guide, and the caller's mips that serve as levels.
};

template <class Pass>
class PyramidPasses {
public:
    PyramidPasses(Schedule& schedule, const PyramidCall<Pass>& call, Rect region)
        : schedule_(schedule), call_(call), pyramid_(call.pyramid), whole_(call.whole) {
        needed_[0] = region;
        for (int level = 0; level <= bottom_; ++level) guides_[level] = call.guides[level];
        for (int level = 1; level <= bottom_; ++level) {
            needed_[level] = reach_of(needed_[level - 1], pyramid_.mapping(level - 1, level), call.radius, call.radius,
                                      pyramid_.size(level));
        }
    }

    void run() {
        Fitting<>{schedule_, pyramid_.size(bottom_), read_by_cleaning(0)}(whole_);
        values_ = whole_.source;
        if (!whole_.guide.low.empty()) guides_[bottom_] = whole_.guide.low;
        derive_guides();
        clean();
        for (int level = bottom_ - 1; level >= 0; --level) {
            Pass pass = whole_;
            static_cast<GuidedImages&>(pass) = step_images(level, level + 1);
            pass.mapping = pyramid_.mapping(level, level + 1);
            if (level > 0) pass.destination = signal_output(frame(level, values_.view.channels));
            schedule_.run(pass, needed_[level]);
            values_ = signal_input(pass.destination.view);
        }
    }

private:
    static Mapping identity() { return map_grid({}, {1, 1}, {1, 1}); }

    [[nodiscard]] bool self_guided() const { return whole_.guide.kind == LowGuide::source; }

    View frame(int level, int channels) { return schedule_.frame(pyramid_.size(level), channels); }

    /// The source's texels that cleaning pass `index` and those after it read.
    [[nodiscard]] Rect read_by_cleaning(int index) const {
        const int margin = (call_.cleaning.passes - index) * Cleaning::radius;
        return reach_of(needed_[bottom_], identity(), margin, margin, pyramid_.size(bottom_));
    }

    /// Only the noise mode cleans, so side_window compiles none of this. The passes take turns at two frames.
    void clean() {
        if constexpr (std::is_same_v<Pass, BilateralPass>) {
            View frames[2];
            for (int i = 0; i < call_.cleaning.passes; ++i) {
                BilateralPass pass{step_images(bottom_, bottom_), call_.cleaning.weights[i]};
                pass.mapping = identity();
                if (self_guided()) pass.guide.high = {};  // the source is then the pixel's guide as well as the taps'
                if (i < 2) frames[i] = frame(bottom_, values_.view.channels);
                pass.destination = signal_output(frames[i % 2]);
                schedule_.run(pass, read_by_cleaning(i + 1));
                values_ = signal_input(pass.destination.view);
            }
        }
    }

    /// The first step can shrink its low guide row by row, which saves a frame. It cannot if cleaning needs that guide
    /// too, or if it comes from a level that the step does not read. For a tiny source a frame is the smaller of the
    /// two.
    [[nodiscard]] bool stores_bottom_guide() const {
        const Size source = pyramid_.size(bottom_);
        const bool is_tiny = bottom_ > 1 && source.width * source.height < 8192;
        return call_.cleaning.passes > 0 || pyramid_.parent(bottom_) != bottom_ - 1 || is_tiny;
    }

    void derive_guides() {
        const int lowest = self_guided() ? bottom_ - 1 : bottom_;
        Rect needed[Pyramid::max_levels];
        for (int level = 0; level <= lowest; ++level) {
            needed[level] = level == bottom_ ? read_by_cleaning(0) : needed_[level];
        }
        // A level must also cover the footprints of the levels that are derived from it.
        for (int level = lowest; level > 1; --level) {
            if (!guides_[level].empty()) continue;
            const int parent = pyramid_.parent(level);
            const Size size = pyramid_.size(parent);
            needed[parent] =
                bounds_of(needed[parent], footprints_of(needed[level], pyramid_.mapping(parent, level), size), size);
        }
        for (int level = 1; level <= min_of(lowest, stores_bottom_guide() ? bottom_ : bottom_ - 1); ++level) {
            if (!guides_[level].empty()) continue;
            const int parent = pyramid_.parent(level);
            const View shrunk = frame(level, guides_[0].channels);
            const LowGuide kind = pyramid_.is_picked(level) ? LowGuide::picked : LowGuide::averaged;
            schedule_.run(ShrinkPass{{guides_[parent], {}, kind, {}}, shrunk, pyramid_.mapping(parent, level)},
                          needed[level]);
            guides_[level] = shrunk;
        }
    }

    [[nodiscard]] GuidedImages step_images(int fine, int coarse) const {
        GuidedImages images = whole_;
        images.source = values_;
        images.guide.high = guides_[fine];
        if (!self_guided() && !guides_[coarse].empty()) {
            images.guide.low = guides_[coarse];
            images.guide.kind = LowGuide::given;
        }
        return images;
    }

    Schedule& schedule_;
    const PyramidCall<Pass>& call_;
    const Pyramid& pyramid_;
    int bottom_ = pyramid_.source_level();
    Pass whole_;
    SignalInput values_{};  ///< What the last pass wrote.
    Rect needed_[Pyramid::max_levels];
    ConstView guides_[Pyramid::max_levels];
};

template <class Pass>
CallStatus execute_pyramid(const Execution& execution, const CallImages& images, const Grid& grid, const Pass& whole,
                           int radius, const Cleaning& cleaning = Cleaning()) {
    PyramidCall<Pass> call{pyramid_of(grid, images), whole, radius, cleaning};
    call.guides[0] = images.guide;
    for (int level = 1; level <= call.pyramid.source_level(); ++level) {
        if (call.pyramid.is_mip(level)) call.guides[level] = images.guide_mips[level - 1];
    }
    return execute(execution, images.destination.size(),
                   [&](Schedule& schedule, Rect region) { PyramidPasses<Pass>(schedule, call, region).run(); });
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
