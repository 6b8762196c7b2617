// The rules about a call's images that all filters share.
//
// Every rule in this folder is a template over two things, so that it is written once. On the CPU, `check` is a
// Validator and `images` are CallImages. In a shader plan they are a Planner and ShaderImages, whose names match.
#pragma once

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
};

inline namespace UPRES_FLAGS {

template <class Check, class Images>
void check_enlargement(Check& check, const Images& images) {
    check.image("destination", images.destination);
    check.input("source", images.source, images.destination);
    check.not_smaller("destination", images.destination.size(), "source", images.source.size());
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
