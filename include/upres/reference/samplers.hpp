// Samplers over views, and positions on a grid: what the reference kernels need to run on an image in memory.
#pragma once

#include "../detail/core/axis.hpp"
#include "../detail/core/channels.hpp"
#include "math.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

template <class Real>
Position<Real> position_of(const glm::ivec2& pixel, const detail::Mapping& mapping) {
    const detail::AxisPosition x = mapping.x.at(pixel.x);
    const detail::AxisPosition y = mapping.y.at(pixel.y);
    return {glm::ivec2(x.texel, y.texel), Vec2<Real>(static_cast<Real>(x.fraction), static_cast<Real>(y.fraction))};
}

/// Where a destination pixel lies in the source.
template <class Real>
Position<Real> position_of(const glm::ivec2& pixel, Size source, Size destination, const Grid& grid = {}) {
    return position_of<Real>(pixel, detail::map_grid(grid, source, destination));
}

/// The bits of one channel as a float in stored units, with the coordinates clamped to the view.
inline std::uint32_t stored_bits(const ConstView& image, const glm::ivec2& texel, int channel) {
    return detail::read_channel(
        image, image.pixel(clamped(texel.x, 0, image.width - 1), clamped(texel.y, 0, image.height - 1)), channel);
}

/// Reads a view as four channels, of which those that it lacks are 0. The defaults are a guide's rules. For the colour
/// filters, use ColourSampler.
template <class Real>
struct ViewSampler {
    ConstView image;
    Real limit = Real(constants::guide_limit);  ///< Magnitudes are clamped to this.
    Real nan_as = 0;

    Vec4<Real> operator()(const glm::ivec2& texel) const {
        Vec4<Real> value(Real(0));
        for (int c = 0; c < image.channels; ++c) {
            value[static_cast<glm::length_t>(c)] = number(stored_bits(image, texel, c), c);
        }
        return value;
    }

private:
    [[nodiscard]] Real number(std::uint32_t bits, int channel) const {
        const std::uint32_t magnitude = bits & detail::magnitude_bits;
        if (magnitude > detail::infinity_bits) return nan_as;
        if (magnitude == detail::infinity_bits) return bits == magnitude ? limit : -limit;
        return clamped(
            Real(detail::bit_cast<float>(bits)) / Real(detail::level_of_one(image.scalar, image.layout, channel)),
            -limit, limit);
    }
};

/// Reads grey, grey + alpha, RGB or RGBA as the RGBA that the colour filters take. Without alpha, a texel is opaque.
template <class Real>
struct ColourSampler {
    ConstView image;

    Vec4<Real> operator()(const glm::ivec2& texel) const {
        const Vec4<Real> stored = ViewSampler<Real>{image}(texel);
        const Real alpha = image.channels % 2 == 0 ? stored[static_cast<glm::length_t>(image.channels - 1)] : Real(1);
        if (image.channels < 3) return Vec4<Real>(stored.x, stored.x, stored.x, alpha);
        return Vec4<Real>(stored.x, stored.y, stored.z, alpha);
    }
};

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
