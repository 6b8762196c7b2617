// Depth-aware upsampling with noisy taps, for volumetric fog ahead of temporal anti-aliasing (Gjøl and Svendsen, 2016,
// from the rendering of INSIDE).
//
//     upres::DepthAwareNoisyOptions options;
//     options.frame = frame_number;
//     upres::Status status = upres::depth_aware_noisy(low_fog, {depth}, {low_depth}, fog, options);
//
// A smooth upsample leaves TAA's 3x3 neighbourhood few distinct values, so TAA rejects its history and the fog's noise
// stays. Four taps that move each frame widen the neighbourhood. Without TAA, use depth_aware.hpp.
#pragma once

#include "blue_noise.hpp"
#include "detail/core/depth.hpp"
#include "detail/run/schedule.hpp"
#include "packed_fog.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/depth_aware_noisy.hpp"
#endif

namespace upres {

inline constexpr int max_noisy_radius = 16;

struct Tint {
    float red = 1.0F;
    float green = 1.0F;
    float blue = 1.0F;
};

struct DepthAwareNoisyOptions {
    Grid grid = {};
    Holes holes = {};
    bool motion = false;  ///< Channels 0 and 1 are vectors in pixels, and grow by the ratio in x and in y.
    DepthEncoding depth_encoding = {};

    /// Where the taps agree on depth, their plain mean. It saves a GPU a fetch, and bleeds onto thin geometry.
    /// sigma_depth goes unused.
    bool classic = false;

    /// The difference in depth, as a share of the nearer depth, that halves a tap's weight. From 1e-6 to 1e9.
    float sigma_depth = 0.05F;

    std::uint32_t frame = 0;  ///< Moves the noise. Count it up each frame.
    float radius = 3.1F;      ///< How far the taps reach, in source texels, 0 to 16.

    /// Optional, the size of the source: the depth at which each texel's fog starts, encoded like the other depths.
    /// Geometry that no texel saw then gets only the fog in front of it.
    ConstView low_start = {};

    /// Makes RGB of a one-channel source: the destination has 3 channels. Each factor is from 0 to 1e6.
    std::optional<Tint> tint = {};

    /// Adds triangular blue noise of +-1 level before rounding. A float destination has no levels, and gets none.
    bool dither = false;

    /// The source is RGBA8 from pack_fog(), and holds the low depth too. It counts as one channel, needs a finite far
    /// plane, and has no holes.
    bool packed = false;

    /// Your own noise in place of blue_noise_tile(): any size, values 0..1, with 2 independent channels, and for dither
    /// as many as the destination.
    ConstView noise_tile = {};
};

inline namespace UPRES_FLAGS {

/// `high` is the size of the destination, and `low` is what the source was computed from; if left out, it is the point
/// sample of `high`. Normals are ignored. The source has 1 to 4 channels, so light and optical depth can travel
/// together.
UPRES_LAZY
Status depth_aware_noisy(const ConstView& source, const GBuffer& high, const GBuffer& low, const View& destination,
                         const DepthAwareNoisyOptions& options = {}, const Execution& execution = {});

}  // namespace UPRES_FLAGS

// Implementation

namespace detail {
inline namespace UPRES_FLAGS {

/// Checks the options that only this filter has.
inline NoisyWeights weights_of(Validator& check, const DepthAwareNoisyOptions& options) {
    const bool bounded = has_far_plane(options.depth_encoding);
    check_encoding(check, options.depth_encoding);
    check.sigma("sigma_depth", options.sigma_depth);
    check.range("radius", options.radius, 0, max_noisy_radius);
    if (options.tint) {
        check.range("tint.red", options.tint->red, 0, 1e6);
        check.range("tint.green", options.tint->green, 0, 1e6);
        check.range("tint.blue", options.tint->blue, 0, 1e6);
    }
    if (options.packed) {
        check.option(bounded, "packed is set: it needs a finite depth_encoding.far_plane");
        check.option(!options.holes.invalid && !options.holes.invalid_above, "packed is set: it cannot have holes");
    }
    return {options.radius, options.sigma_depth, options.classic, bounded ? *options.depth_encoding.far_plane : 1.0F};
}

/// Where a tile of this side has moved to by `frame`.
inline int noise_offset(std::uint32_t frame, int step, int side) {
    return static_cast<int>(std::int64_t{frame} * step % side);
}

inline void check_fog_images(Validator& check, const ConstView& source, const GBuffer& low, const View& destination,
                             const DepthAwareNoisyOptions& options) {
    constexpr StatusCode code = StatusCode::mismatch;
    const int channels = options.packed ? 1 : source.channels;
    check.signal(options, channels, source.size(), destination.size());
    if (options.packed) {
        check.require(source.channels == 4 && source.scalar == Scalar::u8, code, "%s", "a packed source must be RGBA8");
        check.require(low.depth.empty(), code, "%s", "low depth is given, but a packed source holds its own");
    }
    if (options.tint) {
        check.require(channels == 1 && destination.channels == 3, code,
                      "tint turns 1 channel into 3, but source has %d and destination %d", channels,
                      destination.channels);
    } else {
        check.same_channels("destination", destination.channels, "source", channels);
    }
    if (!options.low_start.empty()) {
        check_depth(check, "low_start", options.low_start, "source", source.size(), destination);
    }
    if (options.noise_tile.empty()) return;
    const int wanted = options.dither ? greater(destination.channels, 2) : 2;
    check.input("noise_tile", options.noise_tile, destination);
    check.require(options.noise_tile.channels >= wanted, code, "noise_tile has %d channels: it needs %d",
                  options.noise_tile.channels, wanted);
}

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

template <int>
Status depth_aware_noisy(const ConstView& source, const GBuffer& high, const GBuffer& low, const View& destination,
                         const DepthAwareNoisyOptions& options, const Execution& execution) {
    detail::Validator check;
    detail::check_depth_images(check, source, high, low, destination);
    detail::check_fog_images(check, source, low, destination, options);
    const NoisyWeights weights = detail::weights_of(check, options);
    if (!check.ok()) return check.status();

    const ConstView noise = options.noise_tile.empty() ? blue_noise_tile() : options.noise_tile;
    detail::NoisyPass pass{detail::depth_images(source, high, low, destination, options),
                           weights,
                           options.low_start,
                           noise,
                           detail::noise_offset(options.frame, constants::noise_step_x, noise.width),
                           detail::noise_offset(options.frame, constants::noise_step_y, noise.height),
                           options.dither && is_integer(destination.scalar) ? 1 / stored_one(destination.scalar) : 0,
                           options.packed};
    if (options.packed) pass.decoding.greatest = pass.decoding.far_plane;  // so that sky meets packed sky
    if (options.tint) {
        pass.destination.scale[0] = options.tint->red;
        pass.destination.scale[1] = options.tint->green;
        pass.destination.scale[2] = options.tint->blue;
    }
    return detail::execute_pass(execution, destination.size(), pass);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
