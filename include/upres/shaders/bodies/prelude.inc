// One set of types and intrinsics for HLSL and GLSL. upres_real is the precision of colour maths; UPRES_REAL constructs
// one, as ESSL allows no precision in a constructor.
#ifndef UPRES_PRELUDE_INC
#define UPRES_PRELUDE_INC
#include "options.inc"
#include "numbers.inc"

#if UPRES_HLSL

#define upres_float2 float2
#define upres_float3 float3
#define upres_float4 float4
#define upres_int2 int2
#define upres_int4 int4
#define upres_uint2 uint2
#define upres_bits_of asuint
#define upres_from_bits asfloat
#define upres_rsqrt rsqrt
#define upres_mix lerp
#define upres_splat(x) float4(x, x, x, x)
#define upres_saturate saturate
#define upres_quad_read QuadReadLaneAt
#define upres_all_less(a, b) all((a) < (b))
#define UPRES_UNROLL [unroll]
#define UPRES_LOOP [loop]
#define UPRES_BRANCH [branch]
#if UPRES_FP16
#define UPRES_REAL half
#define UPRES_REAL2 half2
#define UPRES_REAL4 half4
#endif

#else

#if UPRES_FP16 && !defined(GL_ES)
#extension GL_EXT_shader_explicit_arithmetic_types_float16 : require
#define UPRES_REAL float16_t
#define UPRES_REAL2 f16vec2
#define UPRES_REAL4 f16vec4
#endif
#if UPRES_QUAD
#extension GL_KHR_shader_subgroup_quad : require
#endif
#if defined(VULKAN) && defined(GL_EXT_control_flow_attributes)
#extension GL_EXT_control_flow_attributes : require
#define UPRES_UNROLL [[unroll]]
#define UPRES_LOOP [[loop]]
#define UPRES_BRANCH [[branch]]
#else
#define UPRES_UNROLL
#define UPRES_LOOP
#define UPRES_BRANCH
#endif
#ifdef GL_ES
precision highp float;
precision highp int;
#endif
#define upres_float2 vec2
#define upres_float3 vec3
#define upres_float4 vec4
#define upres_int2 ivec2
#define upres_int4 ivec4
#define upres_uint2 uvec2
#define upres_bits_of floatBitsToUint
#define upres_from_bits uintBitsToFloat
#define upres_rsqrt inversesqrt
#define upres_mix mix
#define upres_splat(x) vec4(x)
#define upres_saturate(x) clamp(x, 0.0, 1.0)
#define upres_quad_read subgroupQuadBroadcast
#define upres_all_less(a, b) all(lessThan(a, b))

#endif

#ifndef UPRES_REAL
#define UPRES_REAL float
#define UPRES_REAL2 upres_float2
#define UPRES_REAL4 upres_float4
#endif
#if UPRES_FP16 && defined(GL_ES)
#define upres_real mediump float
#define upres_real2 mediump vec2
#define upres_real4 mediump vec4
#else
#define upres_real UPRES_REAL
#define upres_real2 UPRES_REAL2
#define upres_real4 UPRES_REAL4
#endif

// Some Adreno drivers ignore the default precision for the members of a struct, so each member states its own.
#ifndef UPRES_HIGHP
#ifdef GL_ES
#define UPRES_HIGHP highp
#else
#define UPRES_HIGHP
#endif
#endif
#if UPRES_FP16 && defined(GL_ES)
#define UPRES_REALP mediump
#else
#define UPRES_REALP UPRES_HIGHP
#endif

#define UPRES_WIDENED(real4) upres_float4(real4)
#define upres_square(x) ((x) * (x))

// Intrinsics on upres_real. In glslang's HLSL they return float, which it does not narrow again by itself.
#if UPRES_HLSL && UPRES_FP16
half upres_min(half a, half b) { return half(min(a, b)); }
half2 upres_min(half2 a, half2 b) { return half2(min(a, b)); }
half4 upres_min(half4 a, half4 b) { return half4(min(a, b)); }
half upres_max(half a, half b) { return half(max(a, b)); }
half2 upres_max(half2 a, half2 b) { return half2(max(a, b)); }
half4 upres_max(half4 a, half4 b) { return half4(max(a, b)); }
half upres_abs(half a) { return half(abs(a)); }
half2 upres_abs(half2 a) { return half2(abs(a)); }
half upres_dot(half2 a, half2 b) { return a.x * b.x + a.y * b.y; }
half4 upres_saturated(half4 a) { return half4(saturate(a)); }
#else
#if UPRES_HLSL
#define upres_saturated saturate
#else
#define upres_saturated(x) clamp(x, UPRES_REAL(0.0), UPRES_REAL(1.0))
#endif
#define upres_min min
#define upres_max max
#define upres_abs abs
#define upres_dot dot
#endif

// NaN and infinity are found by their bits, because shader compilers may assume that isnan() is false.
uint upres_magnitude_bits(float x) { return upres_bits_of(x) & 0x7fffffffu; }

float upres_number(float x, float nan_as) {
#if UPRES_SANITISE
    return upres_magnitude_bits(x) > 0x7f800000u ? nan_as : x;
#else
    return x;
#endif
}

// Zeroes the channels from `count` on, so that the compiler drops the work on them.
upres_float4 upres_first_channels(upres_float4 v, int count) {
    return upres_float4(v.x, count > 1 ? v.y : 0.0, count > 2 ? v.z : 0.0, count > 3 ? v.w : 0.0);
}

upres_float4 upres_numbers(upres_float4 v) {
    return upres_float4(upres_number(v.x, 0.0), upres_number(v.y, 0.0), upres_number(v.z, 0.0), upres_number(v.w, 0.0));
}

// Keeps a guide or a normal finite, and small enough to square.
upres_float4 upres_bounded(upres_float4 stored) {
#if UPRES_SANITISE
    return clamp(upres_numbers(stored), -UPRES_GUIDE_LIMIT, UPRES_GUIDE_LIMIT);
#else
    return stored;
#endif
}

// Taps 0 to 8 are the 3x3 texels around one, row by row.
upres_int2 upres_step_of(int tap) { return upres_int2(int(uint(tap) % 3u) - 1, int(uint(tap) / 3u) - 1); }

upres_float4 upres_to_guide(upres_float4 stored) {
    return upres_bounded(upres_first_channels(stored, UPRES_GUIDE_CHANNELS));
}

#endif
