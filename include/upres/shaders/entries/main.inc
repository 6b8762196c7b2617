// Calls upres_shade() for each pixel of the destination's viewport, from a compute or a fragment shader.

#ifndef UPRES_OUTPUTS
#define UPRES_OUTPUTS 1  // with 2, upres_shade() gives the second in an argument
#endif
#ifndef UPRES_SECOND_SLOT
#define UPRES_SECOND_SLOT 16
#define UPRES_SECOND_IMAGE upres_second_destination_image
#define UPRES_SECOND_OUTPUT upres_second_destination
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
#define UPRES_UAV(slot, unit) UPRES_BINDING(slot) UPRES_ANY_FORMAT RWTexture2D<UPRES_TEXEL_##unit>
#define UPRES_IMAGE(name, slot, unit) UPRES_UAV(slot, unit) name : register(u##unit)
#define upres_store(name, texel, value) name[uint2(texel)] = value
#else
#ifdef VULKAN
#define UPRES_IMAGE(name, slot, unit) layout(binding = slot) writeonly uniform image2D name
#else
#define UPRES_IMAGE(name, slot, unit) layout(binding = unit) writeonly uniform image2D name
#endif
#define upres_store(name, texel, value) imageStore(name, texel, value)
#endif

// Direct3D 11 and OpenGL may have only eight units to write to, so a second output takes unit 2 whatever its slot.
UPRES_IMAGE(upres_destination_image, 1, 1);
#if UPRES_OUTPUTS == 2
UPRES_IMAGE(UPRES_SECOND_IMAGE, UPRES_SECOND_SLOT, 2);
#endif

void upres_run_thread(upres_int2 pixel, uint lane) {
#if UPRES_QUAD
    upres_float4 value = upres_shade(max(pixel, upres_int2(0, 0)), lane);  // lanes outside the image take part too
#endif
    if (!upres_all_less(upres_uint2(pixel), upres_uint2(abs(upres_pass.destination.zw)))) return;
    upres_int2 texel = upres_in_texture(pixel, upres_pass.destination);
#if UPRES_OUTPUTS == 2
    upres_float4 second;
    upres_float4 value = upres_shade(pixel, second);
    upres_store(UPRES_SECOND_IMAGE, texel, second);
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

#if UPRES_HLSL && UPRES_OUTPUTS == 2
void main(float4 position : SV_Position, out float4 first : SV_Target0, out float4 second : SV_Target1) {
    first = upres_shade(upres_pixel_at(position.xy), second);
}
#elif UPRES_HLSL
float4 main(float4 position : SV_Position) : SV_Target0 { return upres_shade(upres_pixel_at(position.xy)); }
#else
layout(location = 0) out vec4 upres_destination;
#if UPRES_OUTPUTS == 2
layout(location = 1) out vec4 UPRES_SECOND_OUTPUT;
void main() { upres_destination = upres_shade(upres_pixel_at(gl_FragCoord.xy), UPRES_SECOND_OUTPUT); }
#else
void main() { upres_destination = upres_shade(upres_pixel_at(gl_FragCoord.xy)); }
#endif
#endif

#endif
