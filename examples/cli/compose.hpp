// Results that take several calls of a filter: --steps, --wrap, --per-channel, and the colour under clear pixels.
#pragma once

#include "job.hpp"

namespace upres::cli {

/// As run_filter(), with the time of all the calls.
RunReport run_composed(const Job& job, const Execution& execution, const Invocation& call, const std::string& name);

}  // namespace upres::cli
