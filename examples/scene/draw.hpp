#pragma once

#include <atomic>
#include <thread>
#include <vector>

#include "image.hpp"

namespace scene {

/// The image whose pixel at `at` is shader(at), made on every core.
template <class Shader>
auto draw(upres::Size size, const Shader& shader) {
    Image<decltype(shader(glm::ivec2()))> image(size);
    std::atomic<int> next_row{0};
    const auto work = [&] {
        for (int y = next_row++; y < size.height; y = next_row++) {
            for (int x = 0; x < size.width; ++x) image[{x, y}] = shader(glm::ivec2(x, y));
        }
    };
    std::vector<std::thread> helpers;
    for (unsigned i = 1; i < std::thread::hardware_concurrency(); ++i) helpers.emplace_back(work);
    work();
    for (std::thread& helper : helpers) helper.join();
    return image;
}

}  // namespace scene
