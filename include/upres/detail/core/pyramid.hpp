// The levels between a source and its destination: their sizes, and exactly where each lies over the others.
#pragma once

#include "axis.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// Level 0 is the destination, and the last level the source.
class Pyramid {
public:
    static constexpr int max_levels = 17;

    /// `mips` are the sizes of the caller's guide levels, from half size down.
    Pyramid(const Grid& grid, Size source, Size destination, const Size* mips, int mip_count) : grid_(grid) {
        const Level bottom{source, place(grid, source.width, destination.width),
                           place(grid, source.height, destination.height)};
        levels_[0] = {destination, {2, 1, 2}, {2, 1, 2}};
        for (;;) {
            const Level& above = levels_[count_ - 1];
            const bool halve_x = is_over_twice(bottom.x, above.x);
            const bool halve_y = is_over_twice(bottom.y, above.y);
            if (!halve_x && !halve_y) break;
            Size size{halve_x ? (above.size.width + 1) / 2 : above.size.width,
                      halve_y ? (above.size.height + 1) / 2 : above.size.height};
            if (halve_x && halve_y && given_ == count_ - 1 && given_ < mip_count &&
                is_finer(stretched(mips[given_]), bottom)) {
                size = mips[given_++];
            }
            const Level level = grid.kind == GridKind::stretch || given_ > 0
                                    ? stretched(size)
                                    : Level{size, doubled(above.x, halve_x), doubled(above.y, halve_y)};
            if (size == above.size || !is_finer(level, bottom)) break;  // only a tiny image with a given ratio ends so
            levels_[count_++] = level;
        }
        source_is_mip_ = given_ == count_ - 1 && given_ < mip_count && mips[given_] == source &&
                         grid.kind == GridKind::stretch && grid.jitter_x == 0 && grid.jitter_y == 0;
        levels_[count_++] = bottom;
    }

    [[nodiscard]] int source_level() const { return count_ - 1; }
    [[nodiscard]] Size size(int level) const { return levels_[level].size; }

    /// Whether the caller's mips[level - 1] is this level's guide.
    [[nodiscard]] bool is_mip(int level) const {
        return level == source_level() ? source_is_mip_ : level >= 1 && level <= given_;
    }

    /// Whether this level's guide, if derived, is a point sample and not an average.
    [[nodiscard]] bool is_picked(int level) const {
        return grid_.kind == GridKind::points && (given_ == 0 || level == source_level());
    }

    /// The level that this one's guide is derived from. A point sample comes from the full-size guide, since the levels
    /// between may have dropped its pixel.
    [[nodiscard]] int parent(int level) const { return is_picked(level) ? 0 : level - 1; }

    [[nodiscard]] Mapping mapping(int fine, int coarse) const {
        const bool jittered = coarse == source_level();
        return {axis_between(levels_[fine].x, levels_[coarse].x, jittered ? grid_.jitter_x : 0.0F),
                axis_between(levels_[fine].y, levels_[coarse].y, jittered ? grid_.jitter_y : 0.0F)};
    }

private:
    struct Level {
        Size size;
        Placement x;
        Placement y;
    };

    static bool is_over_twice(const Placement& coarse, const Placement& fine) {
        return coarse.pitch * fine.unit > 2 * fine.pitch * coarse.unit;
    }

    static bool is_finer(const Level& level, const Level& than) {
        return level.x.pitch * than.x.unit <= than.x.pitch * level.x.unit &&
               level.y.pitch * than.y.unit <= than.y.pitch * level.y.unit;
    }

    [[nodiscard]] Level stretched(Size size) const {
        return {size, place(GridKind::stretch, 0, size.width, levels_[0].size.width),
                place(GridKind::stretch, 0, size.height, levels_[0].size.height)};
    }

    [[nodiscard]] Placement doubled(const Placement& above, bool halve) const {
        return halve ? place(grid_.kind, static_cast<int>(above.pitch), 0, 0) : above;
    }

    Grid grid_;
    Level levels_[max_levels] = {};
    int count_ = 1;
    int given_ = 0;
    bool source_is_mip_ = false;
};

/// `images` are CallImages or ShaderImages that have passed their checks.
template <class Images>
Pyramid pyramid_of(const Grid& grid, const Images& images) {
    Size mips[Pyramid::max_levels];
    for (int i = 0; i < images.guide_mip_count; ++i) mips[i] = images.guide_mips[i].size();
    const Size source = images.source.size();
    const Size destination = images.destination.size();
    return {fitted_grid(grid, source, destination), fitted_size(source, destination), destination, mips,
            images.guide_mip_count};
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
