// Backend::reference: the glue between passes and the reference kernels in double.
#pragma once

#include "../../reference/depth.hpp"
#include "../../reference/low_guide.hpp"
#include "../core/passes.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {
namespace reference_backend {

using Value = reference::Vec4<double>;
using Sampler = reference::ViewSampler<double>;

/// Specialised for each pass, with a constructor (pass, arena) and write(pixel).
template <class Pass, int Lazy = 0>
class Tile;

template <class Pass>
Kernel<Pass> kernel() {
    return {Backend::reference, &scratch_bytes_of<Tile<Pass>, Pass>,
            [](const Pass& pass, std::byte* scratch, std::uint64_t bytes, Rect rect) {
                Arena arena(scratch, bytes);
                Tile<Pass> tile(pass, arena);
                const reference::Window pixels{glm::ivec2(rect.x, rect.y), glm::ivec2(rect.width, rect.height)};
                for (const glm::ivec2 pixel : pixels) tile.write(pixel);
            }};
}

inline glm::ivec2 inside(const glm::ivec2& texel, Size size) {
    return {clamped(texel.x, 0, size.width - 1), clamped(texel.y, 0, size.height - 1)};
}

inline double channel_of(const Value& value, int channel) { return value[static_cast<glm::length_t>(channel)]; }

/// Writes the float with these bits, which may be NaN.
inline void store_bits(const View& image, const glm::ivec2& pixel, int channel, std::uint32_t bits) {
    write_channel(image, image.pixel(pixel.x, pixel.y), channel, bits);
}

UPRES_NOINLINE inline void store(const View& image, const glm::ivec2& pixel, const Value& value) {
    const auto limit = static_cast<double>(image.scalar == Scalar::f16 ? largest_half : largest_float);
    for (int c = 0; c < image.channels; ++c) {
        const auto finite = static_cast<float>(clamped(channel_of(value, c), -limit, limit));
        store_bits(image, pixel, c, bit_cast<std::uint32_t>(finite));
    }
}

inline void store_colour(const View& image, const glm::ivec2& pixel, const Value& rgba) {
    store(image, pixel, image.channels == 2 ? Value(rgba.x, rgba.w, 0.0, 0.0) : rgba);
}

inline Value widened(const float (&four)[4]) { return Value(glm::vec4(four[0], four[1], four[2], four[3])); }

inline void store(const SignalOutput& output, const glm::ivec2& pixel, const std::optional<Value>& value,
                  const Value& dither = Value(0.0)) {
    if (value) return store(output.view, pixel, *value * widened(output.scale) + dither);
    for (int c = 0; c < output.view.channels; ++c) store_bits(output.view, pixel, c, output.hole_bits[c]);
}

struct SignalSampler {
    const SignalInput& input;

    std::optional<Value> operator()(const glm::ivec2& texel) const {
        for (int c = 0; c < input.view.channels; ++c) {
            const std::uint32_t bits = reference::stored_bits(input.view, texel, c);
            if ((bits & magnitude_bits) > (bit_cast<std::uint32_t>(input.largest) & magnitude_bits))
                return std::nullopt;
            // Denormals count as 0, since some CPUs and GPUs cannot tell them from it.
            const float apart = std::abs(bit_cast<float>(bits) - input.invalid);
            if (input.has_invalid && apart < static_cast<float>(constants::least_normal_float)) return std::nullopt;
        }
        return Sampler{input.view, static_cast<double>(largest_float)}(texel);
    }
};

/// Remembers recent results of a costly sampler.
class TexelCache {
public:
    explicit TexelCache(Arena& arena) : entries_(arena.take<Entry>(rows * columns)) {
        for (int i = 0; entries_ != nullptr && i < rows * columns; ++i) entries_[i].x = -1;
    }

    /// `texel` is not negative.
    template <class Compute>
    Value operator()(const glm::ivec2& texel, const Compute& compute) const {
        Entry& entry = entries_[texel.y % rows * columns + texel.x % columns];
        if (entry.x != texel.x || entry.y != texel.y) {
            const Value value = compute(texel);
            entry = {texel.x, texel.y, {value.x, value.y, value.z, value.w}};
        }
        return {entry.value[0], entry.value[1], entry.value[2], entry.value[3]};
    }

private:
    static constexpr int rows = 16;
    static constexpr int columns = 512;

    struct Entry {
        int x;
        int y;
        double value[4];
    };

    Entry* entries_;
};

inline Value derived_guide(const GuideInput& guide, const glm::ivec2& texel, const Mapping& mapping) {
    const Sampler high{guide.high};
    if (guide.kind == LowGuide::picked) return high(reference::pixel_of(texel, mapping));
    return reference::footprint_mean<double>(high, texel, mapping);
}

/// The low guide of a guided pass, as a sampler.
class GuideSampler {
public:
    GuideSampler(const GuidedImages& images, Arena& arena) : images_(images), cache_(arena) {}

    Value operator()(const glm::ivec2& texel) const {
        const GuideInput& guide = images_.guide;
        if (guide.kind == LowGuide::given) return Sampler{guide.low}(texel);
        if (guide.kind == LowGuide::source) {
            const Value value = SignalSampler{images_.source}(texel).value_or(Value(0.0)) * widened(guide.source_scale);
            const Value limit(constants::guide_limit);
            return reference::least_of(reference::greatest_of(value, -limit), limit);
        }
        return cache_(inside(texel, images_.source.view.size()),
                      [&](const glm::ivec2& at) { return derived_guide(guide, at, images_.mapping); });
    }

    /// The pixel's own guide.
    [[nodiscard]] Value high(const glm::ivec2& pixel) const {
        return images_.guide.high.empty() ? (*this)(pixel) : Sampler{images_.guide.high}(pixel);
    }

private:
    const GuidedImages& images_;
    TexelCache cache_;
};

inline double stored_depth(const ConstView& depth, const glm::ivec2& texel, const DepthDecoding& decoding) {
    return Sampler{depth, static_cast<double>(largest_float), static_cast<double>(stored_far(decoding))}(texel).x;
}

inline double depth_at(const ConstView& depth, const glm::ivec2& texel, const DepthDecoding& decoding) {
    return reference::linear_depth(stored_depth(depth, texel, decoding), decoding);
}

/// The full-size pixel that stands in for a texel of a low image that was left out.
inline glm::ivec2 point_sample(const DepthImages& images, const glm::ivec2& texel) {
    return reference::pixel_of(inside(texel, images.source.view.size()), images.mapping);
}

inline double low_depth_at(const DepthImages& images, const glm::ivec2& texel) {
    if (images.low_depth.empty()) return depth_at(images.depth, point_sample(images, texel), images.decoding);
    return depth_at(images.low_depth, texel, images.decoding);
}

}  // namespace reference_backend
}  // namespace UPRES_FLAGS
}  // namespace upres::detail
