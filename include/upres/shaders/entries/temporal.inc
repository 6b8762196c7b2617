#include "../bodies/temporal.inc"
#include "temporal_blends.inc"

UPRES_TEXTURE(upres_difference_texture, 14);
UPRES_TEXTURE(upres_controls_texture, 15);

float upres_depth_order(upres_int2 texel) {
#if UPRES_WITH_DEPTH && !UPRES_SANITISE
    return upres_order_of(upres_stored_depth(texel));
#else
    return clamp(upres_temporal_depth(texel), UPRES_TEMPORAL_LEAST_DEPTH, UPRES_TEMPORAL_GREATEST_DEPTH);
#endif
}

// A plan puts a scratch image at the start of its texture, top row first.
#if UPRES_SAMPLER
upres_float2 upres_from_corner(UpresPosition position) { return upres_place_of(position, upres_int2(0, 0)) + 0.5; }

#define upres_blend_scratch(name, at) upres_sample_in(name, upres_pass.temporal.source_size, upres_from_corner(at))
#else
#define upres_blend_scratch(name, at) upres_blend(name, upres_int4(0, 0, abs(upres_pass.source.zw)), at)

upres_float4 upres_history_at(upres_int2 at) { return upres_fetch(upres_history_texture, upres_pass.history, at); }
#endif

upres_float4 upres_difference_sample(UpresPosition at) { return upres_blend_scratch(upres_difference_texture, at); }

upres_float4 upres_controls_sample(UpresPosition at) { return upres_blend_scratch(upres_controls_texture, at); }

upres_float4 upres_shade(upres_int2 pixel, out upres_float4 history) {
#if UPRES_SAMPLER
    upres_float2 place = upres_float2(pixel) * upres_pass.sampling.step + upres_pass.sampling.start;
    UpresPosition position = upres_rounded_position(place);
#else
    UpresPosition position = upres_position_of(pixel, upres_pass.grid);
#endif
    return upres_from_working(upres_temporal(pixel, position, upres_pass.temporal, history));
}

#include "main.inc"
