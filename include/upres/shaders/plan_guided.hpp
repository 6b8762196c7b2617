// The passes of bilinear and the guided filters, from `source` to `destination`.
#pragma once

#include "../detail/core/pyramid.hpp"
#include "../options/bilinear.hpp"
#include "../options/joint_bilateral.hpp"
#include "../options/multistep.hpp"
#include "../options/side_window.hpp"
#include "planner.hpp"

namespace upres {

namespace detail {
inline namespace UPRES_FLAGS {

/// Derives the guide's levels, then steps up through them. All steps are one variant, whatever the sizes.
template <class Options>
class GuidedPlanner : public Planner {
public:
    GuidedPlanner(ShaderPlan& plan, const ShaderImages& images, const Options& options, const ShaderTarget& wanted)
        : Planner(plan, wanted), images_(images), options_(options), values_{images.source} {
        guides_[0] = {images.guide};
    }

    /// Finds the guide at the source's size, for a single step.
    void descend_once() {
        const Mapping mapping = map_fitted(options_.grid, images_.source.size(), images_.destination.size());
        level_ = 1;
        guides_[1] = fit_inputs();
        if (options_.self_guided || !images_.low_guide.empty()) return;
        guides_[1] = derive(guides_[0], values_.image.size(), mapping, options_.grid.kind == GridKind::points);
    }

    /// Finds the guide at every level.
    Pyramid descend() {
        const Pyramid pyramid = pyramid_of(options_.grid, images_);
        const Operand low_guide = fit_inputs();
        level_ = pyramid.source_level();
        for (int level = 1; level <= level_ - (options_.self_guided ? 1 : 0); ++level) {
            const int parent = pyramid.parent(level);
            if (level == level_ && !images_.low_guide.empty()) {
                guides_[level] = low_guide;
            } else if (pyramid.is_mip(level)) {
                guides_[level] = {images_.guide_mips[level - 1]};
            } else {
                guides_[level] = derive(guides_[parent], pyramid.size(level), pyramid.mapping(parent, level),
                                        pyramid.is_picked(level));
            }
        }
        return pyramid;
    }

    /// Cleaning pass `index`, in order, before the first step.
    PassBuilder clean(int index) {
        if (index < 2) spares_[index] = scratch(values_.image.size(), images_.source.channels);
        return filter(Shader::multistep_clean, spares_[index % 2]);
    }

    [[nodiscard]] bool at_top() const { return level_ == 0; }

    /// Goes up one level of the pyramid, or without one straight to the destination.
    PassBuilder step(Shader shader, const Pyramid* pyramid = nullptr) {
        const int above = level_ - 1;
        const bool last = pyramid == nullptr || above == 0;
        PassBuilder built =
            filter(shader, last ? Operand{images_.destination} : scratch(pyramid->size(above), values_.image.channels));
        if (pyramid != nullptr) built.enlarge(pyramid->mapping(above, level_));
        built.read(ShaderSlot::guide, guides_[above]);
        level_ = above;
        return built;
    }

private:
    /// Averages down the source and a given low guide if they are larger than the destination. Returns that low guide.
    Operand fit_inputs() {
        values_ = fitted_signal(images_, options_);
        const Size fitted = values_.image.size();
        if (images_.low_guide.empty() || !shrinks(images_)) return {images_.low_guide};
        return derive({images_.low_guide}, fitted, map_grid({}, fitted, images_.low_guide.size()), false);
    }

    [[nodiscard]] bool distrusts_guides() const {
        bool any = distrusts({images_.guide, images_.low_guide});
        for (int i = 0; i < images_.guide_mip_count; ++i) any = any || distrusts({images_.guide_mips[i]});
        return any;
    }

    Operand derive(const Operand& parent, Size extent, const Mapping& mapping, bool picked) {
        const Operand made = scratch(extent, images_.guide.channels);
        PassBuilder built = pass(Shader::multistep_guide);
        built.define("UPRES_GUIDE_CHANNELS", images_.guide.channels);
        built.define("UPRES_SANITISE", distrusts_guides());
        built.define("UPRES_POINTS", picked);
        built.shrink(mapping);
        built.read(ShaderSlot::guide, parent);
        built.write(made);
        return made;
    }

    PassBuilder filter(Shader shader, const Operand& to) {
        const bool samples = options_.classic && target.sampler && !has_holes(images_.source, options_.holes);
        PassBuilder built = signal_pass(shader, images_, options_, images_.source.channels);
        built.define("UPRES_GUIDE_CHANNELS", images_.guide.channels);
        built.define("UPRES_SANITISE", distrusts_guides());
        built.define("UPRES_SELF_GUIDED", options_.self_guided);
        built.define("UPRES_CLASSIC", options_.classic);
        if (options_.classic) built.define("UPRES_SAMPLER", samples);
        built.constants.signal = signal_between(values_, to, images_, options_);
        built.read(ShaderSlot::source, values_, samples);
        if (!options_.self_guided) built.read(ShaderSlot::low_guide, guides_[level_], samples);
        built.write(to);
        values_ = to;
        return built;
    }

    const ShaderImages& images_;
    const Options& options_;
    Operand values_;
    int level_ = 0;  ///< That `values_` is at.
    Operand guides_[Pyramid::max_levels];
    Operand spares_[2];
};

inline void set_weights(PassBuilder& built, const BilateralWeights& weights) {
    built.constants.bilateral_weights = {weights.sigma_space, weights.sigma_range, weights.range_floor,
                                         weights.sigma_value};
    if (weights.taps % 2 == 0) built.define("UPRES_RADIUS", weights.taps / 2);
}

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const BilinearOptions& options,
                              const ShaderTarget& target) {
    detail::Planner planner(plan, target);
    detail::check_call(planner, images, options);
    if (!planner.ok()) return planner.status();

    const detail::Operand source = planner.fitted_signal(images, options);
    detail::PassBuilder pass = planner.signal_pass(Shader::bilinear, images, options, images.source.channels);
    pass.constants.signal = detail::signal_between(source, {images.destination}, images, options);
    pass.define("UPRES_GATHER", planner.gathers());
    pass.read(ShaderSlot::source, source);
    pass.write({images.destination});
    return {};
}

/// Reads `guide`, and `low_guide` if given; if not, a first pass derives it.
inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const JointBilateralOptions& options,
                              const ShaderTarget& target) {
    detail::GuidedPlanner planner(plan, images, options, target);
    const BilateralWeights weights = detail::check_call(planner, images, options);
    if (!planner.ok()) return planner.status();

    planner.descend_once();
    detail::PassBuilder pass = planner.step(Shader::joint_bilateral);
    detail::set_weights(pass, weights);
    return {};
}

/// Reads `guide`, and `low_guide` and `guide_mips` if given. Each level costs a step, and a pass for its guide if that
/// is derived.
inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const MultistepOptions& options,
                              const ShaderTarget& target) {
    detail::GuidedPlanner planner(plan, images, options, target);
    const BilateralWeights weights = detail::check_call(planner, images, options);
    if (!planner.ok()) return planner.status();

    const detail::Pyramid pyramid = planner.descend();
    const detail::Cleaning cleaning = detail::cleaning_of(options, images.source.scalar);
    for (int i = 0; i < cleaning.passes; ++i) {
        detail::PassBuilder pass = planner.clean(i);
        detail::set_weights(pass, cleaning.weights[i]);
    }
    while (!planner.at_top()) {
        detail::PassBuilder pass = planner.step(Shader::multistep, &pyramid);
        detail::set_weights(pass, weights);
        pass.define("UPRES_NOISE", options.noise > 0);
    }
    return {};
}

/// Reads what multistep does.
inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const SideWindowOptions& options,
                              const ShaderTarget& target) {
    detail::GuidedPlanner planner(plan, images, options, target);
    detail::check_call(planner, images, options);
    if (!planner.ok()) return planner.status();

    const detail::Pyramid pyramid = planner.descend();
    while (!planner.at_top()) planner.step(Shader::side_window, &pyramid).define("UPRES_KERNEL", options.kernel);
    return {};
}

}  // namespace UPRES_FLAGS
}  // namespace upres
