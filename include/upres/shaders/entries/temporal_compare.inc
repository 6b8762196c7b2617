#include "../bodies/temporal_compare.inc"
#include "temporal_blends.inc"

UPRES_TEXTURE(upres_state_texture, 13);

#if UPRES_SAMPLER
upres_float4 upres_last_history(upres_float2 uv) {
    return upres_history_sample(uv * upres_pass.temporal.size - 0.5, upres_float2(0.0, 0.0));
}

upres_float4 upres_last_state(upres_float2 uv) {
    upres_float2 size = upres_float2(upres_pass.state.zw);
    return upres_sample_in(upres_state_texture, size, uv * size);
}
#else
upres_float4 upres_last_history(upres_float2 uv) {
    UpresPosition position = upres_position_at(uv * upres_pass.temporal.size - 0.5);
    return upres_blend(upres_history_texture, upres_pass.history, position);
}

upres_float4 upres_last_state(upres_float2 uv) {
    UpresPosition position = upres_position_at(uv * upres_float2(upres_pass.state.zw) - 0.5);
    return upres_blend(upres_state_texture, upres_pass.state, position);
}
#endif

upres_float4 upres_shade(upres_int2 texel, out upres_float4 recalled) {
    return upres_temporal_compare(texel, upres_pass.temporal, recalled);
}

#include "main.inc"
