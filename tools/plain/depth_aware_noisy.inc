// Enlarges fog by four taps that move each frame, ahead of temporal anti-aliasing. Draw it over the destination.
//   upres_source                  the fog, no larger than the destination
//   upres_depth, upres_low_depth  depth at the destination's size, and the depth that the source was computed from
//   upres_noise_tile              noise_tile.png as RGBA8, neither sRGB nor premultiplied
//   upres_frame                   counts up from 0
//   upres_output_size             the destination's size in pixels

#pragma option UPRES_CHANNELS 4  // of the source, in which a texel with NaN or infinity is a hole
#include "depth_options.inc"
#pragma option UPRES_SIGMA_DEPTH 0.05  // the difference in depth, as a share of the nearer, that halves a weight
#pragma option UPRES_REACH 3.1  // the radius of the taps, in source texels
#define UPRES_NORMALS 0
#include "plumbing.inc"
#include "depth.inc"
#include "../bodies/depth_aware_noisy.inc"

UpresValue upres_noisy_source(upres_int2 texel, out float low_depth) {
    low_depth = upres_to_depth(UPRES_LOW(upres_low_depth, texel));
    return upres_from_floats(UPRES_LOW(upres_source, texel));
}

float upres_noisy_depth(upres_int2 pixel) {
    return upres_to_depth(UPRES_LOAD(upres_depth, pixel));
}

UPRES_MAIN {
    UPRES_PIXEL;
    UpresPosition position = UPRES_POSITION;
    upres_int2 noise_texel = upres_noise_texel(pixel, upres_frame, UPRES_SIZE(upres_noise_tile));
    upres_float2 random = UPRES_LOAD(upres_noise_tile, noise_texel).xy;
    UpresDepthWeights weights = upres_depth_weights(float(UPRES_SIGMA_DEPTH), 0.0, float(UPRES_REACH));
    UPRES_OUTPUT upres_to_floats(upres_depth_aware_noisy(pixel, position, random, weights));
}
