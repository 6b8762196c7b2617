#pragma once

#include "../../../reference/bilinear.hpp"
#include "../../../simd/signal.hpp"
#include "../reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

template <int Lazy>
class Tile<BilinearPass, Lazy> {
public:
    Tile(const BilinearPass& pass, Arena& /*arena*/) : pass_(pass) {}

    void write(const glm::ivec2& pixel) const {
        const auto position = reference::position_of<double>(pixel, pass_.mapping);
        store(pass_.destination, pixel, reference::bilinear(SignalSampler{pass_.source}, position));
    }

private:
    const BilinearPass& pass_;
};

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#define UPRES_KERNEL "kernels/bilinear.inl"
#include "../../../simd/for_each_target.inl"
