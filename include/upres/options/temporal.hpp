// The options of temporal and their rules, for the CPU and for the shader plans alike.
#pragma once

#include "../detail/core/temporal_pass.hpp"
#include "colour.hpp"
#include "depth.hpp"

namespace upres {

/// What a renderer drew for one frame, as views of one size. All but the colour may be left out.
struct Frame {
    ConstView colour = {};
    ConstView depth = {};     ///< One channel. Without it, the scene is flat.
    ConstView motion = {};    ///< Its first two channels; see TemporalOptions::motion_scale. Without it, nothing moves.
    ConstView reactive = {};  ///< One channel, 0 to 1: how much of the past to distrust, as under particles.
};

struct TemporalOptions {
    /// How far the camera's jitter moved this frame's picture right and down, in source texels, -1 to 1.
    Float2 jitter = {};

    Alpha alpha = Alpha::straight;
    bool hdr = false;  ///< Colour is linear, from -65504 to 65504, and is filtered as its square root.
    DepthEncoding depth_encoding = {};

    /// This frame's exposure over the last one's, 1e-6 to 1e6.
    float history_scale = 1.0F;

    /// Turns a stored vector into how far its surface has moved right and down since the last frame, in source texels
    /// and without jitter. For vectors in UV that point back to the last frame, it is {-width, -height}. Up to 1e6.
    Float2 motion_scale = {1.0F, 1.0F};
};

namespace detail {
inline namespace UPRES_FLAGS {

template <class Check>
void check_jitter(Check& check, const Float2& jitter) {
    check.range("jitter.x", jitter.x, -1, 1);
    check.range("jitter.y", jitter.y, -1, 1);
}

template <class Check, class Images>
void check_call(Check& check, const Images& images, const TemporalOptions& options) {
    check.image("destination", images.destination);
    check.input("source", images.source, images.destination);
    check.not_smaller("destination", images.destination.size(), "source", images.source.size());
    check_colour_channels(check, images, options.alpha);
    check_low_depth(check, "depth", images.depth, images);
    check_low_depth(check, "reactive", images.reactive, images);
    check_source_size(check, "motion", images.motion, images);
    check.demand(images.motion.empty() || images.motion.channels >= 2, StatusCode::mismatch,
                 "motion has %d channel: it must have at least 2", images.motion.channels);
    check_jitter(check, options.jitter);
    check_encoding(check, options.depth_encoding);
    check.range("history_scale", options.history_scale, 1e-6, 1e6);
    check.range("motion_scale.x", options.motion_scale.x, -1e6, 1e6);
    check.range("motion_scale.y", options.motion_scale.y, -1e6, 1e6);
}

inline Grid jittered_grid(Float2 jitter) { return {GridKind::stretch, 0, jitter.x, jitter.y}; }

/// What the history is multiplied by as it is read.
inline float working_history_scale(const TemporalOptions& options) {
    return options.hdr ? static_cast<float>(std::sqrt(double{options.history_scale})) : options.history_scale;
}

/// All but the history.
inline TemporalPass temporal_pass(const CallImages& images, const TemporalOptions& options) {
    const Mapping mapping = map_grid(jittered_grid(options.jitter), images.source.size(), images.destination.size());
    TemporalPass pass{};
    static_cast<ColourImages&>(pass) = {images.source, images.destination, mapping, {options.alpha, options.hdr}, true};
    pass.depth = images.depth;
    pass.motion = images.motion.empty() ? images.motion : images.motion.narrowed(0, 2);
    pass.reactive = images.reactive;
    pass.decoding = decoding_of(options.depth_encoding);
    pass.jitter = options.jitter;
    pass.motion_scale = options.motion_scale;
    pass.history_scale = working_history_scale(options);
    return pass;
}

}  // namespace UPRES_FLAGS
}  // namespace detail
}  // namespace upres
