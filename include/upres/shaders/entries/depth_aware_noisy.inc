#include "../bodies/depth_aware_noisy.inc"
#include "gbuffer.inc"

UpresValue upres_noisy_source(upres_int2 texel, out float low_depth) {
#if UPRES_PACKED
    upres_float4 stored = upres_fetch(upres_source_texture, upres_pass.source, texel);
    upres_float2 fog = upres_unpack_fog(stored, upres_pass.depth_encoding.far_plane);
    low_depth = max(fog.y, UPRES_LEAST_DEPTH);
    return upres_known(upres_float4(fog.x, 0.0, 0.0, 0.0));
#else
    low_depth = upres_low_depth_at(texel);
    return upres_source_at(texel);
#endif
}

float upres_noisy_depth(upres_int2 pixel) { return upres_depth_at(pixel); }

#if UPRES_LOW_START
UPRES_TEXTURE(upres_low_start_texture, 10);

float upres_noisy_low_start(upres_int2 texel) {
    return upres_to_depth(upres_fetch(upres_low_start_texture, upres_pass.low_start, texel));
}
#endif

UPRES_TEXTURE(upres_noise_tile_texture, 11);

upres_float4 upres_noise_at(upres_int2 pixel) {
    upres_uint2 texel = upres_uint2(pixel + upres_pass.noise_offset) % upres_uint2(abs(upres_pass.noise_tile.zw));
    upres_float4 stored = upres_fetch(upres_noise_tile_texture, upres_pass.noise_tile, upres_int2(texel));
    return upres_saturate(upres_numbers(stored));
}

upres_float4 upres_shade(upres_int2 pixel) {
    UpresValue fog = upres_depth_aware_noisy(pixel, upres_position_of(pixel, upres_pass.grid), upres_noise_at(pixel).xy,
                                             upres_pass.depth_weights);
#if UPRES_TINT
    fog.channels = fog.channels.xxxx;
#endif
#if UPRES_DITHER
    upres_float4 dither = upres_triangular(upres_noise_at(pixel + UPRES_DITHER_SHIFT)) * upres_pass.signal.dither;
    return upres_from_value(fog, upres_pass.signal, dither);
#else
    return upres_from_value(fog, upres_pass.signal);
#endif
}

#include "main.inc"
