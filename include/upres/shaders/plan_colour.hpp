// The passes of easu, rcas and fsr, from `source` to `destination`.
#pragma once

#include "../options/fsr.hpp"
#include "planner.hpp"

namespace upres {

namespace detail {
inline namespace UPRES_FLAGS {

class ColourPlanner {
public:
    ColourPlanner(ShaderPlan& plan, const ShaderImages& images, const FsrOptions& options, const ShaderTarget& target)
        : planner_(plan, target), images_(images), options_(options) {}

    CallStatus plan(FsrStages stages) {
        check_call(planner_, images_, options_, stages);
        if (!planner_.ok()) return planner_.status();

        const Size size = images_.destination.size();
        const bool enlarges = stages != FsrStages::rcas;
        fused_ = stages == FsrStages::both;
        Operand between{enlarges ? images_.destination : images_.source};
        if (fused_) {
            const bool coarse = half_precision() || (images_.destination.scalar == Scalar::u8 && !options_.hdr);
            between = planner_.scratch(size, 4, coarse ? Scalar::f16 : Scalar::f32);
        }
        if (enlarges) enlarge(between);
        if (stages != FsrStages::easu) sharpen(between);
        return {};
    }

private:
    [[nodiscard]] bool half_precision() const {
        return planner_.target.fp16 && !options_.hdr && has_shader(Shader::rcas_fp16, planner_.target);
    }

    PassBuilder colour_pass(Shader shader) {
        PassBuilder pass = planner_.pass(shader);
        pass.define("UPRES_COLOUR_CHANNELS", images_.source.channels);
        pass.define("UPRES_ALPHA", options_.alpha);
        pass.define("UPRES_HDR", options_.hdr);
        pass.define("UPRES_SANITISE", planner_.distrusts({images_.source}));
        pass.define("UPRES_FSR", fused_);
        return pass;
    }

    void enlarge(const Operand& to) {
        const Shader mobile = half_precision() ? Shader::easu_mobile_fp16 : Shader::easu_mobile;
        const bool straight = options_.alpha == Alpha::straight && images_.source.channels % 2 == 0;
        const bool samples = options_.mobile && planner_.target.sampler && !options_.hdr && !straight;
        const Mapping mapping = map_grid(options_.grid, images_.source.size(), to.image.size());

        PassBuilder pass = colour_pass(options_.mobile ? mobile : Shader::easu);
        if (options_.mobile) pass.define("UPRES_SAMPLER", samples);
        pass.enlarge(mapping);
        pass.constants.copies = is_copy(mapping, images_.source.size(), to.image.size()) ? 1 : 0;
        pass.read(ShaderSlot::source, {images_.source}, samples);
        pass.write(to);
    }

    void sharpen(const Operand& from) {
        PassBuilder pass = colour_pass(half_precision() ? Shader::rcas_fp16 : Shader::rcas);
        pass.define("UPRES_DENOISE", options_.denoise);
        pass.constants.sharpness = sharpness_of(options_);
        pass.read(ShaderSlot::source, from);
        pass.write({images_.destination});
    }

    Planner planner_;
    const ShaderImages& images_;
    const FsrOptions& options_;
    bool fused_ = false;
};

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

/// Two passes, with a scratch texture of the destination's size between them. For an opaque image in an RGBA texture,
/// say that it has 3 channels: straight alpha costs a little at each tap, and keeps mobile EASU off the sampler.
inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const FsrOptions& options,
                              const ShaderTarget& target) {
    return detail::ColourPlanner(plan, images, options, target).plan(detail::FsrStages::both);
}

inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const EasuOptions& options,
                              const ShaderTarget& target) {
    return detail::ColourPlanner(plan, images, detail::as_fsr(options), target).plan(detail::FsrStages::easu);
}

inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const RcasOptions& options,
                              const ShaderTarget& target) {
    return detail::ColourPlanner(plan, images, detail::as_fsr(options), target).plan(detail::FsrStages::rcas);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
