// The rules about a call's images that all filters share.
//
// Every rule in this folder is a template over two things, so that it is written once. On the CPU, `check` is a
// Validator and `images` are CallImages. In a shader plan they are a Planner and ShaderImages, whose names match.
#pragma once

#include "../detail/core/axis.hpp"
#include "../detail/core/validator.hpp"

namespace upres::detail {

/// The images of a CPU call. Those that the filter does not take, or that were left out, are empty.
struct CallImages {
    ConstView source = {};
    View destination = {};
    ConstView guide = {};
    ConstView low_guide = {};
    ConstView depth = {};
    ConstView low_depth = {};
    ConstView normals = {};
    ConstView low_normals = {};
    ConstView low_start = {};
    ConstView noise_tile = {};
    const ConstView* guide_mips = nullptr;
    int guide_mip_count = 0;
    ConstView motion = {};
    ConstView reactive = {};
};

inline namespace UPRES_FLAGS {

/// A texture has no layout of its own, as the GPU converts its texels.
template <class Image>
PixelLayout layout_of([[maybe_unused]] const Image& image) {
    if constexpr (std::is_convertible_v<Image, ConstView>) {
        return image.layout;
    } else {
        return {};
    }
}

/// A source that is larger than the destination on an axis is first averaged down, which only the stretch grid allows.
template <class Check, class Images>
void check_source_and_destination(Check& check, const Images& images, const Grid& grid) {
    const Size source = images.source.size();
    const Size destination = images.destination.size();
    check.image("destination", images.destination);
    check.input("source", images.source, images.destination);
    check.demand(fitted_size(source, destination) == source || grid.kind == GridKind::stretch, StatusCode::mismatch,
                 "destination is %dx%d, smaller than source, which is %dx%d: only the stretch grid can shrink",
                 destination.width, destination.height, source.width, source.height);
    check.grid(grid, source, destination);
}

/// An input that must be given, at the destination's size.
template <class Check, class Image, class Images>
void check_full_size(Check& check, const char* name, const Image& input, const Images& images) {
    check.input(name, input, images.destination);
    check.same_size(name, input.size(), "destination", images.destination.size());
}

/// An input that may be left out, and otherwise has the source's size.
template <class Check, class Image, class Images>
void check_source_size(Check& check, const char* name, const Image& input, const Images& images) {
    if (input.empty()) return;
    check.input(name, input, images.destination);
    check.same_size(name, input.size(), "source", images.source.size());
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
