// The last of the temporal upscaler's three passes: moves the history along the motion vectors, and folds in this
// frame's samples. Sources and results are working colours.
#ifndef UPRES_TEMPORAL_INC
#define UPRES_TEMPORAL_INC
#include "temporal_frame.inc"

// Callback: any number that grows with a texel's distance from the camera.
float upres_depth_order(upres_int2 texel);

// Callback: a bilinear sample of what upres_temporal_compare() returned.
upres_float4 upres_difference_sample(UpresPosition position);

// Callback: a bilinear sample of what upres_temporal_weigh() returned.
upres_float4 upres_controls_sample(UpresPosition position);

#if UPRES_SAMPLER
// Callback: a bilinear sample of the last frame's history, `by` pixels from the centre of `pixel`.
upres_float4 upres_history_sample(upres_float2 pixel, upres_float2 by);
#else
// Callback: a pixel of the last frame's history.
upres_float4 upres_history_at(upres_int2 pixel);
#endif

// The history is resampled in every frame, so its blur adds up, and it takes a kernel as sharp as spline36. On an axis,
// this gives the weights of the second tap, of the middle two together and of the fifth; then the fourth's share of
// the middle two.
upres_float4 upres_spline_weights(float t) {
    upres_float2 d = upres_float2(t, 1.0 - t);
    upres_float2 lobes = ((270.0 / 209.0 - 6.0 / 11.0 * d) * d - 156.0 / 209.0) * d;
    float middle = 1.0 - 5.0 / 6.0 * (lobes.x + lobes.y);
    float fourth = ((13.0 / 11.0 * d.y - 453.0 / 209.0) * d.y - 3.0 / 209.0) * d.y + 1.0;
    return upres_float4(lobes.x, middle, lobes.y, fourth / middle);
}

#if UPRES_SAMPLER
// An outer tap weighs -1/6 of its inner neighbour. `third` is the third tap of the third row.
upres_float4 upres_arm(upres_float2 third, upres_float2 inner, upres_float2 outwards) {
    return upres_history_sample(third, inner) - upres_history_sample(third, inner + outwards) * (1.0 / 6.0);
}

// A corner's 2x2 taps, over 35/36. The outermost weighs under 1/1900, and is taken to lie in the plane of the others.
upres_float4 upres_quadrant(upres_float2 third, upres_float2 inner) {
    upres_float4 beside = upres_history_sample(third, inner + upres_float2(sign(inner.x), 0.0));
    beside += upres_history_sample(third, inner + upres_float2(0.0, sign(inner.y)));
    return upres_history_sample(third, inner) - beside * (1.0 / 7.0);
}

// The two rows above the middle ones, or the two below.
upres_float4 upres_outer_rows(upres_float2 third, float inner, upres_float4 x) {
    return 35.0 / 36.0 * x.x * upres_quadrant(third, upres_float2(-1.0, inner)) +
           35.0 / 36.0 * x.z * upres_quadrant(third, upres_float2(2.0, inner)) +
           x.y * upres_arm(third, upres_float2(x.w, inner), upres_float2(0.0, sign(inner)));
}
#else
// An outer tap weighs -1/6 of its inner neighbour.
upres_float4 upres_spline(upres_float4 weights, upres_float4 taps[6]) {
    return weights.x * (taps[1] - taps[0] * (1.0 / 6.0)) + weights.y * upres_mix(taps[2], taps[3], weights.w) +
           weights.z * (taps[4] - taps[5] * (1.0 / 6.0));
}
#endif

upres_float4 upres_resampled_history(upres_int2 pixel, upres_float2 shift) {
    upres_float2 whole = floor(shift);
    upres_float4 x = upres_spline_weights(shift.x - whole.x), y = upres_spline_weights(shift.y - whole.y);
#if UPRES_SAMPLER
    // The sampler blends the middle two taps of each axis.
    upres_float2 third = upres_float2(pixel) + whole;
    upres_float4 middle = x.y * upres_history_sample(third, upres_float2(x.w, y.w));
    middle += x.x * upres_arm(third, upres_float2(-1.0, y.w), upres_float2(-1.0, 0.0));
    middle += x.z * upres_arm(third, upres_float2(2.0, y.w), upres_float2(1.0, 0.0));
    return y.x * upres_outer_rows(third, -1.0, x) + y.y * middle + y.z * upres_outer_rows(third, 2.0, x);
#else
    upres_int2 first = pixel + upres_int2(whole) - 2;
    upres_float4 rows[6], taps[6];
    UPRES_UNROLL for (int row = 0; row < 6; ++row) {
        UPRES_UNROLL for (int column = 0; column < 6; ++column) {
            taps[column] = upres_history_at(first + upres_int2(column, row));
        }
        rows[row] = upres_spline(x, taps);
    }
    return upres_spline(y, rows);
#endif
}

