// Turns the structs of upres.h into their C++ counterparts, and back. Every rule about their values stays in C++.
#pragma once

#include <upres/upres.h>

#include <tuple>
#include <upres/upres.hpp>

struct upres_workspace : upres::Workspace {};
struct upres_history : upres::History {};

namespace upres::c {

// fields() lists a struct's members in their order, so it stops compiling when only one language gains a member.
#define UPRES_FIELDS(Struct, ...)     \
    inline auto fields(Struct& all) { \
        auto& [__VA_ARGS__] = all;    \
        return std::tie(__VA_ARGS__); \
    }
#define UPRES_MIRROR(C, Cpp, ...) UPRES_FIELDS(C, __VA_ARGS__) UPRES_FIELDS(Cpp, __VA_ARGS__)

// Likewise for a C struct that starts with its size.
#define UPRES_MIRROR_SIZED(C, Cpp, ...)  \
    Cpp counterpart(const C*);           \
    inline auto fields(C& all) {         \
        auto& [size, __VA_ARGS__] = all; \
        return std::tie(__VA_ARGS__);    \
    }                                    \
    UPRES_FIELDS(Cpp, __VA_ARGS__)

UPRES_MIRROR(upres_size, Size, width, height)
UPRES_MIRROR(upres_rect, Rect, x, y, width, height)
UPRES_MIRROR(upres_float2, Float2, x, y)
UPRES_MIRROR(upres_tint, Tint, red, green, blue)
UPRES_MIRROR(upres_fog_sample, FogSample, intensity, depth)
UPRES_MIRROR(upres_gbuffer, GBuffer, depth, normals)
UPRES_MIRROR(upres_frame, Frame, colour, depth, motion, reactive)
UPRES_MIRROR(upres_grid, Grid, kind, ratio, jitter_x, jitter_y)
UPRES_MIRROR(upres_holes, Holes, invalid, invalid_above)
UPRES_MIRROR(upres_depth_encoding, DepthEncoding, kind, near_plane, far_plane)
UPRES_MIRROR_SIZED(upres_execution, Execution, backend, threads, parallel_for, region, workspace, dry_run)
UPRES_MIRROR_SIZED(upres_neural_options, NeuralOptions, grid, alpha, hdr, strength)
UPRES_MIRROR_SIZED(upres_fsr_options, FsrOptions, grid, alpha, hdr, mobile, stops, denoise)
UPRES_MIRROR_SIZED(upres_easu_options, EasuOptions, grid, alpha, hdr, mobile)
UPRES_MIRROR_SIZED(upres_rcas_options, RcasOptions, stops, denoise, alpha, hdr)
UPRES_MIRROR_SIZED(upres_bilinear_options, BilinearOptions, grid, holes, motion)
UPRES_MIRROR_SIZED(upres_joint_bilateral_options, JointBilateralOptions, grid, holes, motion, self_guided, classic,
                   radius, sigma_space, sigma_range)
UPRES_MIRROR_SIZED(upres_multistep_options, MultistepOptions, grid, holes, motion, self_guided, classic, radius,
                   sigma_space, sigma_range, noise)
UPRES_MIRROR_SIZED(upres_side_window_options, SideWindowOptions, grid, holes, motion, self_guided, classic, kernel)
UPRES_MIRROR_SIZED(upres_depth_aware_options, DepthAwareOptions, grid, holes, motion, depth_encoding, classic,
                   sigma_depth, normal_encoding, normal_power)
UPRES_MIRROR_SIZED(upres_depth_aware_noisy_options, DepthAwareNoisyOptions, grid, holes, motion, depth_encoding,
                   classic, sigma_depth, frame, radius, low_start, tint, dither, packed, noise_tile)
UPRES_MIRROR_SIZED(upres_downsample_gbuffer_options, DownsampleGBufferOptions, grid, depth_encoding, pick)
UPRES_MIRROR_SIZED(upres_temporal_options, TemporalOptions, jitter, alpha, hdr, depth_encoding, history_scale,
                   motion_scale)
UPRES_MIRROR_SIZED(upres_camera_motion_options, CameraMotionOptions, jitter, clip_depth, y_up)

inline View to_view(const upres_view& from) {
    View to = from.format.given != 0
                  ? view(from.data, static_cast<Format>(from.format.value), from.width, from.height)
                  : view(from.data, static_cast<Scalar>(from.scalar), from.width, from.height, from.channels);
    to.row_stride = from.row_stride;
    to.pixel_stride = from.pixel_stride;
    return to;
}

inline upres_view from_view(const ConstView& from, upres_optional_int format = {}) {
    void* const data = const_cast<std::byte*>(from.data);
    const auto scalar = static_cast<int>(from.scalar);
    return {data, from.width, from.height, from.channels, scalar, from.row_stride, from.pixel_stride, format};
}

template <class T>
constexpr bool is_optional = false;
template <class T>
constexpr bool is_optional<std::optional<T>> = true;

/// In either direction. Enums have the same numbers in both languages.
template <class To, class From>
To convert(From from) {
    To to{};
    if constexpr (std::is_scalar_v<To>) {
        to = static_cast<To>(from);
    } else if constexpr (std::is_same_v<From, upres_view>) {
        to = to_view(from);
    } else if constexpr (std::is_same_v<To, upres_view>) {
        to = from_view(from);
    } else if constexpr (std::is_same_v<From, upres_parallel_for>) {
        if (from.run) to = [from](int count, Task task) { from.run(from.user, count, {task.function, task.data}); };
    } else if constexpr (is_optional<To>) {
        if (from.given != 0) to = convert<typename To::value_type>(from.value);
    } else if constexpr (is_optional<From>) {
        to = {from ? 1 : 0, convert<decltype(to.value)>(from.value_or(typename From::value_type{}))};
    } else if constexpr (!std::is_same_v<From, ParallelFor>) {  // only defaults go that way, and they have none
        const auto assign = [&](auto&... members) {
            std::apply([&](auto&... others) { ((members = convert<std::decay_t<decltype(members)>>(others)), ...); },
                       fields(from));
        };
        std::apply(assign, fields(to));
    }
    return to;
}

template <class To, class From>
To convert_or_default(const From* from) {
    return from != nullptr ? convert<To>(*from) : To{};
}

}  // namespace upres::c
