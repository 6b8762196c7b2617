#pragma once

#include "../../../reference/area_mean.hpp"
#include "../../../simd/signal.hpp"
#include "../reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

template <int Lazy>
class Tile<AveragePass, Lazy> {
public:
    Tile(const AveragePass& pass, Arena& /*arena*/)
        : pass_(pass), alpha_(static_cast<glm::length_t>(alpha_channel(pass))) {}

    void write(const glm::ivec2& texel) const {
        std::optional<Value> mean = mean_at(texel, false);
        if (pass_.kind == AveragePass::Kind::straight && alpha_ < 4) {
            const double alpha = mean.value_or(Value(0.0))[alpha_];
            mean = alpha < constants::least_alpha ? Value(0.0) : mean_at(texel, true);
            (*mean)[alpha_] = alpha;
        }
        store(SignalOutput{pass_.destination, {1, 1, 1, 1}, {nan_bits, nan_bits, nan_bits, nan_bits}},
              texel - glm::ivec2(pass_.held.x, pass_.held.y), mean);
    }

private:
    [[nodiscard]] std::optional<Value> value_at(const glm::ivec2& texel) const {
        if (pass_.kind == AveragePass::Kind::signal) return SignalSampler{pass_.source}(texel);
        Value value = Sampler{pass_.source.view}(texel);
        for (glm::length_t c = 0; c < 4; ++c) {
            value[c] = c == alpha_ ? reference::saturate(value[c]) : clamped<double>(value[c], pass_.low, pass_.high);
        }
        return value;
    }

    [[nodiscard]] std::optional<Value> mean_at(const glm::ivec2& texel, bool by_alpha) const {
        return reference::area_mean<double>(
            [&](const glm::ivec2& at) { return value_at(at); },
            [&](const glm::ivec2& at) { return by_alpha ? value_at(at).value_or(Value(0.0))[alpha_] : 1.0; }, texel,
            pass_.source.view.size(), pass_.size);
    }

    const AveragePass& pass_;
    glm::length_t alpha_;
};

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail

#define UPRES_KERNEL "kernels/average.inl"
#include "../../../simd/for_each_target.inl"
