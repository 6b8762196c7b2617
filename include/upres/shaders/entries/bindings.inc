// What all entry points share: one constant block, and textures that are read only inside their viewports. A slot has
// the same number as an HLSL register and as a binding, and no two kinds of resource share one.
#include "../bodies/grid.inc"
#include "../bodies/signal.inc"
#include "../bodies/weights.inc"

// upres::ShaderConstants. A viewport is (left column, top row, width, height), and its height is negative if rows run
// from the bottom up. Where C++ has a union, the entry point chooses.
struct UpresConstants {
    UpresGrid grid;
#ifdef UPRES_TEMPORAL_CONSTANTS
    UpresTemporal temporal;
#else
    UpresGrid footprints;
#endif
#if defined(UPRES_TEMPORAL_CONSTANTS)
    UpresSampling sampling;
#elif defined(UPRES_CAMERA_CONSTANTS)
    UpresReprojection reprojection;
#else
    UpresSignal signal;
#endif
    UpresBilateralWeights bilateral_weights;
    UpresDepthEncoding depth_encoding;
    UpresDepthWeights depth_weights;
#ifdef UPRES_CAMERA_CONSTANTS
    UPRES_HIGHP upres_float2 origin;
#else
    UPRES_HIGHP upres_int2 noise_offset;
#endif
    UPRES_HIGHP float sharpness;
    UPRES_HIGHP int copies;
    UPRES_HIGHP upres_int4 destination;
    UPRES_HIGHP upres_int4 source;
#ifdef UPRES_TEMPORAL_CONSTANTS
    UPRES_HIGHP upres_int4 motion;
    UPRES_HIGHP upres_int4 reactive;
    UPRES_HIGHP upres_int4 depth;
    UPRES_HIGHP upres_int4 history;
    UPRES_HIGHP upres_int4 state;
#else
    UPRES_HIGHP upres_int4 guide;
    UPRES_HIGHP upres_int4 low_guide;
    UPRES_HIGHP upres_int4 depth;
    UPRES_HIGHP upres_int4 low_depth;
    UPRES_HIGHP upres_int4 normals;
#endif
    UPRES_HIGHP upres_int4 low_normals;
    UPRES_HIGHP upres_int4 low_start;
    UPRES_HIGHP upres_int4 noise_tile;
};

#if UPRES_HLSL

// Define UPRES_GLSLANG when that compiles this for Vulkan; DXC is known by __spirv__.
#if defined(__spirv__) || defined(UPRES_GLSLANG)
#define UPRES_BINDING(slot) [[vk::binding(slot)]]
#else
#define UPRES_BINDING(slot)
#endif

UPRES_BINDING(0) cbuffer UpresBlock : register(b0) { UpresConstants upres_pass; };

// Only the textures that are gathered or sampled use their sampler. From slot 16 on there is no register for one.
#define UPRES_SAMPLER_OF(name, slot) UPRES_BINDING(slot) SamplerState name##_sampler : register(s##slot)
#define UPRES_TEXTURE_OF(name, slot) UPRES_BINDING(slot) Texture2D<float4> name : register(t##slot)
#define UPRES_TEXTURE(name, slot) UPRES_TEXTURE_OF(name, slot); UPRES_SAMPLER_OF(name, slot)
#define upres_texel_fetch(name, texel) name.Load(int3(texel, 0))
#define upres_texture_sample(name, uv) name.SampleLevel(name##_sampler, uv, 0.0)
#define upres_texture_gather(name, uv) name.GatherRed(name##_sampler, uv)
#define upres_sides(name) upres_size_of(name)

int2 upres_size_of(Texture2D<float4> image) {
    uint width, height;
    image.GetDimensions(width, height);
    return int2(width, height);
}

#else

#if __VERSION__ >= 420
layout(std140, binding = 0) uniform UpresBlock { UpresConstants upres_pass; };
#define UPRES_TEXTURE_OF(name, slot) layout(binding = slot) uniform sampler2D name
#else
layout(std140) uniform UpresBlock { UpresConstants upres_pass; };
#define UPRES_TEXTURE_OF(name, slot) uniform highp sampler2D name
#endif
#define UPRES_TEXTURE(name, slot) UPRES_TEXTURE_OF(name, slot)
#define upres_texel_fetch(name, texel) texelFetch(name, texel, 0)
#define upres_texture_sample(name, uv) textureLod(name, uv, 0.0)
#define upres_texture_gather(name, uv) textureGather(name, uv)
#define upres_sides(name) textureSize(name, 0)

#endif

#define upres_texture_size(name) upres_float2(upres_sides(name))

upres_int2 upres_direction_of(upres_int4 viewport) { return upres_int2(1, viewport.w < 0 ? -1 : 1); }

// From a texel of the image to a texel of the texture. Rows are negated by their bits, as an integer product is slow.
upres_int2 upres_in_texture(upres_int2 texel, upres_int4 viewport) {
    int flip = viewport.w >> 31;
    return upres_int2(texel.x + viewport.x, (texel.y ^ flip) + (viewport.y - flip));
}

upres_int2 upres_clamped(upres_int2 texel, upres_int4 viewport) {
    return clamp(texel, upres_int2(0, 0), abs(viewport.zw) - 1);
}

// A viewport's first and last texels in memory.
upres_int2 upres_first_of(upres_int4 viewport) { return viewport.xy + upres_int2(0, min(viewport.w + 1, 0)); }
upres_int2 upres_last_of(upres_int4 viewport) { return upres_first_of(viewport) + abs(viewport.zw) - 1; }

upres_int2 upres_in_viewport(upres_int2 texel, upres_int4 viewport) {
    return upres_in_texture(upres_clamped(texel, viewport), viewport);
}

// Whether the texels from `first` to `last` are all in the image.
bool upres_is_inside(upres_int2 first, upres_int2 last, upres_int4 viewport) {
    return upres_all_less(upres_int2(-1, -1), first) && upres_all_less(last, abs(viewport.zw));
}

// Whether samples up to a texel from the position stay in the source, with a texel to spare for rounding.
bool upres_may_sample(UpresPosition position) {
    return upres_is_inside(position.texel - 2, position.texel + 3, upres_pass.source);
}

upres_float2 upres_uv_of(upres_float2 place, upres_int4 viewport, upres_float2 size) {
    return (upres_float2(viewport.xy) + 0.5 + place * upres_float2(upres_direction_of(viewport))) / size;
}

upres_float4 upres_row_by_row(upres_float4 gathered, upres_int4 viewport) {
    return viewport.w < 0 ? gathered.xywz : gathered.wzxy;
}

#define upres_fetch(name, viewport, texel) upres_texel_fetch(name, upres_in_viewport(texel, viewport))
#define upres_uv(name, viewport, place) upres_uv_of(place, viewport, upres_texture_size(name))
#define upres_sample(name, viewport, place) upres_texture_sample(name, upres_uv(name, viewport, place))

// The first channel of the 2x2 texels around `place`, which must all be in the image.
#define upres_gather(name, view, place) upres_row_by_row(upres_texture_gather(name, upres_uv(name, view, place)), view)
