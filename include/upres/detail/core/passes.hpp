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

UPRES_INLINE bool may_have_holes(const SignalInput& input) {
    bool may = !is_integer(input.view.scalar) || input.has_invalid;
    for (int c = 0; c < input.view.channels; ++c)
        may = may || input.largest < level_of_one(input.view.scalar, input.view.layout, c);
    return may;
}

struct SignalOutput {
    View view;
    float scale[4];              ///< What motion or a tint multiplies each channel by.
    std::uint32_t hole_bits[4];  ///< The float that each channel of a hole is written as. Bits, as it may be NaN.
};

enum class LowGuide { given, averaged, picked, source };

struct GuideInput {
    ConstView high;  ///< Empty in a pass at the source's own size, where the low guide is the pixel's guide too.
    ConstView low;   ///< Only if given.
    LowGuide kind;
    float source_scale[4];  ///< From the source's units to the guide's, where the source is the low guide.
};

struct DepthDecoding {
    DepthKind kind;
    float near_plane;
    float near_over_far;  ///< 0 if the far plane is infinite.
    float far_plane;      ///< constants::greatest_depth if infinite.
    float greatest;       ///< Linear depth is clamped to this.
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

/// Averages an image by area to a size that is no larger on either axis.
struct AveragePass {
    enum class Kind {
        signal,    ///< Holes are left out, and a texel of only holes is NaN.
        plain,     ///< NaN is 0, and values are clamped to `low`..`high`.
        colour,    ///< As `plain`, and alpha is clamped to 0..1.
        straight,  ///< As `colour`, and colour is weighted by alpha.
    };

    SignalInput source;
    Kind kind;
    float low;
    float high;
    Size size;  ///< Of the whole result,
    Rect held;  ///< and the part of it that `destination` is.
    View destination;
};

/// 4 if no channel is alpha.
UPRES_INLINE int alpha_channel(const AveragePass& pass) {
    const bool is_colour = pass.kind == AveragePass::Kind::colour || pass.kind == AveragePass::Kind::straight;
    return is_colour && pass.source.view.channels % 2 == 0 ? pass.source.view.channels - 1 : 4;
}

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
    bool dither;  ///< By one level of the destination.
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
