// One input file, through one filter, to one output file.
#pragma once

#include "channels.hpp"
#include "files/files.hpp"
#include "job.hpp"

namespace upres::cli {

/// The job's other images, which every input shares.
struct Guides {
    Picture guide, low_guide, depth, low_depth, normals, low_normals, low_start, noise_tile;
};

Guides read_guides(const Job& job);

/// Returns the line that says what was done. Throws UsageError for a bad flag, and files::Error for a bad file.
std::string filter_file(const Job& job, const Guides& guides, const std::string& name, const files::InputFile& input,
                        const std::string& output);

}  // namespace upres::cli
