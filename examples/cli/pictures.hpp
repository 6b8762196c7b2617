// The decoded files of a job.
#pragma once

#include <string>

#include "files/formats.hpp"
#include "job.hpp"

namespace upres::files {
class InputFile;
}

namespace upres::cli {

/// One that was not given has no name.
struct Picture {
    std::string name = {};
    files::Description description = {};
    files::Image image = {};
    bool is_kitti_flow = false;  ///< `image` then holds the vectors, not the file's levels.

    [[nodiscard]] ConstView view() const { return name.empty() ? ConstView{} : image.view(); }
};

/// Prints the file's warning, if it has one.
Picture decoded(const files::InputFile& file, bool is_motion);

/// The images that go with an input.
struct Guides {
    Picture guide, low_guide, depth, low_depth, normals, low_normals, low_start, noise_tile, vectors, reactive;
};

/// A file's name, and the layer that follows it if it was written as render.exr:depth.
struct LayeredName {
    std::string file;
    std::string layer;
};

LayeredName split_layer(const std::string& name);

}  // namespace upres::cli
