// The entry point of EASU, and of mobile EASU if that body comes first.
#include "../bodies/easu.inc"
#include "bindings.inc"

UPRES_TEXTURE(upres_source_texture, 3);

upres_real4 upres_easu_source(upres_int2 texel) {
    return upres_to_working(upres_fetch(upres_source_texture, upres_pass.source, texel));
}

#ifdef UPRES_EASU_MOBILE_INC
#if UPRES_EASU_SAMPLES
upres_real4 upres_easu_sample(upres_float2 place) {
    return upres_to_working(upres_sample(upres_source_texture, upres_pass.source, place));
}
#endif
#define upres_enlarge(position) upres_easu_mobile(position, upres_may_sample(position))
#else
#define upres_enlarge(position) upres_easu(position)
#endif

upres_float4 upres_shade(upres_int2 pixel) {
    UpresPosition position = upres_position_of(pixel, upres_pass.grid);
    upres_float4 result;
    UPRES_BRANCH if (upres_pass.copies != 0) {
        upres_float4 stored = upres_fetch(upres_source_texture, upres_pass.source, pixel);
        result = UPRES_FSR != 0 ? upres_float4(upres_to_working(stored)) : upres_from_rgba(upres_to_rgba(stored));
    } else {
        upres_real4 colour = upres_enlarge(position);
        result = UPRES_FSR != 0 ? upres_float4(colour) : upres_from_working(colour);
    }
    return result;
}

#include "main.inc"
