// Which pixel a low-resolution texel copies its depth and normal from.
#ifndef UPRES_DOWNSAMPLE_GBUFFER_INC
#define UPRES_DOWNSAMPLE_GBUFFER_INC
#include "depth.inc"

#if UPRES_PICK != 0
// Callback: a pixel's depth as it is stored, which orders pixels exactly. Every callback clamps its own coordinates.
float upres_pick_depth(upres_int2 pixel);

// A number that grows with the pixel's distance from the camera.
float upres_pick_distance(upres_int2 pixel, UpresDepthEncoding encoding) {
    float stored = upres_depth_number(upres_pick_depth(pixel), encoding);
    if (UPRES_DEPTH_KIND == 0) stored = abs(stored);
    return clamp(UPRES_DEPTH_KIND == 2 ? -stored : stored, -UPRES_LARGEST_FLOAT, UPRES_LARGEST_FLOAT);
}
#endif

// `centres` maps a texel to the pixel nearest its centre, and `footprints` to where its footprint starts. The
// candidates are the pixels whose centres lie in the footprint. Of equals, the point sample wins, and then the first.
upres_int2 upres_pick_pixel(upres_int2 texel, UpresGrid centres, UpresGrid footprints, UpresDepthEncoding encoding) {
    UpresPosition centre = upres_position_of(texel, centres);
    upres_int2 best = centre.texel;
#if UPRES_PICK != 0
    UpresPosition start = upres_position_of(texel, footprints);
    UpresPosition end = upres_position_of(texel + 1, footprints);
    bool nearest = UPRES_PICK == 3 ? ((texel.x + texel.y) & 1) == 0 : UPRES_PICK == 1;
    float best_distance = upres_pick_distance(best, encoding);
    UPRES_LOOP for (int y = start.nearest.y; y < end.nearest.y; ++y) {
        UPRES_LOOP for (int x = start.nearest.x; x < end.nearest.x; ++x) {
            float own = upres_pick_distance(upres_int2(x, y), encoding);
            if (nearest ? own < best_distance : own > best_distance) {
                best = upres_int2(x, y);
                best_distance = own;
            }
        }
    }
#endif
    return best;
}

#endif
