// A pass is one sweep over a destination, as plain data that has passed validation. Entry points build passes; the
// reference and each SIMD backend run them, a tile at a time.
#pragma once

#include <cstdint>

#include "../../backend.hpp"
#include "../../gbuffer.hpp"
#include "../../parameters.hpp"
#include "arena.hpp"
#include "axis.hpp"

namespace upres::detail {

/// An image that may have holes.
struct SignalInput {
    ConstView view;
    bool has_invalid;
    float invalid;  ///< In stored units, as is `largest`.
    float largest;
};

struct SignalOutput {
    View view;
    float scale[4];           ///< Of each channel: motion and tint.
    std::uint32_t hole_bits;  ///< The float that a hole is written as. Bits, as it may be NaN.
};

enum class LowGuide { given, averaged, picked, source };

struct GuideInput {
    ConstView high;  ///< If empty, the pass keeps the source's size, and the low guide serves for both.
    ConstView low;   ///< Only if given.
    LowGuide kind;
    float source_scale[4];  ///< From the source's units to the guide's, where the source is the low guide.
};

struct DepthDecoding {
    DepthKind kind;
    float near_plane;
    float near_over_far;  ///< 0 if the far plane is infinite.
    float far_plane;      ///< constants::greatest_depth if infinite.
    float greatest;       ///< The upper clamp.
};

/// The stored depth that NaN stands for.
UPRES_INLINE float stored_far(const DepthDecoding& decoding) {
    if (decoding.kind == DepthKind::linear) return decoding.far_plane;
    return decoding.kind == DepthKind::reversed ? 0.0F : 1.0F;
}

struct NormalInput {
    ConstView view;  ///< Narrowed to the channels in use; two are octahedral. Empty without normals.
    bool biased;
};

struct ColourImages {
    ConstView source;
    View destination;
    Mapping mapping;
    ColourEncoding encoding;
    bool enlarge;  ///< False if every pixel lies on its own texel.
};

/// With neither `enlarge` nor `sharpen`, it copies.
struct FsrPass : ColourImages {
    bool mobile;
    bool sharpen;
    bool denoise;
    float sharpness;  ///< 2^-stops
};

struct NeuralPass : ColourImages {
    float strength;
};

struct BilinearPass {
    SignalInput source;
    SignalOutput destination;
    Mapping mapping;
};

/// Makes a low guide: LowGuide::averaged or LowGuide::picked.
struct ShrinkPass {
    GuideInput guide;
    View destination;
    Mapping mapping;  ///< From the guide to the destination.
};

struct GuidedImages {
    SignalInput source;
    GuideInput guide;
    SignalOutput destination;
    Mapping mapping;
};

struct BilateralPass : GuidedImages {
    BilateralWeights weights;
};

/// The passes with which the noise mode cleans the source at its own size, ahead of the pyramid's steps.
struct Cleaning {
    static constexpr int most_passes = 3;
    static constexpr int radius = 2;

    int passes = 0;
    BilateralWeights weights[most_passes];
};

struct SideWindowPass : GuidedImages {
    WindowKernel kernel;
    bool classic;
};

struct DepthImages {
    SignalInput source;
    ConstView depth;
    ConstView low_depth;  ///< If empty, the point sample of `depth`.
    DepthDecoding decoding;
    SignalOutput destination;
    Mapping mapping;
};

struct DepthAwarePass : DepthImages {
    NormalInput normals;
    NormalInput low_normals;  ///< If empty, the point sample of `normals`.
    DepthWeights weights;
};

/// How many texels a filter reads before floor(u), and after it.
struct Reach {
    int before;
    int after;
};

struct NoisyPass : DepthImages {
    NoisyWeights weights;
    Reach reach;
    ConstView low_start;  ///< Empty without a fog range.
    ConstView noise;
    int noise_x;  ///< The tile's texel under pixel (0, 0).
    int noise_y;
    float dither;  ///< One level of the destination, or 0.
    bool packed;
};

struct DownsamplePass {
    GBuffer high;
    View depth;
    View normals;
    Mapping mapping;  ///< From `high` to the destinations.
    DepthDecoding decoding;
    DepthPick pick;
};

/// No tile is wider, so that a worker's rows stay in cache whatever the image's size.
inline constexpr int tile_width = 1008;

/// One backend's code for one kind of pass.
template <class Pass>
struct Kernel {
    Backend backend;
    std::uint64_t (*measure)(const Pass& pass);  ///< The bytes of scratch memory that one worker needs.
    void (*run)(const Pass& pass, std::byte* scratch, std::uint64_t bytes, Rect tile);
};

/// Runs a tile's constructor on an arena that only counts. That constructor must size its rows in integers: it runs
/// again for each tile, perhaps on a thread that rounds floats another way.
template <class Tile, class Pass>
std::uint64_t scratch_bytes_of(const Pass& pass) {
    Arena counter;
    const Tile measured(pass, counter);
    return counter.used();
}

}  // namespace upres::detail
