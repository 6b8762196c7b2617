// The passes of the filters that read a G-buffer.
#pragma once

#include "../depth_aware.hpp"
#include "../depth_aware_noisy.hpp"
#include "../downsample_gbuffer.hpp"
#include "planner.hpp"

namespace upres {

namespace detail {
inline namespace UPRES_FLAGS {

struct LowGBuffer {
    Operand depth;
    Operand normals;
};

inline void set_depth_encoding(PassBuilder& built, const DepthEncoding& encoding) {
    const DepthDecoding decoding = decoding_of(encoding);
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
    set_depth_encoding(built, options.depth_encoding);
    built.shrink(map_grid(options.grid, low.depth.image.size(), images.depth.size()));
    built.read(ShaderSlot::depth, {images.depth});
    built.write(low.depth);
    if (!has_normals) return;
    built.read(ShaderSlot::normals, {images.normals});
    built.write_normals(low.normals);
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

inline void check_normals(Planner& planner, const char* name, const ShaderImage& normals, int wanted) {
    planner.require(normals.empty() || normals.channels >= wanted, StatusCode::mismatch,
                    "%s has %d channels: its encoding needs %d", name, normals.channels, wanted);
}

inline void check_fog_textures(Planner& planner, const ShaderImages& images, DepthAwareNoisyOptions options) {
    constexpr StatusCode code = StatusCode::mismatch;
    planner.option(options.low_start.empty() || !images.low_start.empty(),
                   "low_start is set in the options, but a shader reads it from the images");
    planner.require(!options.packed || images.low_depth.empty(), code, "%s",
                    "low depth is given, but a packed source holds its own");
    options.low_start = options.noise_tile = {};
    check_fog_images(planner, shape_of(images.source), {}, shape_to_write(images.destination), options);
    planner.low_texture("low_start", images.low_start, images);

    const int wanted = options.dither ? greater(images.destination.channels, 2) : 2;
    planner.require(!images.noise_tile.empty(), StatusCode::invalid_view, "%s",
                    "noise_tile is left out: upload blue_noise_tile() as a texture");
    planner.texture("noise_tile", images.noise_tile, images.destination);
    planner.require(images.noise_tile.channels >= wanted, code, "noise_tile has %d channels: it needs %d",
                    images.noise_tile.channels, wanted);
}

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

/// From `depth` to `low_depth`, and from `normals` to `low_normals` if that is given.
inline Status plan_passes(ShaderPlan& plan, const ShaderImages& images, const DownsampleGBufferOptions& options,
                          const ShaderTarget& target) {
    const ShaderImage& low = images.low_depth;
    const ShaderImage& low_normals = images.low_normals;
    detail::Planner planner(plan, target);
    planner.image("low depth", low);
    planner.texture("depth", images.depth, low, "low depth");
    planner.not_smaller("depth", images.depth.size(), "low depth", low.size());
    if (!low_normals.empty()) {
        planner.texture("low normals", low_normals, low, "low depth");
        planner.texture("normals", images.normals, low, "low depth");
        planner.texture("normals", images.normals, low_normals, "low normals");
        planner.texture("depth", images.depth, low_normals, "low normals");
        planner.same_size("normals", images.normals.size(), "depth", images.depth.size());
        planner.same_size("low normals", low_normals.size(), "low depth", low.size());
        planner.same_channels("low normals", low_normals.channels, "normals", images.normals.channels);
        planner.require(low_normals.viewport.x == low.viewport.x && low_normals.viewport.y == low.viewport.y &&
                            low_normals.bottom_up == low.bottom_up,
                        StatusCode::mismatch, "%s",
                        "low normals and low depth differ in viewport or direction: one pass writes both");
    }
    detail::check_options(planner, options, low.size(), images.depth.size());
    if (planner.ok()) detail::plan_downsample(planner, images, {{low}, {low_normals}}, options);
    return planner.status();
}

/// From `source` to `destination`. Reads `depth`, and `normals`, `low_depth` and `low_normals` if given; a first pass
/// derives the low ones that are not.
inline Status plan_passes(ShaderPlan& plan, const ShaderImages& images, const DepthAwareOptions& options,
                          const ShaderTarget& target) {
    const bool has_normals = !images.normals.empty();
    detail::Planner planner(plan, target);
    planner.signal_images(images, options);
    planner.high_texture("depth", images.depth, images);
    planner.low_texture("low depth", images.low_depth, images);
    const DepthWeights weights = detail::weights_of(planner, options);
    planner.require(has_normals || images.low_normals.empty(), StatusCode::mismatch, "%s",
                    "low normals are given without full-size normals");
    if (has_normals) planner.high_texture("normals", images.normals, images);
    planner.low_texture("low normals", images.low_normals, images);
    detail::check_normals(planner, "normals", images.normals, detail::normal_channels(options));
    detail::check_normals(planner, "low normals", images.low_normals, detail::normal_channels(options));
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
    pass.define("UPRES_CLASSIC", weights.classic);
    pass.define("UPRES_NORMALS", has_normals);
    detail::set_depth_encoding(pass, options.depth_encoding);
    pass.constants.depth_weights = {weights.sigma_depth, static_cast<float>(weights.normal_power), 0, 0};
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
inline Status plan_passes(ShaderPlan& plan, const ShaderImages& images, const DepthAwareNoisyOptions& options,
                          const ShaderTarget& target) {
    detail::Planner planner(plan, target);
    planner.enlarged_images(images);
    planner.high_texture("depth", images.depth, images);
    planner.low_texture("low depth", images.low_depth, images);
    detail::check_fog_textures(planner, images, options);
    const NoisyWeights weights = detail::weights_of(planner, options);
    if (!planner.ok()) return planner.status();

    const detail::LowGBuffer low =
        options.packed ? detail::LowGBuffer{} : detail::low_gbuffer(planner, images, options, false);
    const bool dithers = options.dither && is_integer(images.destination.scalar);
    detail::PassBuilder pass =
        planner.signal_pass(Shader::depth_aware_noisy, images, options, options.packed ? 1 : images.source.channels);
    pass.define("UPRES_SANITISE",
                planner.distrusts({images.depth, images.low_depth, images.low_start, images.noise_tile}));
    pass.define("UPRES_CLASSIC", weights.classic);
    pass.define("UPRES_LOW_START", !images.low_start.empty());
    pass.define("UPRES_TINT", options.tint.has_value());
    pass.define("UPRES_DITHER", dithers);
    pass.define("UPRES_PACKED", options.packed);
    detail::set_depth_encoding(pass, options.depth_encoding);

    ShaderConstants& block = pass.constants;
    const Size tile = images.noise_tile.size();
    block.depth_weights = {weights.sigma_depth, 0, weights.radius, weights.classic_scale};
    block.noise_offset[0] = detail::noise_offset(options.frame, constants::noise_step_x, tile.width);
    block.noise_offset[1] = detail::noise_offset(options.frame, constants::noise_step_y, tile.height);
    if (dithers) block.signal.dither = 1 / stored_one(images.destination.scalar);
    if (options.packed) block.depth_encoding.greatest = block.depth_encoding.far_plane;  // so that sky meets packed sky
    if (options.tint) {
        block.signal.scale[0] = options.tint->red;
        block.signal.scale[1] = options.tint->green;
        block.signal.scale[2] = options.tint->blue;
    }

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
