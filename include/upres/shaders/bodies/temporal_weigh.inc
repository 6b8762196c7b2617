// The second of the temporal upscaler's three passes, at the source's size: a network decides how far to believe the
// past. Aliasing makes the difference large in every frame, with changing sign. A stale history makes it suddenly
// large, with one sign.
#ifndef UPRES_TEMPORAL_WEIGH_INC
#define UPRES_TEMPORAL_WEIGH_INC
#include "temporal_frame.inc"
#include "temporal_network.inc"

// Callback: what upres_temporal_compare() returned for a texel.
upres_float4 upres_difference_at(upres_int2 texel);

// Callback: what it gave as `recalled`.
upres_float4 upres_recalled_at(upres_int2 texel);

// The mean square of the colour channels. Coverage adds to it as one more of them would.
float upres_energy(upres_float4 v) { return (UPRES_COVERAGE ? dot(v, v) : dot(v.rgb, v.rgb)) * (1.0 / 3.0); }

// Sums over texels. A colour is taken less the centre's, so that rounding does not swamp a small variance.
struct UpresSums {
    UPRES_HIGHP upres_float4 colour;
    UPRES_HIGHP upres_float4 difference;
    UPRES_HIGHP upres_float3 products;  // colour by colour, colour by difference, and difference by difference
    UPRES_HIGHP float gap;
};

void upres_add_texel(inout UpresSums sums, upres_int2 texel, upres_float4 colour, upres_float4 difference,
                     float weight) {
    sums.colour += weight * colour;
    sums.difference += weight * difference;
#if UPRES_HAS_ALPHA
    sums.gap += weight * upres_recalled_at(texel).y;
#else
    sums.gap += weight * difference.a;
#endif
    UPRES_UNROLL for (int c = 0; c < (UPRES_COVERAGE ? 4 : 3); ++c) {
        sums.products += upres_float3(colour[c] * colour[c], colour[c] * difference[c], difference[c] * difference[c]);
    }
}

// The 3x3 blur (1 2 1)^2 / 16: the corners, the sides and the centre. To save a weight on each product, their sums are
// halved on the way.
UpresSums upres_blurred(upres_int2 texel, upres_float4 centre, upres_float4 difference) {
    UpresSums sums;
    sums.colour = sums.difference = upres_splat(0.0);
    sums.products = upres_float3(0.0, 0.0, 0.0);
    sums.gap = 0.0;
    UPRES_UNROLL for (int i = 0; i < 8; ++i) {
        upres_int2 at = texel + (i < 4 ? 2 * upres_corner(i) - 1 : upres_step_of(2 * (i & 3) + 1));
        upres_float4 colour = UPRES_WIDENED(upres_temporal_source(at)) - centre;
        upres_add_texel(sums, at, colour, upres_difference_at(at), i < 4 ? 0.0625 : 0.125);
        if (i == 3 || i == 7) sums.products *= 0.5;
    }
    upres_add_texel(sums, texel, upres_splat(0.0), difference, 0.25);
    sums.products *= 0.25;
    return sums;
}

// Returns the controls of the last pass: trust, gain, limit and feedback. `state` is for the next frame, and needs
// RGBA16F. `reactive` is 0 to 1, where 1 drops the history.
upres_float4 upres_temporal_weigh(upres_int2 texel, UpresTemporal frame, float reactive, out upres_float4 state) {
    upres_float4 centre = UPRES_WIDENED(upres_temporal_source(texel));
    upres_float4 difference = upres_difference_at(texel), recalled = upres_recalled_at(texel);
    UpresSums soft = upres_blurred(texel, centre, difference);

    // The variances of this frame and of the history, and the mean square of their difference.
    upres_float3 products = soft.products * (1.0 / 3.0);
    float variance = products.x - upres_energy(soft.colour);
    float last_variance = products.x - 2.0 * products.y + products.z - upres_energy(soft.colour - soft.difference);
    upres_float3 energies = upres_float3(max(variance, 0.0), max(last_variance, 0.0), products.z);

    // As shares of a total that includes the usual difference, the inputs do not depend on contrast.
    float level = upres_energy(upres_float4(centre.rgb + soft.colour.rgb, 0.0));
    float least = UPRES_TEMPORAL_RELATIVE_FLOOR * level + UPRES_TEMPORAL_LEAST_ENERGY;
    float scale = upres_rsqrt(energies.x + energies.y + energies.z + recalled.x * recalled.x + least);
    upres_float4 roots = upres_float4(sqrt(energies), recalled.x);
    upres_float2 own_roots = sqrt(upres_float2(upres_energy(soft.difference), upres_energy(difference)));
    upres_float2 moved = upres_moved(texel, frame);
    float speed = length(moved * frame.ratio);
    upres_float4 rest = upres_float4(speed / (speed + UPRES_TEMPORAL_SLOW_SPEED), frame.pixel_side, recalled.zw);
    upres_float2 memory;
    upres_float4 o = upres_network(roots * scale, upres_float4(own_roots * scale, recalled.y, soft.gap), rest, memory);

    float known = upres_is_known(upres_last_place(texel, moved, frame), frame) ? 1.0 : 0.0;
    float believed = 1.0 - upres_saturate(upres_number(reactive, 0.0));
    float usual = min(upres_mix(recalled.x, roots.z, UPRES_TEMPORAL_USUAL_RATE), UPRES_TEMPORAL_WORKING_LIMIT);
    state = upres_to_halves(upres_float4(usual, upres_nearness(texel), known * memory));
    return upres_float4(known * (1.0 - o.x * o.x) * believed, o.y * o.y, o.z, o.w * o.w);
}

#endif
