#pragma code
// What the templates of the plain files share. tools/plain_shaders.py expands all of these macros.

#ifndef UPRES_SAMPLER
#define UPRES_SAMPLER 0
#endif
#if UPRES_HLSL
#define UPRES_INPUT(name, slot) Texture2D<float4> name : register(t##slot)
#define UPRES_MAIN float4 main(float4 fragment : SV_Position) : SV_Target0
#define UPRES_FRAGMENT fragment
#define UPRES_OUTPUT return
#define UPRES_MAIN_OF_TWO void main(float4 fragment : SV_Position, out float4 first : SV_Target0, out float4 second : SV_Target1)
#define UPRES_FIRST first
#define UPRES_SECOND second
#define UPRES_SAMPLE(image, uv) image.SampleLevel(upres_linear_sampler, uv, 0.0)
#define UPRES_SIZE(image) upres_size_of(image)
#define UPRES_LOAD(image, texel) image.Load(int3(texel, 0))
#else
#define UPRES_HIGHP highp
#define UPRES_INPUT(name, slot) uniform highp sampler2D name
#define UPRES_MAIN void main()
#define UPRES_FRAGMENT gl_FragCoord
#define UPRES_OUTPUT upres_destination =
#define UPRES_MAIN_OF_TWO void main()
#define UPRES_FIRST upres_destination
#define UPRES_SECOND upres_second_destination
#define UPRES_SAMPLE(image, uv) textureLod(image, uv, 0.0)
#define UPRES_SIZE(image) textureSize(image, 0)
#define UPRES_LOAD(image, texel) texelFetch(image, texel, 0)
#endif
#include "../bodies/prelude.inc"

// Reads a texel of an image that has the source's size.
#define UPRES_LOW(image, texel) UPRES_LOAD(image, upres_clamped(texel))
#define UPRES_PIXEL upres_int2 pixel = upres_int2(UPRES_FRAGMENT.xy)
#define UPRES_POSITION upres_stretched(pixel, UPRES_SIZE(upres_source), upres_int2(upres_output_size))

// A file keeps the inputs that it reads. In HLSL, their registers are the slots of the complete shaders.

UPRES_INPUT(upres_source, 3);
UPRES_INPUT(upres_guide, 4);
UPRES_INPUT(upres_low_guide, 5);
UPRES_INPUT(upres_neural_features, 5);
UPRES_INPUT(upres_neural_detail, 5);
UPRES_INPUT(upres_depth, 6);
UPRES_INPUT(upres_low_depth, 7);
#if UPRES_NORMALS
UPRES_INPUT(upres_normals, 8);
UPRES_INPUT(upres_low_normals, 9);
#endif
UPRES_INPUT(upres_noise_tile, 11);
UPRES_INPUT(upres_history, 12);
UPRES_INPUT(upres_state, 13);
UPRES_INPUT(upres_difference, 14);
UPRES_INPUT(upres_controls, 15);
UPRES_INPUT(upres_motion, 17);
#if UPRES_REACTIVE
UPRES_INPUT(upres_reactive, 18);
#endif
UPRES_INPUT(upres_recalled, 19);
uniform upres_float2 upres_output_size;
uniform upres_float2 upres_jitter;
uniform upres_float2 upres_motion_scale;
uniform float upres_history_scale;
uniform int upres_frame;
#if UPRES_HLSL
SamplerState upres_linear_sampler : register(s0);

int2 upres_size_of(Texture2D<float4> image) {
    uint width, height;
    image.GetDimensions(width, height);
    return int2(width, height);
}
#else
layout(location = 0) out vec4 upres_destination;
layout(location = 1) out vec4 upres_second_destination;
#endif

upres_int2 upres_clamped(upres_int2 texel) { return clamp(texel, upres_int2(0, 0), UPRES_SIZE(upres_source) - 1); }
