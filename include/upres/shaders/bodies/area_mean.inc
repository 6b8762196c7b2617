// Averages a source by area to the destination's size, on each axis where it is larger. The filter then runs as usual.
#ifndef UPRES_AREA_MEAN_INC
#define UPRES_AREA_MEAN_INC
#include "footprint.inc"
#include "signal.inc"

// Callback: a texel of the larger image. Colour is premultiplied. Every callback clamps its own coordinates.
UpresValue upres_area_mean_source(upres_int2 texel);

// The mean leaves out holes. `footprints` maps a texel of the smaller image to where its footprint starts.
UpresValue upres_area_mean(upres_int2 texel, UpresGrid footprints) {
    UpresFootprint footprint = upres_footprint(texel, footprints);
    UpresMean mean = upres_empty_mean();
    upres_float4 least = upres_splat(UPRES_LARGEST_FLOAT);
    upres_float4 greatest = -least;
    UPRES_LOOP for (int y = 0; y < footprint.count.y; ++y) {
        UPRES_LOOP for (int x = 0; x < footprint.count.x; ++x) {
            UpresValue value = upres_area_mean_source(footprint.first + upres_int2(x, y));
            upres_add(mean, value, upres_share_of(footprint, x, y));
            if (value.presence == 0.0) continue;
            least = min(least, value.channels);
            greatest = max(greatest, value.channels);
        }
    }

    // Despite rounding, a flat channel must stay exactly flat: neural tests whether the alphas of its taps are equal.
    UpresValue result = upres_value_of(mean);
    if (result.presence > 0.0) result.channels = clamp(result.channels, least, greatest);
    return result;
}

#endif
