// Fog and its depth in one RGBA8 texel, so that a tap of depth_aware_noisy is one fetch.
#pragma once

#include <cmath>
#include <cstdint>

#include "detail/core/constants.hpp"
#include "detail/core/scalar.hpp"

namespace upres {

/// R is the square root of the intensity. G, B and A are depth / far as a 24-bit fraction, G highest.
struct PackedFog {
    std::uint8_t bytes[4];
};

struct FogSample {
    float intensity;  ///< 0..1
    float depth;      ///< Linear, 0..far_plane.
};

inline namespace UPRES_FLAGS {

/// Both fields are clamped to their range. NaN is no fog, or the far plane.
inline PackedFog pack_fog(const FogSample& fog, float far_plane) {
    const auto steps = [](double share, double count) {
        return static_cast<std::uint32_t>(std::lround(detail::clamped(share, 0.0, 1.0) * count));
    };
    const auto byte = [](std::uint32_t bits) { return static_cast<std::uint8_t>(bits & 0xffU); };
    const float intensity = detail::is_nan(fog.intensity) ? 0.0F : detail::max_of(fog.intensity, 0.0F);
    const float share = fog.depth / far_plane;
    const std::uint32_t depth =
        steps(detail::is_nan(share) ? 1.0 : static_cast<double>(fog.depth) / static_cast<double>(far_plane),
              constants::packed_depth_steps);
    return {{byte(steps(std::sqrt(static_cast<double>(intensity)), 255)), byte(depth >> 16U), byte(depth >> 8U),
             byte(depth)}};
}

inline FogSample unpack_fog(const PackedFog& packed, float far_plane) {
    const double root = packed.bytes[0] / 255.0;
    const double steps = (packed.bytes[1] * 256 + packed.bytes[2]) * 256 + packed.bytes[3];
    return {static_cast<float>(root * root),
            static_cast<float>(steps / constants::packed_depth_steps * static_cast<double>(far_plane))};
}

}  // namespace UPRES_FLAGS
}  // namespace upres
