// The file that --jitters names: a line x,y for each frame.
#pragma once

#include <string>
#include <upres/jitter.hpp>
#include <vector>

namespace upres::cli {

/// Takes the file as a program, an editor or a spreadsheet saves it. Throws files::Error, with the line at fault, for
/// anything that is no jitter.
std::vector<Float2> read_jitters(const std::string& name);

}  // namespace upres::cli
