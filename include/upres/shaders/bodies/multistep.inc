// The passes of multistep joint bilateral upsampling (Riemens, Gangwal, Barenbrug and Berretty, 2009). low_guide.inc
// makes the levels of its guide.
#ifndef UPRES_MULTISTEP_INC
#define UPRES_MULTISTEP_INC
#include "joint_bilateral.inc"

// One step up. The arguments are those of upres_joint_bilateral().
UpresValue upres_multistep(upres_float4 guide, UpresPosition position, UpresBilateralWeights weights, bool may_sample) {
#if UPRES_NOISE
    UpresMean estimate = upres_empty_mean();
    UPRES_UNROLL for (int corner = 0; corner < 4; ++corner) {
        upres_int2 texel = position.texel + upres_corner(corner);
        UpresTap tap = upres_texel_tap(guide, texel);
        upres_add(estimate, tap.value, upres_gaussian(upres_distance_squared(position, texel), UPRES_ESTIMATE_SIGMA));
    }
    upres_int2 first = position.texel - (UPRES_RADIUS - 1);
    return upres_bilateral_mean(guide, position, weights, first, 2 * UPRES_RADIUS, upres_value_of(estimate));
#else
    return upres_joint_bilateral(guide, position, weights, may_sample);
#endif
}

// One of the noise mode's passes at the source's own size, over 5x5 texels.
UpresValue upres_multistep_clean(upres_int2 texel, UpresBilateralWeights weights) {
    upres_float4 guide;
    UpresValue own = upres_guided_source(texel, guide);
    return upres_bilateral_mean(guide, upres_position_at(upres_float2(texel)), weights, texel - 2, 5, own);
}

#endif
