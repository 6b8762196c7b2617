#pragma once

#include "../../../reference/temporal.hpp"
#include "../../../simd/colour.hpp"
#include "../../../simd/depth.hpp"
#include "../../core/temporal_pass.hpp"
#include "../reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

/// Reads a history's result as RGBA, or its state.
struct HistorySampler {
    HistoryImage image;

    Value operator()(const glm::ivec2& texel) const {
        const glm::ivec2 at = inside(texel, image.size);
        const auto plane = [&](int p) { return double{static_cast<float>(read_as<half>(image.at(at.x, at.y, p)))}; };
        const double alpha = image.planes % 2 == 0 ? plane(image.planes - 1) : 1;
        return image.planes < 3 ? Value(plane(0), plane(0), plane(0), alpha)
                                : Value(plane(0), plane(1), plane(2), alpha);
    }
};

inline void store(const HistoryImage& image, const glm::ivec2& texel, const Value& value) {
    for (int p = 0; p < image.planes; ++p) {
        const half stored(static_cast<float>(channel_of(value, image.planes == 2 && p == 1 ? 3 : p)));
        std::memcpy(image.at(texel.x, texel.y, p), &stored, sizeof stored);
    }
}

template <int Lazy>
class Tile<TemporalPass, Lazy> {
public:
    Tile(const TemporalPass& pass, Arena& arena)
        : pass_(pass),
          setup_{pass.source.size(), pass.destination.size(),    pass.has_history ? pass.last.state.size : Size{},
                 pass.jitter,        double{pass.history_scale}, pass.encoding},
          colours_(arena),
          surfaces_(arena),
          errors_(arena),
          recalled_(arena),
          controls_(arena) {}

    void write(const glm::ivec2& pixel) const {
        const auto colours = cached(colours_, [&](const glm::ivec2& at) {
            return reference::to_working(reference::ColourSampler<double>{pass_.source}(at), pass_.encoding);
        });
        const auto surfaces = cached(surfaces_, [&](const glm::ivec2& at) { return surface(at); });
        const auto motion = [&](const glm::ivec2& at) { return reference::Vec2<double>(surfaces(at)); };
        const auto nearness = [&](const glm::ivec2& at) { return surfaces(at).z; };
        const HistorySampler last_result{pass_.last.result};
        const auto compare = [&](const glm::ivec2& at) {
            return reference::temporal_compare(setup_, at, colours(at), nearness(at), motion(at), last_result,
                                               HistorySampler{pass_.last.state});
        };
        const auto errors = cached(errors_, [&](const glm::ivec2& at) { return compare(at).error; });
        const auto recalled = cached(recalled_, [&](const glm::ivec2& at) { return compare(at).recalled; });
        const auto weigh = [&](const glm::ivec2& at) {
            return reference::temporal_weigh(setup_, at, colours, errors, recalled, nearness(at), motion(at),
                                             surfaces(at).w);
        };
        const auto controls = cached(controls_, [&](const glm::ivec2& at) { return weigh(at).controls; });

        const Value result =
            reference::temporal_blend(setup_, pixel, colours, errors, controls, nearness, motion, last_result);
        store_colour(pass_.destination, pixel, reference::temporal_output(setup_, pixel, colours, result));
        store(pass_.next.result, pixel, result);
        finish_result(pass_, pixel.x, pixel.y, 1, pass_.source.channels);

        const Rect own = texels_owned_by({pixel.x, pixel.y, 1, 1}, setup_.source, setup_.destination);
        if (own.width == 0 || own.height == 0) return;
        store(pass_.next.state, {own.x, own.y}, weigh({own.x, own.y}).state);
        extend_border(pass_.next.state, own.x, own.y, 1, 4);
    }

private:
    template <class Compute>
    [[nodiscard]] auto cached(const TexelCache& cache, Compute compute) const {
        return
            [this, &cache, compute](const glm::ivec2& texel) { return cache(inside(texel, setup_.source), compute); };
    }

    /// Motion, nearness and the mask.
    [[nodiscard]] Value surface(const glm::ivec2& texel) const {
        constexpr double endless = 1e100;  // stands for NaN and infinity, and is wild under any scale but 0
        const reference::Vec2<double> stored(Sampler{pass_.motion, endless, endless}(texel));
        const reference::Vec2<double> scale(glm::vec2(pass_.motion_scale.x, pass_.motion_scale.y));
        const bool finite = max_of(std::abs(stored.x), std::abs(stored.y)) < endless;
        const double depth = pass_.depth.empty() ? 1 : depth_at(pass_.depth, texel, pass_.decoding);
        return {finite ? reference::tamed_motion(stored * scale) : reference::Vec2<double>(0.0),
                reference::nearness_of(depth), reference::saturate(Sampler{pass_.reactive}(texel).x)};
    }

    const TemporalPass& pass_;
    reference::TemporalSetup<double> setup_;
    TexelCache colours_;
    TexelCache surfaces_;
    TexelCache errors_;
    TexelCache recalled_;
    TexelCache controls_;
};

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#define UPRES_KERNEL "kernels/history_taps.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/temporal_compare.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/temporal_weigh.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/temporal_blend.inl"
#include "../../../simd/for_each_target.inl"
#define UPRES_KERNEL "kernels/temporal.inl"
#include "../../../simd/for_each_target.inl"
