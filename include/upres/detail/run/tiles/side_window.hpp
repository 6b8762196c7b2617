#pragma once

#include "../../../reference/side_window.hpp"
#include "../../../simd/guided.hpp"
#include "../reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

template <int Lazy>
class Tile<SideWindowPass, Lazy> {
public:
    Tile(const SideWindowPass& pass, Arena& arena) : pass_(pass), guide_(pass, arena) {}

    void write(const glm::ivec2& pixel) const {
        const auto position = reference::position_of<double>(pixel, pass_.mapping);
        store(pass_.destination, pixel,
              reference::side_window(SignalSampler{pass_.source}, guide_, guide_.high(pixel), position, pass_.kernel,
                                     pass_.classic));
    }

private:
    const SideWindowPass& pass_;
    GuideSampler guide_;
};

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#define UPRES_KERNEL "kernels/side_window.inl"
#include "../../../simd/for_each_target.inl"
