// What the filters that read a G-buffer share on the way from arguments to passes.
#pragma once

#include "signal.hpp"
#include "validator.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

inline bool has_far_plane(const DepthEncoding& encoding) {
    return encoding.far_plane && bit_cast<std::uint32_t>(*encoding.far_plane) != infinity_bits;
}

inline void check_encoding(Validator& check, const DepthEncoding& encoding) {
    const bool linear = encoding.kind == DepthKind::linear;
    check.enumerator("depth_encoding.kind", encoding.kind, DepthKind::reversed);
    check.range("depth_encoding.near_plane", encoding.near_plane, linear ? 0 : 1e-12, 1e12);
    if (!has_far_plane(encoding)) return;
    check.range("depth_encoding.far_plane", *encoding.far_plane, 1e-12, constants::greatest_depth);
    check.option(linear || *encoding.far_plane > encoding.near_plane,
                 "depth_encoding.far_plane must be beyond depth_encoding.near_plane");
}

inline DepthDecoding decoding_of(const DepthEncoding& encoding) {
    constexpr auto greatest = static_cast<float>(constants::greatest_depth);
    if (!has_far_plane(encoding)) return {encoding.kind, encoding.near_plane, 0, greatest, greatest};
    return {encoding.kind, encoding.near_plane, encoding.near_plane / *encoding.far_plane, *encoding.far_plane,
            greatest};
}

inline void check_depth_channels(Validator& check, const char* name, const ConstView& depth) {
    check.require(depth.channels == 1, StatusCode::mismatch, "%s has %d channels: it must have 1, so narrow the view",
                  name, depth.channels);
}

/// A depth image the size of `like`.
inline void check_depth(Validator& check, const char* name, const ConstView& depth, const char* like_name, Size like,
                        const View& destination) {
    check.input(name, depth, destination);
    check.same_size(name, depth.size(), like_name, like);
    check_depth_channels(check, name, depth);
}

inline void check_depth_images(Validator& check, const ConstView& source, const GBuffer& high, const GBuffer& low,
                               const View& destination) {
    check.enlargement(source, destination);
    check_depth(check, "depth", high.depth, "destination", destination.size(), destination);
    if (!low.depth.empty()) check_depth(check, "low depth", low.depth, "source", source.size(), destination);
}

template <class Options>
DepthImages depth_images(const ConstView& source, const GBuffer& high, const GBuffer& low, const View& destination,
                         const Options& options) {
    return {signal_input(source, options.holes),
            high.depth,
            low.depth,
            decoding_of(options.depth_encoding),
            signal_output(destination, source, options),
            map_grid(options.grid, source.size(), destination.size())};
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
