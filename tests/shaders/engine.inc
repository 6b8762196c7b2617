// An engine's own shader, which follows all the bodies and calls every one.

struct EngineConstants {
    UpresGrid grid;
    UpresSignal signal;
    UpresBilateralWeights bilateral;
    UpresDepthEncoding encoding;
    UpresDepthWeights weights;
    UpresTemporal frame;
    UpresReprojection reprojection;
};

#if UPRES_HLSL
Texture2DArray<float4> atlas : register(t20);
RWTexture2D<float4> result : register(u21);
cbuffer Engine : register(b22) { EngineConstants engine; };
float4 layer(int index, int2 texel) { return atlas.Load(int4(clamp(texel, 0, 255), index, 0)); }
#else
layout(binding = 20) uniform sampler2DArray atlas;
layout(binding = 21, rgba16f) uniform image2D result;
layout(binding = 22) uniform Engine { EngineConstants engine; };
vec4 layer(int index, ivec2 texel) { return texelFetch(atlas, ivec3(clamp(texel, 0, 255), index), 0); }
#endif

UpresValue value(upres_int2 texel) { return upres_to_value(layer(1, texel), engine.signal); }
float depth(upres_int2 texel) { return upres_linear_depth(layer(2, texel).x, engine.encoding); }

upres_real4 upres_easu_source(upres_int2 texel) { return upres_to_working(layer(0, texel)); }
upres_real4 upres_easu_sample(upres_float2 place) { return upres_easu_source(upres_int2(place)); }
upres_real4 upres_rcas_source(upres_int2 pixel) { return upres_easu_source(pixel); }
upres_real4 upres_neural_source(upres_int2 texel) { return upres_easu_source(texel); }
upres_real4 upres_neural_colour(upres_int2 texel) { return upres_easu_source(texel); }
upres_float4 upres_features_at(upres_int2 texel) { return layer(4, texel); }
upres_float4 upres_detail_at(upres_int2 texel) { return layer(5, texel); }
UpresValue upres_area_mean_source(upres_int2 texel) { return upres_to_value(layer(1, texel), upres_float_signal()); }
upres_float4 upres_low_guide_source(upres_int2 pixel) { return upres_to_guide(layer(0, pixel)); }
UpresValue upres_depth_aware_source(upres_int2 texel) { return value(texel); }
float upres_depth_aware_low_depth(upres_int2 texel) { return depth(texel); }
upres_float3 upres_depth_aware_low_normal(upres_int2 texel) { return upres_to_normal(layer(3, texel), true); }
float upres_noisy_depth(upres_int2 pixel) { return depth(pixel); }
float upres_pick_depth(upres_int2 pixel) { return layer(2, pixel).x; }
upres_real4 upres_temporal_source(upres_int2 texel) { return upres_easu_source(texel); }
float upres_temporal_depth(upres_int2 texel) { return depth(texel); }
float upres_depth_order(upres_int2 texel) { return upres_order_of(layer(2, texel).x); }
upres_float2 upres_temporal_motion(upres_int2 texel) { return layer(6, texel).xy; }
upres_float4 upres_last_history(upres_float2 uv) { return layer(7, upres_int2(uv * 256.0)); }
upres_float4 upres_last_state(upres_float2 uv) { return layer(8, upres_int2(uv * 256.0)); }
upres_float4 upres_difference_at(upres_int2 texel) { return layer(9, texel); }
upres_float4 upres_recalled_at(upres_int2 texel) { return layer(10, texel); }
upres_float4 upres_difference_sample(UpresPosition position) { return layer(9, position.nearest); }
upres_float4 upres_controls_sample(UpresPosition position) { return layer(11, position.nearest); }
upres_float4 upres_history_sample(upres_float2 pixel, upres_float2 by) { return layer(7, upres_int2(pixel + by)); }

void upres_bilinear_source(upres_int2 texel, out UpresValue corners[4]) {
    for (int i = 0; i < 4; ++i) corners[i] = value(texel + upres_corner(i));
}

UpresValue upres_guided_source(upres_int2 texel, out upres_float4 low_guide) {
    low_guide = upres_low_guide_source(texel);
    return value(texel);
}

UpresValue upres_noisy_source(upres_int2 texel, out float low_depth) {
    low_depth = depth(texel);
    return value(texel);
}

upres_float4 stored(UpresValue filtered) { return upres_from_value(filtered, engine.signal); }

upres_float4 everything(upres_int2 pixel, uint lane) {
    UpresPosition position = upres_position_of(pixel, engine.grid);
    upres_float4 guide = upres_low_guide(pixel, engine.grid, engine.grid);
    upres_int2 picked = upres_pick_pixel(pixel, engine.grid, engine.grid, engine.encoding);
    upres_float3 normal = upres_depth_aware_low_normal(picked);

    upres_float4 sum = upres_from_working(upres_easu(position) + upres_easu_mobile(position, true));
    sum += upres_from_working(upres_rcas(pixel, 0.5));
    sum += upres_features(pixel) + upres_detail(pixel) + upres_from_working(upres_neural(position, pixel, 1.0));
    sum += stored(upres_area_mean(pixel, upres_footprints_of(upres_points_grid(2))));
    sum += stored(upres_bilinear(upres_position_at(guide.xy)));
    sum += stored(upres_joint_bilateral(guide, position, engine.bilateral, true));
    sum += stored(upres_multistep(guide, position, engine.bilateral, true));
    sum += stored(upres_multistep_clean(pixel, engine.bilateral));
    sum += stored(upres_side_window(guide, position, true));
    sum += stored(upres_depth_aware(depth(pixel), normal, position, engine.weights));
    sum += stored(upres_depth_aware_noisy(pixel, position, guide.xy, engine.weights));

    upres_float4 recalled, state, history;
    sum += upres_temporal_compare(pixel, engine.frame, recalled);
    sum += upres_temporal_weigh(pixel, engine.frame, 0.0, state);
    sum += upres_from_working(upres_temporal(pixel, position, engine.frame, history));
    sum += recalled + state + history;
    sum.xy += upres_camera_motion(guide.xy, guide.z, engine.reprojection);
#if UPRES_QUAD
    sum += stored(upres_depth_aware_quad(depth(pixel), normal, position, engine.weights, lane));
#endif
    return sum + upres_pack_fog(sum.x, sum.y, 100.0);
}

#if UPRES_HLSL
[numthreads(64, 1, 1)]
void main(uint3 id : SV_DispatchThreadID) { result[id.xy] = everything(int2(id.xy), id.x); }
#else
layout(local_size_x = 64) in;
void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    imageStore(result, pixel, everything(pixel, gl_LocalInvocationIndex));
}
#endif
