#include "harness.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>

namespace bench {
namespace {

void report(benchmark::State& state, const cv::Mat& result, const cv::Mat& truth) {
    state.counters["pixels"] = static_cast<double>(result.total());
    if (truth.empty()) return;
    state.counters["rms_error"] = cv::norm(result, truth) / std::sqrt(static_cast<double>(result.total()));
}

template <class Function>
void register_timed(const std::string& name, const Function& function) {
    benchmark::RegisterBenchmark(name.c_str(), function)->Unit(benchmark::kMillisecond)->UseRealTime();
}

upres::Status write_all(const Case& own, const upres::View& destination, upres::Execution execution) {
    const int side = own.region_side;
    if (side == 0) return own.call(destination, execution);
    upres::Status status;
    for (int y = 0; y < destination.height && status.ok(); y += side) {
        for (int x = 0; x < destination.width && status.ok(); x += side) {
            execution.region = {x, y, std::min(side, destination.width - x), std::min(side, destination.height - y)};
            status = own.call(destination, execution);
        }
    }
    return status;
}

void add_on(const std::string& name, const MakeCase& make, upres::Backend backend, int threads) {
    const std::string suffix = threads == 1 ? "" : "+threads";
    register_timed(name + "/" + upres::name_of(backend) + suffix, [=](benchmark::State& state) {
        const Case own = make();
        const upres::View destination = own.flipped ? view_of(own.destination).flipped() : view_of(own.destination);
        upres::Workspace workspace;
        upres::Execution execution{backend, threads};
        execution.workspace = &workspace;
        for (int i = 0; i < own.warm_ups; ++i) {  // these also page the destination in
            const upres::Status status = write_all(own, destination, execution);
            if (!status.ok() || status.backend() != backend) return state.SkipWithError(status.message());
        }

        std::size_t allocated = 0;
        for ([[maybe_unused]] const auto round : state) {
            const std::size_t before = allocations().value_or(0);
            benchmark::DoNotOptimize(write_all(own, destination, execution).ok());
            allocated += allocations().value_or(0) - before;
        }
        if (allocations()) state.counters["allocations"] = static_cast<double>(allocated);
        state.counters["workspace_bytes"] = static_cast<double>(workspace.bytes());
        report(state, own.destination, own.truth);
    });
}

}  // namespace

void add_headline(const std::string& name, const MakeCase& make) {
    for (const upres::Backend backend : upres::all_backends) {
        if (backend >= upres::Backend::portable && upres::is_supported(backend)) add_on(name, make, backend, 1);
    }
    add(name, make, 2);
}

void add_wide(const std::string& name, const MakeCase& make) {
    add(name, make);
    if (upres::best_backend() == upres::Backend::avx512 && upres::is_supported(upres::Backend::avx2))
        add_on(name, make, upres::Backend::avx2, 1);
}

void add_regions(const std::string& name, const MakeCase& make) {
    for (const int side : {64, 256}) {
        const MakeCase in_regions = [=] {
            Case made = make();
            made.region_side = side;
            return made;
        };
        const std::string label = name + "/regions-" + std::to_string(side);
        name == "neural" && side == 64 ? add_wide(label, in_regions) : add(label, in_regions);
    }
}

void add(const std::string& name, const MakeCase& make, int threads) {
    add_on(name, make, upres::best_backend(), threads);
}

void add_peer(const std::string& name, const std::function<PeerCall()>& make, const std::function<cv::Mat()>& truth) {
    register_timed("peer/" + name, [=](benchmark::State& state) {
        const PeerCall call = make();
        cv::Mat destination;
        call(destination);
        for ([[maybe_unused]] const auto round : state) call(destination);
        report(state, destination, truth ? truth() : cv::Mat());
    });
}

upres::View view_of(const cv::Mat& image) {
    upres::Scalar scalar = upres::Scalar::f32;
    if (image.depth() == CV_8U) scalar = upres::Scalar::u8;
    if (image.depth() == CV_16U) scalar = upres::Scalar::u16;
    if (image.depth() == CV_16F) scalar = upres::Scalar::f16;
    return upres::view(image.data, scalar, image.cols, image.rows, image.channels(),
                       static_cast<std::ptrdiff_t>(image.step[0]));
}

}  // namespace bench

int main(int argc, char** argv) {
    cv::setNumThreads(1);
    bench::add_colour_benchmarks();
    bench::add_signal_benchmarks();
    bench::add_temporal_benchmarks();
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
    benchmark::AddCustomContext("opencv", CV_VERSION);
    benchmark::AddCustomContext("best_backend", upres::name_of(upres::best_backend()));
    benchmark::RunSpecifiedBenchmarks();
}
