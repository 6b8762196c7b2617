// The entry point of EASU, and of mobile EASU if that body comes first.
#include "../bodies/easu.inc"
#include "colour.inc"

// EASU is symmetric, so it works among the texture's own texels, whichever way up they are. That maps one position to
// the texture, in place of every tap.
UpresPosition upres_position_in_texture(UpresPosition position, upres_int4 viewport) {
    position.texel = upres_int2(position.texel.x, position.texel.y ^ (viewport.w >> 31)) + viewport.xy;
    position.fraction.y = abs(position.fraction.y - (viewport.w < 0 ? 1.0 : 0.0));
    return position;
}

upres_real4 upres_easu_source(upres_int2 texel) {
    texel = clamp(texel, upres_first_of(upres_pass.source), upres_last_of(upres_pass.source));
    return upres_to_working(upres_texel_fetch(upres_source_texture, texel));
}

#ifdef UPRES_EASU_MOBILE_INC
#if UPRES_EASU_SAMPLES
upres_real4 upres_easu_sample(upres_float2 place) {
    upres_float2 uv = (place + 0.5) / upres_texture_size(upres_source_texture);
    return upres_to_working(upres_texture_sample(upres_source_texture, uv));
}
#endif
#define upres_enlarge(position, may_sample) upres_easu_mobile(position, may_sample)
#else
#define upres_enlarge(position, may_sample) upres_easu(position)
#endif

upres_float4 upres_shade(upres_int2 pixel) {
    upres_float4 result;
    UPRES_BRANCH if (upres_pass.copies != 0) {
        upres_float4 stored = upres_stored_at(pixel);
        result = UPRES_FSR != 0 ? upres_float4(upres_to_working(stored)) : upres_from_rgba(upres_to_rgba(stored));
    } else {
        UpresPosition position = upres_position_of(pixel, upres_pass.grid);
        UpresPosition in_texture = upres_position_in_texture(position, upres_pass.source);
        upres_real4 colour = upres_enlarge(in_texture, upres_may_sample(position));
        result = UPRES_FSR != 0 ? upres_float4(colour) : upres_from_working(colour);
    }
    return result;
}

#include "main.inc"
