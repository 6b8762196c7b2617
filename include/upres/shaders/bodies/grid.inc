// Where a pixel lies among the source's texels.
#ifndef UPRES_GRID_INC
#define UPRES_GRID_INC
#include "prelude.inc"

// (u, v) = whole + (step * pixel + start + residue) / divisor.
struct UpresGrid {
    UPRES_HIGHP upres_int2 whole;
    UPRES_HIGHP upres_uint2 step;
    UPRES_HIGHP upres_uint2 start;
    UPRES_HIGHP upres_uint2 divisor;
    UPRES_HIGHP upres_float2 residue;
    UPRES_HIGHP upres_float2 reciprocal;  // of the divisor
};

// The usual grid, on which both images cover the same area. `size` is the destination's.
UpresGrid upres_stretch_grid(upres_int2 source_size, upres_int2 size) {
    UpresGrid grid;
    grid.whole = upres_int2(-1, -1);
    grid.step = upres_uint2(2 * source_size);
    grid.start = upres_uint2(source_size + size);
    grid.divisor = upres_uint2(2 * size);
    grid.residue = upres_float2(0.0, 0.0);
    grid.reciprocal = 1.0 / upres_float2(grid.divisor);
    return grid;
}

// Moves every (u, v) by (`by` + `part`) / divisor.
UpresGrid upres_moved_grid(UpresGrid grid, upres_int2 by, upres_float2 part) {
    part += grid.residue;
    upres_int2 start = upres_int2(grid.start) + by + upres_int2(floor(part));
    upres_int2 carry = upres_int2(floor(upres_float2(start) * grid.reciprocal + 0.5));
    carry += (start - carry * upres_int2(grid.divisor)) >> 31;
    grid.whole += carry;
    grid.start = upres_uint2(start - carry * upres_int2(grid.divisor));
    grid.residue = part - floor(part);
    return grid;
}

// The grid on which a texel covers `ratio` x `ratio` pixels, whatever the sizes.
UpresGrid upres_blocks_grid(int ratio) { return upres_stretch_grid(upres_int2(1, 1), upres_int2(ratio, ratio)); }

// The grid on which texel i is a sample of pixel `ratio` * i.
UpresGrid upres_points_grid(int ratio) {
    return upres_moved_grid(upres_blocks_grid(ratio), upres_int2(ratio - 1, ratio - 1), upres_float2(0.0, 0.0));
}

// `jitter` is in texels, as in upres::Grid.
UpresGrid upres_jittered(UpresGrid grid, upres_float2 jitter) {
    return upres_moved_grid(grid, upres_int2(0, 0), jitter * upres_float2(grid.divisor));
}

// For the passes that shrink: from a texel to the pixel nearest its centre.
UpresGrid upres_centres_of(UpresGrid grid) {
    UpresGrid back = upres_stretch_grid(upres_int2(grid.divisor / 2u), upres_int2(grid.step / 2u));
    upres_int2 origin = grid.whole * upres_int2(grid.divisor) + upres_int2(grid.start);
    return upres_moved_grid(back, upres_int2(grid.step) - upres_int2(grid.divisor / 2u) - origin, -grid.residue);
}

// For the passes that shrink: from a texel to where its footprint starts.
UpresGrid upres_footprints_of(UpresGrid grid) {
    return upres_moved_grid(upres_centres_of(grid), -upres_int2(grid.divisor / 2u), upres_float2(0.0, 0.0));
}

// The place (u, v) = texel + fraction among the texels, whose centres are at whole coordinates.
struct UpresPosition {
    UPRES_HIGHP upres_int2 texel;
    UPRES_HIGHP upres_float2 fraction;
    UPRES_HIGHP upres_int2 nearest;
};

// The position whole + (sum + residue) / divisor, worked out in integers so that the taps are the CPU's at any size.
UpresPosition upres_divided(upres_int2 whole, upres_uint2 sum, upres_float2 residue, upres_uint2 divisor,
                            upres_float2 reciprocal) {
    // Cheaper than an integer division: the rounded float quotient is right or one over, and the remainder says which.
    upres_uint2 quotient = upres_uint2(upres_float2(sum) * reciprocal + 0.5);
    upres_int2 rest = upres_int2(sum - quotient * divisor);
    upres_int2 borrow = rest >> 31;
    UpresPosition position;
    position.texel = whole + upres_int2(quotient) + borrow;
    position.fraction = upres_saturate((upres_float2(rest) + residue) * reciprocal - upres_float2(borrow));
    position.nearest = position.texel + 1 + ((2 * rest - (1 + 2 * borrow) * upres_int2(divisor)) >> 31);
    return position;
}

// Where a pixel lies on a grid. Its coordinates are not negative.
UpresPosition upres_position_of(upres_int2 pixel, UpresGrid grid) {
    upres_uint2 sum = upres_uint2(pixel) * grid.step + grid.start;
    return upres_divided(grid.whole, sum, grid.residue, grid.divisor, grid.reciprocal);
}

// Where a pixel lies if both images cover the same area: (pixel + 1/2) * source_size / size - 1/2.
UpresPosition upres_stretched(upres_int2 pixel, upres_int2 source_size, upres_int2 size) {
    upres_uint2 sum = upres_uint2(2 * pixel + 1) * upres_uint2(source_size) + upres_uint2(size);
    return upres_divided(upres_int2(-1, -1), sum, upres_float2(0.0, 0.0), upres_uint2(2 * size),
                         0.5 / upres_float2(size));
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
    upres_float2 f = position.fraction;
    return ((corner & 1) == 0 ? 1.0 - f.x : f.x) * (corner < 2 ? 1.0 - f.y : f.y);
}

#endif
