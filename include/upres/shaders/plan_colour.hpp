// The passes of neural, easu, rcas and fsr, from `source` to `destination`.
#pragma once

#include "../options/fsr.hpp"
#include "../options/neural.hpp"
#include "planner.hpp"

namespace upres {

namespace detail {
inline namespace UPRES_FLAGS {

/// What the plans of the colour filters share.
template <class Options>
class ColourPlanner : public Planner {
public:
    ColourPlanner(ShaderPlan& plan, const ShaderImages& images, const Options& options, const ShaderTarget& wanted)
        : Planner(plan, wanted), images_(images), options_(options) {}

    /// A pass that reads the source's format. It has nothing bound yet.
    PassBuilder colour_pass(Shader shader) { return colour_pass(shader, {images_.source}); }

    /// The same, where NaN may come from any of `inputs`.
    PassBuilder colour_pass(Shader shader, std::initializer_list<ShaderImage> inputs) {
        PassBuilder built = pass(shader);
        built.define("UPRES_COLOUR_CHANNELS", images_.source.channels);
        built.define("UPRES_ALPHA", options_.alpha);
        built.define("UPRES_HDR", options_.hdr);
        built.define("UPRES_SANITISE", distrusts(inputs));
        built.define("UPRES_NORMALISED", is_integer(images_.source.scalar));
        return built;
    }

    /// The source, or where that is larger than the destination, the result of a pass that averages it down.
    Operand fitted_colour() {
        if (!shrinks(images_)) return {images_.source};
        PassBuilder built = colour_pass(Shader::area_mean);
        built.define("UPRES_COLOUR", 1);
        built.define("UPRES_HOLES", 0);
        return average_source(built, images_);
    }

    /// The pass that enlarges fitted_colour() to the destination's size. It has no output yet.
    PassBuilder enlarging_pass(Shader shader, const Operand& source, bool linear = false) {
        const Size to = images_.destination.size();
        const Mapping mapping = map_fitted(options_.grid, images_.source.size(), to);
        PassBuilder built = colour_pass(shader);
        built.enlarge(mapping);
        built.constants.copies = is_copy(mapping, source.image.size(), to) ? 1 : 0;
        built.read(ShaderSlot::source, source, linear);
        return built;
    }

    /// RGBA scratch. Halves are precise enough on the way to 8 bits.
    Operand between_passes(Size extent, bool half_precision = false) {
        const bool coarse = half_precision || (images_.destination.scalar == Scalar::u8 && !options_.hdr);
        return scratch(extent, 4, coarse ? Scalar::f16 : Scalar::f32);
    }

protected:
    const ShaderImages& images_;
    const Options& options_;
};

inline CallStatus plan_fsr(ShaderPlan& plan, const ShaderImages& images, const FsrOptions& options,
                           const ShaderTarget& target, FsrStages stages) {
    ColourPlanner<FsrOptions> planner(plan, images, options, target);
    check_call(planner, images, options, stages);
    if (!planner.ok()) return planner.status();

    const bool fp16 = target.fp16 && !options.hdr && has_shader(Shader::rcas_fp16, target);
    const bool fused = stages == FsrStages::both;
    Operand between{stages == FsrStages::rcas ? images.source : images.destination};
    if (fused) between = planner.between_passes(images.destination.size(), fp16);
    if (stages != FsrStages::rcas) {
        const Shader mobile = fp16 ? Shader::easu_mobile_fp16 : Shader::easu_mobile;
        const bool straight = options.alpha == Alpha::straight && images.source.channels % 2 == 0;
        const Operand source = planner.fitted_colour();
        const bool samples = options.mobile && target.sampler && !options.hdr && !straight && source.scratch < 0;
        PassBuilder pass = planner.enlarging_pass(options.mobile ? mobile : Shader::easu, source, samples);
        pass.define("UPRES_FSR", fused);
        if (options.mobile) pass.define("UPRES_SAMPLER", samples);
        pass.write(between);
    }
    if (stages != FsrStages::easu) {
        PassBuilder pass = planner.colour_pass(fp16 ? Shader::rcas_fp16 : Shader::rcas);
        pass.define("UPRES_FSR", fused);
        pass.define("UPRES_DENOISE", options.denoise);
        pass.constants.sharpness = sharpness_of(options);
        pass.read(ShaderSlot::source, between);
        pass.write({images.destination});
    }
    return {};
}

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

/// Three passes. The first two are at the source's size, and each writes a scratch texture that the next one reads.
inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const NeuralOptions& options,
                              const ShaderTarget& target) {
    detail::ColourPlanner<NeuralOptions> planner(plan, images, options, target);
    detail::check_call(planner, images, options);
    if (!planner.ok()) return planner.status();

    const detail::Operand source = planner.fitted_colour();
    detail::Operand layer;
    for (const Shader shader : {Shader::neural_features, Shader::neural_detail}) {
        detail::PassBuilder pass = planner.colour_pass(shader);
        pass.read(ShaderSlot::source, source);
        if (shader == Shader::neural_detail) pass.read(ShaderSlot::low_guide, layer);
        layer = planner.between_passes(source.image.size());
        pass.write(layer);
    }
    detail::PassBuilder pass = planner.enlarging_pass(Shader::neural, source);
    pass.constants.sharpness = options.strength;
    pass.read(ShaderSlot::low_guide, layer);
    pass.write({images.destination});
    return {};
}

/// Two passes, with a scratch texture of the destination's size between them. For an opaque image in an RGBA texture,
/// say that it has 3 channels: straight alpha costs a little at each tap, and keeps mobile EASU off the sampler.
inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const FsrOptions& options,
                              const ShaderTarget& target) {
    return detail::plan_fsr(plan, images, options, target, detail::FsrStages::both);
}

inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const EasuOptions& options,
                              const ShaderTarget& target) {
    return detail::plan_fsr(plan, images, detail::as_fsr(options), target, detail::FsrStages::easu);
}

inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const RcasOptions& options,
                              const ShaderTarget& target) {
    return detail::plan_fsr(plan, images, detail::as_fsr(options), target, detail::FsrStages::rcas);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
