// The 2x2 tent, over the texels that are no holes.
#ifndef UPRES_BILINEAR_INC
#define UPRES_BILINEAR_INC
#include "signal.inc"

// Callback: the 2x2 texels from `texel` on, row by row, so that one gather can serve. Every callback clamps its own
// coordinates.
void upres_bilinear_source(upres_int2 texel, out UpresValue corners[4]);

UpresValue upres_bilinear(UpresPosition position) {
    UpresValue corners[4];
    upres_bilinear_source(position.texel, corners);
    float present = 0.0;
    UPRES_UNROLL for (int k = 0; k < 4; ++k) present += corners[k].presence * upres_tent(position, k);
    UpresMean mean = upres_empty_mean();
    UPRES_UNROLL for (int i = 0; i < 4; ++i) {
        upres_add(mean, corners[i], upres_tent_among(upres_tent(position, i), present));
    }
    return upres_value_of(mean);
}

#endif
