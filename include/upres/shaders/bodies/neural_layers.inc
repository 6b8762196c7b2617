// What the layers of the neural upscaler share. Each 3x3 filter is applied in its four mirror images: as it is,
// mirrored in x, in y, and in both. They share their nine products, once the filter and the image are both split into
// parts that a mirror keeps ("even") or negates ("odd").
#ifndef UPRES_NEURAL_LAYERS_INC
#define UPRES_NEURAL_LAYERS_INC
#include "colour.inc"
#include "neural_weights.inc"

// Callback: upres_to_working() of a texel. Every callback clamps its own coordinates.
upres_real4 upres_neural_source(upres_int2 texel);

// A 3x3 split by rows. Each member is in turn (left + right, centre, left - right).
struct UpresParts {
    UPRES_HIGHP upres_float3 sum;         // of the top and bottom rows
    UPRES_HIGHP upres_float3 middle;      // row
    UPRES_HIGHP upres_float3 difference;  // of the top and bottom rows
};

upres_float3 upres_split_row(upres_float3 row) { return upres_float3(row.x + row.z, row.y, row.x - row.z); }

// The arguments are a 3x3, row by row.
UpresParts upres_parts(float a, float b, float c, float d, float e, float f, float g, float h, float i) {
    UpresParts parts;
    parts.sum = upres_split_row(upres_float3(a, b, c) + upres_float3(g, h, i));
    parts.middle = upres_split_row(upres_float3(d, e, f));
    parts.difference = upres_split_row(upres_float3(a, b, c) - upres_float3(g, h, i));
    return parts;
}

UpresParts upres_luma_parts(upres_int2 texel) {
    float v[9];
    UPRES_UNROLL for (int i = 0; i < 9; ++i) v[i] = upres_luma(upres_neural_source(texel + upres_step_of(i)));
    return upres_parts(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8]);
}

// Adds a filter's response to `sums`, by parity: even, odd in x, odd in y, and odd in both. The weights are constants,
// so the compiler does all the work on them.
upres_float4 upres_add_response(upres_float4 sums, UpresParts image, UpresParts weights) {
    upres_float3 halving = upres_float3(0.5, 1.0, 0.5);
    upres_float3 sum = image.sum * (weights.sum * halving * 0.5);
    upres_float3 middle = image.middle * (weights.middle * halving);
    upres_float3 difference = image.difference * (weights.difference * halving * 0.5);
    return upres_float4(sums.x + sum.x + sum.y + middle.x + middle.y, sums.y + sum.z + middle.z,
                        sums.z + difference.x + difference.y, sums.w + difference.z);
}

// From the four parities to the four mirror images, or back at four times the size: a Hadamard transform.
upres_float4 upres_hadamard(upres_float4 v) {
    upres_float4 pairs = upres_float4(v.x + v.y, v.x - v.y, v.z + v.w, v.z - v.w);
    return upres_float4(pairs.xy + pairs.zw, pairs.xy - pairs.zw);
}

#endif
