#define UPRES_SAMPLER 1
#include "plumbing.inc"
#include "depth.inc"
#include "../bodies/temporal_frame.inc"

upres_real4 upres_temporal_source(upres_int2 texel) { return upres_to_working(UPRES_LOW(upres_source, texel)); }

float upres_temporal_depth(upres_int2 texel) { return upres_to_depth(UPRES_LOW(upres_depth, texel)); }

upres_float2 upres_temporal_motion(upres_int2 texel) { return UPRES_LOW(upres_motion, texel).xy; }

UpresTemporal upres_this_frame() {
    upres_float2 source_size = upres_float2(UPRES_SIZE(upres_source));
    return upres_temporal_frame(source_size, upres_output_size, upres_jitter, upres_motion_scale, upres_history_scale);
}
