#include "../bodies/rcas.inc"
#include "bindings.inc"

UPRES_TEXTURE(upres_source_texture, 3);

// This takes texels of the texture, which upres_shade() has clamped. RCAS is symmetric, so a flip changes nothing.
upres_real4 upres_rcas_source(upres_int2 texel) {
    upres_float4 stored = upres_texel_fetch(upres_source_texture, texel);
#if UPRES_FSR
    return UPRES_REAL4(stored);
#else
    return upres_to_working(stored);
#endif
}

upres_float4 upres_shade(upres_int2 pixel) {
    upres_int2 texel = upres_in_texture(pixel, upres_pass.source);
    upres_int2 before = max(texel - 1, upres_first_of(upres_pass.source));
    upres_int2 after = min(texel + 1, upres_last_of(upres_pass.source));
    return upres_from_working(upres_rcas_between(before, texel, after, upres_pass.sharpness));
}

#include "main.inc"
