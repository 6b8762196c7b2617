// Pass 3 of 3 of the temporal upscaler. Draw it over two targets: the destination, and the next frame's `history` in
// RGBA16F. Then swap that with upres_history, and the `state` that `temporal_weigh` drew with upres_state.
// Options, uniforms, source, depth and motion are as in `temporal_compare`. These three need a linear sampler:
//   upres_difference, upres_controls  what `temporal_compare` and `temporal_weigh` drew
//   upres_history                     what this pass drew in the last frame

#include "colour_options.inc"
#pragma option UPRES_DEPTH_KIND 0  // 0 is linear, 1 a standard depth buffer, 2 a reversed one, and 3 logarithmic
#include "temporal_frame.inc"

upres_float2 upres_uv_of(UpresPosition position) {
    upres_float2 size = upres_float2(UPRES_SIZE(upres_source));
    return min(max(upres_float2(position.texel) + position.fraction + 0.5, 0.5), size - 0.5) / size;
}

#include "../bodies/temporal.inc"

float upres_depth_order(upres_int2 texel) { return upres_order_of(UPRES_LOW(upres_depth, texel).x); }

upres_float4 upres_difference_sample(UpresPosition at) { return UPRES_SAMPLE(upres_difference, upres_uv_of(at)); }

upres_float4 upres_controls_sample(UpresPosition at) { return UPRES_SAMPLE(upres_controls, upres_uv_of(at)); }

upres_float4 upres_history_sample(upres_float2 pixel, upres_float2 by) {
    upres_float2 side = 1.0 / upres_output_size;
    return UPRES_SAMPLE(upres_history, clamp(by * side + (pixel + 0.5) * side, 0.5 * side, 1.0 - 0.5 * side));
}

UPRES_MAIN_OF_TWO {
    UPRES_PIXEL;
    UpresTemporal frame = upres_this_frame();
    UpresPosition position = upres_rounded_position(UPRES_FRAGMENT.xy / frame.ratio + (frame.jitter - 0.5));
    UPRES_FIRST = upres_from_working(upres_temporal(pixel, position, frame, UPRES_SECOND));
}
