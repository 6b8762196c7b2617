// The flags that `temporal` shares with the other filters.
#pragma once

#include "command.hpp"
#include "job.hpp"

namespace upres::cli {

/// The inputs and the output.
void add_paths(Command& command, Job& job, const std::string& help);

void add_size(Command& command, Job& job);

/// A finite number over 0. It must be at least 1 too, unless `why_not_under_one` is null.
void add_factor(Command& command, const std::string& flag, const std::string& value_name, const std::string& help,
                const char* why_not_under_one, std::optional<double>& target);

void add_hdr_and_alpha(Command& command, Job& job, bool& hdr);
void add_depth_encoding(Command& command, DepthEncoding& encoding);

/// The output's format, the input's layer, and how the CPU runs it.
void add_common_flags(Command& command, Job& job);

}  // namespace upres::cli
