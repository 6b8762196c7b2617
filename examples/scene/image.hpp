// An image that owns its pixels, as a renderer's targets do.
#pragma once

#include <cstddef>
#include <glm/vec2.hpp>
#include <type_traits>
#include <upres/image.hpp>
#include <vector>

namespace scene {

/// `Pixel` is float or a GLM vector.
template <class Pixel>
struct Image {
    upres::Size size;
    std::vector<Pixel> pixels;

    Image() = default;
    explicit Image(upres::Size image_size, const Pixel& fill = Pixel(0))
        : size(image_size), pixels(index({0, image_size.height}), fill) {}

    Pixel& operator[](glm::ivec2 at) { return pixels[index(at)]; }
    const Pixel& operator[](glm::ivec2 at) const { return pixels[index(at)]; }

    [[nodiscard]] upres::View view() { return view_of(pixels.data()); }
    [[nodiscard]] upres::ConstView view() const { return view_of(pixels.data()); }

private:
    [[nodiscard]] std::size_t index(glm::ivec2 at) const {
        return static_cast<std::size_t>(at.y) * static_cast<std::size_t>(size.width) + static_cast<std::size_t>(at.x);
    }

    template <class T>
    [[nodiscard]] auto view_of(T* data) const {
        if constexpr (std::is_arithmetic_v<T>) {
            return upres::view(data, size.width, size.height, 1);
        } else {
            return upres::view(data, size.width, size.height);
        }
    }
};

}  // namespace scene
