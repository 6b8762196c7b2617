// Makes the low-resolution depth and normals that an effect is computed from, and that depth_aware.hpp compares with.
//
//     upres::Status status = upres::downsample_gbuffer({depth, normals}, low_depth, low_normals);
//
// A texel copies its depth and normal from one pixel, in the encoding that they have. It never averages, as a mean of
// two surfaces lies on neither.
//
// At an even ratio k, the point sample lies half a pixel past the texel's centre, which leaves faint steps on grazing
// floors. Use the points grid both here and for upsampling, or give the upsampler alone a jitter of -0.5 / k.
//
// options/downsample_gbuffer.hpp describes the options.
#pragma once

#include "detail/run/schedule.hpp"
#include "options/downsample_gbuffer.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/downsample_gbuffer.hpp"
#endif

namespace upres {

inline namespace UPRES_FLAGS {

/// `low_depth` is any size up to that of `high`. `low_normals` is as large, with the channels of `high.normals`; pass
/// {} for depth alone.
UPRES_LAZY
CallStatus downsample_gbuffer(const GBuffer& high, const View& low_depth, const View& low_normals,
                              const DownsampleGBufferOptions& options = {}, const Execution& execution = {}) {
    detail::Validator check{execution};
    detail::check_call(check, detail::call_images({}, high, {low_depth, low_normals}, {}), options);
    check.writable("low depth", low_depth);
    check.writable("low normals", low_normals);
    if (!check.ok()) return check.status();

    const detail::DownsamplePass pass{{high.depth, low_normals.empty() ? ConstView{} : high.normals},
                                      low_depth,
                                      low_normals,
                                      detail::map_grid(options.grid, low_depth.size(), high.depth.size()),
                                      detail::decoding_of(options.depth_encoding),
                                      options.pick};
    return detail::execute_pass(execution, low_depth.size(), pass);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
