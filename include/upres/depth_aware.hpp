// Depth-aware upsampling (Sloan, Govindaraju, Nowrouzezahrai and Snyder, 2007), for ambient occlusion, reflections,
// shadows and indirect light: bilinear on a surface, and no halo at a silhouette.
//
//     upres::Status status = upres::depth_aware(low_ao, {depth, normals}, {low_depth, low_normals}, ao);
//
// For fog ahead of temporal anti-aliasing, see depth_aware_noisy.hpp. downsample_gbuffer.hpp makes the low G-buffer,
// and says which grid keeps it aligned.
#pragma once

#include "detail/core/depth.hpp"
#include "detail/run/schedule.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/depth_aware.hpp"
#endif

namespace upres {

struct DepthAwareOptions {
    Grid grid = {};
    Holes holes = {};
    bool motion = false;  ///< Channels 0 and 1 are vectors in pixels, and grow by the ratio in x and in y.
    DepthEncoding depth_encoding = {};

    /// The weights that most shaders use: 1 / (1 + |difference in depth|), which depends on the scene's unit, and no
    /// rescue of thin geometry that the four taps miss. sigma_depth goes unused.
    bool classic = false;

    /// The difference in depth, as a share of the nearer depth, that halves a tap's weight. From 1e-6 to 1e9.
    float sigma_depth = 0.01F;

    /// Default: biased for an integer image, signed_xyz for a float one.
    std::optional<NormalEncoding> normal_encoding = {};

    int normal_power = 32;  ///< 1 to 256: the exponent of the cosine between the pixel's normal and a tap's.
};

inline namespace UPRES_FLAGS {

/// `high` is the size of the destination, and `low` is what the source was computed from. Whatever `low` leaves out is
/// the point sample of `high`. The source has 1 to 4 channels, and the destination as many.
UPRES_LAZY
Status depth_aware(const ConstView& source, const GBuffer& high, const GBuffer& low, const View& destination,
                   const DepthAwareOptions& options = {}, const Execution& execution = {});

}  // namespace UPRES_FLAGS

// Implementation

namespace detail {
inline namespace UPRES_FLAGS {

/// Checks the options that only this filter has.
inline DepthWeights weights_of(Validator& check, const DepthAwareOptions& options) {
    check_encoding(check, options.depth_encoding);
    check.sigma("sigma_depth", options.sigma_depth);
    check.range("normal_power", options.normal_power, 1, 256);
    if (options.normal_encoding) {
        check.enumerator("normal_encoding", *options.normal_encoding, NormalEncoding::octahedral);
    }
    return {options.sigma_depth, options.normal_power, options.classic};
}

inline int normal_channels(const DepthAwareOptions& options) {
    return options.normal_encoding == NormalEncoding::octahedral ? 2 : 3;
}

inline bool normals_are_biased(const DepthAwareOptions& options, Scalar scalar) {
    if (!options.normal_encoding || normal_channels(options) == 2) return is_integer(scalar);
    return options.normal_encoding == NormalEncoding::biased;
}

inline NormalInput normal_input(Validator& check, const char* name, const ConstView& normals, const char* like_name,
                                Size like, const View& destination, const DepthAwareOptions& options) {
    if (normals.empty()) return {};
    const int channels = normal_channels(options);
    check.view(name, normals);
    check.same_size(name, normals.size(), like_name, like);
    check.require(normals.channels >= channels, StatusCode::mismatch, "%s has %d channels: its encoding needs %d", name,
                  normals.channels, channels);
    const ConstView used = normals.narrowed(0, channels);
    check.input(name, used, destination);
    return {used, normals_are_biased(options, normals.scalar)};
}

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

template <int>
Status depth_aware(const ConstView& source, const GBuffer& high, const GBuffer& low, const View& destination,
                   const DepthAwareOptions& options, const Execution& execution) {
    detail::Validator check;
    detail::check_depth_images(check, source, high, low, destination);
    check.same_channels("destination", destination.channels, "source", source.channels);
    check.signal(options, source.channels, source.size(), destination.size());
    const DepthWeights weights = detail::weights_of(check, options);
    check.require(!high.normals.empty() || low.normals.empty(), StatusCode::mismatch, "%s",
                  "low normals are given without full-size normals");
    const detail::NormalInput normals =
        detail::normal_input(check, "normals", high.normals, "destination", destination.size(), destination, options);
    const detail::NormalInput low_normals =
        detail::normal_input(check, "low normals", low.normals, "source", source.size(), destination, options);
    if (!check.ok()) return check.status();

    const detail::DepthAwarePass pass{detail::depth_images(source, high, low, destination, options), normals,
                                      low_normals, weights};
    return detail::execute_pass(execution, destination.size(), pass);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
