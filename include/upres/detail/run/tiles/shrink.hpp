#pragma once

#include "../../../simd/signal.hpp"
#include "../reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

template <int Lazy>
class Tile<ShrinkPass, Lazy> {
public:
    Tile(const ShrinkPass& pass, Arena& /*arena*/) : pass_(pass) {}

    void write(const glm::ivec2& texel) const {
        store(pass_.destination, texel, derived_guide(pass_.guide, texel, pass_.mapping));
    }

private:
    const ShrinkPass& pass_;
};

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#define UPRES_KERNEL "kernels/shrink.inl"
#include "../../../simd/for_each_target.inl"
