// Pass 1 of 3 of the temporal upscaler. Draw it at the source's size into two RGBA16F targets, `difference` and
// `recalled`, then draw `temporal_weigh`. Give all three passes the same options and uniforms.
//   upres_source, upres_depth   jittered colour with no anti-aliasing, and its depth
//   upres_motion                how far each texel's surface has moved since the last frame, without jitter
//   upres_history, upres_state  linear sampler: the second targets of the last frame's `temporal` and `temporal_weigh`
//   upres_output_size           the destination's size in pixels, no less than the source's
//   upres_jitter                in texels, along the texture's columns and rows: texel i shows the scene at i - jitter
//   upres_motion_scale          turns upres_motion into such texels
//   upres_history_scale         1, or this frame's exposure over the last one's; 0 on the first frame and after a cut

#include "colour_options.inc"
#include "depth_options.inc"
#include "temporal_frame.inc"
#include "../bodies/temporal_compare.inc"

upres_float4 upres_last_history(upres_float2 uv) {
    upres_float2 edge = 0.5 / upres_output_size;
    return UPRES_SAMPLE(upres_history, clamp(uv, edge, 1.0 - edge));
}

upres_float4 upres_last_state(upres_float2 uv) {
    upres_float2 edge = 0.5 / upres_float2(UPRES_SIZE(upres_state));
    return UPRES_SAMPLE(upres_state, clamp(uv, edge, 1.0 - edge));
}

UPRES_MAIN_OF_TWO {
    UPRES_PIXEL;
    UPRES_FIRST = upres_temporal_compare(pixel, upres_this_frame(), UPRES_SECOND);
}
