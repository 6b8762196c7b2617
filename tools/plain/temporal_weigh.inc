// Pass 2 of 3 of the temporal upscaler. Draw it at the source's size into two RGBA16F targets, `controls` and the next
// frame's `state`, then draw `temporal`. Options, uniforms, source, depth and motion are as in `temporal_compare`.
//   upres_difference, upres_recalled  what `temporal_compare` drew
//   upres_reactive                    with UPRES_REACTIVE: 0 to 1, where 1 drops the history

#include "colour_options.inc"
#include "depth_options.inc"
#pragma option UPRES_REACTIVE 0
#include "temporal_frame.inc"
#include "../bodies/temporal_weigh.inc"

upres_float4 upres_difference_at(upres_int2 texel) { return UPRES_LOW(upres_difference, texel); }

upres_float4 upres_recalled_at(upres_int2 texel) { return UPRES_LOW(upres_recalled, texel); }

UPRES_MAIN_OF_TWO {
    UPRES_PIXEL;
    float reactive = 0.0;
#if UPRES_REACTIVE
    reactive = UPRES_LOAD(upres_reactive, pixel).x;
#endif
    UPRES_FIRST = upres_temporal_weigh(pixel, upres_this_frame(), reactive, UPRES_SECOND);
}
