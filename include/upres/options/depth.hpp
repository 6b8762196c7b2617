// The rules that the filters which read a G-buffer share, and the images of their passes.
#pragma once

#include "signal.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

inline bool has_far_plane(const DepthEncoding& encoding) {
    return encoding.far_plane && bit_cast<std::uint32_t>(*encoding.far_plane) != infinity_bits;
}

inline void check_encoding(Validator& check, const DepthEncoding& encoding) {
    const bool perspective = encoding.kind == DepthKind::standard || encoding.kind == DepthKind::reversed;
    check.enumerator("depth_encoding.kind", encoding.kind, DepthKind::logarithmic);
    check.range("depth_encoding.near_plane", encoding.near_plane, perspective ? 1e-12 : 0, 1e12);
    check.option(encoding.kind != DepthKind::logarithmic || has_far_plane(encoding),
                 "depth_encoding.far_plane is infinite: logarithmic depth needs a finite one");
    if (!has_far_plane(encoding)) return;
    check.range("depth_encoding.far_plane", *encoding.far_plane, 1e-12, constants::greatest_depth);
    check.option(!perspective || *encoding.far_plane > encoding.near_plane,
                 "depth_encoding.far_plane must be beyond depth_encoding.near_plane");
}

inline DepthDecoding decoding_of(const DepthEncoding& encoding) {
    constexpr auto greatest = static_cast<float>(constants::greatest_depth);
    if (!has_far_plane(encoding)) return {encoding.kind, encoding.near_plane, 0, greatest, greatest};
    return {encoding.kind, encoding.near_plane, encoding.near_plane / *encoding.far_plane, *encoding.far_plane,
            greatest};
}

inline CallImages call_images(const ConstView& source, const GBuffer& high, const GBuffer& low,
                              const View& destination) {
    return {source, destination, {}, {}, high.depth, low.depth, high.normals, low.normals};
}

/// A depth image that may be left out, and otherwise has the source's size.
template <class Check, class Image, class Images>
void check_low_depth(Check& check, const char* name, const Image& depth, const Images& images) {
    check_source_size(check, name, depth, images);
    if (!depth.empty()) check.depth_channels(name, depth.channels);
}

/// What both depth-aware filters ask of their images and options.
template <class Check, class Images, class Options>
void check_depth_aware(Check& check, const Images& images, const Options& options) {
    check.image("destination", images.destination);
    check.image("source", images.source);
    // Depth must not be averaged, so these filters cannot shrink a source.
    check.not_smaller("destination", images.destination.size(), "source", images.source.size());
    check_source_and_destination(check, images, options.grid);
    check_full_size(check, "depth", images.depth, images);
    check.depth_channels("depth", images.depth.channels);
    check_low_depth(check, "low depth", images.low_depth, images);
    check_encoding(check, options.depth_encoding);
    check.sigma("sigma_depth", options.sigma_depth);
}

template <class Options>
DepthImages depth_images(const CallImages& images, const Options& options) {
    return {signal_input(images.source, options.holes),
            images.depth,
            images.low_depth,
            decoding_of(options.depth_encoding),
            signal_output(images.destination, images.source, options),
            map_grid(options.grid, images.source.size(), images.destination.size())};
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
