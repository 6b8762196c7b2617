#include "../bodies/rcas.inc"
#include "bindings.inc"

UPRES_TEXTURE(upres_source_texture, 3);

upres_real4 upres_rcas_source(upres_int2 pixel) {
    upres_float4 stored = upres_fetch(upres_source_texture, upres_pass.source, pixel);
#if UPRES_FSR
    return UPRES_REAL4(stored);
#else
    return upres_to_working(stored);
#endif
}

upres_float4 upres_shade(upres_int2 pixel) { return upres_from_working(upres_rcas(pixel, upres_pass.sharpness)); }

#include "main.inc"
