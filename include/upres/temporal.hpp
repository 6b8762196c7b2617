// A renderer's frames: enlarges and anti-aliases them, by gathering jittered samples over time.
//
//     upres::History history;  // one for each camera, kept from frame to frame
//
//     upres::TemporalOptions options;
//     options.jitter = upres::jitter(frame, low.size(), screen.size());
//     render(upres::jittered(projection, options.jitter, low.size()));
//     upres::Status status = upres::temporal({colour, depth, motion}, history, screen, options);
//
// It moves its last result along the motion vectors, and folds in this frame's samples. How far to believe the past is
// decided for each texel, by a network of 310 weights. At equal sizes it is temporal anti-aliasing.
//
// Give it aliased colour, before bloom, film grain and UI, with textures sampled at mip_bias(). Motion is how far a
// surface has moved right and down since the last frame, in source texels; camera_motion.hpp makes it from depth. Call
// history.reset() at a cut. Channels, alpha and HDR are as for neural. NaN and wild values fade from the history.
//
// options/temporal.hpp describes the frame and the options, and reference/temporal.hpp is the formula.
#pragma once

#include "detail/run/history_keeper.hpp"
#include "detail/run/schedule.hpp"
#include "jitter.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/temporal.hpp"
#endif

namespace upres {
inline namespace UPRES_FLAGS {

/// The destination is at least as large as the frame, whose size may change with every call. It is written whole, so
/// `execution` has no region.
UPRES_LAZY
CallStatus temporal(const Frame& frame, History& history, const View& destination, const TemporalOptions& options = {},
                    const Execution& execution = {}) {
    detail::CallImages images{frame.colour, destination};
    images.depth = frame.depth;
    images.motion = frame.motion;
    images.reactive = frame.reactive;
    detail::Validator check{execution};
    detail::check_call(check, images, options);
    detail::check_apart(check, history, images, execution);
    check.option(!execution.region, "region is set: temporal writes whole frames, as its history must be whole");
    if (!check.ok()) return check.status();

    std::atomic<bool> transparent{false};
    detail::TemporalPass pass = detail::temporal_pass(images, options);
    pass.transparent = &transparent;
    detail::HistoryKeeper keeper(history, images, options);
    const unsigned long long bytes = keeper.bytes();
    Execution measuring = execution;
    measuring.dry_run = true;
    const CallStatus measured = detail::execute_pass(measuring, destination.size(), pass);
    if (!measured) return measured;
    if (execution.dry_run) return measured.with_history_bytes(bytes);

    check.demand(keeper.make_room(), StatusCode::out_of_memory, "history needs %llu bytes, and could not get them",
                 bytes);
    if (!check.ok()) return check.status().with_workspace_bytes(measured.workspace_bytes()).with_history_bytes(bytes);
    keeper.lend(pass);
    const CallStatus status = detail::execute_pass(execution, destination.size(), pass);
    if (status) keeper.finish(!transparent);
    return status.with_history_bytes(bytes);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
