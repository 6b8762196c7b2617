// The options of depth_aware and their rules, for the CPU and for the shader plans alike.
#pragma once

#include "depth.hpp"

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

namespace detail {
inline namespace UPRES_FLAGS {

inline int normal_channels(const DepthAwareOptions& options) {
    return options.normal_encoding == NormalEncoding::octahedral ? 2 : 3;
}

inline bool normals_are_biased(const DepthAwareOptions& options, Scalar scalar) {
    if (!options.normal_encoding || normal_channels(options) == 2) return is_integer(scalar);
    return options.normal_encoding == NormalEncoding::biased;
}

inline NormalInput normal_input(const ConstView& normals, const DepthAwareOptions& options) {
    if (normals.empty()) return {};
    return {normals.narrowed(0, normal_channels(options)), normals_are_biased(options, normals.scalar)};
}

template <class Check, class Images>
void check_call(Check& check, const Images& images, const DepthAwareOptions& options) {
    check_depth_aware(check, images, options);
    check.same_channels("destination", images.destination.channels, "source", images.source.channels);
    check_signal_options(check, options, images.source.channels);
    check.range("normal_power", options.normal_power, 1, 256);
    if (options.normal_encoding) {
        check.enumerator("normal_encoding", *options.normal_encoding, NormalEncoding::octahedral);
    }
    check.demand(!images.normals.empty() || images.low_normals.empty(), StatusCode::mismatch, "%s",
                 "low normals are given without full-size normals");

    const auto check_normals = [&](const char* name, const auto& normals, const char* like_name, Size like) {
        if (normals.empty()) return;
        const int used = normal_channels(options);
        check.input(name, normals, images.destination, "destination", used);
        check.same_size(name, normals.size(), like_name, like);
        check.demand(normals.channels >= used, StatusCode::mismatch, "%s has %d channels: its encoding needs %d", name,
                     normals.channels, used);
    };
    check_normals("normals", images.normals, "destination", images.destination.size());
    check_normals("low normals", images.low_normals, "source", images.source.size());
}

}  // namespace UPRES_FLAGS
}  // namespace detail
}  // namespace upres
