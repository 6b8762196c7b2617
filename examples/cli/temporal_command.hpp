#pragma once

#include "command.hpp"

namespace upres::cli {

Command temporal_command();

}  // namespace upres::cli
