// The reference kernels called for one pixel in float, as a renderer's shading code calls them.
#pragma once

#include <upres/reference.hpp>
#include <upres/upres.hpp>

#include "scene.hpp"

namespace builds {

/// Calls compare(name, per-pixel image, whole-image result) for each kernel.
template <class Compare>
void compare_per_pixel(const Scene& scene, Compare compare) {
    namespace reference = upres::reference;
    const upres::ConstView in = scene.clean.view();
    const upres::ConstView guide_view = scene.guide8.view();
    const upres::ConstView low_guide_view = scene.rgb16.view();
    const reference::ViewSampler<float> source{in};
    const reference::ViewSampler<float> guide{guide_view};
    const reference::ViewSampler<float> low_guide{low_guide_view};
    const auto low_depth = [&](const glm::ivec2& texel) { return low_guide(texel).x; };
    const upres::Execution how{upres::Backend::reference};

    // Under 2x, so that side_window takes one step. The destination is GLM's own vectors, aligned or not.
    static constexpr upres::Size size{83, 51};
    const upres::ConstView high = guide_view.cropped({0, 0, size.width, size.height});
    std::vector<glm::vec4> pixels(std::size_t{size.width} * size.height);
    const upres::View out = upres::view(pixels.data(), size.width, size.height);
    const auto check = [&](const char* name, const upres::Status& status, auto kernel) {
        Image ours(size, 4, upres::Scalar::f32);
        Image whole(size, 4, upres::Scalar::f32);
        for (int i = 0; i < size.width * size.height; ++i) {
            const glm::ivec2 pixel(i % size.width, i / size.width);
            const glm::vec4 value = kernel(pixel, reference::position_of<float>(pixel, low_size, size));
            for (int c = 0; c < 4; ++c) {
                ours.set(pixel.x, pixel.y, c, value[c]);
                whole.set(pixel.x, pixel.y, c, pixels[static_cast<std::size_t>(i)][c]);
            }
        }
        compare(name, status, ours, whole);
    };

    using Pixel = const glm::ivec2&;
    using Position = const reference::Position<float>&;
    const upres::GBuffer depth{high.narrowed(0, 1)};
    const upres::GBuffer low{low_guide_view.narrowed(0, 1)};
    check("bilinear", upres::bilinear(in, out, {}, how),
          [&](Pixel, Position at) { return *reference::bilinear(source, at); });
    check("fsr", upres::fsr(in, out, {}, how),
          [&](Pixel pixel, Position) { return reference::fsr<float>(source, pixel, low_size, size); });
    check(
        "joint_bilateral", upres::joint_bilateral(in, {high, low_guide_view}, out, {}, how),
        [&](Pixel pixel, Position at) { return *reference::joint_bilateral(source, low_guide, guide(pixel), at, {}); });
    check("side_window", upres::side_window(in, {high, low_guide_view}, out, {}, how), [&](Pixel pixel, Position at) {
        return *reference::side_window(source, low_guide, guide(pixel), at, upres::WindowKernel::adaptive, false);
    });
    check("depth_aware", upres::depth_aware(in, depth, low, out, {}, how), [&](Pixel pixel, Position at) {
        return *reference::depth_aware(source, low_depth, guide(pixel).x, [](Pixel) { return 1.0F; }, at, {});
    });
    upres::DepthAwareNoisyOptions noisy;
    noisy.noise_tile = high;
    check("depth_aware_noisy", upres::depth_aware_noisy(in, depth, low, out, noisy, how),
          [&](Pixel pixel, Position at) {
              const glm::vec4 own = guide(pixel);
              return *reference::depth_aware_noisy(source, low_depth, own.x, at, glm::vec2(own.x, own.y), {});
          });
}

}  // namespace builds
