// What the flags of a filter's command ask for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "files/formats.hpp"
#include "invocation.hpp"

namespace upres::cli {

struct Job {
    FilterOptions options = {};
    std::vector<std::string> paths = {};  ///< The inputs, then the output.

    std::optional<double> scale = {};
    std::optional<double> ratio = {};  ///< By which downsample-gbuffer shrinks.
    std::optional<Size> size = {};
    int bits = 0;                                  ///< Of a PNG or EXR that is written; 0 for the default.
    std::optional<files::FileFormat> format = {};  ///< Of the output, where its name does not say.
    std::optional<Alpha> alpha = {};               ///< Its default depends on the input's format.
    std::string layer = {};

    // Files; empty if not given.
    std::string guide = {};
    std::string low_guide = {};
    std::string depth = {};
    std::string low_depth = {};
    std::string normals = {};
    std::string low_normals = {};  ///< downsample-gbuffer writes it.
    std::string low_start = {};
    std::string noise_tile = {};

    Execution execution = {Backend::automatic, 0};
    Runner runner = {};  ///< In place of the CPU.
};

struct Output {
    std::string name = {};
    files::FileFormat format = files::FileFormat::png;
};

/// Filters every input, going on past those that fail. Returns the exit code.
int run_job(Job job);

}  // namespace upres::cli
