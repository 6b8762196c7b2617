// The frame that all three passes of the temporal upscaler read.

// With the sampler, the plan works out what would otherwise be the same sums in every pixel. A pixel's place among the
// texels is step * pixel + start. A place in the history goes by `scale` and `bias` to 0..1, where clamping is free,
// and from there by `span` and `first` to the texture.
struct UpresSampling {
    UPRES_HIGHP upres_float2 step;
    UPRES_HIGHP upres_float2 start;
    UPRES_HIGHP upres_float2 scale;
    UPRES_HIGHP upres_float2 bias;
    UPRES_HIGHP upres_float2 span;
    UPRES_HIGHP upres_float2 first;
};

#define UPRES_TEMPORAL_CONSTANTS 1
#include "colour.inc"

upres_real4 upres_temporal_source(upres_int2 texel) { return upres_to_working(upres_stored_at(texel)); }

// The inputs all have the source's size, so one clamp serves them.
upres_int2 upres_in_frame(upres_int2 texel, upres_int4 viewport) {
    return upres_in_texture(upres_clamped(texel, upres_pass.source), viewport);
}

#if UPRES_WITH_DEPTH
UPRES_TEXTURE(upres_depth_texture, 6);

float upres_stored_depth(upres_int2 texel) {
    return upres_texel_fetch(upres_depth_texture, upres_in_frame(texel, upres_pass.depth)).x;
}

float upres_temporal_depth(upres_int2 texel) {
    return upres_linear_depth(upres_stored_depth(texel), upres_pass.depth_encoding);
}
#else
float upres_temporal_depth(upres_int2 texel) { return 1.0; }
#endif

#if UPRES_WITH_MOTION
UPRES_TEXTURE_OF(upres_motion_texture, 17);

upres_float2 upres_temporal_motion(upres_int2 texel) {
    return upres_texel_fetch(upres_motion_texture, upres_in_frame(texel, upres_pass.motion)).xy;
}
#else
upres_float2 upres_temporal_motion(upres_int2 texel) { return upres_float2(0.0, 0.0); }
#endif

#define UPRES_OUTPUTS 2
