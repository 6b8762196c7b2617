// Depth-aware upsampling with noisy taps, for volumetric fog ahead of temporal anti-aliasing (Gjøl and Svendsen, 2016,
// from the rendering of INSIDE).
//
//     upres::DepthAwareNoisyOptions options;
//     options.frame = frame_number;
//     upres::Status status = upres::depth_aware_noisy(low_fog, {depth}, {low_depth}, fog, options);
//
// A smooth upsample leaves TAA's 3x3 neighbourhood few distinct values, so TAA rejects its history and the fog's noise
// stays. Four taps that move each frame widen the neighbourhood. Without TAA, use depth_aware.hpp.
//
// options/depth_aware_noisy.hpp describes the options.
#pragma once

#include "detail/run/schedule.hpp"
#include "options/depth_aware_noisy.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/depth_aware_noisy.hpp"
#endif

namespace upres {

inline namespace UPRES_FLAGS {

/// `high` is the size of the destination, and `low` is what the source was computed from; if left out, it is the point
/// sample of `high`. Normals are ignored. The source has 1 to 4 channels, so light and optical depth can travel
/// together.
UPRES_LAZY
CallStatus depth_aware_noisy(const ConstView& source, const GBuffer& high, const GBuffer& low, const View& destination,
                             const DepthAwareNoisyOptions& options = {}, const Execution& execution = {}) {
    detail::CallImages images = detail::call_images(source, high, low, destination);
    images.low_start = options.low_start;
    images.noise_tile = options.noise_tile.empty() ? blue_noise_tile() : options.noise_tile;
    detail::Validator check{execution};
    detail::check_call(check, images, options);
    if (!check.ok()) return check.status();

    return detail::execute_pass(execution, destination.size(), detail::noisy_pass(images, options));
}

}  // namespace UPRES_FLAGS
}  // namespace upres
