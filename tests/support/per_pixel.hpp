// The reference kernels called for one pixel in float, as a renderer's shading code calls them.
#pragma once

#include <glm/ext/vector_float1.hpp>
#include <upres/reference.hpp>

#include "scenario.hpp"

namespace upres::test::per_pixel {

inline constexpr Size low{9, 6};
inline constexpr Size high{17, 10};

template <glm::length_t Length>
auto sampler_of(const Image& image) {
    return [&image](const glm::ivec2& texel) {
        const glm::vec4 all = reference::ViewSampler<float>{image}(texel);
        glm::vec<Length, float> value(0.0F);
        for (glm::length_t c = 0; c < Length; ++c) value[c] = all[c];
        return value;
    };
}

inline reference::Position<float> position_of(const glm::ivec2& pixel) {
    return reference::position_of<float>(pixel, low, high);
}

/// Gets a whole call, and the values that a kernel gives for the same arguments.
using Compare = void (*)(const Scenario&, const Pattern&);

template <class Kernel>
Pattern values_of(Kernel kernel) {
    return [kernel](int x, int y, int c) { return static_cast<double>(kernel(glm::ivec2(x, y))[c]); };
}

template <glm::length_t Length, glm::length_t GuideLength>
void guided(Compare compare) {
    Scenario scenario = Scenario::defaults(Filter::bilinear, Image(low, Length, noise(1)), high);
    scenario.guide = Image(high, GuideLength, noise(2, 0, 0.2));
    scenario.low_guide = Image(low, GuideLength, noise(3, 0, 0.2));
    const auto source = sampler_of<Length>(scenario.source);
    const auto guide = sampler_of<GuideLength>(scenario.guide);
    const auto low_guide = sampler_of<GuideLength>(scenario.low_guide);
    compare(scenario, values_of([&](glm::ivec2 p) { return reference::bilinear(source, position_of(p)).value(); }));
    scenario.filter = Filter::joint_bilateral;
    compare(scenario, values_of([&](glm::ivec2 p) {
                return reference::joint_bilateral(source, low_guide, guide(p), position_of(p)).value();
            }));
    scenario.filter = Filter::side_window;
    for (int form = 0; form < 8; ++form) {
        scenario.kernel = static_cast<WindowKernel>(form / 2);
        scenario.classic = form % 2 == 1;
        compare(scenario, values_of([&](glm::ivec2 p) {
                    return reference::side_window(source, low_guide, guide(p), position_of(p), scenario.kernel,
                                                  scenario.classic)
                        .value();
                }));
    }
}

template <glm::length_t Length>
void by_depth(Compare compare) {
    Scenario scenario = Scenario::defaults(Filter::depth_aware, Image(low, Length, noise(4)), high);
    scenario.depth = Image(high, 1, noise(5, 2, 3));
    scenario.low_depth = Image(low, 1, noise(6, 2, 3));
    scenario.noise_tile = Image(high, 2, noise(7));
    const auto source = sampler_of<Length>(scenario.source);
    const auto depth = sampler_of<1>(scenario.depth);
    const auto low_depth = [&](glm::ivec2 texel) { return sampler_of<1>(scenario.low_depth)(texel).x; };
    const auto no_normals = [](glm::ivec2 /*texel*/) { return 1.0F; };
    compare(scenario, values_of([&](glm::ivec2 p) {
                return reference::depth_aware(source, low_depth, depth(p).x, no_normals, position_of(p)).value();
            }));
    scenario.filter = Filter::depth_aware_noisy;
    compare(scenario, values_of([&](glm::ivec2 p) {
                const glm::vec2 turn = sampler_of<2>(scenario.noise_tile)(p);
                return reference::depth_aware_noisy(source, low_depth, depth(p).x, position_of(p), turn).value();
            }));
}

/// Grey, grey + alpha, RGB and RGBA, through ColourSampler.
inline void colour(Compare compare) {
    for (int channels = 1; channels <= 4; ++channels) {
        Scenario scenario = Scenario::defaults(Filter::fsr, Image(low, channels, noise(8), Scalar::u8), high);
        const reference::ColourSampler<float> source{scenario.source};
        for (const bool mobile : {false, true}) {
            scenario.colour.mobile = mobile;
            compare(scenario, values_of([&](glm::ivec2 p) {
                        glm::vec4 rgba = reference::fsr(source, p, low, high, 0.5F, false, {}, {}, mobile);
                        if (channels == 2) rgba.y = rgba.w;
                        return rgba;
                    }));
        }
    }
}

}  // namespace upres::test::per_pixel
