// Bilinear samples of the temporal upscaler's own textures: from the sampler, or else from four texels.
#include "temporal_frame.inc"

UPRES_TEXTURE(upres_history_texture, 12);

#if UPRES_SAMPLER
// Samples stay a step of the sampler inside the outermost centres. Even with a weight of 0, a NaN beside the image
// would spoil them.
#define UPRES_SAMPLER_MARGIN (1.0 / 256.0)

upres_float4 upres_history_sample(upres_float2 pixel, upres_float2 by) {
    UpresSampling map = upres_pass.sampling;
    upres_float2 within = upres_saturate(by * map.scale + (pixel * map.scale + map.bias));
    upres_float2 to_uv = 1.0 / upres_texture_size(upres_history_texture);
    return upres_texture_sample(upres_history_texture, within * (map.span * to_uv) + map.first * to_uv);
}

// For an image of `size` at the start of its texture. `place` counts from its corner.
upres_float2 upres_off_the_edge(upres_float2 place, upres_float2 size) {
    return min(max(place, 0.5 + UPRES_SAMPLER_MARGIN), size - (0.5 + UPRES_SAMPLER_MARGIN));
}

#define upres_sample_in(name, n, at) upres_texture_sample(name, upres_off_the_edge(at, n) / upres_texture_size(name))
#else
#define upres_tap(name, view, at, corner) upres_fetch(name, view, at.texel + upres_corner(corner))
#define upres_row(name, v, at, i) upres_mix(upres_tap(name, v, at, i), upres_tap(name, v, at, i + 1), at.fraction.x)
#define upres_blend(name, view, at) upres_mix(upres_row(name, view, at, 0), upres_row(name, view, at, 2), at.fraction.y)
#endif
