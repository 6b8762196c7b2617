// Values that may be holes, and means over them: what all but the colour filters work on.
#ifndef UPRES_SIGNAL_INC
#define UPRES_SIGNAL_INC
#include "grid.inc"

// How a signal is read and written. Units are the texture's, so integers are 0..1.
struct UpresSignal {
    upres_float4 scale;  // of the result: motion and tint
    float invalid_from;  // the values that `invalid` stands for
    float invalid_to;
    float invalid_above;
    float limit;               // the largest magnitude that the destination holds
    upres_float2 guide_scale;  // from the source's motion vectors to the guide's, when self-guided
    uint hole_bits;            // the float that a hole is written as
    float dither;              // one level of the destination
};

// A hole has presence 0 and channels 0. Anything else has presence 1.
struct UpresValue {
    upres_float4 channels;
    float presence;
};

UpresValue upres_known(upres_float4 channels) {
    UpresValue value;
    value.channels = channels;
    value.presence = 1.0;
    return value;
}

UpresValue upres_hole() {
    UpresValue value;
    value.channels = upres_splat(0.0);
    value.presence = 0.0;
    return value;
}

UpresValue upres_to_value(upres_float4 stored, UpresSignal signal) {
    UpresValue value = upres_known(upres_first_channels(stored, UPRES_CHANNELS));
#if UPRES_HOLES
    bool missing = false;
    UPRES_UNROLL for (int c = 0; c < UPRES_CHANNELS; ++c) {
        missing = missing || upres_magnitude_bits(stored[c]) > upres_magnitude_bits(signal.invalid_above);
#if UPRES_INVALID
        missing = missing || (stored[c] >= signal.invalid_from && stored[c] <= signal.invalid_to);
#endif
    }
    if (missing) value = upres_hole();
#endif
    return value;
}

upres_float4 upres_from_value(UpresValue value, UpresSignal signal, upres_float4 dither) {
    upres_float4 stored = value.channels;
#if UPRES_MOTION || UPRES_TINT
    stored *= signal.scale;
#endif
    stored = clamp(stored + dither, -signal.limit, signal.limit);
#if UPRES_HOLES
    float mark = upres_from_bits(signal.hole_bits);
    if (value.presence == 0.0) stored = upres_splat(mark);
#endif
    return upres_first_channels(stored, UPRES_TINT != 0 ? 3 : UPRES_CHANNELS);
}

upres_float4 upres_from_value(UpresValue value, UpresSignal signal) {
    return upres_from_value(value, signal, upres_splat(0.0));
}

float upres_gaussian(float distance_squared, float sigma) { return exp(distance_squared * (-0.5 / (sigma * sigma))); }

// Never zero, so that any tap which is no hole can fill a pixel.
float upres_spatial(float weight) { return max(weight, UPRES_LEAST_SPATIAL_WEIGHT); }

struct UpresMean {
    upres_float4 sum;
    float weight;
};

UpresMean upres_empty_mean() {
    UpresMean mean;
    mean.sum = upres_splat(0.0);
    mean.weight = 0.0;
    return mean;
}

// `weight` is at most about 1.
void upres_add(inout UpresMean mean, UpresValue value, float weight) {
#if UPRES_HOLES
    weight *= value.presence / 512.0;  // holes weigh nothing, and 256 taps of the largest float do not overflow
#endif
    mean.sum += value.channels * weight;
    mean.weight += weight;
}

// A hole if only holes were added.
UpresValue upres_value_of(UpresMean mean) {
    UpresValue value = upres_known(mean.sum / mean.weight);
#if UPRES_HOLES
    value.channels = clamp(value.channels, -UPRES_LARGEST_FLOAT, UPRES_LARGEST_FLOAT);
    if (mean.weight == 0.0) value = upres_hole();
#endif
    return value;
}

#endif
