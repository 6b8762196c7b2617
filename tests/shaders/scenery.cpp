#include "scenery.hpp"

#include <cmath>
#include <limits>
#include <stdexcept>

namespace upres::test {
namespace {

constexpr float nan = std::numeric_limits<float>::quiet_NaN();
constexpr float infinity = std::numeric_limits<float>::infinity();

float ripple(glm::vec2 place) { return std::sin(0.31F * place.x) * std::cos(0.23F * place.y); }

}  // namespace

float hash(glm::vec2 place, float salt) {
    const double wave = std::sin(static_cast<double>(place.x * 127.1F + place.y * 311.7F + salt * 74.7F)) * 43758.5453;
    return static_cast<float>(wave - std::floor(wave));
}

glm::vec4 hash4(glm::vec2 place, float salt) {
    return {hash(place, salt), hash(place, salt + 1), hash(place, salt + 2), hash(place, salt + 3)};
}

glm::vec2 tile_of(glm::vec2 place) {
    if (std::fmod(place.x, 19.0F) > 17.5F) return {-1, -1};
    return {std::floor((place.x + 0.4F * place.y) / 13), std::floor((place.y - 0.3F * place.x) / 11)};
}

glm::vec4 colour_at(glm::vec2 place, float salt) {
    glm::vec4 colour = hash4(tile_of(place), salt) * 0.8F + hash4(place, salt) * 0.04F + 0.08F * (1 + ripple(place));
    if (hash(tile_of(place), 9) < 0.2F) colour.w = 0;
    return colour;
}

glm::vec4 lit(glm::vec4 colour, glm::vec2 place, ColourEncoding encoding) {
    const float exposure = encoding.hdr ? std::exp2(8 * hash(tile_of(place), 5) - 3) : 1;
    const float factor = encoding.alpha == Alpha::premultiplied ? exposure * colour.w : exposure;
    if (encoding.hdr && hash(tile_of(place), 6) < 0.3F) colour.x -= 0.7F;  // as scRGB has
    return colour * glm::vec4(factor, factor, factor, 1);
}

float depth_at(glm::vec2 place) {
    const float pick = hash(tile_of(place), 20);
    return pick > 0.85F ? infinity : (1 + 30 * pick) * (1 + 0.02F * ripple(place));
}

float encoded(float depth, const DepthEncoding& encoding) {
    if (encoding.kind == DepthKind::linear) return depth;
    if (encoding.kind == DepthKind::logarithmic) {
        return std::fmin(std::log1p(depth) / std::log1p(encoding.far_plane.value_or(1)), 1.0F);
    }
    const float ratio = encoding.near_plane / encoding.far_plane.value_or(infinity);
    const float nearness = std::fmax((encoding.near_plane / depth - ratio) / (1 - ratio), 0.0F);
    return encoding.kind == DepthKind::reversed ? nearness : 1 - nearness;
}

void spoil(float& value, glm::vec2 place, float salt) {
    constexpr float extremes[] = {nan, infinity, -infinity, 0, -3, 1e-42F, 2e9F, -3e38F};
    if (hash(place, 30 + salt) < 0.02F) value = extremes[static_cast<int>(hash(place, 50 + salt) * 7.99F)];
}

glm::vec4 as_filtered(glm::vec4 pixel, int channels, ColourEncoding encoding) {
    const bool has_alpha = channels % 2 == 0;
    const int colours = has_alpha ? channels - 1 : channels;
    for (int c = 0; c < colours; ++c) {
        if (has_alpha && encoding.alpha == Alpha::straight) pixel[c] *= pixel[colours];
        if (encoding.hdr) pixel[c] = std::copysign(std::sqrt(std::abs(pixel[c])), pixel[c]);
    }
    return pixel;
}

View view_of(glm::vec4& texel, int channels) { return view(&texel, 1, 1).narrowed(0, channels); }

void put(const View& image, int x, int y, glm::vec4 texel) {
    gpu::convert(view_of(texel, image.channels), image.cropped({x, y, 1, 1}));
}

Size roomier(Size size) { return {(size.width + 8) | 1, (size.height + 6) | 1}; }

void widen_scratch(ShaderPlan& plan) {
    for (int i = 0; i < plan.scratch.count; ++i) {
        Rect& rect = plan.scratch.items[i].viewport;
        const Size size = roomier({rect.width, rect.height});
        rect = {0, 0, size.width, size.height};
    }
}

void frame(ShaderImage& image, gpu::Texture& texture, Framing framing, int index) {
    gpu::Texture larger(roomier(texture.size), texture.scalar);
    const View all = larger.view_of({0, {0, 0, larger.size.width, larger.size.height}});
    for (int y = 0; y < all.height; ++y) {
        for (int x = 0; x < all.width; ++x) put(all, x, y, glm::vec4(framing == Framing::flipped ? nan : 5000.0F));
    }
    const View before = texture.view_of(image);
    image.viewport.x = 1 + index % 5;
    image.viewport.y = 4 - index % 3;
    image.bottom_up = framing == Framing::flipped && index % 3 != 1;
    gpu::convert(before, larger.view_of(image));
    texture = std::move(larger);
}

void require_untouched_around(ShaderImage image, gpu::Texture before, gpu::Texture& after) {
    image.channels = 4;
    gpu::convert(after.view_of(image), before.view_of(image));
    if (before.bytes != after.bytes) throw std::runtime_error("a texel outside the viewport was written");
}

}  // namespace upres::test