// Of the 2x2 texels from `texel` on, the one closest to the camera. An edge then moves with the surface in front.
upres_int2 upres_closest(upres_int2 texel) {
    upres_int2 closest = texel;
    float least = upres_depth_order(texel);
    UPRES_UNROLL for (int i = 1; i < 4; ++i) {
        float depth = upres_depth_order(texel + upres_corner(i));
        closest = depth < least ? texel + upres_corner(i) : closest;
        least = min(least, depth);
    }
    return closest;
}

// How much a sample says of a pixel, on each axis. From `apart` = 1 on, it says nothing.
upres_float2 upres_bump(upres_float2 apart) {
    upres_float2 bump = upres_saturate(1.0 - apart * apart);
    return bump * bump;
}

// As upres_position_at(), but where the place is whole, rounding in it does not choose the taps.
UpresPosition upres_rounded_position(upres_float2 place) {
    UpresPosition position = upres_position_at(place + 1.0 / 1024.0);
    position.fraction = upres_saturate(place - floor(place + 1.0 / 1024.0));
    return position;
}

// `position` is the pixel's among the texels, jitter included. `history` is for the next frame, and needs RGBA16F.
upres_real4 upres_temporal(upres_int2 pixel, UpresPosition position, UpresTemporal frame, out upres_float4 history) {
    upres_float4 taps[4];
    UPRES_UNROLL for (int i = 0; i < 4; ++i) {
        taps[i] = UPRES_WIDENED(upres_temporal_source(position.texel + upres_corner(i)));
    }
    upres_float4 least = min(min(min(taps[0], taps[1]), taps[2]), taps[3]);
    upres_float4 greatest = max(max(max(taps[0], taps[1]), taps[2]), taps[3]);
    upres_float4 controls = upres_controls_sample(position);
    float trust = controls.x, gain = controls.y, limit = controls.z, feedback = controls.w;

    upres_float2 shift = -upres_moved(upres_closest(position.texel), frame) * frame.ratio;
    upres_float4 past = upres_exposed(upres_resampled_history(pixel, shift), frame);
    past += feedback * upres_difference_sample(position);
    past = upres_mix(past, clamp(past, least, greatest), limit);

    // With no trust the history is not even multiplied by 0, since it may hold NaN.
    upres_float2 place = upres_float2(pixel) + shift + 0.5;
    bool is_trusted = trust > 0.0 && min(place.x, place.y) >= 0.0 && place.x <= frame.size.x && place.y <= frame.size.y;
    past = is_trusted ? past : upres_splat(0.0);
    trust = is_trusted ? trust : 0.0;

    // Each tap has its bilinear share of what is not trusted, and takes some of the rest if it is near the pixel.
    upres_float2 f = position.fraction, side = frame.ratio * (1.0 / UPRES_TEMPORAL_BUMP_RADIUS);
    upres_float2 before = upres_bump(f * side), after = upres_bump(side - f * side);
    upres_float2 bumps = trust * gain * upres_float2(before.y, after.y);
    upres_float2 tents = (1.0 - trust) * upres_float2(1.0 - f.y, f.y);
    upres_float2 left = bumps * before.x + tents * (1.0 - f.x), right = bumps * after.x + tents * f.x;
    upres_float4 colour = (trust - (bumps.x + bumps.y) * (before.x + after.x)) * past;
    colour = colour + left.x * taps[0] + right.x * taps[1] + left.y * taps[2] + right.y * taps[3];
#if UPRES_HDR
    upres_float3 bounded = min(max(colour.rgb, min(least.rgb, 0.0)), UPRES_TEMPORAL_WORKING_LIMIT);
    colour = upres_float4(bounded, upres_saturate(colour.a));
#else
    colour = UPRES_WIDENED(upres_made_valid(UPRES_REAL4(upres_saturate(colour))));
#endif
#if !UPRES_HAS_ALPHA
    colour.a = 1.0;
#endif
    history = upres_to_halves(colour);
#if UPRES_HDR && UPRES_STRAIGHT
    // On opaque pixels, or in the history, this guard would erase every wire that this frame's taps have missed.
    float brightest = max(upres_brightness(taps[0]), upres_brightness(taps[1]));
    brightest = max(brightest, max(upres_brightness(taps[2]), upres_brightness(taps[3])));
    if (colour.a < UPRES_TEMPORAL_OPAQUE_ALPHA) colour = upres_no_brighter_than(colour, brightest);
#endif
    return UPRES_REAL4(colour);
}

#endif
