#pragma once

#include "../../../reference/camera_motion.hpp"
#include "../../../simd/rows.hpp"
#include "../reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

template <int Lazy>
class Tile<CameraMotionPass, Lazy> {
public:
    Tile(const CameraMotionPass& pass, Arena& /*arena*/) : pass_(pass) {}

    void write(const glm::ivec2& texel) const {
        const bool unknown = (reference::stored_bits(pass_.depth, texel, 0) & magnitude_bits) > infinity_bits;
        const double depth = Sampler{pass_.depth, constants::greatest_depth}(texel).x;
        store(pass_.motion, texel,
              unknown ? Value(0.0) : Value(reference::camera_motion(texel, depth, pass_.reprojection), 0.0, 0.0));
    }

private:
    const CameraMotionPass& pass_;
};

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#define UPRES_KERNEL "kernels/camera_motion.inl"
#include "../../../simd/for_each_target.inl"
