// Pass 2 of 3, at the source's size, into halves: the detail that each quarter of a texel lacks, row by row.
$common
uniform sampler2D features;

vec4 response(ivec2 texel, vec4 on_luma, mat4 on_features) {
    return on_luma * luma(colour_at(texel)) + on_features * texelFetch(features, inside(texel), 0);
}

void fragment() {
    ivec2 texel = ivec2(UV * vec2(textureSize(source, 0)));
    vec4 quarters = vec4(0.0);
$last_layer
    COLOR = quarters;
}
