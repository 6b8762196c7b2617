#include "run_filter.hpp"

#include <algorithm>
#include <cstdio>

#include "command.hpp"
#include "files/image.hpp"
#include "files/streams.hpp"

namespace upres::cli {
namespace {

/// The library names an option as C++ does: "grid.ratio is 3" becomes "--grid-ratio is 3".
std::string in_terms_of_flags(std::string message) {
    constexpr std::pair<std::string_view, std::string_view> flags[] = {{"depth_encoding.near_plane", "--near"},
                                                                       {"depth_encoding.far_plane", "--far"},
                                                                       {"holes.invalid_above", "--invalid-above"},
                                                                       {"holes.invalid", "--invalid"},
                                                                       {"grid.ratio", "--grid-ratio"},
                                                                       {"grid.jitter_x", "--jitter X"},
                                                                       {"grid.jitter_y", "--jitter Y"},
                                                                       {"motion_scale.x", "--vector-scale X"},
                                                                       {"motion_scale.y", "--vector-scale Y"},
                                                                       {"tint.red", "--tint R"},
                                                                       {"tint.green", "--tint G"},
                                                                       {"tint.blue", "--tint B"},
                                                                       {"low guide is", "--low-guide is"},
                                                                       {"self_guided", "--self-guided"},
                                                                       {"and classic", "and --classic"}};
    for (const auto& [field, flag] : flags) {
        const std::size_t at = message.find(field);
        if (at != std::string::npos) message.replace(at, field.size(), flag);
    }
    if (message[0] == '-') return message;
    std::replace(message.begin(), std::find(message.begin(), message.end(), ' '), '_', '-');
    return "--" + message;
}

}  // namespace

RunReport checked_report(RunReport report, const std::string& name) {
    const Status& status = report.status;
    if (status.code() == StatusCode::invalid_option) throw UsageError(in_terms_of_flags(status.message()));
    if (status.code() == StatusCode::unsupported_backend) throw std::runtime_error(status.message());
    if (!status.ok()) throw files::Error(name + ": " + status.message());
    return report;
}

RunReport run_filter(const Runner& runner, const Execution& execution, const Invocation& call,
                     const std::string& name) {
    return checked_report(runner ? runner(call) : run_on_cpu(call, execution), name);
}

std::string summary_of(const std::string& name, Size from, const Output& output, Size to, const RunReport& report) {
    char time[32];
    std::snprintf(time, sizeof time, "%.2f ms", report.milliseconds);
    return name + " " + files::to_string(from) + " -> " + files::output_name(output.name) + " " + files::to_string(to) +
           ", " + report.backend + ", " + time;
}

}  // namespace upres::cli
