// One call of one filter as plain data, so that a CPU or a GPU can run it.
#pragma once

#include <functional>
#include <string>
#include <upres/upres.hpp>
#include <variant>

namespace upres::cli {

/// The type of the options says which filter it is.
using FilterOptions =
    std::variant<BilinearOptions, EasuOptions, RcasOptions, FsrOptions, JointBilateralOptions, MultistepOptions,
                 SideWindowOptions, DepthAwareOptions, DepthAwareNoisyOptions, DownsampleGBufferOptions, NeuralOptions>;

/// Views that the filter does not take are empty. Inputs may be narrowed, and so have gaps between their pixels.
struct Invocation {
    FilterOptions options = {};
    ConstView source = {};  ///< Empty for downsample_gbuffer, which reads `high`.
    Guide guide = {};
    GBuffer high = {};
    GBuffer low = {};
    View destination = {};          ///< For downsample_gbuffer, the low depth.
    View destination_normals = {};  ///< For downsample_gbuffer, the low normals.
};

struct RunReport {
    Status status = {};
    std::string backend = {};  ///< What ran it, for the user: "avx2".
    double milliseconds = 0;   ///< The filter alone.

    /// Takes the outcome of a later call, and the time of both.
    void add(const RunReport& later) { *this = {later.status, later.backend, milliseconds + later.milliseconds}; }
};

/// Reports bad arguments in the Status, and throws on any other failure. One runner serves every file of a sequence.
using Runner = std::function<RunReport(const Invocation&)>;

RunReport run_on_cpu(const Invocation& invocation, const Execution& execution);

/// One frame of `temporal`.
struct TemporalCall {
    Frame frame = {};
    View destination = {};
    TemporalOptions options = {};
    bool starts_shot = false;  ///< The history is to be forgotten first.
};

/// As a Runner, and keeps the history from one call to the next.
using TemporalRunner = std::function<RunReport(const TemporalCall&)>;

TemporalRunner temporal_on_cpu(const Execution& execution);

}  // namespace upres::cli
