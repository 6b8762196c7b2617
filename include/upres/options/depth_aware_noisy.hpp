// The options of depth_aware_noisy and their rules, for the CPU and for the shader plans alike.
#pragma once

#include "../blue_noise.hpp"
#include "../packed_fog.hpp"
#include "depth.hpp"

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

namespace detail {
inline namespace UPRES_FLAGS {

template <class Check, class Images>
void check_call(Check& check, const Images& images, const DepthAwareNoisyOptions& options) {
    constexpr StatusCode code = StatusCode::mismatch;
    const int channels = options.packed ? 1 : images.source.channels;
    const int written = images.destination.channels;
    check_depth_aware(check, images, options);
    check_signal_options(check, options, channels);
    check.range("radius", options.radius, 0, max_noisy_radius);
    if (options.packed) {
        check.demand(images.source.channels == 4 && images.source.scalar == Scalar::u8, code, "%s",
                     "a packed source must be RGBA8");
        check.demand(images.low_depth.empty(), code, "%s", "low depth is given, but a packed source holds its own");
        check.option(has_far_plane(options.depth_encoding),
                     "packed is set: it needs a finite depth_encoding.far_plane");
        check.option(!options.holes.invalid && !options.holes.invalid_above, "packed is set: it cannot have holes");
    }
    if (options.tint) {
        check.range("tint.red", options.tint->red, 0, 1e6);
        check.range("tint.green", options.tint->green, 0, 1e6);
        check.range("tint.blue", options.tint->blue, 0, 1e6);
        check.demand(channels == 1 && written == 3, code,
                     "tint turns 1 channel into 3, but source has %d and destination %d", channels, written);
    } else {
        check.same_channels("destination", written, "source", channels);
    }
    check_low_depth(check, "low_start", images.low_start, images);

    const int noise_channels = options.dither ? max_of(written, 2) : 2;
    check.input("noise_tile", images.noise_tile, images.destination);
    check.demand(images.noise_tile.channels >= noise_channels, code, "noise_tile has %d channels: it needs %d",
                 images.noise_tile.channels, noise_channels);
}

/// It reads no pixels, so a shader plan takes its numbers from here too.
inline NoisyPass noisy_pass(const CallImages& images, const DepthAwareNoisyOptions& options) {
    const auto moved = [&](int step, int side) { return static_cast<int>(std::int64_t{options.frame} * step % side); };
    const DepthEncoding& encoding = options.depth_encoding;
    NoisyPass pass{
        depth_images(images, options),
        {options.radius, options.sigma_depth, options.classic, has_far_plane(encoding) ? *encoding.far_plane : 1.0F},
        // A tap rounds to the nearest texel, and a rescue searches the 4x4.
        {max_of(static_cast<int>(options.radius + 0.51F), 1), max_of(static_cast<int>(options.radius + 1.51F), 2)},
        images.low_start,
        images.noise_tile,
        moved(constants::noise_step_x, images.noise_tile.width),
        moved(constants::noise_step_y, images.noise_tile.height),
        options.dither && is_integer(images.destination.scalar),
        options.packed};
    // Packed depth ends at the far plane, so the full-size sky must end there too for the two to match.
    if (options.packed) pass.decoding.greatest = pass.decoding.far_plane;
    if (options.tint) {
        pass.destination.scale[0] = options.tint->red;
        pass.destination.scale[1] = options.tint->green;
        pass.destination.scale[2] = options.tint->blue;
    }
    return pass;
}

}  // namespace UPRES_FLAGS
}  // namespace detail
}  // namespace upres
