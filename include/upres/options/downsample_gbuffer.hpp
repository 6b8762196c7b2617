// The options of downsample_gbuffer and their rules, for the CPU and for the shader plans alike.
#pragma once

#include "depth.hpp"

namespace upres {

struct DownsampleGBufferOptions {
    Grid grid = {};  ///< The same kind and ratio as for upsampling afterwards.
    DepthEncoding depth_encoding = {};
    DepthPick pick = DepthPick::point;
};

namespace detail {
inline namespace UPRES_FLAGS {

/// Here the low depth and the low normals are the outputs.
template <class Check, class Images>
void check_call(Check& check, const Images& images, const DownsampleGBufferOptions& options) {
    const Size low = images.low_depth.size();
    check.image("low depth", images.low_depth);
    check.input("depth", images.depth, images.low_depth, "low depth");
    check.depth_channels("depth", images.depth.channels);
    check.depth_channels("low depth", images.low_depth.channels);
    check.not_smaller("depth", images.depth.size(), "low depth", low);
    if (!images.low_normals.empty()) {
        check.input("low normals", images.low_normals, images.low_depth, "low depth");
        check.input("normals", images.normals, images.low_depth, "low depth");
        check.input("normals", images.normals, images.low_normals, "low normals");
        check.input("depth", images.depth, images.low_normals, "low normals");
        check.same_size("normals", images.normals.size(), "depth", images.depth.size());
        check.same_size("low normals", images.low_normals.size(), "low depth", low);
        check.same_channels("low normals", images.low_normals.channels, "normals", images.normals.channels);
    }
    check.grid(options.grid, low, images.depth.size());
    check_encoding(check, options.depth_encoding);
    check.enumerator("pick", options.pick, DepthPick::checkerboard);
}

}  // namespace UPRES_FLAGS
}  // namespace detail
}  // namespace upres
