#pragma once

#include "../../../reference/joint_bilateral.hpp"
#include "../../../simd/guided.hpp"
#include "../reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

template <int Lazy>
class Tile<BilateralPass, Lazy> {
public:
    Tile(const BilateralPass& pass, Arena& arena) : pass_(pass), guide_(pass, arena) {}

    void write(const glm::ivec2& pixel) const {
        const auto position = reference::position_of<double>(pixel, pass_.mapping);
        store(pass_.destination, pixel,
              reference::joint_bilateral(SignalSampler{pass_.source}, guide_, guide_.high(pixel), position,
                                         pass_.weights));
    }

private:
    const BilateralPass& pass_;
    GuideSampler guide_;
};

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#define UPRES_KERNEL "kernels/estimate.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/joint_bilateral.inl"
#include "../../../simd/for_each_target.inl"
