// Every call of a filter, and nothing else: tests/builds compiles this file under each hostile setting.
#include "filters.hpp"

// tests/release builds this file against the last release too, which lacks some filters.
#if __has_include(<upres/temporal.hpp>)
#include <cstring>
#include <glm/mat4x4.hpp>
#define UPRES_TEST_TEMPORAL
#endif

namespace upres::test {
namespace {

template <class Options>
Options with_signal(Options options, const Call& call) {
    options.grid = call.grid;
    options.holes = call.holes;
    options.motion = call.motion;
    return options;
}

template <class Options>
Options with_guide(Options options, const Call& call) {
    options.self_guided = call.self_guided;
    options.classic = call.classic;
    return with_signal(options, call);
}

template <class Options>
Options with_depth(Options options, const Call& call) {
    options.depth_encoding = call.depth_encoding;
    options.classic = call.classic;
    return with_signal(options, call);
}

Guide guide_of(const Call& call) { return {call.guide, call.low_guide, call.mips, call.mip_count}; }

Status run_neural(const Call& c, const Execution& how) {
    return neural(c.source, c.destination, {c.grid, c.colour.alpha, c.colour.hdr, c.strength}, how);
}

Status run_easu(const Call& c, const Execution& how) {
    return easu(c.source, c.destination, {c.grid, c.colour.alpha, c.colour.hdr, c.colour.mobile}, how);
}

Status run_rcas(const Call& c, const Execution& how) {
    return rcas(c.source, c.destination, {c.colour.stops, c.colour.denoise, c.colour.alpha, c.colour.hdr}, how);
}

Status run_fsr(const Call& c, const Execution& how) {
    FsrOptions options = c.colour;
    options.grid = c.grid;
    return fsr(c.source, c.destination, options, how);
}

Status run_bilinear(const Call& c, const Execution& how) {
    return bilinear(c.source, c.destination, with_signal(BilinearOptions{}, c), how);
}

Status run_joint_bilateral(const Call& c, const Execution& how) {
    JointBilateralOptions options;
    if (c.bilateral.radius) options.radius = *c.bilateral.radius;
    if (c.bilateral.sigma_space) options.sigma_space = *c.bilateral.sigma_space;
    options.sigma_range = c.bilateral.sigma_range;
    return joint_bilateral(c.source, guide_of(c), c.destination, with_guide(options, c), how);
}

Status run_multistep(const Call& c, const Execution& how) {
    return multistep(c.source, guide_of(c), c.destination, with_guide(c.bilateral, c), how);
}

Status run_side_window(const Call& c, const Execution& how) {
    SideWindowOptions options;
    options.kernel = c.kernel;
    return side_window(c.source, guide_of(c), c.destination, with_guide(options, c), how);
}

Status run_depth_aware(const Call& c, const Execution& how) {
    return depth_aware(c.source, {c.depth, c.normals}, {c.low_depth, c.low_normals}, c.destination,
                       with_depth(c.occlusion, c), how);
}

Status run_depth_aware_noisy(const Call& c, const Execution& how) {
    DepthAwareNoisyOptions options = with_depth(c.fog, c);
    options.low_start = c.low_start;
    options.noise_tile = c.noise_tile;
    return depth_aware_noisy(c.source, {c.depth}, {c.low_depth}, c.destination, options, how);
}

Status run_downsample_gbuffer(const Call& c, const Execution& how) {
    return downsample_gbuffer({c.depth, c.normals}, c.low_depth, c.low_normals, {c.grid, c.depth_encoding, c.pick},
                              how);
}

#if defined(UPRES_TEST_TEMPORAL)
/// Two frames of one picture under opposite jitters, so that the second has a history to read.
Status run_temporal(const Call& c, const Execution& how) {
    History history;
    const Status first = feed(history, c, how, -1);
    return first.ok() ? feed(history, c, how) : first;
}

Status run_camera_motion(const Call& c, const Execution& how) {
    glm::mat4 cameras[2];
    std::memcpy(static_cast<void*>(cameras), c.cameras, sizeof cameras);
    const CameraMotionOptions options{{c.grid.jitter_x, c.grid.jitter_y}, static_cast<ClipDepth>(c.clip_depth), c.y_up};
    return camera_motion(c.depth, cameras[0], cameras[1], c.destination, options, how);
}
#endif

}  // namespace

#if defined(UPRES_TEST_TEMPORAL)
Status feed(History& history, const Call& c, const Execution& how, float jitter_sign) {
    TemporalOptions options{
        {jitter_sign * c.grid.jitter_x, jitter_sign * c.grid.jitter_y}, c.colour.alpha, c.colour.hdr};
    options.depth_encoding = c.depth_encoding;
    options.history_scale = c.history_scale;
    options.motion_scale = {c.vector_scale[0], c.vector_scale[1]};
    return temporal({c.source, c.low_depth, c.vectors, c.reactive}, history, c.destination, options, how);
}
#endif

Descriptor descriptor_of(Filter filter) {
    constexpr unsigned resizing = takes_grid | takes_larger_source;
    constexpr unsigned colour = takes_colour | has_threshold;
    constexpr unsigned guided = takes_signal | takes_guide | resizing;
    constexpr unsigned by_depth = takes_signal | takes_depth | takes_grid | has_threshold;
    // With no default, so that the compiler reports a filter that is left out.
    switch (filter) {
        case Filter::neural: return {"neural", &type_of<NeuralOptions>, colour | resizing, run_neural};
        case Filter::easu: return {"easu", &type_of<EasuOptions>, colour | resizing, run_easu};
        case Filter::rcas: return {"rcas", &type_of<RcasOptions>, colour | keeps_size, run_rcas};
        case Filter::fsr: return {"fsr", &type_of<FsrOptions>, colour | resizing, run_fsr};
        case Filter::bilinear: return {"bilinear", &type_of<BilinearOptions>, takes_signal | resizing, run_bilinear};
        case Filter::joint_bilateral:
            return {"joint_bilateral", &type_of<JointBilateralOptions>, guided, run_joint_bilateral};
        case Filter::multistep: return {"multistep", &type_of<MultistepOptions>, guided, run_multistep};
        case Filter::side_window: return {"side_window", &type_of<SideWindowOptions>, guided, run_side_window};
        case Filter::depth_aware:
            return {"depth_aware", &type_of<DepthAwareOptions>, by_depth | takes_normals, run_depth_aware};
        case Filter::depth_aware_noisy:
            return {"depth_aware_noisy", &type_of<DepthAwareNoisyOptions>, by_depth | takes_noise,
                    run_depth_aware_noisy};
        case Filter::downsample_gbuffer:
            return {"downsample_gbuffer", &type_of<DownsampleGBufferOptions>,
                    takes_depth | takes_normals | takes_grid | writes_low_gbuffer, run_downsample_gbuffer};
#if defined(UPRES_TEST_TEMPORAL)
        case Filter::temporal: return {"temporal", &type_of<TemporalOptions>, colour | keeps_history, run_temporal};
        case Filter::camera_motion:
            return {"camera_motion", &type_of<CameraMotionOptions>, takes_cameras, run_camera_motion};
#endif
    }
    return {};
}

}  // namespace upres::test
