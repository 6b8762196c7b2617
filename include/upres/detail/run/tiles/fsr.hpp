#pragma once

#include "../../../reference/easu.hpp"
#include "../../../reference/rcas.hpp"
#include "../../../simd/colour.hpp"
#include "../reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

template <int Lazy>
class Tile<FsrPass, Lazy> {
public:
    Tile(const FsrPass& pass, Arena& arena) : pass_(pass), source_{pass.source}, texels_(arena), enlarged_(arena) {}

    void write(const glm::ivec2& pixel) const { store_colour(pass_.destination, pixel, filtered(pixel)); }

private:
    [[nodiscard]] Value filtered(const glm::ivec2& pixel) const {
        const ColourEncoding encoding = pass_.encoding;
        if (!pass_.enlarge && !pass_.sharpen) return reference::in_range(source_(pixel), encoding);
        if (!pass_.sharpen) return reference::from_working(enlarge(pixel), encoding);
        const auto enlarged = [&](const glm::ivec2& at) {
            return enlarged_(inside(at, pass_.destination.size()), [&](const glm::ivec2& p) { return enlarge(p); });
        };
        const auto sharpness = static_cast<double>(pass_.sharpness);
        return reference::from_working(reference::rcas(enlarged, pixel, sharpness, pass_.denoise, encoding), encoding);
    }

    [[nodiscard]] Value enlarge(const glm::ivec2& pixel) const {
        const auto working = [&](const glm::ivec2& texel) {
            return texels_(inside(texel, pass_.source.size()),
                           [&](const glm::ivec2& at) { return reference::to_working(source_(at), pass_.encoding); });
        };
        if (!pass_.enlarge) return working(pixel);
        const auto position = reference::position_of<double>(pixel, pass_.mapping);
        return pass_.mobile ? reference::mobile_easu(working, position, pass_.encoding)
                            : reference::easu(working, position, pass_.encoding);
    }

    const FsrPass& pass_;
    reference::ColourSampler<double> source_;
    TexelCache texels_;
    TexelCache enlarged_;
};

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#define UPRES_KERNEL "kernels/easu.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/mobile_easu.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/easu_row.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/doubled_row.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/enlarger.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/rcas.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/fsr.inl"
#include "../../../simd/for_each_target.inl"
