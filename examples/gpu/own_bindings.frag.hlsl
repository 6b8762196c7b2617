// An engine's lighting pass, which upsamples half-resolution ambient occlusion where it uses it.
#define UPRES_CHANNELS 1
#define UPRES_HOLES 0
#define UPRES_NORMALS 0
#define UPRES_DEPTH_KIND 2  // reversed
#include "upres/shaders/bodies/depth_aware.inc"

cbuffer Lighting : register(b0) {
    UpresGrid grid;  // these three are copied from ShaderPass::constants
    UpresDepthEncoding depth_encoding;
    UpresDepthWeights depth_weights;
    int2 last_texel;
};
Texture2D<float2> occlusion_and_depth : register(t1);
Texture2D<float> depth_buffer : register(t2);
Texture2D<float4> ambient_light : register(t3);

float2 low_texel(int2 texel) { return occlusion_and_depth.Load(int3(clamp(texel, 0, last_texel), 0)); }

UpresValue upres_depth_aware_source(int2 texel) { return upres_known(float4(low_texel(texel).x, 0.0, 0.0, 0.0)); }
float upres_depth_aware_low_depth(int2 texel) { return upres_linear_depth(low_texel(texel).y, depth_encoding); }

float4 main(float4 position : SV_Position) : SV_Target0 {
    int2 pixel = int2(position.xy);
    float depth = upres_linear_depth(depth_buffer.Load(int3(pixel, 0)), depth_encoding);
    float3 no_normal = float3(0.0, 0.0, 0.0);
    UpresValue occlusion = upres_depth_aware(depth, no_normal, upres_position_of(pixel, grid), depth_weights);
    return ambient_light.Load(int3(pixel, 0)) * occlusion.channels.x;
}
