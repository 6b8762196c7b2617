// A low-resolution texel of a guide that is known at a larger size.
#ifndef UPRES_LOW_GUIDE_INC
#define UPRES_LOW_GUIDE_INC
#include "footprint.inc"

// Callback: upres_to_guide() of a pixel of the larger image. Every callback clamps its own coordinates.
upres_float4 upres_low_guide_source(upres_int2 pixel);

// The mean over the texel's footprint. A pixel on its border counts by the share that is inside.
upres_float4 upres_footprint_mean(upres_int2 texel, UpresGrid footprints) {
    UpresFootprint footprint = upres_footprint(texel, footprints);
    upres_float4 sum = upres_splat(0.0);
    float total = 0.0;
    UPRES_LOOP for (int y = 0; y < footprint.count.y; ++y) {
        UPRES_LOOP for (int x = 0; x < footprint.count.x; ++x) {
            sum += upres_low_guide_source(footprint.first + upres_int2(x, y)) * upres_share_of(footprint, x, y);
            total += upres_share_of(footprint, x, y);
        }
    }
    return sum / total;
}

// `centres` maps a texel to the pixel nearest its centre, and `footprints` to where its footprint starts.
upres_float4 upres_low_guide(upres_int2 texel, UpresGrid centres, UpresGrid footprints) {
#if UPRES_POINTS
    UpresPosition centre = upres_position_of(texel, centres);
    return upres_low_guide_source(centre.texel);
#else
    return upres_footprint_mean(texel, footprints);
#endif
}

#endif
