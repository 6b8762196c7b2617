#pragma once

#include "../../../reference/downsample_gbuffer.hpp"
#include "../../../simd/signal.hpp"
#include "../reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

template <int Lazy>
class Tile<DownsamplePass, Lazy> {
public:
    Tile(const DownsamplePass& pass, Arena& /*arena*/) : pass_(pass) {}

    void write(const glm::ivec2& texel) const {
        // The stored depth orders pixels exactly, which a linear depth rounded to float would not.
        const auto distance = [&](const glm::ivec2& pixel) {
            const double stored = stored_depth(pass_.high.depth, pixel, pass_.decoding);
            if (pass_.decoding.kind == DepthKind::linear) return std::abs(stored);
            return pass_.decoding.kind == DepthKind::reversed ? -stored : stored;
        };
        const glm::ivec2 pixel = reference::pick_pixel(distance, texel, pass_.mapping, pass_.pick);
        copy(pass_.high.depth, pixel, pass_.depth, texel);
        copy(pass_.high.normals, pixel, pass_.normals, texel);
    }

private:
    static void copy(const ConstView& from, const glm::ivec2& pixel, const View& to, const glm::ivec2& texel) {
        for (int c = 0; c < from.channels; ++c) {
            std::uint32_t bits = reference::stored_bits(from, pixel, c);
            if (is_integer(from.scalar))
                bits = bit_cast<std::uint32_t>(bit_cast<float>(bits) / level_of_one(from.scalar, from.layout, c));
            store_bits(to, texel, c, bits);
        }
    }

    const DownsamplePass& pass_;
};

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#define UPRES_KERNEL "kernels/downsample_gbuffer.inl"
#include "../../../simd/for_each_target.inl"
