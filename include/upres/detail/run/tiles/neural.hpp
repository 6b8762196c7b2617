#pragma once

#include "../../../reference/neural.hpp"
#include "../../../simd/colour.hpp"
#include "../../../simd/mirrored_weights.hpp"
#include "../reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

template <int Lazy>
class Tile<NeuralPass, Lazy> {
public:
    Tile(const NeuralPass& pass, Arena& arena)
        : pass_(pass), source_{pass.source}, texels_(arena), features_(arena), details_(arena) {}

    void write(const glm::ivec2& pixel) const {
        const ColourEncoding encoding = pass_.encoding;
        if (!pass_.enlarge)
            return store_colour(pass_.destination, pixel, reference::in_range(source_(pixel), encoding));

        const Size size = pass_.source.size();
        const auto working = [&](const glm::ivec2& texel) {
            return texels_(inside(texel, size),
                           [&](const glm::ivec2& at) { return reference::to_working(source_(at), encoding); });
        };
        const auto luma = [&](const glm::ivec2& texel) { return reference::neural_luma(working(texel), encoding); };
        const auto features = [&](const glm::ivec2& texel) {
            return features_(inside(texel, size),
                             [&](const glm::ivec2& at) { return reference::neural_features<double>(luma, at); });
        };
        const auto details = [&](const glm::ivec2& texel) {
            return details_(texel,
                            [&](const glm::ivec2& at) { return reference::neural_detail<double>(luma, features, at); });
        };
        const auto position = reference::position_of<double>(pixel, pass_.mapping);
        const double added = static_cast<double>(pass_.strength) * reference::sample_detail(details, position, size);
        store_colour(pass_.destination, pixel,
                     reference::from_working(reference::with_detail(working, position, added, encoding), encoding));
    }

private:
    const NeuralPass& pass_;
    reference::ColourSampler<double> source_;
    TexelCache texels_;
    TexelCache features_;
    TexelCache details_;
};

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#define UPRES_KERNEL "kernels/neural_grey.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/neural_network.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/neural_rows.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/neural_doubled.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/neural.inl"
#include "../../../simd/for_each_target.inl"
