// What the three passes of the temporal upscaler share: the numbers of a frame, and how its inputs are read.
#ifndef UPRES_TEMPORAL_FRAME_INC
#define UPRES_TEMPORAL_FRAME_INC
#include "colour.inc"
#include "depth.inc"

struct UpresTemporal {
    UPRES_HIGHP upres_float2 source_size;
    UPRES_HIGHP upres_float2 size;
    UPRES_HIGHP upres_float2 ratio;
    UPRES_HIGHP upres_float2 jitter;
    UPRES_HIGHP upres_float2 motion_scale;
    UPRES_HIGHP float exposure;    // multiplies the history's working colour; 0 if there is no history
    UPRES_HIGHP float pixel_side;  // in texels
};

// `size` is the destination's. `history_scale` is this frame's exposure over the last one's, or 0 for no history.
UpresTemporal upres_temporal_frame(upres_float2 source_size, upres_float2 size, upres_float2 jitter,
                                   upres_float2 motion_scale, float history_scale) {
    upres_float2 ratio = size / source_size;
    float exposure = UPRES_HDR != 0 ? sqrt(history_scale) : history_scale;
    UpresTemporal frame;
    frame.source_size = source_size;
    frame.size = size;
    frame.ratio = ratio;
    frame.jitter = jitter;
    frame.motion_scale = motion_scale;
    frame.exposure = exposure;
    frame.pixel_side = upres_rsqrt(ratio.x * ratio.y);
    return frame;
}

// Callback: upres_to_working() of a texel. Every callback clamps its own coordinates.
upres_real4 upres_temporal_source(upres_int2 texel);

// Callback: upres_linear_depth() of a texel, or 1 for a flat scene.
float upres_temporal_depth(upres_int2 texel);

// Callback: a texel's motion as it is stored, or 0 for a still scene.
upres_float2 upres_temporal_motion(upres_int2 texel);

// Depth in a form that a half holds well.
float upres_nearness(upres_int2 texel) {
    float depth = clamp(upres_temporal_depth(texel), UPRES_TEMPORAL_LEAST_DEPTH, UPRES_TEMPORAL_GREATEST_DEPTH);
    return upres_rsqrt(sqrt(depth));
}

// How many texels a surface has moved since the last frame. A wild vector, or NaN, counts as no motion.
upres_float2 upres_moved(upres_int2 texel, UpresTemporal frame) {
    upres_float2 motion = upres_temporal_motion(texel) * frame.motion_scale;
    uint longest = max(upres_magnitude_bits(motion.x), upres_magnitude_bits(motion.y));
    return longest <= upres_magnitude_bits(UPRES_TEMPORAL_GREATEST_MOTION) ? motion : upres_float2(0.0, 0.0);
}

// Where a texel's surface was in the last frame, in this frame's texels.
upres_float2 upres_last_place(upres_int2 texel, upres_float2 moved, UpresTemporal frame) {
    return upres_float2(texel) - frame.jitter - moved;
}

// Whether the history holds that place. Select by it, and never multiply: a new texture may hold NaN.
bool upres_is_known(upres_float2 place, UpresTemporal frame) {
    return frame.exposure > 0.0 && min(place.x, place.y) > -1.0 && upres_all_less(place, frame.source_size);
}

// A colour of the history, at this frame's exposure.
upres_float4 upres_exposed(upres_float4 colour, UpresTemporal frame) {
    return upres_float4(colour.rgb * frame.exposure, colour.a);
}

// Rounds to the nearest half. Many GPUs cut the other bits off, and a history that lost them every frame would darken.
float upres_to_half(float x) { return upres_from_bits((upres_bits_of(x) + 0x1000u) & 0xffffe000u); }

upres_float4 upres_to_halves(upres_float4 v) {
    return upres_float4(upres_to_half(v.x), upres_to_half(v.y), upres_to_half(v.z), upres_to_half(v.w));
}

#endif
