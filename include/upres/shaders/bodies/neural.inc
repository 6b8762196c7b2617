// The last of the neural upscaler's three passes: enlarges bilinearly, and adds the detail that the network predicted
// from luma. Sources and results are working colours.
#ifndef UPRES_NEURAL_INC
#define UPRES_NEURAL_INC
#include "colour.inc"
#include "grid.inc"

// Callback: upres_to_working() of a texel. Every callback clamps its own coordinates.
upres_real4 upres_neural_colour(upres_int2 texel);

// Callback: upres_detail() of a texel.
upres_float4 upres_detail_at(upres_int2 texel);

// A bilinear sample of the detail, taken as an image of twice the source's size. On each axis, it blends the nearest
// quarter that lies before a texel's centre with the nearest that lies after one, so each tap is one known channel.
float upres_detail_sample(UpresPosition position, upres_int2 size) {
    upres_float2 fraction = position.fraction;
    upres_int2 before = position.texel + upres_int2(fraction.x >= 0.25, fraction.y >= 0.25);
    upres_int2 after = position.texel + upres_int2(fraction.x >= 0.75, fraction.y >= 0.75);
    upres_float2 weight = abs(2.0 * abs(fraction - 0.25) - 1.0);

    // Beyond the outermost quarters, those alone count.
    weight.x = after.x < 0 ? 0.0 : (before.x < size.x ? weight.x : 1.0);
    weight.y = after.y < 0 ? 0.0 : (before.y < size.y ? weight.y : 1.0);
    float upper = upres_mix(upres_detail_at(before).x, upres_detail_at(upres_int2(after.x, before.y)).y, weight.x);
    float lower = upres_mix(upres_detail_at(upres_int2(before.x, after.y)).z, upres_detail_at(after).w, weight.x);
    return upres_mix(upper, lower, weight.y);
}

// Half the change in upres_luma() that goes with a change in colour.
float upres_luma_slope(upres_float4 change) {
    float luma = (change.r + change.b) * 0.5 + change.g;
    return 0.5 * (UPRES_COVERAGE ? luma + change.a : luma);
}

// `size` is the source's. `strength` is 0 to 2, and 1 by default.
upres_real4 upres_neural(UpresPosition position, upres_int2 size, float strength) {
    upres_real4 taps[4];
    UPRES_UNROLL for (int i = 0; i < 4; ++i) taps[i] = upres_neural_colour(position.texel + upres_corner(i));

    // Each channel takes the detail as far as its diagonal slopes follow luma's, so that an edge between two colours
    // gains no grey fringe. All take it alike where luma is flat, and where they disagree with it, as across a thin
    // dark line between two colours.
    upres_float4 falls = UPRES_WIDENED(taps[0]) - UPRES_WIDENED(taps[3]);
    upres_float4 rises = UPRES_WIDENED(taps[1]) - UPRES_WIDENED(taps[2]);
    float falling = upres_luma_slope(falls), rising = upres_luma_slope(rises);
    upres_float4 chroma_falling = falls - falling, chroma_rising = rises - rising;
    float chroma = dot(chroma_falling.rgb, chroma_falling.rgb) + dot(chroma_rising.rgb, chroma_rising.rgb);
    float even = 1.0;
#if UPRES_COVERAGE
    // That is wrong where the detail comes from coverage.
    upres_float4 alphas = upres_float4(taps[0].a, taps[1].a, taps[2].a, taps[3].a);
    float least = min(min(alphas.x, alphas.y), min(alphas.z, alphas.w));
    float greatest = max(max(alphas.x, alphas.y), max(alphas.z, alphas.w));
    even = upres_saturate(1.0 - (greatest - least) / max(greatest * UPRES_NEURAL_UNEVEN_ALPHA, 1e-30));
#endif
    float guard = UPRES_NEURAL_LEAST_CONTRAST;
    if (UPRES_COLOUR_CHANNELS > 2) guard += UPRES_NEURAL_CHROMA_GUARD * even * chroma;
    float gain = strength * upres_detail_sample(position, size) / (falling * falling + (rising * rising + guard));
    upres_float4 colour = upres_splat(gain * guard * even);
#if UPRES_HAS_ALPHA
    colour.a = 0.0;
#endif
    colour += UPRES_WIDENED(taps[0]) * (upres_tent(position, 0) + gain * falling);
    colour += UPRES_WIDENED(taps[1]) * (upres_tent(position, 1) + gain * rising);
    colour += UPRES_WIDENED(taps[2]) * (upres_tent(position, 2) - gain * rising);
    colour += UPRES_WIDENED(taps[3]) * (upres_tent(position, 3) - gain * falling);
    return upres_made_valid(upres_within(UPRES_REAL4(colour), taps[0], taps[1], taps[2], taps[3]));
}

#endif
