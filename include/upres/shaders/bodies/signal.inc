// Values that may be holes, and means over them: what all but the colour filters work on.
#ifndef UPRES_SIGNAL_INC
#define UPRES_SIGNAL_INC
#include "grid.inc"

// How a signal is read and written. Units are the texture's, so integers are 0..1.
struct UpresSignal {
    UPRES_HIGHP upres_float4 scale;        // of the result: motion and tint
    UPRES_HIGHP float invalid_from;        // the values that `invalid` stands for
    UPRES_HIGHP float invalid_to;
    UPRES_HIGHP float invalid_above;
    UPRES_HIGHP float limit;               // the largest magnitude that the destination holds
    UPRES_HIGHP upres_float2 guide_scale;  // from the source's motion vectors to the guide's, when self-guided
    UPRES_HIGHP uint hole_bits;            // the float that a hole is written as
    UPRES_HIGHP float dither;              // one level of the destination
};

// The signal of a float texture, in which NaN and infinity are holes. Set its members for motion or invalid values.
UpresSignal upres_float_signal() {
    UpresSignal signal;
    signal.scale = upres_splat(1.0);
    signal.invalid_from = 1.0;
    signal.invalid_to = 0.0;
    signal.invalid_above = UPRES_LARGEST_FLOAT;
    signal.limit = UPRES_LARGEST_FLOAT;
    signal.guide_scale = upres_float2(1.0, 1.0);
    signal.hole_bits = 0x7fc00000u;
    signal.dither = 0.0;
    return signal;
}

// A hole has presence 0 and channels 0. Anything else has presence 1.
struct UpresValue {
    UPRES_HIGHP upres_float4 channels;
    UPRES_HIGHP float presence;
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

// Reads a texel in which NaN and infinity are the only holes.
UpresValue upres_from_floats(upres_float4 stored) {
    UpresValue value = upres_known(upres_first_channels(stored, UPRES_CHANNELS));
#if UPRES_HOLES
    UPRES_UNROLL for (int c = 0; c < UPRES_CHANNELS; ++c) {
        if (upres_magnitude_bits(stored[c]) >= 0x7f800000u) value = upres_hole();
    }
#endif
    return value;
}

// What to write to a float texture, in which a hole is NaN.
upres_float4 upres_to_floats(UpresValue value) {
    float nan = upres_from_bits(0x7fc00000u | upres_bits_of(value.presence));  // WGSL allows no NaN in a constant
    return value.presence > 0.0 ? value.channels : upres_splat(nan);
}

UpresValue upres_to_value(upres_float4 stored, UpresSignal signal) {
    UpresValue value = upres_known(upres_first_channels(stored, UPRES_CHANNELS));
#if UPRES_HOLES
    bool missing = false;
    UPRES_UNROLL for (int c = 0; c < UPRES_CHANNELS; ++c) {
        missing = missing || upres_magnitude_bits(stored[c]) > upres_magnitude_bits(signal.invalid_above);
#if UPRES_INVALID
        // Denormals count as 0, whether or not this GPU can tell them from it.
        float outside = max(signal.invalid_from - stored[c], stored[c] - signal.invalid_to);
        missing = missing || outside < UPRES_LEAST_NORMAL_FLOAT;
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

// A weight by distance is never zero, so that any tap which is no hole can fill a pixel.
float upres_spatial(float weight) { return max(weight, UPRES_LEAST_SPATIAL_WEIGHT); }

// A tap's bilinear weight. `present` sums those of the taps that are no holes; if it is 0, they all count alike.
float upres_tent_among(float tent, float present) {
    return UPRES_HOLES != 0 && present < UPRES_LEAST_SPATIAL_WEIGHT ? 1.0 : tent;
}

struct UpresMean {
    UPRES_HIGHP upres_float4 sum;
    UPRES_HIGHP float weight;
};

UpresMean upres_empty_mean() {
    UpresMean mean;
    mean.sum = upres_splat(0.0);
    mean.weight = 0.0;
    return mean;
}

// Adds a tap to a weighted mean. `weight` is at most about 1.
void upres_add(inout UpresMean mean, UpresValue value, float weight) {
#if UPRES_HOLES
    weight *= value.presence / 512.0;  // holes weigh nothing, and 256 taps of the largest float do not overflow
#endif
    mean.sum += value.channels * weight;
    mean.weight += weight;
}

// The mean, or a hole if only holes were added.
UpresValue upres_value_of(UpresMean mean) {
    UpresValue value = upres_known(mean.sum / mean.weight);
#if UPRES_HOLES
    value.channels = clamp(value.channels, -UPRES_LARGEST_FLOAT, UPRES_LARGEST_FLOAT);
    if (mean.weight == 0.0) value = upres_hole();
#endif
    return value;
}

#endif
