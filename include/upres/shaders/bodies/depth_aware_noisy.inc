// Depth-aware upsampling with four noisy taps (Gjoel and Svendsen, 2016), for fog ahead of temporal anti-aliasing.
#ifndef UPRES_DEPTH_AWARE_NOISY_INC
#define UPRES_DEPTH_AWARE_NOISY_INC
#include "depth.inc"
#include "packed_fog.inc"

// Callbacks: a texel's value with its linear depth, and a pixel's linear depth, which the classic form mostly does not
// ask for. Every callback clamps its own coordinates.
UpresValue upres_noisy_source(upres_int2 texel, out float low_depth);
float upres_noisy_depth(upres_int2 pixel);
#if UPRES_LOW_START
// Callback: the linear depth at which a texel's fog starts.
float upres_noisy_low_start(upres_int2 texel);
#endif

// The texel of a noise tile of `size` that lies under a pixel in this frame.
upres_int2 upres_noise_texel(upres_int2 pixel, int frame, upres_int2 size) {
    upres_uint2 side = upres_uint2(size);
    upres_uint2 offset = uint(frame) % side * upres_uint2(UPRES_NOISE_STEP_X, UPRES_NOISE_STEP_Y);
    return upres_int2((upres_uint2(pixel) + offset) % side);
}

// Tap 0 to 3 of a spiral that `random`, two numbers in 0..1, turns and stretches.
upres_int2 upres_noisy_tap(UpresPosition position, upres_float2 random, int tap, float radius) {
    upres_float2 inside = random * UPRES_NOISE_SCALE + UPRES_NOISE_BIAS;
    // A GPU's sin and cos may have only 11 bits, which moves taps. So take their series at a quarter of the angle.
    float a = 1.570796327 * (inside.x - 0.5);
    float sine = a * (1.0 - a * a * (1.0 / 6.0 - a * a * (1.0 / 120.0 - a * a * (1.0 / 5040.0 - a * a / 362880.0))));
    upres_float2 halfway = upres_float2(1.0 - 2.0 * sine * sine, 2.0 * sine * sqrt(1.0 - sine * sine));
    upres_float2 direction = upres_float2(2.0 * halfway.y * halfway.y - 1.0, -2.0 * halfway.x * halfway.y);
    if ((tap & 1) != 0) direction = upres_float2(-direction.y, direction.x);
    if ((tap & 2) != 0) direction = -direction;
    float reach = radius * sqrt((float(tap) + inside.y) / 4.0);
    return position.texel + upres_int2(floor(position.fraction + direction * reach + (0.5 + UPRES_TAP_TIE_MARGIN)));
}

// The share of a texel's fog, which fills `start` to `low_depth`, that lies in front of `depth`.
float upres_fog_in_front(float depth, float low_depth, float start) {
    float part = low_depth < start ? start - depth : depth - start;
    float whole = abs(low_depth - start);
    return part <= 0.0 ? 0.0 : (part >= whole ? 1.0 : part / whole);
}

// From uniform noise in 0..1 to triangular noise in -1..1, for dither.
upres_float4 upres_triangular(upres_float4 random) {
    upres_float4 centred = 2.0 * random - 1.0;
    return upres_float4(sign(centred)) * (1.0 - sqrt(1.0 - abs(centred)));
}

UpresValue upres_fog_at(upres_int2 texel, float depth, out float low_depth) {
    UpresValue fog = upres_noisy_source(texel, low_depth);
#if UPRES_LOW_START
    fog.channels *= upres_fog_in_front(depth, low_depth, upres_noisy_low_start(texel));
#endif
    return fog;
}

UpresValue upres_noisy_rescue(UpresValue result, float depth, UpresPosition position) {
    upres_float2 best = upres_float2(UPRES_RESCUE_GAP, 0.0);
    UPRES_LOOP for (int i = 0; i < 16; ++i) {
        upres_int2 texel = upres_rescue_texel(position, i);
        float low_depth;
        UpresValue fog = upres_fog_at(texel, depth, low_depth);
        upres_float2 rank = upres_float2(upres_depth_gap(depth, low_depth), upres_distance_squared(position, texel));
        if (fog.presence == 0.0 || !upres_beats(rank, best)) continue;
        result = fog;
        best = rank;
    }
    return result;
}

// Whether the taps that are no holes agree on depth.
bool upres_is_flat(UpresValue taps[4], float low_depths[4]) {
    float nearest = UPRES_GREATEST_DEPTH;
    float farthest = 0.0;
    float sum = 0.0;
    float count = 0.0;
    UPRES_UNROLL for (int k = 0; k < 4; ++k) {
        if (taps[k].presence > 0.0) {
            nearest = min(nearest, low_depths[k]);
            farthest = max(farthest, low_depths[k]);
            sum += low_depths[k];
            count += 1.0;
        }
    }
    return (farthest - nearest) * count < UPRES_CLASSIC_FLAT_SPREAD * sum;
}

// `random` is two independent blue-noise numbers in 0..1 that change each frame.
UpresValue upres_depth_aware_noisy(upres_int2 pixel, UpresPosition position, upres_float2 random,
                                   UpresDepthWeights weights) {
    float depth = 0.0;
#if !UPRES_CLASSIC || UPRES_LOW_START
    depth = upres_noisy_depth(pixel);
#endif
    UpresValue taps[4];
    float low_depths[4];
    UPRES_UNROLL for (int i = 0; i < 4; ++i) {
        taps[i] = upres_fog_at(upres_noisy_tap(position, random, i, weights.radius), depth, low_depths[i]);
    }

    UpresMean mean = upres_empty_mean();
#if UPRES_CLASSIC
    UPRES_BRANCH if (upres_is_flat(taps, low_depths)) {
        UPRES_UNROLL for (int k = 0; k < 4; ++k) upres_add(mean, taps[k], 1.0);
    } else {
#if !UPRES_LOW_START
        depth = upres_noisy_depth(pixel);
#endif
        UPRES_UNROLL for (int k = 0; k < 4; ++k) {
            float apart = min(abs(depth - low_depths[k]) / weights.classic_scale, UPRES_CLASSIC_GREATEST_DIFFERENCE);
            upres_add(mean, taps[k], UPRES_CLASSIC_DIFFERENCE_FLOOR / (apart + UPRES_CLASSIC_DIFFERENCE_FLOOR));
        }
    }
    return upres_value_of(mean);
#else
    float least_gap = UPRES_GREATEST_GAP;
    UPRES_UNROLL for (int k = 0; k < 4; ++k) {
        float gap = upres_depth_gap(depth, low_depths[k]);
        upres_add(mean, taps[k], upres_depth_weight(gap, weights.sigma_depth));
        if (taps[k].presence > 0.0) least_gap = min(least_gap, gap);
    }
    UpresValue fog = upres_value_of(mean);
    UPRES_BRANCH if (fog.presence > 0.0 && least_gap > UPRES_RESCUE_GAP) fog = upres_noisy_rescue(fog, depth, position);
    return fog;
#endif
}

#endif
