// Joint bilateral upsampling (Kopf, Cohen, Lischinski and Uyttendaele, 2007).
#ifndef UPRES_JOINT_BILATERAL_INC
#define UPRES_JOINT_BILATERAL_INC
#include "guided_taps.inc"
#include "weights.inc"

// The floor leaves distance to decide where no tap is like the pixel.
float upres_alike(UpresTap tap, UpresBilateralWeights weights) {
    return upres_gaussian(dot(tap.mismatch, tap.mismatch), weights.sigma_range) + weights.range_floor;
}

// The mean of `taps` x `taps` texels from `first` on, weighted by distance, by likeness to `guide` and, unless that is
// a hole, by likeness to `estimate`.
UpresValue upres_bilateral_mean(upres_float4 guide, UpresPosition position, UpresBilateralWeights weights,
                                upres_int2 first, int taps, UpresValue estimate) {
    UpresMean mean = upres_empty_mean();
    for (int y = 0; y < taps; ++y) {
        UPRES_UNROLL for (int x = 0; x < taps; ++x) {
            upres_int2 texel = first + upres_int2(x, y);
            UpresTap tap = upres_texel_tap(guide, texel);
            float close = upres_spatial(upres_gaussian(upres_distance_squared(position, texel), weights.sigma_space));
            float weight = close * upres_alike(tap, weights);
            if (estimate.presence > 0.0) {
                upres_float4 surprise = tap.value.channels - estimate.channels;
                weight *= upres_gaussian(dot(surprise, surprise), weights.sigma_value) + UPRES_VALUE_FLOOR;
            }
            upres_add(mean, tap.value, weight);
        }
    }
    return upres_value_of(mean);
}

// `guide` is upres_to_guide() of the pixel's own. Only the classic form heeds `may_sample`: pass false where the
// sampler would reach past the edge of a viewport.
UpresValue upres_joint_bilateral(upres_float4 guide, UpresPosition position, UpresBilateralWeights weights,
                                 bool may_sample) {
#if UPRES_CLASSIC
    UpresTap taps[9];
    upres_sampled_taps(guide, position, may_sample, taps);
    UpresMean mean = upres_empty_mean();
    UPRES_UNROLL for (int i = 0; i < 9; ++i) upres_add(mean, taps[i].value, upres_alike(taps[i], weights));
    return upres_value_of(mean);
#else
    upres_int2 first = position.texel - (UPRES_RADIUS - 1);
    return upres_bilateral_mean(guide, position, weights, first, 2 * UPRES_RADIUS, upres_hole());
#endif
}

#endif
