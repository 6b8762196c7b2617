// What the plans of all filters share: checks of images, and the steps that build a pass.
#pragma once

#include <cmath>
#include <initializer_list>

#include "../options/signal.hpp"
#include "plan.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// The caller's image, or a scratch one.
struct Operand {
    ShaderImage image = {};
    int scratch = -1;
};

/// For the CPU's rules that need no pixels.
inline ConstView shape_of(const ShaderImage& image) {
    return {nullptr, image.viewport.width, image.viewport.height, image.channels, image.scalar};
}

inline ShaderGrid shader_grid(const Axis& x, const Axis& y) {
    const auto bits = [](int value) { return static_cast<std::uint32_t>(value); };
    return {{x.whole, y.whole},
            {bits(x.step), bits(y.step)},
            {bits(x.start), bits(y.start)},
            {bits(x.divisor), bits(y.divisor)},
            {static_cast<float>(x.residue), static_cast<float>(y.residue)},
            {static_cast<float>(1.0 / x.divisor), static_cast<float>(1.0 / y.divisor)}};
}

/// A texture gives an integer as a float that may be a little off, so a level stands for all within half a level.
inline ShaderSignal shader_signal(const SignalInput& input, const SignalOutput& output) {
    ShaderSignal signal{{output.scale[0], output.scale[1], output.scale[2], output.scale[3]},
                        input.invalid,
                        input.invalid,
                        input.largest,
                        output.view.scalar == Scalar::f16 ? largest_half : largest_float,
                        {output.scale[0], output.scale[1]},
                        output.hole_bits[0],
                        0};
    if (is_integer(input.view.scalar)) {
        const float one = stored_one(input.view.scalar);
        signal.invalid_from = (std::ceil(input.invalid) - 0.5F) / one;
        signal.invalid_to = (std::floor(input.invalid) + 0.5F) / one;
        signal.invalid_above = (std::floor(input.largest) + 0.5F) / one;
    }
    if (!input.has_invalid) {  // an empty range
        signal.invalid_from = 1;
        signal.invalid_to = 0;
    }
    return signal;
}

inline View shape_to_write(const ShaderImage& image) {
    return {nullptr, image.viewport.width, image.viewport.height, image.channels, image.scalar};
}

inline CallImages shapes_of(const ShaderImages& images) {
    return {shape_of(images.source),    shape_to_write(images.destination),
            shape_of(images.guide),     shape_of(images.low_guide),
            shape_of(images.depth),     shape_of(images.low_depth),
            shape_of(images.normals),   shape_of(images.low_normals),
            shape_of(images.low_start), shape_of(images.noise_tile)};
}

/// Each end is the caller's image or scratch, which holds values in the source's units, with NaN for a hole.
template <class Options>
ShaderSignal signal_between(const Operand& from, const Operand& to, const ShaderImages& images,
                            const Options& options) {
    const SignalOutput last = signal_output(shape_to_write(images.destination), shape_of(images.source), options);
    ShaderSignal signal = shader_signal(signal_input(shape_of(from.image), from.scratch < 0 ? options.holes : Holes{}),
                                        to.scratch < 0 ? last : signal_output(shape_to_write(to.image)));
    signal.guide_scale[0] = last.scale[0];
    signal.guide_scale[1] = last.scale[1];
    return signal;
}

/// Whether the source is larger than the destination on an axis.
inline bool shrinks(const ShaderImages& images) {
    return fitted_size(images.source.size(), images.destination.size()) != images.source.size();
}

/// Fills in one pass.
class PassBuilder {
public:
    PassBuilder(ShaderPass& pass, Shader shader, const ShaderTarget& target)
        : constants(pass.constants),
          pass_(pass),
          typed_outputs_(target.language == ShaderLanguage::hlsl && target.stage == ShaderStage::compute) {
        pass_.variant.shader = shader;
    }

    template <class Value>
    void define(const char* name, Value value) {
        pass_.variant.defines.add({name, static_cast<int>(value)});
    }

    void read(ShaderSlot slot, const Operand& operand, bool linear = false) {
        if (ShaderViewport* const viewport = viewport_for(slot)) *viewport = viewport_of(operand.image);
        pass_.inputs.add({slot, operand.image, operand.scratch, linear});
    }

    /// `margin` is the pixels that are dispatched beyond the image.
    void write(const Operand& operand, int margin = 0) {
        constexpr int group_side = 8;
        constants.destination = viewport_of(operand.image);
        if (typed_outputs_ && is_integer(operand.image.scalar)) define("UPRES_UNORM", 1);
        pass_.outputs.add({ShaderSlot::destination, operand.image, operand.scratch});
        pass_.groups = {divide_up(operand.image.viewport.width + margin, group_side),
                        divide_up(operand.image.viewport.height + margin, group_side)};
    }

    /// In a fragment pass, it must have the first output's viewport and direction.
    void write_second(const Operand& operand, ShaderSlot slot = ShaderSlot::second_destination) {
        if (typed_outputs_ && is_integer(operand.image.scalar)) define("UPRES_UNORM_NORMALS", 1);
        pass_.outputs.add({slot, operand.image, operand.scratch});
    }

    void enlarge(const Mapping& mapping) { constants.grid = shader_grid(mapping.x, mapping.y); }

    /// `mapping` is from the larger image to the smaller.
    void shrink(const Mapping& mapping) {
        constants.grid = shader_grid(mapping.x.inverse().rounded(), mapping.y.inverse().rounded());
        constants.footprints = shader_grid(mapping.x.footprints(), mapping.y.footprints());
    }

