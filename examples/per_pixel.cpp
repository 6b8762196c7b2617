// Calls a reference kernel for one pixel at a time, as a CPU renderer's shading code can, with no full-size image of
// the result. The samplers are lambdas, so the data may lie anywhere, or be computed as it is here.
#include <cmath>
#include <cstdio>
#include <glm/common.hpp>
#include <upres/reference.hpp>

namespace {

constexpr upres::Size low{32, 18};
constexpr upres::Size high{64, 36};

/// A near wall on the left of a slanted edge, and a far one on the right.
float depth_at(glm::ivec2 pixel) { return 2 * pixel.x < 50 + pixel.y ? 2.0F : 9.0F; }

glm::vec3 bounced_light(float depth) { return glm::vec3(1.0F, 0.8F, 0.5F) / depth; }

}  // namespace

int main() {
    // A sampler takes any texel, and clamps it itself.
    const auto low_depth = [](glm::ivec2 texel) {
        return depth_at(2 * glm::clamp(texel, glm::ivec2(0), glm::ivec2(low.width - 1, low.height - 1)));
    };
    const auto low_light = [&](glm::ivec2 texel) { return bounced_light(low_depth(texel)); };
    const auto no_normals = [](glm::ivec2) { return 1.0F; };

    const auto light_at = [&](glm::ivec2 pixel) {
        const auto position = upres::reference::position_of<float>(pixel, low, high, {upres::GridKind::points});
        const std::optional<glm::vec3> light =
            upres::reference::depth_aware(low_light, low_depth, depth_at(pixel), no_normals, position);
        return light.value_or(glm::vec3(0));  // empty only where a source has holes
    };

    int wrong = 0;
    for (int y = 0; y < high.height; ++y) {
        for (int x = 0; x < high.width; ++x) {
            wrong += std::abs(light_at({x, y}).x - bounced_light(depth_at({x, y})).x) < 1.0F / 255 ? 0 : 1;
        }
    }
    std::printf("%d pixels took light from the other wall\n", wrong);
    return wrong == 0 ? 0 : 1;
}
