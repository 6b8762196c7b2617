// Depth-aware upsampling at exactly 2x, where four pixels share their four taps: each fetches one, and they trade.
#ifndef UPRES_DEPTH_AWARE_QUAD_INC
#define UPRES_DEPTH_AWARE_QUAD_INC
#include "depth_aware.inc"

#if !UPRES_QUAD
#error Define UPRES_QUAD as 1 ahead of the first body
#endif

// Pixels that share taps start at odd coordinates on the stretch and blocks grids. Subtract this from every pixel, so
// that they make a quad, and dispatch as much more.
upres_int2 upres_quad_shift(UpresGrid grid) {
    return upres_int2(int(grid.start.x + grid.step.x >= grid.divisor.x),
                      int(grid.start.y + grid.step.y >= grid.divisor.y));
}

// The compiler drops the reads of what the options leave unused.
UpresSurface upres_traded(upres_float4 channels, float presence, float depth, upres_float3 normal) {
    UpresSurface surface;
    surface.value.channels = upres_first_channels(channels, UPRES_CHANNELS);
    surface.value.presence = UPRES_HOLES != 0 ? presence : 1.0;
    surface.depth = depth;
    surface.normal = normal;
    return surface;
}

// As upres_depth_aware(). Four consecutive lanes call it together, even those outside the image, with positions in one
// texel. `lane` is the thread's index in its group.
UpresValue upres_depth_aware_quad(float depth, upres_float3 normal, UpresPosition position, UpresDepthWeights weights,
                                  uint lane) {
    UpresSurface own = upres_surface_at(position.texel + upres_corner(int(lane & 3u)));
    UpresSurface taps[4];  // written out, as a quad read needs a constant lane
    taps[0] = upres_traded(upres_quad_read(own.value.channels, 0u), upres_quad_read(own.value.presence, 0u),
                           upres_quad_read(own.depth, 0u), upres_quad_read(own.normal, 0u));
    taps[1] = upres_traded(upres_quad_read(own.value.channels, 1u), upres_quad_read(own.value.presence, 1u),
                           upres_quad_read(own.depth, 1u), upres_quad_read(own.normal, 1u));
    taps[2] = upres_traded(upres_quad_read(own.value.channels, 2u), upres_quad_read(own.value.presence, 2u),
                           upres_quad_read(own.depth, 2u), upres_quad_read(own.normal, 2u));
    taps[3] = upres_traded(upres_quad_read(own.value.channels, 3u), upres_quad_read(own.value.presence, 3u),
                           upres_quad_read(own.depth, 3u), upres_quad_read(own.normal, 3u));
    return upres_surface_mean(taps, depth, normal, position, weights);
}

#endif
