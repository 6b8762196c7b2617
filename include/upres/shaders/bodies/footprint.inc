// The pixels that a texel of a smaller image covers.
#ifndef UPRES_FOOTPRINT_INC
#define UPRES_FOOTPRINT_INC
#include "grid.inc"

// It reaches into `count` pixels from `first` on, and runs from `start` to `end`, counted from the corner of the first.
struct UpresFootprint {
    UPRES_HIGHP upres_int2 first;
    UPRES_HIGHP upres_int2 count;
    UPRES_HIGHP upres_float2 start;
    UPRES_HIGHP upres_float2 end;
};

// `footprints` maps a texel to where its footprint starts.
UpresFootprint upres_footprint(upres_int2 texel, UpresGrid footprints) {
    UpresPosition start = upres_position_of(texel, footprints);
    UpresPosition next = upres_position_of(texel + 1, footprints);
    UpresFootprint footprint;
    footprint.first = start.texel;
    footprint.start = start.fraction;
    footprint.end = upres_float2(next.texel - start.texel) + next.fraction;
    footprint.count = upres_int2(ceil(footprint.end));
    return footprint;
}

// The share of the footprint that pixel `first` + (x, y) fills.
float upres_share_of(UpresFootprint footprint, int x, int y) {
    upres_float2 corner = upres_float2(x, y);
    upres_float2 inside = min(corner + 1.0, footprint.end) - max(corner, footprint.start);
    inside /= footprint.end - footprint.start;
    return inside.x * inside.y;
}

#endif
