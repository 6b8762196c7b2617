// Calls a filter, and puts what it reports in the command's terms.
#pragma once

#include "job.hpp"

namespace upres::cli {

/// The report of a success. Throws UsageError for a bad flag, and files::Error, after `name`, for a bad image.
RunReport checked_report(RunReport report, const std::string& name);

/// On the CPU, if `runner` is empty. Throws as checked_report() does.
RunReport run_filter(const Runner& runner, const Execution& execution, const Invocation& call, const std::string& name);

/// The line that says what was done.
std::string summary_of(const std::string& name, Size from, const Output& output, Size to, const RunReport& report);

}  // namespace upres::cli
