// The command's `--gpu` flag and its `shader` subcommand.
#pragma once

#include "command.hpp"
#include "invocation.hpp"

namespace upres::cli {

/// Sets `runner` if the flag is given.
void add_gpu_flag(Command& command, Runner& runner);
void add_gpu_flag(Command& command, TemporalRunner& runner);

Command shader_command();

}  // namespace upres::cli
