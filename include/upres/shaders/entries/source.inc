// The source of all but the colour filters.
#include "bindings.inc"

UPRES_TEXTURE(upres_source_texture, 3);

UpresValue upres_source_at(upres_int2 texel) {
    return upres_to_value(upres_fetch(upres_source_texture, upres_pass.source, texel), upres_pass.signal);
}

void upres_source_corners(upres_int2 texel, out UpresValue corners[4]) {
#if UPRES_GATHER && UPRES_CHANNELS == 1
    UPRES_BRANCH if (upres_is_inside(texel, texel + 1, upres_pass.source)) {
        upres_float4 stored = upres_gather(upres_source_texture, upres_pass.source, upres_float2(texel) + 0.5);
        UPRES_UNROLL for (int i = 0; i < 4; ++i) corners[i] = upres_to_value(upres_splat(stored[i]), upres_pass.signal);
    } else
#endif
    {
        UPRES_UNROLL for (int i = 0; i < 4; ++i) corners[i] = upres_source_at(texel + upres_corner(i));
    }
}
