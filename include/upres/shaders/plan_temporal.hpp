// The passes of temporal and camera_motion.
#pragma once

#include "../options/camera_motion.hpp"
#include "../options/temporal.hpp"
#include "plan_colour.hpp"
#include "plan_depth.hpp"

namespace upres {

namespace detail {
inline namespace UPRES_FLAGS {

/// Whether a history goes on into this frame, by the rules of the CPU's.
inline bool goes_on(const ShaderHistory& last, const ShaderImages& images, const TemporalOptions& options) {
    return last.destination.size() == images.destination.size() &&
           last.destination.channels == images.destination.channels && last.alpha == options.alpha &&
           last.hdr == options.hdr;
}

class TemporalPlanner : public ColourPlanner<TemporalOptions> {
public:
    TemporalPlanner(ShaderPlan& plan, const ShaderImages& images, const TemporalOptions& options,
                    const ShaderTarget& wanted)
        : ColourPlanner(plan, images, options, wanted) {}

    void add_passes() {
        const Size size = images_.source.size();
        const ShaderHistory next{images_.destination, size, options_.alpha, options_.hdr};
        const ShaderHistory& last = has_history() ? images_.history : next;
        const Kept history = kept(last.destination, next.destination);
        const Kept state = kept(whole(last.source_size), whole(size));
        plan_.history = next;

        // In an image one texel wide, a sample would touch what lies beside it.
        samples_ = target.sampler && min_of(size.width, size.height) > 1 &&
                   min_of(last.source_size.width, last.source_size.height) > 1;
        if (samples_) sampling_ = sampling_of(last.destination);
        const Operand difference = between_passes(size, samples_);
        const Operand recalled = between_passes(size, samples_);
        const Operand controls = between_passes(size, samples_);

        PassBuilder compare = frame_pass(Shader::temporal_compare);
        compare.read(ShaderSlot::history, history.last, samples_);
        compare.read(ShaderSlot::state, state.last, samples_);
        compare.write(difference);
        compare.write_second(recalled);

        PassBuilder weigh = frame_pass(Shader::temporal_weigh);
        weigh.define("UPRES_REACTIVE", !images_.reactive.empty());
        if (!images_.reactive.empty()) weigh.read(ShaderSlot::reactive, {images_.reactive});
        weigh.read(ShaderSlot::difference, difference);
        weigh.read(ShaderSlot::recalled, recalled);
        weigh.write(controls);
        weigh.write_second(state.next);

        PassBuilder blend = frame_pass(Shader::temporal);
        blend.enlarge(map_grid(jittered_grid(options_.jitter), size, images_.destination.size()));
        blend.read(ShaderSlot::history, history.last, samples_);
        blend.read(ShaderSlot::difference, difference, samples_);
        blend.read(ShaderSlot::controls, controls, samples_);
        blend.write({images_.destination});
        blend.write_second(history.next);
    }

private:
    struct Kept {
        Operand last;
        Operand next;
    };

    static ShaderImage whole(Size size) { return {0, {0, 0, size.width, size.height}}; }

    [[nodiscard]] bool has_history() const { return goes_on(images_.history, images_, options_); }

    /// A fragment pass draws both outputs at the same coordinates, so the history lies in its texture as the
    /// destination does in its own.
    Operand halves_placed_as(const ShaderImage& model) {
        const Rect rect = model.viewport;
        Operand made = scratch({rect.x + rect.width, rect.y + rect.height}, 4, Scalar::f16);
        made.image.viewport = rect;
        made.image.bottom_up = model.bottom_up;
        return made;
    }

    Kept kept(const ShaderImage& last, const ShaderImage& next) {
        const Kept pair{halves_placed_as(last), halves_placed_as(next)};
        plan_.swaps.add({pair.last.scratch, pair.next.scratch});
        return pair;
    }

    /// A pass that reads the frame's colour, depth and motion.
    PassBuilder frame_pass(Shader shader) {
        PassBuilder built = colour_pass(shader, {images_.source, images_.depth, images_.reactive});
        built.define("UPRES_SAMPLER", samples_);
        built.define("UPRES_WITH_DEPTH", !images_.depth.empty());
        built.define("UPRES_WITH_MOTION", !images_.motion.empty());
        set_depth_encoding(built, decoding_of(options_.depth_encoding));
        built.constants.temporal = frame_constants();
        built.constants.sampling = sampling_;
        built.read(ShaderSlot::source, {images_.source});
        if (!images_.depth.empty()) built.read(ShaderSlot::depth, {images_.depth});
        if (!images_.motion.empty()) built.read(ShaderSlot::motion, {images_.motion});
        return built;
    }

    [[nodiscard]] ShaderTemporal frame_constants() const {
        const auto sides = [](Size size) {
            return Float2{static_cast<float>(size.width), static_cast<float>(size.height)};
        };
        const Float2 low = sides(images_.source.size());
        const Float2 high = sides(images_.destination.size());
        const Float2 ratio{high.x / low.x, high.y / low.y};
        return {{low.x, low.y},
                {high.x, high.y},
                {ratio.x, ratio.y},
                {options_.jitter.x, options_.jitter.y},
                {options_.motion_scale.x, options_.motion_scale.y},
                has_history() ? working_history_scale(options_) : 0,
                static_cast<float>(1 / std::sqrt(double{ratio.x * ratio.y}))};
    }

    [[nodiscard]] ShaderSampling sampling_of(const ShaderImage& history) const {
        constexpr double margin = 1.0 / 256;  // UPRES_SAMPLER_MARGIN
        ShaderSampling made{};
        const auto fill = [&made](int axis, double texels, double pixels, double jitter, int origin, bool flipped) {
            const double span = pixels - 1 - 2 * margin;
            made.step[axis] = static_cast<float>(texels / pixels);
            made.start[axis] = static_cast<float>(0.5 * texels / pixels - 0.5 + jitter);
            made.scale[axis] = static_cast<float>(1 / span);
            made.bias[axis] = static_cast<float>(-margin / span);
            made.span[axis] = static_cast<float>(flipped ? -span : span);
            made.first[axis] = static_cast<float>(origin + 0.5 + margin + (flipped ? span : 0));
        };
        const Rect rect = history.viewport;
        fill(0, images_.source.viewport.width, rect.width, double{options_.jitter.x}, rect.x, false);
        fill(1, images_.source.viewport.height, rect.height, double{options_.jitter.y}, rect.y, history.bottom_up);
        return made;
    }

    bool samples_ = false;
    ShaderSampling sampling_ = {};
};

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

/// Three passes with two outputs each, from `source` to `destination`. Reads `depth`, `motion` and `reactive` if given.
/// After running them, exchange the textures of ShaderPlan::swaps, and set `images.history = plan.history`.
inline CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images, const TemporalOptions& options,
                              const ShaderTarget& target) {
    const ShaderHistory& last = images.history;
    detail::TemporalPlanner planner(plan, images, options, target);
    detail::check_call(planner, images, options);
    if (planner.ok() && detail::goes_on(last, images, options)) {
        planner.image("history.destination", last.destination);
        planner.size("history.source_size", last.source_size);
    }
    if (planner.ok()) planner.add_passes();
    return planner.status();
}

/// From `depth` to `destination`, which takes the vectors: two channels of halves or floats. The matrices are
/// glm::mat4 or glm::dmat4, without jitter.
template <class T, glm::qualifier Qualifier>
CallStatus plan_passes(ShaderPlan& plan, const ShaderImages& images,
                       const glm::mat<4, 4, T, Qualifier>& view_projection,
                       const glm::mat<4, 4, T, Qualifier>& last_view_projection, const CameraMotionOptions& options,
                       const ShaderTarget& target) {
    detail::Planner planner(plan, target);
    detail::check_call(planner, images, options);
    const detail::Reprojection rows =
        detail::reprojection_of(planner, detail::matrix_of(view_projection), detail::matrix_of(last_view_projection),
                                images.destination.size(), options);
    if (!planner.ok()) return planner.status();

    detail::PassBuilder pass = planner.pass(Shader::camera_motion);
    pass.define("UPRES_CLIP_DEPTH", options.clip_depth);
    pass.define("UPRES_SANITISE", planner.distrusts({images.depth}));
    pass.constants.reprojection = {{rows.x[0], rows.x[1], rows.x[2], rows.x[3]},
                                   {rows.y[0], rows.y[1], rows.y[2], rows.y[3]},
                                   {rows.w[0], rows.w[1], rows.w[2], rows.w[3]}};
    pass.constants.origin[0] = rows.origin.x;
    pass.constants.origin[1] = rows.origin.y;
    pass.read(ShaderSlot::depth, {images.depth});
    pass.write({images.destination});
    return {};
}

}  // namespace UPRES_FLAGS
}  // namespace upres
