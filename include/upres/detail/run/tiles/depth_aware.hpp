#pragma once

#include "../../../reference/depth_aware.hpp"
#include "../../../simd/depth.hpp"
#include "../reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

template <int Lazy>
class Tile<DepthAwarePass, Lazy> {
public:
    Tile(const DepthAwarePass& pass, Arena& /*arena*/) : pass_(pass) {}

    void write(const glm::ivec2& pixel) const {
        const auto low_depth = [&](const glm::ivec2& texel) { return low_depth_at(pass_, texel); };
        const auto facing = [&](const glm::ivec2& texel) {
            if (pass_.normals.view.empty()) return 1.0;
            return reference::dot(normal_at(pass_.normals, pixel), low_normal_at(texel));
        };
        store(
            pass_.destination, pixel,
            reference::depth_aware(SignalSampler{pass_.source}, low_depth, depth_at(pass_.depth, pixel, pass_.decoding),
                                   facing, reference::position_of<double>(pixel, pass_.mapping), pass_.weights));
    }

private:
    static reference::Vec3<double> normal_at(const NormalInput& normals, const glm::ivec2& texel) {
        Value stored = Sampler{normals.view}(texel);
        if (normals.biased) stored = stored * 2.0 - 1.0;
        if (normals.view.channels == 2)
            return reference::octahedral_normal(reference::Vec2<double>(stored.x, stored.y));
        return reference::unit_normal(reference::Vec3<double>(stored.x, stored.y, stored.z));
    }

    [[nodiscard]] reference::Vec3<double> low_normal_at(const glm::ivec2& texel) const {
        if (pass_.low_normals.view.empty()) return normal_at(pass_.normals, point_sample(pass_, texel));
        return normal_at(pass_.low_normals, texel);
    }

    const DepthAwarePass& pass_;
};

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#define UPRES_KERNEL "kernels/depth_aware.inl"
#include "../../../simd/for_each_target.inl"
