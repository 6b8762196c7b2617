// One image, through one filter, to one output.
#pragma once

#include "files/files.hpp"
#include "pictures.hpp"

namespace upres::cli {

/// Returns the line that says what was done. Throws UsageError for a bad flag, and files::Error for a bad file.
/// `normals_output` has a name only if downsample-gbuffer is to write normals.
std::string filter_file(const Job& job, const Guides& guides, const files::InputFile& input, const Output& output,
                        const Output& normals_output);

}  // namespace upres::cli
