#pragma once

#include <vector>

#include "command.hpp"

namespace upres::cli {

/// One command for each filter.
std::vector<Command> filter_commands();

}  // namespace upres::cli
