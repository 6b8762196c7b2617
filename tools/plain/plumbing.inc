#pragma code
// What the templates of the plain files share. tools/plain_shaders.py expands all of these macros.

#define UPRES_SAMPLER 0
#if UPRES_HLSL
#define UPRES_INPUT(name, slot) Texture2D<float4> name : register(t##slot)
#define UPRES_MAIN float4 main(float4 fragment : SV_Position) : SV_Target0
#define UPRES_FRAGMENT fragment
#define UPRES_OUTPUT return
#define UPRES_SIZE(image) upres_size_of(image)
#define UPRES_LOAD(image, texel) image.Load(int3(texel, 0))
#else
#define UPRES_HIGHP highp
#define UPRES_INPUT(name, slot) uniform highp sampler2D name
#define UPRES_MAIN void main()
#define UPRES_FRAGMENT gl_FragCoord
#define UPRES_OUTPUT upres_destination =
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
uniform upres_float2 upres_output_size;
uniform int upres_frame;
#if UPRES_HLSL

int2 upres_size_of(Texture2D<float4> image) {
    uint width, height;
    image.GetDimensions(width, height);
    return int2(width, height);
}
#else
layout(location = 0) out vec4 upres_destination;
#endif

upres_int2 upres_clamped(upres_int2 texel) { return clamp(texel, upres_int2(0, 0), UPRES_SIZE(upres_source) - 1); }