    ShaderConstants& constants;

private:
    /// Null for a slot that only ever holds scratch of the source's size.
    ShaderViewport* viewport_for(ShaderSlot slot) {
        switch (slot) {
            case ShaderSlot::source: return &constants.source;
            case ShaderSlot::guide: return &constants.guide;
            case ShaderSlot::low_guide: return &constants.low_guide;
            case ShaderSlot::depth: return &constants.depth;
            case ShaderSlot::low_depth: return &constants.low_depth;
            case ShaderSlot::normals: return &constants.normals;
            case ShaderSlot::low_normals: return &constants.low_normals;
            case ShaderSlot::low_start: return &constants.low_start;
            case ShaderSlot::noise_tile: return &constants.noise_tile;
            case ShaderSlot::history: return &constants.history;
            case ShaderSlot::state: return &constants.state;
            case ShaderSlot::motion: return &constants.motion;
            case ShaderSlot::reactive: return &constants.reactive;
            default: return nullptr;
        }
    }

    static ShaderViewport viewport_of(const ShaderImage& image) {
        const Rect rect = image.viewport;
        if (image.bottom_up) return {rect.x, rect.y + rect.height - 1, rect.width, -rect.height};
        return {rect.x, rect.y, rect.width, rect.height};
    }

    ShaderPass& pass_;
    bool typed_outputs_;  ///< Direct3D 11 wants the text to say which UAVs are UNORM.
};

/// Checks a call by the rules in options/, with textures in place of views, and then builds its passes. It starts by
/// emptying the plan, so a failure leaves no passes.
class Planner : public Validator {
public:
    static constexpr const char* mips_name = "guide_mips";
    static constexpr const char* mip_count_name = "guide_mip_count";

    Planner(ShaderPlan& plan, const ShaderTarget& wanted) : target(wanted), plan_(plan) {
        plan.passes.count = 0;
        plan.scratch.count = 0;
        plan.swaps.count = 0;
        plan.history = {};
        enumerator("target.language", target.language, ShaderLanguage::essl);
        option(target.stage == ShaderStage::compute || target.stage == ShaderStage::fragment,
               "target.stage must be compute or fragment");
        option(has_shader(Shader::bilinear, target), "target.stage is compute, which glsl330 and essl do not have");
    }

    void image(const char* name, const ShaderImage& image) {
        constexpr StatusCode code = StatusCode::invalid_view;
        size(name, image.size());
        channels(name, image.channels);
        scalar(name, image.scalar);
        demand(fits_in(image.viewport, {max_side, max_side}), code,
               "%s has its viewport at (%d, %d): it must lie from 0 to %d", name, image.viewport.x, image.viewport.y,
               max_side);
    }

    /// An image that is read while `output` is written. A GPU cannot do that even with other channels of one texture.
    void input(const char* name, const ShaderImage& read, const ShaderImage& output,
               const char* output_name = "destination", int /*used*/ = 4) {
        image(name, read);
        demand(read.texture == 0 || read.texture != output.texture, StatusCode::overlap,
               "%s and %s are one texture: a pass cannot read what it writes", output_name, name);
    }

    /// A shader takes the first channel of a depth texture, however many it has.
    void depth_channels(const char* /*name*/, int /*count*/) {}

    /// Whether a shader must look out for NaN and infinity in any of these.
    [[nodiscard]] bool distrusts(std::initializer_list<ShaderImage> inputs) const {
        bool floats = false;
        for (const ShaderImage& input : inputs) floats = floats || (!input.empty() && !is_integer(input.scalar));
        return floats && !target.finite_inputs;
    }

    [[nodiscard]] bool has_holes(const ShaderImage& source, const Holes& holes) const {
        return distrusts({source}) || holes.invalid || holes.invalid_above;
    }

    [[nodiscard]] bool gathers() const { return target.gather && is_modern(target.language); }

    Operand scratch(Size extent, int channel_count, Scalar type = Scalar::f32) {
        const ShaderImage made{0, {0, 0, extent.width, extent.height}, channel_count, type};
        return {plan_.scratch.add(made), plan_.scratch.count - 1};
    }

    PassBuilder pass(Shader shader) { return {plan_.passes.add({}), shader, target}; }

    /// A pass that would take a signal from the source to the destination. It has nothing bound yet.
    template <class Options>
    PassBuilder signal_pass(Shader shader, const ShaderImages& images, const Options& options, int channel_count) {
        PassBuilder built = pass(shader);
        built.define("UPRES_CHANNELS", channel_count);
        built.define("UPRES_HOLES", has_holes(images.source, options.holes));
        built.define("UPRES_INVALID", options.holes.invalid.has_value());
        built.define("UPRES_MOTION", options.motion);
        built.enlarge(map_fitted(options.grid, images.source.size(), images.destination.size()));
        built.constants.signal = signal_between({images.source}, {images.destination}, images, options);
        return built;
    }

    /// The source, or where that is larger than the destination, the result of a pass that averages it down.
    template <class Options>
    Operand fitted_signal(const ShaderImages& images, const Options& options) {
        if (!shrinks(images)) return {images.source};
        PassBuilder built = signal_pass(Shader::area_mean, images, options, images.source.channels);
        const Operand made = average_source(built, images);
        built.constants.signal = signal_between({images.source}, made, images, options);
        return made;
    }

    /// Completes a pass of Shader::area_mean, and returns what it writes.
    Operand average_source(PassBuilder& built, const ShaderImages& images) {
        const Size fitted = fitted_size(images.source.size(), images.destination.size());
        const Operand made = scratch(fitted, images.source.channels);
        built.shrink(map_grid({}, fitted, images.source.size()));
        built.read(ShaderSlot::source, {images.source});
        built.write(made);
        return made;
    }

    const ShaderTarget& target;

protected:
    ShaderPlan& plan_;
};

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
