// The passes of bilinear and the guided filters, from `source` to `destination`.
#pragma once

#include "../bilinear.hpp"
#include "../joint_bilateral.hpp"
#include "../multistep.hpp"
#include "../side_window.hpp"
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
        signal_images(images, options);
        high_texture("guide", images.guide, images);
        low_texture("low guide", images.low_guide, images);
        if (!images.low_guide.empty()) {
            option(!options.self_guided, "low guide is given, but self_guided makes the source the low guide");
            same_channels("low guide", images.low_guide.channels, "guide", images.guide.channels);
        }
        if (options.self_guided) {
            same_channels("guide", images.guide.channels, "the self_guided source", images.source.channels);
        }
        sanitise_ = distrusts({images.guide, images.low_guide});
        check_guide_mips();
        guides_[0] = {images.guide};
    }

    /// Finds the guide at the source's size, for a single step.
    void descend_once() {
        const Mapping mapping = map_grid(options_.grid, images_.source.size(), images_.destination.size());
        level_ = 1;
        guides_[1] = {images_.low_guide};
        if (options_.self_guided || !images_.low_guide.empty()) return;
        guides_[1] = derive(guides_[0], images_.source.size(), mapping, options_.grid.kind == GridKind::points);
    }

    /// Finds the guide at every level.
    Pyramid descend() {
        Size mips[Pyramid::max_levels];
        for (int i = 0; i < images_.guide_mip_count; ++i) mips[i] = images_.guide_mips[i].size();
        const Pyramid pyramid(options_.grid, images_.source.size(), images_.destination.size(), mips,
                              images_.guide_mip_count);
        level_ = pyramid.source_level();
        for (int level = 1; level <= level_ - (options_.self_guided ? 1 : 0); ++level) {
            const int parent = pyramid.parent(level);
            if (level == level_ && !images_.low_guide.empty()) {
                guides_[level] = {images_.low_guide};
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
        if (index < 2) spares_[index] = scratch(images_.source.size(), images_.source.channels);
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
    void check_guide_mips() {
        range("guide_mip_count", images_.guide_mip_count, 0, Pyramid::max_levels - 2);
        require(images_.guide_mips != nullptr || images_.guide_mip_count == 0, StatusCode::invalid_view,
                "guide_mips is null, but guide_mip_count is %d", images_.guide_mip_count);
        Size above = images_.guide.size();
        for (int i = 0; images_.guide_mips != nullptr && ok() && i < images_.guide_mip_count; ++i) {
            const ShaderImage& mip = images_.guide_mips[i];
            const Size own = mip.size();
            texture("guide_mips", mip, images_.destination);
            same_channels("guide_mips", mip.channels, "guide", images_.guide.channels);
            require((own.width == above.width / 2 || own.width == divide_up(above.width, 2)) &&
                        (own.height == above.height / 2 || own.height == divide_up(above.height, 2)),
                    StatusCode::mismatch, "guide_mips[%d] is %dx%d: it must be half of %dx%d, rounded up or down", i,
                    own.width, own.height, above.width, above.height);
            sanitise_ = sanitise_ || distrusts({mip});
            above = own;
        }
    }

    Operand derive(const Operand& parent, Size extent, const Mapping& mapping, bool picked) {
        const Operand made = scratch(extent, images_.guide.channels);
        PassBuilder built = pass(Shader::multistep_guide);
        built.define("UPRES_GUIDE_CHANNELS", images_.guide.channels);
        built.define("UPRES_SANITISE", sanitise_);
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
        built.define("UPRES_SANITISE", sanitise_);
        built.define("UPRES_SELF_GUIDED", options_.self_guided);
        built.define("UPRES_CLASSIC", options_.classic);
        if (options_.classic) built.define("UPRES_SAMPLER", samples);

        // Scratch holds values in the source's units, with NaN for a hole.
        const ConstView source = shape_of(images_.source);
        const SignalOutput last = signal_output(shape_to_write(images_.destination), source, options_);
        ShaderSignal& rules = built.constants.signal;
        rules = shader_signal(signal_input(shape_of(values_.image), values_.scratch < 0 ? options_.holes : Holes{}),
                              to.scratch < 0 ? last : signal_output(shape_to_write(to.image)));
        rules.guide_scale[0] = last.scale[0];
        rules.guide_scale[1] = last.scale[1];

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
    bool sanitise_ = false;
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

inline Status plan_passes(ShaderPlan& plan, const ShaderImages& images, const BilinearOptions& options,
                          const ShaderTarget& target) {
    detail::Planner planner(plan, target);
    planner.signal_images(images, options);
    if (!planner.ok()) return planner.status();

    detail::PassBuilder pass = planner.signal_pass(Shader::bilinear, images, options, images.source.channels);
    pass.define("UPRES_GATHER", planner.gathers());
    pass.read(ShaderSlot::source, {images.source});
    pass.write({images.destination});
    return {};
}

/// Reads `guide`, and `low_guide` if given; if not, a first pass derives it.
inline Status plan_passes(ShaderPlan& plan, const ShaderImages& images, const JointBilateralOptions& options,
                          const ShaderTarget& target) {
    detail::GuidedPlanner planner(plan, images, options, target);
    const BilateralWeights weights = detail::weights_of(planner, options);
    if (!planner.ok()) return planner.status();

    planner.descend_once();
    detail::PassBuilder pass = planner.step(Shader::joint_bilateral);
    detail::set_weights(pass, weights);
    return {};
}

/// Reads `guide`, and `low_guide` and `guide_mips` if given. Each level costs a step, and a pass for its guide if that
/// is derived.
inline Status plan_passes(ShaderPlan& plan, const ShaderImages& images, const MultistepOptions& options,
                          const ShaderTarget& target) {
    detail::GuidedPlanner planner(plan, images, options, target);
    const BilateralWeights weights = detail::weights_of(planner, options, images.source.scalar);
    if (!planner.ok()) return planner.status();

    const detail::Pyramid pyramid = planner.descend();
    for (int i = 0; options.noise > 0 && i < detail::noise_cleaning.passes; ++i) {
        detail::PassBuilder pass = planner.clean(i);
        detail::set_weights(pass, detail::cleaning_weights(options, images.source.scalar, i));
    }
    while (!planner.at_top()) {
        detail::PassBuilder pass = planner.step(Shader::multistep, &pyramid);
        detail::set_weights(pass, weights);
        pass.define("UPRES_NOISE", options.noise > 0);
    }
    return {};
}

/// Reads what multistep does.
inline Status plan_passes(ShaderPlan& plan, const ShaderImages& images, const SideWindowOptions& options,
                          const ShaderTarget& target) {
    detail::GuidedPlanner planner(plan, images, options, target);
    planner.enumerator("kernel", options.kernel, WindowKernel::median);
    if (!planner.ok()) return planner.status();

    const detail::Pyramid pyramid = planner.descend();
    while (!planner.at_top()) planner.step(Shader::side_window, &pyramid).define("UPRES_KERNEL", options.kernel);
    return {};
}

}  // namespace UPRES_FLAGS
}  // namespace upres
