#include "../bodies/side_window.inc"
#include "guided.inc"

upres_float4 upres_shade(upres_int2 pixel) {
    UpresPosition position = upres_position_of(pixel, upres_pass.grid);
    upres_float4 guide = upres_guide_at(pixel);
    UpresValue value = upres_side_window(guide, position, upres_may_sample(position));
    return upres_from_value(value, upres_pass.signal);
}

#include "main.inc"
