// What the flags of a filter's command ask for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "files/formats.hpp"
#include "files/y4m.hpp"
#include "invocation.hpp"

namespace upres::cli {

struct Job {
    FilterOptions options = {};
    std::vector<std::string> paths = {};  ///< The inputs, then the output.

    std::optional<double> scale = {};
    std::optional<double> ratio = {};              ///< By which downsample-gbuffer shrinks.
    std::optional<Size> size = {};                 ///< A side of 0 follows the other, and keeps the input's shape.
    int bits = 0;                                  ///< Of a PNG or EXR that is written; 0 for the default.
    std::optional<int> quality = {};               ///< Of a JPEG that is written.
    std::optional<files::FileFormat> format = {};  ///< Of the output, where its name does not say.
    std::optional<Alpha> alpha = {};               ///< Its default depends on the input's format.
    std::optional<files::Siting> siting = {};      ///< Of chroma along x, in a video whose header does not say.
    std::string layer = {};

    // Ways to make one result of several calls.
    bool wrap = false;
    bool per_channel = false;
    bool steps = false;

    // Files, in whose paths {} stands for the input; empty if not given.
    std::string guide = {};
    std::string low_guide = {};
    std::string depth = {};
    std::string low_depth = {};
    std::string normals = {};
    std::string low_normals = {};
    std::string low_start = {};
    std::string noise_tile = {};
    std::string vectors = {};
    std::string reactive = {};
    std::string normals_output = {};  ///< The --low-normals of downsample-gbuffer, which writes them.

    Execution execution = {Backend::automatic, 0};
    Runner runner = {};  ///< In place of the CPU.
};

struct Output {
    std::string name = {};
    files::FileFormat format = files::FileFormat::png;
    bool makes_folders = false;  ///< The command chose its place, so it makes the folders that lead there.
};

/// With wildcards expanded. Throws UsageError if flags that every command has are at odds.
Job checked(Job job, bool runs_on_gpu);

/// Filters every input, going on past those that fail. Returns the exit code.
int run_job(const Job& given);

}  // namespace upres::cli
