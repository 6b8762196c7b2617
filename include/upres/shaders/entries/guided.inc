// The textures and callbacks of the guided filters.
#include "../bodies/guided_taps.inc"
#include "source.inc"

UPRES_TEXTURE(upres_guide_texture, 4);

upres_float4 upres_guide_at(upres_int2 pixel) {
    return upres_to_guide(upres_fetch(upres_guide_texture, upres_pass.guide, pixel));
}

#if UPRES_SELF_GUIDED
upres_float4 upres_as_guide(UpresValue value) {
#if UPRES_MOTION
    value.channels.xy *= upres_pass.signal.guide_scale;
#endif
    return clamp(value.channels, -UPRES_GUIDE_LIMIT, UPRES_GUIDE_LIMIT);
}
#else
UPRES_TEXTURE(upres_low_guide_texture, 5);
#endif

UpresValue upres_guided_source(upres_int2 texel, out upres_float4 low_guide) {
    UpresValue value = upres_source_at(texel);
#if UPRES_SELF_GUIDED
    low_guide = upres_as_guide(value);
#else
    low_guide = upres_to_guide(upres_fetch(upres_low_guide_texture, upres_pass.low_guide, texel));
#endif
    return value;
}

#if UPRES_GUIDED_SAMPLES
UpresValue upres_guided_sample(upres_float2 place, out upres_float4 low_guide) {
    UpresValue value = upres_to_value(upres_sample(upres_source_texture, upres_pass.source, place), upres_pass.signal);
#if UPRES_SELF_GUIDED
    low_guide = upres_as_guide(value);
#else
    low_guide = upres_to_guide(upres_sample(upres_low_guide_texture, upres_pass.low_guide, place));
#endif
    return value;
}
#endif
