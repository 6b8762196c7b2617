// Pass 1 of 3, at the source's size, into halves: from 3x3 texels of luma to four features.
$common
float luma_at(ivec2 texel, int x, int y) { return luma(colour_at(texel + ivec2(x, y))); }

// The network's activation.
vec4 limited(vec4 value, vec4 limit) { return clamp(value, -abs(limit), abs(limit)); }

void fragment() {
    ivec2 texel = ivec2(UV * vec2(textureSize(source, 0)));
    vec4 before = vec4(luma_at(texel, -1, -1), luma_at(texel, 0, -1), luma_at(texel, 1, -1), luma_at(texel, -1, 0));
    float centre = luma_at(texel, 0, 0);
    vec4 after = vec4(luma_at(texel, 1, 0), luma_at(texel, -1, 1), luma_at(texel, 0, 1), luma_at(texel, 1, 1));

    // Each is one filter's response, in its four mirror images.
    vec4 a_value = $first_0;
    vec4 b_value = $first_1;
    vec4 a_limit = $first_2;
    vec4 b_limit = $first_3;
    vec4 a = limited(a_value, a_limit);
    vec4 b = limited(b_value, b_limit);

    vec4 value = $mix_value;
    vec4 limit = $mix_limit;
    COLOR = limited(value, limit);
}
