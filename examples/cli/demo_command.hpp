#pragma once

#include "command.hpp"

namespace upres::cli {

/// `upres demo [FOLDER]`
Command demo_command();

}  // namespace upres::cli
