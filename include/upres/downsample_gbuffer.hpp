// Makes the low-resolution depth and normals that an effect is computed from, and that depth_aware.hpp compares with.
//
//     upres::Status status = upres::downsample_gbuffer({depth, normals}, low_depth, low_normals);
//
// A texel copies its depth and normal from one pixel, in the encoding that they have. It never averages, as a mean of
// two surfaces lies on neither.
//
// At an even ratio k, the point sample lies half a pixel past the texel's centre, which leaves faint steps on grazing
// floors. Use the points grid both here and for upsampling, or give the upsampler alone a jitter of -0.5 / k.
#pragma once

#include "detail/core/depth.hpp"
#include "detail/run/schedule.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/downsample_gbuffer.hpp"
#endif

namespace upres {

struct DownsampleGBufferOptions {
    Grid grid = {};  ///< The same kind and ratio as for upsampling afterwards.
    DepthEncoding depth_encoding = {};
    DepthPick pick = DepthPick::point;
};

namespace detail {
inline namespace UPRES_FLAGS {

inline void check_options(Validator& check, const DownsampleGBufferOptions& options, Size low, Size high) {
    check.grid(options.grid, low, high);
    check_encoding(check, options.depth_encoding);
    check.enumerator("pick", options.pick, DepthPick::checkerboard);
}

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

/// `low_depth` is any size up to that of `high`. `low_normals` is as large, with the channels of `high.normals`; pass
/// {} for depth alone.
UPRES_LAZY
Status downsample_gbuffer(const GBuffer& high, const View& low_depth, const View& low_normals,
                          const DownsampleGBufferOptions& options = {}, const Execution& execution = {}) {
    detail::Validator check;
    check.view("low depth", low_depth);
    check.input("depth", high.depth, low_depth, "low depth");
    detail::check_depth_channels(check, "depth", high.depth);
    detail::check_depth_channels(check, "low depth", low_depth);
    check.not_smaller("depth", high.depth.size(), "low depth", low_depth.size());
    if (!low_normals.empty()) {
        check.input("low normals", low_normals, low_depth, "low depth");
        check.input("normals", high.normals, low_depth, "low depth");
        check.input("normals", high.normals, low_normals, "low normals");
        check.input("depth", high.depth, low_normals, "low normals");
        check.same_size("normals", high.normals.size(), "depth", high.depth.size());
        check.same_size("low normals", low_normals.size(), "low depth", low_depth.size());
        check.same_channels("low normals", low_normals.channels, "normals", high.normals.channels);
    }
    detail::check_options(check, options, low_depth.size(), high.depth.size());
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
