#include "../bodies/neural.inc"
#include "colour.inc"

UPRES_TEXTURE(upres_low_guide_texture, 5);

upres_real4 upres_neural_colour(upres_int2 texel) { return upres_to_working(upres_stored_at(texel)); }

upres_float4 upres_detail_at(upres_int2 texel) { return upres_fetch_scratch(upres_low_guide_texture, texel); }

upres_float4 upres_shade(upres_int2 pixel) {
    upres_float4 result;
    UPRES_BRANCH if (upres_pass.copies != 0) {
        result = upres_from_rgba(upres_to_rgba(upres_stored_at(pixel)));
    } else {
        UpresPosition position = upres_position_of(pixel, upres_pass.grid);
        result = upres_from_working(upres_neural(position, abs(upres_pass.source.zw), upres_pass.sharpness));
    }
    return result;
}

#include "main.inc"
