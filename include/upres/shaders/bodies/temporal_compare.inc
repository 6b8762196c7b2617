// The first of the temporal upscaler's three passes, at the source's size: follows each texel back to the last frame,
// and finds what this frame says that the history did not.
#ifndef UPRES_TEMPORAL_COMPARE_INC
#define UPRES_TEMPORAL_COMPARE_INC
#include "temporal_frame.inc"

// Callback: a bilinear sample of the last frame's history. `uv` runs from 0 to 1 over the image.
upres_float4 upres_last_history(upres_float2 uv);

// Callback: the same of the last frame's state.
upres_float4 upres_last_state(upres_float2 uv);

// Returns the texel's colour less the history's. `recalled` is the state of its surface: the usual size of that
// difference, the gap between its depths then and now, and the network's memory. Both need RGBA16F or more.
upres_float4 upres_temporal_compare(upres_int2 texel, UpresTemporal frame, out upres_float4 recalled) {
    upres_float2 place = upres_last_place(texel, upres_moved(texel, frame), frame);
    upres_float2 uv = (place + 0.5) / frame.source_size;
    upres_float4 state = upres_last_state(uv);
    float nearness = upres_nearness(texel);
    float gap = clamp(UPRES_TEMPORAL_GAP_GAIN * (state.y - nearness) / (state.y + nearness), -1.0, 1.0);
    upres_float4 colour = UPRES_WIDENED(upres_temporal_source(texel));
    upres_float4 difference = colour - upres_exposed(upres_last_history(uv), frame);

    // After a leap in exposure, these would overflow a half.
    difference = clamp(difference, -UPRES_HDR_LIMIT, UPRES_HDR_LIMIT);
    float usual = min(state.x * frame.exposure, UPRES_HDR_LIMIT);
#if !UPRES_HAS_ALPHA
    difference.a = gap;  // the next pass then reads its neighbours from one texture less
#endif
    bool known = upres_is_known(place, frame);
    recalled = known ? upres_float4(usual, gap, state.zw) : upres_splat(0.0);
    return known ? difference : upres_splat(0.0);
}

#endif
