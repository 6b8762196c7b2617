#include "../bodies/bilinear.inc"
#include "source.inc"

void upres_bilinear_source(upres_int2 texel, out UpresValue corners[4]) { upres_source_corners(texel, corners); }

upres_float4 upres_shade(upres_int2 pixel) {
    return upres_from_value(upres_bilinear(upres_position_of(pixel, upres_pass.grid)), upres_pass.signal);
}

#include "main.inc"
