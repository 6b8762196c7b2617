// Registers benchmarks as FILTER/CASE/BACKEND, or peer/NAME/CASE, which is how tools/bench_report.py pairs them.
#pragma once

#include <cstddef>
#include <functional>
#include <opencv2/core.hpp>
#include <string>
#include <upres/upres.hpp>

namespace bench {

/// Writes its destination, which it has been handed.
using Call = std::function<upres::Status(const upres::View& destination, const upres::Execution& execution)>;

struct Case {
    Call call;
    cv::Mat destination;
    cv::Mat truth = {};  ///< If given, the error against it is reported.
    bool flipped = false;
    int warm_ups = 1;     ///< Calls before the timed ones.
    int region_side = 0;  ///< If given, the destination is written in squares of this side, a call for each.
};

/// Cases are made when they first run, so that a filtered run prepares only what it needs.
using MakeCase = std::function<Case()>;

/// A headline case: on every SIMD backend, and with two threads on the widest.
void add_headline(const std::string& name, const MakeCase& make);

/// On the widest backend, and on AVX2 too.
void add_wide(const std::string& name, const MakeCase& make);

/// NAME/regions-64 and NAME/regions-256.
void add_regions(const std::string& name, const MakeCase& make);

/// On the widest backend.
void add(const std::string& name, const MakeCase& make, int threads = 1);

/// `make` returns what is timed, which writes its argument.
using PeerCall = std::function<void(cv::Mat& destination)>;
void add_peer(const std::string& name, const std::function<PeerCall()>& make,
              const std::function<cv::Mat()>& truth = {});

upres::View view_of(const cv::Mat& image);

/// Allocations so far, or nothing where they cannot be counted.
std::optional<std::size_t> allocations();

void add_colour_benchmarks();
void add_signal_benchmarks();
void add_temporal_benchmarks();

}  // namespace bench
