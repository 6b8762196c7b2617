// What the shaders are run on: a picture, and ways to place its images in textures.
#pragma once

#include <glm/vec2.hpp>
#include <glm/vec4.hpp>
#include <gpu/host.hpp>
#include <upres/gbuffer.hpp>
#include <upres/parameters.hpp>

namespace upres::test {

struct Shape {
    Size low;
    Size high;
};

/// Where the images lie in their textures.
enum class Framing {
    whole,
    viewport,  ///< Amid large numbers, which fill the unused channels too.
    flipped,   ///< Amid NaN, and some of them bottom-up.
};

/// Channels as floats, four to a pixel.
using Pixels = std::vector<glm::vec4>;

/// 0..1, and unrelated for any two arguments.
float hash(glm::vec2 place, float salt);
glm::vec4 hash4(glm::vec2 place, float salt);

// The picture is slanted tiles, crossed by thin poles. A place counts in pixels of the destination.

glm::vec2 tile_of(glm::vec2 place);
glm::vec4 colour_at(glm::vec2 place, float salt);
float depth_at(glm::vec2 place);

/// A colour of the picture as an image of that encoding would hold it.
glm::vec4 lit(glm::vec4 colour, glm::vec2 place, ColourEncoding encoding);

float encoded(float depth, const DepthEncoding& encoding);

/// At one place in fifty, makes the value NaN, infinite or extreme.
void spoil(float& value, glm::vec2 place, float salt);

/// Premultiplied, and for HDR its square root.
glm::vec4 as_filtered(glm::vec4 pixel, int channels, ColourEncoding encoding);

View view_of(glm::vec4& texel, int channels);
void put(const View& image, int x, int y, glm::vec4 texel);

/// Never a power of two, for which Mesa would compile the shader again.
Size roomier(Size size);

/// Makes the scratch textures larger than they need be, as an engine with dynamic resolution has them.
void widen_scratch(ShaderPlan& plan);

/// Moves an image into a larger texture of poison. Where it then lies depends on `index`.
void frame(ShaderImage& image, gpu::Texture& texture, Framing framing, int index);

void require_untouched_around(ShaderImage image, gpu::Texture before, gpu::Texture& after);

}  // namespace upres::test
