// The passes of the filters that read a G-buffer.
#pragma once

#include "../options/depth_aware.hpp"
#include "../options/depth_aware_noisy.hpp"
#include "../options/downsample_gbuffer.hpp"
#include "planner.hpp"

namespace upres {

namespace detail {
inline namespace UPRES_FLAGS {

struct LowGBuffer {
    Operand depth;
    Operand normals;
};

inline void set_depth_encoding(PassBuilder& built, const DepthDecoding& decoding) {
    built.define("UPRES_DEPTH_KIND", decoding.kind);
    built.constants.depth_encoding = {decoding.near_plane, decoding.near_over_far, decoding.far_plane,
                                      decoding.greatest};
}

inline void plan_downsample(Planner& planner, const ShaderImages& images, const LowGBuffer& low,
                            const DownsampleGBufferOptions& options) {
    const bool has_normals = !low.normals.image.empty();
    PassBuilder built = planner.pass(Shader::downsample_gbuffer);
    built.define("UPRES_PICK", options.pick);
    built.define("UPRES_NORMALS", has_normals);
    built.define("UPRES_SANITISE", planner.distrusts({images.depth}));
    set_depth_encoding(built, decoding_of(options.depth_encoding));
    built.shrink(map_grid(options.grid, low.depth.image.size(), images.depth.size()));
    built.read(ShaderSlot::depth, {images.depth});
    built.write(low.depth);
    if (!has_normals) return;
    built.read(ShaderSlot::normals, {images.normals});
    built.write_second(low.normals, ShaderSlot::destination_normals);
}

/// What the caller left out is made by a pass of point samples.
template <class Options>
LowGBuffer low_gbuffer(Planner& planner, const ShaderImages& images, const Options& options, bool with_normals) {
    LowGBuffer low{{images.low_depth}, {images.low_normals}};
    const bool lacks_normals = with_normals && images.low_normals.empty();
    if (!images.low_depth.empty() && !lacks_normals) return low;

    LowGBuffer made{planner.scratch(images.source.size(), 1), {}};
    if (lacks_normals) {
        const Scalar scalar = images.normals.scalar == Scalar::u16 ? Scalar::f32 : images.normals.scalar;
        low.normals = made.normals = planner.scratch(images.source.size(), images.normals.channels, scalar);
    }
    if (images.low_depth.empty()) low.depth = made.depth;
    plan_downsample(planner, images, made, {options.grid, options.depth_encoding});
    return low;
}

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

/// From `depth` to `low_depth`, and from `normals` to `low_normals` if that is given.
inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const DownsampleGBufferOptions& options,
                              const ShaderTarget& target) {
    const ShaderImage& low = images.low_depth;
    const ShaderImage& low_normals = images.low_normals;
    detail::Planner planner(plan, target);
    detail::check_call(planner, images, options);
    if (!low_normals.empty()) {
        planner.demand(low_normals.viewport.x == low.viewport.x && low_normals.viewport.y == low.viewport.y &&
                           low_normals.bottom_up == low.bottom_up,
                       StatusCode::mismatch, "%s",
                       "low normals and low depth differ in viewport or direction: one pass writes both");
    }
    if (planner.ok()) detail::plan_downsample(planner, images, {{low}, {low_normals}}, options);
    return planner.status();
}

/// From `source` to `destination`. Reads `depth`, and `normals`, `low_depth` and `low_normals` if given; a first pass
/// derives the low ones that are not.
inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const DepthAwareOptions& options,
                              const ShaderTarget& target) {
    const bool has_normals = !images.normals.empty();
    detail::Planner planner(plan, target);
    detail::check_call(planner, images, options);
    if (!planner.ok()) return planner.status();

    const detail::LowGBuffer low = detail::low_gbuffer(planner, images, options, has_normals);
    const detail::Mapping mapping = detail::map_grid(options.grid, images.source.size(), images.destination.size());
    const bool quad = target.quad && has_shader(Shader::depth_aware_quad, target) &&
                      mapping.x.divisor == 2 * mapping.x.step && mapping.y.divisor == 2 * mapping.y.step;
    detail::PassBuilder pass = planner.signal_pass(quad ? Shader::depth_aware_quad : Shader::depth_aware, images,
                                                   options, images.source.channels);
    pass.define("UPRES_SANITISE",
                planner.distrusts({images.depth, images.low_depth, images.normals, images.low_normals}));
    pass.define("UPRES_GATHER", planner.gathers() && !quad);
    pass.define("UPRES_CLASSIC", options.classic);
    pass.define("UPRES_NORMALS", has_normals);
    detail::set_depth_encoding(pass, detail::decoding_of(options.depth_encoding));
    pass.constants.depth_weights = {options.sigma_depth, static_cast<float>(options.normal_power), 0, 0};
    pass.read(ShaderSlot::source, {images.source});
    pass.read(ShaderSlot::depth, {images.depth});
    pass.read(ShaderSlot::low_depth, low.depth);
    if (has_normals) {
        const Scalar low_scalar = images.low_normals.empty() ? images.normals.scalar : images.low_normals.scalar;
        pass.define("UPRES_OCTAHEDRAL", detail::normal_channels(options) == 2);
        pass.define("UPRES_BIASED_NORMALS", detail::normals_are_biased(options, images.normals.scalar));
        pass.define("UPRES_BIASED_LOW_NORMALS", detail::normals_are_biased(options, low_scalar));
        pass.read(ShaderSlot::normals, {images.normals});
        pass.read(ShaderSlot::low_normals, low.normals);
    }
    pass.write({images.destination}, quad ? 1 : 0);  // the quads may start a pixel early
    return {};
}

/// From `source` to `destination`. Reads `depth` and `noise_tile`, and `low_depth` and `low_start` if given; a first
/// pass derives a low depth that is needed and is not.
inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const DepthAwareNoisyOptions& options,
                              const ShaderTarget& target) {
    detail::Planner planner(plan, target);
    planner.option(options.low_start.empty() || !images.low_start.empty(),
                   "low_start is set in the options, but a shader reads it from the images");
    planner.demand(!images.noise_tile.empty(), StatusCode::invalid_view, "%s",
                   "noise_tile is left out: upload blue_noise_tile() as a texture");
    detail::check_call(planner, images, options);
    if (!planner.ok()) return planner.status();

    const detail::LowGBuffer low =
        options.packed ? detail::LowGBuffer{} : detail::low_gbuffer(planner, images, options, false);
    const detail::NoisyPass numbers = detail::noisy_pass(detail::shapes_of(images), options);
    detail::PassBuilder pass =
        planner.signal_pass(Shader::depth_aware_noisy, images, options, options.packed ? 1 : images.source.channels);
    pass.define("UPRES_SANITISE",
                planner.distrusts({images.depth, images.low_depth, images.low_start, images.noise_tile}));
    pass.define("UPRES_CLASSIC", options.classic);
    pass.define("UPRES_LOW_START", !images.low_start.empty());
    pass.define("UPRES_TINT", options.tint.has_value());
    pass.define("UPRES_DITHER", numbers.dither);
    pass.define("UPRES_PACKED", options.packed);
    detail::set_depth_encoding(pass, numbers.decoding);

    ShaderConstants& block = pass.constants;
    block.depth_weights = {options.sigma_depth, 0, options.radius, numbers.weights.classic_scale};
    block.noise_offset[0] = numbers.noise_x;
    block.noise_offset[1] = numbers.noise_y;
    block.signal = detail::shader_signal(numbers.source, numbers.destination);
    block.signal.dither = numbers.dither ? 1 / stored_one(images.destination.scalar) : 0;

    pass.read(ShaderSlot::source, {images.source});
    pass.read(ShaderSlot::depth, {images.depth});
    if (!options.packed) pass.read(ShaderSlot::low_depth, low.depth);
    if (!images.low_start.empty()) pass.read(ShaderSlot::low_start, {images.low_start});
    pass.read(ShaderSlot::noise_tile, {images.noise_tile});
    pass.write({images.destination});
    return {};
}

}  // namespace UPRES_FLAGS
}  // namespace upres
