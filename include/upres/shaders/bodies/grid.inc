// Where a pixel lies among the source's texels.
#ifndef UPRES_GRID_INC
#define UPRES_GRID_INC
#include "prelude.inc"

// (u, v) = whole + (step * pixel + start + residue) / divisor. In integers, so that the taps are the CPU's at any size.
struct UpresGrid {
    upres_int2 whole;
    upres_uint2 step;
    upres_uint2 start;
    upres_uint2 divisor;
    upres_float2 residue;
    upres_float2 reciprocal;  // of the divisor
};

// Texel centres are at whole coordinates.
struct UpresPosition {
    upres_int2 texel;       // floor(u, v)
    upres_float2 fraction;  // (u, v) - texel
    upres_int2 nearest;
};

// `pixel` is not negative.
UpresPosition upres_position_of(upres_int2 pixel, UpresGrid grid) {
    // Cheaper than an integer division: the rounded float quotient is right or one over, and the remainder says which.
    upres_uint2 sum = upres_uint2(pixel) * grid.step + grid.start;
    upres_uint2 quotient = upres_uint2(upres_float2(sum) * grid.reciprocal + 0.5);
    upres_int2 rest = upres_int2(sum - quotient * grid.divisor);
    upres_int2 borrow = rest >> 31;
    rest += borrow & upres_int2(grid.divisor);

    UpresPosition position;
    position.texel = grid.whole + upres_int2(quotient) + borrow;
    position.fraction = min((upres_float2(rest) + grid.residue) * grid.reciprocal, 1.0);
    position.nearest = position.texel + 1 + ((2 * rest - upres_int2(grid.divisor)) >> 31);
    return position;
}

// For an engine that has its own mapping: `place` is uv * source size - 0.5.
UpresPosition upres_position_at(upres_float2 place) {
    UpresPosition position;
    position.texel = upres_int2(floor(place));
    position.fraction = place - floor(place);
    position.nearest = upres_int2(floor(place + 0.5));
    return position;
}

// The place `by` texels from the position.
upres_float2 upres_place_of(UpresPosition position, upres_int2 by) {
    return upres_float2(position.texel + by) + position.fraction;
}

float upres_distance_squared(UpresPosition position, upres_int2 texel) {
    upres_float2 offset = upres_float2(texel - position.texel) - position.fraction;
    return dot(offset, offset);
}

// Corners 0 to 3 are the 2x2 texels around a position, row by row.
upres_int2 upres_corner(int corner) { return upres_int2(corner & 1, corner >> 1); }

// The bilinear weight of a corner.
float upres_tent(UpresPosition position, int corner) {
    return ((corner & 1) == 0 ? 1.0 - position.fraction.x : position.fraction.x) *
           (corner < 2 ? 1.0 - position.fraction.y : position.fraction.y);
}

#endif
