// A sequence of jittered frames, through `temporal`, into a folder.
#pragma once

#include "job.hpp"

namespace upres::cli {

/// What --jitters takes, in place of a file, for the library's own sequence.
inline constexpr const char* halton_jitters = "halton";

struct TemporalJob {
    Job files = {};  ///< Its options and its runner are not used.
    TemporalOptions options = {};
    std::string jitters = {};
    TemporalRunner runner = {};  ///< In place of the CPU.
};

/// Returns the exit code. A bad frame is reported and passed over, and the history starts anew after it.
int run_temporal(TemporalJob job);

}  // namespace upres::cli
