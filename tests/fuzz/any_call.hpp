// A call of any filter, drawn from Arguments.
#pragma once

#include "arguments.hpp"
#include "support/filters.hpp"

namespace upres::test {

struct Sizes {
    Size low, high;
    int ratio;  ///< The whole number that they are apart, or 0.
};

inline Grid any_grid(Arguments& any, int ratio) {
    Grid grid{any.choice(GridKind::points)};
    if (grid.kind != GridKind::stretch && any.flag()) grid.ratio = any.integer(ratio, ratio);
    if (any.flag()) grid.jitter_x = any.real(-1, 1);
    if (any.flag()) grid.jitter_y = any.real(-1, 1);
    return grid;
}

inline void add_colour(Arguments& any, Call& call, const Sizes& sizes, int channels) {
    call.colour = {{}, any.choice(Alpha::independent), any.flag(), any.flag(), any.real(0, 32), any.flag()};
    call.strength = any.real(0, 2);
    const int with_or_without_alpha = ((channels - 1) ^ 1) + 1;
    if (any.rarely()) call.destination = any.image(sizes.high, with_or_without_alpha);
    if (any.breaks_rule()) call.destination = call.source;
}

inline void add_signal(Arguments& any, Call& call, int channels) {
    if (any.rarely()) call.holes.invalid = any.real(0, 255);
    if (any.rarely()) call.holes.invalid_above = any.real(0, any.flag() ? 1 : 65535);
    call.motion = (channels > 1 || any.breaks_rule()) && any.rarely();
    call.classic = any.rarely();
}

inline void add_guide(Arguments& any, Call& call, const Sizes& sizes, int source_channels) {
    call.self_guided = any.rarely();
    const int channels = call.self_guided ? source_channels : any.number(1, 4);
    call.guide = any.image(sizes.high, channels);
    if (!call.self_guided || any.breaks_rule()) call.low_guide = any.maybe_image(sizes.low, channels);
    call.mip_count = any.rarely() ? any.number(1, 6) : 0;
    call.mips = any.breaks_rule() ? nullptr : any.mips(sizes.high, channels, call.mip_count);

    call.kernel = any.choice(WindowKernel::median);
    if (any.flag()) call.bilateral.radius = any.integer(1, any.rarely() ? max_bilateral_radius : 3);
    if (any.flag()) call.bilateral.sigma_space = any.sigma();
    if (any.flag()) call.bilateral.sigma_range = any.sigma();
    if (any.number(0, 3) == 3) call.bilateral.noise = any.sigma();
}

inline DepthEncoding any_encoding(Arguments& any) {
    DepthEncoding encoding{any.choice(DepthKind::logarithmic), any.rarely() ? any.real(1e-12F, 1e12F) : 0.1F};
    if (any.flag()) encoding.far_plane = any.real(1, any.rarely() ? 1e30F : 100);
    return encoding;
}

inline void add_depth(Arguments& any, Call& call, const Sizes& sizes) {
    call.depth_encoding = any_encoding(any);
    call.occlusion.sigma_depth = call.fog.sigma_depth = any.sigma();
    call.depth = any.image(sizes.high, 1);
    call.low_depth = any.maybe_image(sizes.low, 1);
}

inline void add_normals(Arguments& any, Call& call, const Sizes& sizes) {
    if (any.flag()) call.occlusion.normal_encoding = any.choice(NormalEncoding::octahedral);
    if (any.flag()) call.occlusion.normal_power = any.integer(1, 256);
    const int channels = any.number(call.occlusion.normal_encoding == NormalEncoding::octahedral ? 2 : 3, 4);
    call.normals = any.maybe_image(sizes.high, channels);
    if (!call.normals.empty() || any.breaks_rule()) call.low_normals = any.maybe_image(sizes.low, channels);
}

inline void add_fog(Arguments& any, Call& call, const Sizes& sizes, int channels) {
    call.fog.frame = static_cast<std::uint32_t>(any.number(-70000, 70000));
    call.fog.radius = any.real(0, max_noisy_radius);
    call.fog.dither = any.flag();
    call.fog.packed = any.rarely();
    call.low_start = any.maybe_image(sizes.low, 1);
    if (any.rarely()) call.noise_tile = any.image({any.number(1, 40), any.number(1, 9)}, any.number(2, 4));
    if (call.fog.packed) {
        call.source = any.image(sizes.low, 4, Scalar::u8);
        call.low_depth = {};
    }
    if (channels > 1 && !call.fog.packed) return;
    if (any.flag()) call.fog.tint = Tint{any.real(0, 2), any.real(0, 1), any.real(0, 1e6F)};
    call.destination = any.image(sizes.high, call.fog.tint ? 3 : 1);
}

inline void add_frame(Arguments& any, Call& call, const Sizes& sizes) {
    call.depth_encoding = any_encoding(any);
    call.low_depth = any.maybe_image(sizes.low, 1);
    call.vectors = any.maybe_image(sizes.low, any.number(2, 4));
    call.reactive = any.maybe_image(sizes.low, 1);
    if (any.flag()) call.history_scale = any.real(1e-6F, any.rarely() ? 1e6F : 2);
    for (float& scale : call.vector_scale) scale = any.rarely() ? any.real(-1e6F, 1e6F) : any.real(-9, 9);
}

inline void add_cameras(Arguments& any, Call& call, const Sizes& sizes) {
    call.depth = any.image(sizes.high, 1);
    call.destination = any.image(sizes.high, 2,
                                 any.rarely() ? std::optional<Scalar>()
                                 : any.flag() ? Scalar::f16
                                              : Scalar::f32);
    call.clip_depth = any.integer(0, 2);
    call.y_up = any.flag();
    for (int changes = any.number(0, 8); changes > 0; --changes) {
        const int at = any.number(0, 31);
        call.cameras[at / 16][at / 4 % 4][at % 4] = any.rarely() ? any.real(-1e30F, 1e30F) : any.real(-2, 2);
    }
}

/// Its images belong to `any`.
inline Call any_call(Arguments& any, Filter filter, Sizes sizes) {
    if (has(filter, keeps_size)) sizes.low = sizes.high;
    const int channels = any.number(1, 4);
    Call call;
    call.grid = any_grid(any, sizes.ratio);
    if (has(filter, takes_source)) {
        call.source = any.image(sizes.low, channels);
        call.destination = any.image(sizes.high, channels);
    }
    if (has(filter, takes_colour)) add_colour(any, call, sizes, channels);
    if (has(filter, takes_signal)) add_signal(any, call, channels);
    if (has(filter, takes_guide)) add_guide(any, call, sizes, channels);
    if (has(filter, takes_depth)) add_depth(any, call, sizes);
    if (has(filter, takes_normals)) add_normals(any, call, sizes);
    if (has(filter, takes_noise)) add_fog(any, call, sizes, channels);
    if (has(filter, keeps_history)) add_frame(any, call, sizes);
    if (has(filter, takes_cameras)) add_cameras(any, call, sizes);
    if (has(filter, writes_low_gbuffer)) {
        call.pick = any.choice(DepthPick::checkerboard);
        call.destination = call.low_depth = any.image(sizes.low, 1);
    }
    return call;
}

}  // namespace upres::test
