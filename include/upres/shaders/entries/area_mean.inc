#include "../bodies/area_mean.inc"
#include "../bodies/colour.inc"
#include "source.inc"

#if UPRES_COLOUR
UpresValue upres_area_mean_source(upres_int2 texel) {
    upres_float4 colour = upres_to_rgba(upres_fetch(upres_source_texture, upres_pass.source, texel));
#if UPRES_STRAIGHT
    colour = upres_premultiplied(colour);
#endif
    return upres_known(colour);
}

// The result is stored as the source is, so that the filter after it needs no other options.
upres_float4 upres_shade(upres_int2 texel) {
    UpresValue mean = upres_area_mean(texel, upres_pass.footprints);
#if UPRES_STRAIGHT
    mean.channels = upres_unpremultiplied(mean.channels);
#endif
    return upres_from_rgba(upres_in_range(mean.channels));
}
#else
UpresValue upres_area_mean_source(upres_int2 texel) { return upres_source_at(texel); }

upres_float4 upres_shade(upres_int2 texel) {
    return upres_from_value(upres_area_mean(texel, upres_pass.footprints), upres_pass.signal);
}
#endif

#include "main.inc"
