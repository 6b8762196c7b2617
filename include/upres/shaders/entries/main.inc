// Calls upres_shade() for each pixel of the destination's viewport, from a compute or a fragment shader.

#ifndef UPRES_WRITES_NORMALS
#define UPRES_WRITES_NORMALS 0
#endif

#if UPRES_COMPUTE

#if UPRES_HLSL
// Without a format, Vulkan would take the image to be RGBA32F. glslang ignores the attribute that says so, and needs
// --no-storage-format.
#if defined(UPRES_GLSLANG)
#define UPRES_ANY_FORMAT [[spv::nonreadable]]
#elif defined(__spirv__)
#define UPRES_ANY_FORMAT [[vk::image_format("unknown")]]
#else
#define UPRES_ANY_FORMAT
#endif

// Direct3D 11 wants a UAV's type to say whether it is UNORM. glslang, which defines a profile, has no such type.
#if defined(UPRES_GLSLANG) || defined(__spirv__) || defined(GL_core_profile)
#define UPRES_UNORM_TEXEL float4
#else
#define UPRES_UNORM_TEXEL unorm float4
#endif
#if UPRES_UNORM
#define UPRES_TEXEL_1 UPRES_UNORM_TEXEL
#else
#define UPRES_TEXEL_1 float4
#endif
#if UPRES_UNORM_NORMALS
#define UPRES_TEXEL_2 UPRES_UNORM_TEXEL
#else
#define UPRES_TEXEL_2 float4
#endif
#define UPRES_UAV(slot) UPRES_BINDING(slot) UPRES_ANY_FORMAT RWTexture2D<UPRES_TEXEL_##slot>
#define UPRES_IMAGE(name, slot) UPRES_UAV(slot) name : register(u##slot)
#define upres_store(name, texel, value) name[uint2(texel)] = value
#else
#define UPRES_IMAGE(name, slot) layout(binding = slot) writeonly uniform image2D name
#define upres_store(name, texel, value) imageStore(name, texel, value)
#endif

UPRES_IMAGE(upres_destination_image, 1);
#if UPRES_WRITES_NORMALS
UPRES_IMAGE(upres_low_normals_image, 2);
#endif

void upres_run_thread(upres_int2 pixel, uint lane) {
#if UPRES_QUAD
    upres_float4 value = upres_shade(max(pixel, upres_int2(0, 0)), lane);  // lanes outside the image take part too
#endif
    if (!upres_all_less(upres_uint2(pixel), upres_uint2(abs(upres_pass.destination.zw)))) return;
    upres_int2 texel = upres_in_texture(pixel, upres_pass.destination);
#if UPRES_WRITES_NORMALS
    upres_float4 normal;
    upres_float4 value = upres_shade(pixel, normal);
    upres_store(upres_low_normals_image, texel, normal);
#elif !UPRES_QUAD
    upres_float4 value = upres_shade(pixel);
#endif
    upres_store(upres_destination_image, texel, value);
}

// A group is 8x8 pixels.
#if UPRES_QUAD
// A quad is four consecutive lanes, so the threads are in one row, and each four make a 2x2.
void upres_run_lane(upres_uint2 group, uint lane) {
    upres_uint2 within = upres_uint2((lane & 1u) | ((lane >> 1) & 6u), ((lane >> 1) & 1u) | ((lane >> 3) & 6u));
    upres_run_thread(upres_int2(group * 8u + within) - upres_quad_shift(upres_pass.grid), lane);
}

#if UPRES_HLSL
[numthreads(64, 1, 1)]
void main(uint3 group : SV_GroupID, uint lane : SV_GroupIndex) { upres_run_lane(group.xy, lane); }
#else
layout(local_size_x = 64) in;
void main() { upres_run_lane(gl_WorkGroupID.xy, gl_LocalInvocationIndex); }
#endif
#elif UPRES_HLSL
[numthreads(8, 8, 1)]
void main(uint3 pixel : SV_DispatchThreadID) { upres_run_thread(int2(pixel.xy), 0u); }
#else
layout(local_size_x = 8, local_size_y = 8) in;
void main() { upres_run_thread(ivec2(gl_GlobalInvocationID.xy), 0u); }
#endif

#else

// In every API, a fragment's coordinates count from the first texel in memory.
upres_int2 upres_pixel_at(upres_float2 fragment) {
    upres_int4 viewport = upres_pass.destination;
    int flip = viewport.w >> 31;
    return upres_int2(int(fragment.x) - viewport.x, (int(fragment.y) - (viewport.y - flip)) ^ flip);
}

#if UPRES_HLSL && UPRES_WRITES_NORMALS
void main(float4 position : SV_Position, out float4 depth : SV_Target0, out float4 normal : SV_Target1) {
    depth = upres_shade(upres_pixel_at(position.xy), normal);
}
#elif UPRES_HLSL
float4 main(float4 position : SV_Position) : SV_Target0 { return upres_shade(upres_pixel_at(position.xy)); }
#else
layout(location = 0) out vec4 upres_destination;
#if UPRES_WRITES_NORMALS
layout(location = 1) out vec4 upres_low_normals;
void main() { upres_destination = upres_shade(upres_pixel_at(gl_FragCoord.xy), upres_low_normals); }
#else
void main() { upres_destination = upres_shade(upres_pixel_at(gl_FragCoord.xy)); }
#endif
#endif

#endif
