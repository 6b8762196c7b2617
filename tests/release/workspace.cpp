// A workspace that sufficed for the last release still does. ./run builds this file against both sets of headers.
//
//     workspace measure > FILE    prints the bytes that each of many calls needs, in any format and with any options
//     workspace check < FILE      makes each call in just that many bytes
#include <algorithm>
#include <iostream>
#include <map>
#include <random>
#include <string>

#include "fuzz/any_call.hpp"

namespace upres::test {
namespace {

constexpr unsigned calls_a_filter = 500;

std::vector<std::uint8_t> random_bytes(unsigned seed) {
    std::mt19937 random(seed);
    std::vector<std::uint8_t> bytes(512);
    for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random());
    return bytes;
}

/// One call, whose arguments all follow from its seed.
struct Trial {
    Trial(Filter which, unsigned seed, Arguments::Rules rules) : filter(which), any(random_bytes(seed), rules) {
        how.backend = any.choice(Backend::neon);
        // Few calls are large enough to take several threads, as those take long.
        const bool large = any.number(0, 19) == 0 && how.backend != Backend::reference;
        const Size high =
            large ? Size{one_of({300, 700}), 340} : Size{one_of({1, 7, 33, 130, 257, 700}), one_of({1, 5, 18})};
        if (large) how.threads = one_of({2, 3, 8});
        const int quarters = one_of({3, 4, 5, 6, 8, 8, 8, 12, 16, 32, 64, 400});
        Size low{(4 * high.width + quarters - 1) / quarters, (4 * high.height + quarters - 1) / quarters};
        if (any.rarely()) low.width = high.width;
        call = any_call(any, filter, {low, high, quarters % 4 == 0 ? quarters / 4 : 0});
        if (any.flag()) call.grid = {};  // the usual one, which has the paths for exactly 2x
        const Size size = call.destination.size();
        if (any.rarely())
            how.region = Rect{size.width / 3, size.height / 3, (size.width + 1) / 2, (size.height + 1) / 2};
    }

    int one_of(const std::vector<int>& choices) {
        return choices[static_cast<std::size_t>(any.number(0, static_cast<int>(choices.size()) - 1))];
    }

    Status run(Workspace* workspace) {
        how.workspace = workspace;
        return descriptor_of(filter).run(call, how);
    }

    Filter filter;
    Arguments any;
    Execution how;
    Call call;
};

void measure() {
    std::cout << format_count << '\n';
    for (const Filter filter : filters_with(0)) {
        for (unsigned seed = 0; seed < calls_a_filter; ++seed) {
            Trial trial(filter, seed, {Arguments::Mode::shapes_only});
            trial.how.dry_run = true;
            const Status status = trial.run(nullptr);
            if (status.ok())
                std::cout << static_cast<int>(filter) << ' ' << seed << ' ' << status.workspace_bytes() << '\n';
        }
    }
}

/// Empty if there is none.
std::string fault_in(Filter filter, unsigned seed, std::size_t bytes, Arguments::Rules rules) {
    constexpr std::size_t margin = 64;
    constexpr unsigned char untouched = 0xa5;
    std::vector<unsigned char> memory(bytes + 2 * margin, untouched);
    unsigned char* const start = memory.data() + seed % margin;  // every alignment in turn
    Workspace tight(start, bytes);
    Trial in_tight(filter, seed, rules);
    Trial in_roomy(filter, seed, rules);
    if (const Status status = in_tight.run(&tight); !status.ok()) return status.message();
    if (std::count(start + bytes, start + bytes + margin, untouched) != margin) return "it wrote past the workspace";
    if (in_roomy.run(nullptr).ok() && in_roomy.any.blocks() == in_tight.any.blocks()) return {};
    return "the result differs from that with a workspace that grows";
}

bool all_suffice() {
    Arguments::Rules rules{Arguments::Mode::valid};
    std::cin >> rules.formats;
    std::map<std::string, unsigned> held;
    bool passed = true;
    int number = 0;
    unsigned seed = 0;
    for (std::size_t bytes = 0; std::cin >> number >> seed >> bytes;) {
        const auto filter = static_cast<Filter>(number);
        const std::string fault = fault_in(filter, seed, bytes, rules);
        held[name_of(filter)] += fault.empty() ? 1U : 0U;
        if (fault.empty()) continue;
        passed = false;
        std::cout << "FAILED " << name_of(filter) << ", seed " << seed << ", in " << bytes << " bytes: " << fault
                  << '\n';
    }
    // Some calls are refused, those on backends that this CPU lacks among them. Too many would leave a filter untested.
    for (const auto& [name, count] : held) {
        std::cout << name << ": " << count << " calls hold\n";
        passed = passed && count > calls_a_filter / 4;
    }
    return passed && !held.empty();
}

}  // namespace
}  // namespace upres::test

int main(int argc, char** argv) {
    const std::string mode = argc == 2 ? argv[1] : "";
    if (mode == "check") return upres::test::all_suffice() ? 0 : 1;
    if (mode != "measure") {
        std::cerr << "usage: workspace measure|check\n";
        return 2;
    }
    upres::test::measure();
}
