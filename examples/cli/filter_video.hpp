// A Y4M stream, through one filter, a frame at a time.
#pragma once

#include "files/streams.hpp"
#include "job.hpp"

namespace upres::cli {

/// As filter_file(). If the input is cut short or damaged it throws, but first keeps the whole frames in the output,
/// unless that would replace the input.
std::string filter_video(const Job& job, files::Reader input, const Output& output);

}  // namespace upres::cli
