// Pass 3 of 3, at any larger size: a bilinear sample of the source, plus the detail.
$common
uniform sampler2D detail;
uniform float strength : hint_range(0.0, 2.0) = 1.0;

// The quarters make an image of twice the source's size.
float quarter_at(ivec2 quarter) {
    ivec2 at = clamp(quarter, ivec2(0, 0), 2 * textureSize(source, 0) - ivec2(1, 1));
    vec4 quarters = texelFetch(detail, at / 2, 0);
    vec2 row = at.y % 2 == 0 ? quarters.xy : quarters.zw;
    return at.x % 2 == 0 ? row.x : row.y;
}

float detail_at(vec2 place) {
    vec2 among_quarters = 2.0 * place + 0.5;
    ivec2 first = ivec2(floor(among_quarters));
    vec2 f = fract(among_quarters);
    return mix(mix(quarter_at(first), quarter_at(first + ivec2(1, 0)), f.x),
               mix(quarter_at(first + ivec2(0, 1)), quarter_at(first + ivec2(1, 1)), f.x), f.y);
}

void fragment() {
    // Texels' centres are at whole places. The margin keeps rounding from picking the taps of a pixel that is on one.
    vec2 place = UV * vec2(textureSize(source, 0)) - 0.5;
    ivec2 first = ivec2(floor(place + 0.001));
    vec2 f = place - vec2(first);
    vec3 a = colour_at(first);
    vec3 b = colour_at(first + ivec2(1, 0));
    vec3 c = colour_at(first + ivec2(0, 1));
    vec3 d = colour_at(first + ivec2(1, 1));

    // Each channel takes the detail as far as its diagonal slopes follow luma's. All take it alike where luma is flat,
    // and where they disagree with it, as across a thin dark line between two colours.
    float falling = luma(a - d);
    float rising = luma(b - c);
    vec3 chroma_falling = a - d - falling;
    vec3 chroma_rising = b - c - rising;
    float guard = $least_contrast + $chroma_guard * (dot(chroma_falling, chroma_falling) + dot(chroma_rising, chroma_rising));
    vec3 share = ((a - d) * falling + (b - c) * rising + guard) / (falling * falling + rising * rising + guard);
    vec3 colour = mix(mix(a, b, f.x), mix(c, d, f.x), f.y) + share * (strength * detail_at(place));

    // Within its taps' range, it cannot ring.
    COLOR = vec4(clamp(colour, min(min(a, b), min(c, d)), max(max(a, b), max(c, d))), 1.0);
}
