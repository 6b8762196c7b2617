// Climbs a pyramid for multistep and side_window: derives the guide's levels, then runs one step a level, each over
// just the texels that the region needs.
#pragma once

#include "../core/guided.hpp"
#include "../core/pyramid.hpp"
#include "schedule.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// The rectangle between two corners, both included, clamped to an image.
inline Rect rect_between(int left, int top, int right, int bottom, Size size) {
    left = clamped(left, 0, size.width - 1);
    top = clamped(top, 0, size.height - 1);
    return {left, top, clamped(right, left, size.width - 1) - left + 1,
            clamped(bottom, top, size.height - 1) - top + 1};
}

/// The texels within `before` and `after` of where `rect` maps to.
inline Rect reach_of(Rect rect, const Mapping& mapping, int before, int after, Size size) {
    return rect_between(mapping.x.at(rect.x).texel - before, mapping.y.at(rect.y).texel - before,
                        mapping.x.at(rect.x + rect.width - 1).texel + after,
                        mapping.y.at(rect.y + rect.height - 1).texel + after, size);
}

inline Rect bounds_of(Rect a, Rect b, Size size) {
    return rect_between(lesser(a.x, b.x), lesser(a.y, b.y), greater(a.x + a.width, b.x + b.width) - 1,
                        greater(a.y + a.height, b.y + b.height) - 1, size);
}

inline Pyramid pyramid_of(const Grid& grid, Size source, const Guide& guide) {
    Size mips[Pyramid::max_levels];
    for (int i = 0; i < guide.mip_count; ++i) mips[i] = guide.mips[i].size();
    return {grid, source, guide.high.size(), mips, guide.mip_count};
}

/// Passes at the source's own size, ahead of the climb.
struct Cleaning {
    int passes;
    int radius;
};

template <class Pass>
class Climb {
public:
    /// `whole` is the filter as a single step; `radius` is how far its taps reach.
    Climb(Schedule& schedule, const Pyramid& pyramid, const Guide& guide, const Pass& whole, Rect region, int radius,
          Cleaning cleaning = {0, 0})
        : schedule_(schedule), pyramid_(pyramid), whole_(whole), cleaning_(cleaning), values_(whole.source) {
        const int bottom = pyramid.source_level();
        needed_[0] = region;
        for (int level = 1; level <= bottom; ++level) {
            needed_[level] =
                reach_of(needed_[level - 1], pyramid.mapping(level - 1, level), radius, radius, pyramid.size(level));
        }
        find_guides(guide);
    }

    /// Cleaning pass `index`, in order, before finish().
    void clean(int index, const BilateralWeights& weights) {
        const int bottom = pyramid_.source_level();
        BilateralPass pass{step_images(bottom, bottom), weights};
        pass.mapping = identity();
        if (self_guided()) pass.guide.high = {};  // the source guides itself at both ends
        if (index < 2) spares_[index] = schedule_.frame(pyramid_.size(bottom), values_.view.channels);
        pass.destination = signal_output(spares_[index % 2]);
        schedule_.run(pass, before_cleaning(index + 1));
        values_ = signal_input(pass.destination.view);
    }

    void finish() {
        for (int level = pyramid_.source_level() - 1; level >= 0; --level) {
            Pass pass = whole_;
            static_cast<GuidedImages&>(pass) = step_images(level, level + 1);
            pass.mapping = pyramid_.mapping(level, level + 1);
            if (level > 0)
                pass.destination = signal_output(schedule_.frame(pyramid_.size(level), values_.view.channels));
            schedule_.run(pass, needed_[level]);
            values_ = signal_input(pass.destination.view);
        }
    }

private:
    static Mapping identity() { return map_grid({}, {1, 1}, {1, 1}); }

    [[nodiscard]] bool self_guided() const { return whole_.guide.kind == LowGuide::source; }

    [[nodiscard]] Rect before_cleaning(int index) const {
        const int bottom = pyramid_.source_level();
        const int margin = (cleaning_.passes - index) * cleaning_.radius;
        return reach_of(needed_[bottom], identity(), margin, margin, pyramid_.size(bottom));
    }

    void find_guides(const Guide& guide) {
        const int bottom = pyramid_.source_level();
        guides_[0] = guide.high;
        for (int level = 1; level <= bottom; ++level) {
            if (pyramid_.is_mip(level)) guides_[level] = guide.mips[level - 1];
        }
        if (!guide.low.empty()) guides_[bottom] = guide.low;
        // The first step derives its low guide as it goes, unless cleaning needs it too, or it comes from another
        // level, or a pyramid's source is so small that a frame takes less memory than the rows for that.
        const Size source = pyramid_.size(bottom);
        const bool is_small = bottom > 1 && source.width * source.height < 8192;
        const bool keeps_bottom = cleaning_.passes > 0 || pyramid_.parent(bottom) != bottom - 1 || is_small;
        derive_guides(self_guided() ? bottom - 1 : bottom, keeps_bottom ? bottom : bottom - 1);
    }

    /// Guides are read down to level `lowest`, and have frames down to `lowest_kept`.
    void derive_guides(int lowest, int lowest_kept) {
        Rect needed[Pyramid::max_levels];
        for (int level = 0; level <= lowest; ++level) {
            needed[level] = level == pyramid_.source_level() ? before_cleaning(0) : needed_[level];
        }
        for (int level = lowest; level > 1; --level) {
            if (!guides_[level].empty()) continue;
            const int parent = pyramid_.parent(level);
            const Mapping mapping = pyramid_.mapping(parent, level);
            const int length = static_cast<int>(greater(mapping.x.ratio(), mapping.y.ratio())) + 2;
            const Mapping footprints{mapping.x.footprints(), mapping.y.footprints()};
            const Size size = pyramid_.size(parent);
            needed[parent] = bounds_of(needed[parent], reach_of(needed[level], footprints, 0, length, size), size);
        }
        for (int level = 1; level <= lesser(lowest, lowest_kept); ++level) {
            if (!guides_[level].empty()) continue;
            const int parent = pyramid_.parent(level);
            const View frame = schedule_.frame(pyramid_.size(level), guides_[0].channels);
            const LowGuide kind = pyramid_.is_picked(level) ? LowGuide::picked : LowGuide::averaged;
            schedule_.run(ShrinkPass{{guides_[parent], {}, kind, {}}, frame, pyramid_.mapping(parent, level)},
                          needed[level]);
            guides_[level] = frame;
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
    const Pyramid& pyramid_;
    const Pass& whole_;
    Cleaning cleaning_;
    SignalInput values_;
    Rect needed_[Pyramid::max_levels];
    ConstView guides_[Pyramid::max_levels];
    View spares_[2];
};

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
