#include "invocation.hpp"

#include <chrono>
#include <memory>

namespace upres::cli {
namespace {

struct CpuCall {
    const Invocation& call;
    const Execution& execution;

    Status operator()(const BilinearOptions& options) const {
        return bilinear(call.source, call.destination, options, execution);
    }
    Status operator()(const NeuralOptions& options) const {
        return neural(call.source, call.destination, options, execution);
    }
    Status operator()(const EasuOptions& options) const {
        return easu(call.source, call.destination, options, execution);
    }
    Status operator()(const RcasOptions& options) const {
        return rcas(call.source, call.destination, options, execution);
    }
    Status operator()(const FsrOptions& options) const {
        return fsr(call.source, call.destination, options, execution);
    }
    Status operator()(const JointBilateralOptions& options) const {
        return joint_bilateral(call.source, call.guide, call.destination, options, execution);
    }
    Status operator()(const MultistepOptions& options) const {
        return multistep(call.source, call.guide, call.destination, options, execution);
    }
    Status operator()(const SideWindowOptions& options) const {
        return side_window(call.source, call.guide, call.destination, options, execution);
    }
    Status operator()(const DepthAwareOptions& options) const {
        return depth_aware(call.source, call.high, call.low, call.destination, options, execution);
    }
    Status operator()(const DepthAwareNoisyOptions& options) const {
        return depth_aware_noisy(call.source, call.high, call.low, call.destination, options, execution);
    }
    Status operator()(const DownsampleGBufferOptions& options) const {
        return downsample_gbuffer(call.high, call.destination, call.destination_normals, options, execution);
    }
};

template <class Call>
RunReport timed(Call call) {
    const auto start = std::chrono::steady_clock::now();
    const Status status = call();
    const std::chrono::duration<double, std::milli> time = std::chrono::steady_clock::now() - start;
    return {status, name_of(status.backend()), time.count()};
}

}  // namespace

RunReport run_on_cpu(const Invocation& invocation, const Execution& execution) {
    return timed([&] { return std::visit(CpuCall{invocation, execution}, invocation.options); });
}

TemporalRunner temporal_on_cpu(const Execution& execution) {
    struct Memory {
        History history;
        Workspace workspace;
    };
    return [execution, memory = std::make_shared<Memory>()](const TemporalCall& call) {
        if (call.starts_shot) memory->history.reset();
        Execution how = execution;
        how.workspace = &memory->workspace;
        return timed([&] { return temporal(call.frame, memory->history, call.destination, call.options, how); });
    };
}

}  // namespace upres::cli
