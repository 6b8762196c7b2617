shader_type canvas_item;
render_mode blend_disabled, unshaded;

uniform sampler2D source;

ivec2 inside(ivec2 texel) { return clamp(texel, ivec2(0, 0), textureSize(source, 0) - ivec2(1, 1)); }
vec3 colour_at(ivec2 texel) { return clamp(texelFetch(source, inside(texel), 0).rgb, 0.0, 1.0); }
float luma(vec3 colour) { return dot(colour, vec3(0.25, 0.5, 0.25)); }
