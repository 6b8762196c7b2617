#pragma once

#include "../../../reference/depth_aware_noisy.hpp"
#include "../../../simd/depth.hpp"
#include "../reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

template <int Lazy>
class Tile<NoisyPass, Lazy> {
public:
    Tile(const NoisyPass& pass, Arena& /*arena*/) : pass_(pass) {}

    void write(const glm::ivec2& pixel) const {
        const double depth = depth_at(pass_.depth, pixel, pass_.decoding);
        const Value noise = noise_at(pixel);
        const std::optional<Value> fog =
            reference::depth_aware_noisy([&](const glm::ivec2& texel) { return fog_at(texel, depth); },
                                         [&](const glm::ivec2& texel) { return low_depth(texel); }, depth,
                                         reference::position_of<double>(pixel, pass_.mapping),
                                         reference::Vec2<double>(noise.x, noise.y), pass_.weights);

        Value dither = noise_at(pixel + constants::dither_shift);
        const View& view = pass_.destination.view;
        for (int c = 0; c < view.channels; ++c) {
            double& own = dither[static_cast<glm::length_t>(c)];
            own = pass_.dither ? reference::triangular(own) / double{level_of_one(view.scalar, view.layout, c)} : 0.0;
        }
        store(pass_.destination, pixel, fog, dither);
    }

private:
    [[nodiscard]] Value noise_at(const glm::ivec2& pixel) const {
        return reference::saturated(Sampler{pass_.noise}(
            glm::ivec2((pixel.x + pass_.noise_x) % pass_.noise.width, (pixel.y + pass_.noise_y) % pass_.noise.height)));
    }

    [[nodiscard]] double low_depth(const glm::ivec2& texel) const {
        if (!pass_.packed) return low_depth_at(pass_, texel);
        const Value bytes = Sampler{pass_.source.view}(texel)*255.0;
        const double share = ((bytes.y * 256 + bytes.z) * 256 + bytes.w) / constants::packed_depth_steps;
        return max_of(share * static_cast<double>(pass_.decoding.far_plane), constants::least_depth);
    }

    [[nodiscard]] std::optional<Value> fog_at(const glm::ivec2& texel, double depth) const {
        const std::optional<Value> stored = SignalSampler{pass_.source}(texel);
        if (!stored) return std::nullopt;
        Value fog = *stored;
        if (pass_.source.view.channels == 1) fog = Value(fog.x);  // one channel feeds all three of a tint
        if (pass_.packed) fog = Value(fog.x * fog.x);
        if (pass_.low_start.empty()) return fog;
        return fog * reference::fog_in_front(depth, low_depth(texel), depth_at(pass_.low_start, texel, pass_.decoding));
    }

    const NoisyPass& pass_;
};

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#define UPRES_KERNEL "kernels/depth_aware_noisy.inl"
#include "../../../simd/for_each_target.inl"
