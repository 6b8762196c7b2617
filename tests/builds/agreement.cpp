// Holds every backend, as hostile flags built support/filters.cpp, to the reference as an ordinary build ran it. This
// file is always built plainly, so that it draws the same inputs everywhere and still knows a NaN when it sees one.
//
//     agreement record FILE    writes the reference's results
//     agreement check FILE     compares every backend, and the per-pixel kernels
//     agreement kernels FILE   compares only the backends that use no GLM
//
// With STACK_KB in the environment, no call may take more stack than that.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <map>

#include "per_pixel.hpp"
#include "stack.hpp"

namespace upres::test {
namespace {

int comparisons = 0;
int failures = 0;
std::size_t most_stack = 0;
const char* const stack_kb = std::getenv("STACK_KB");

void expect(bool holds, const std::string& name, const std::string& otherwise) {
    ++comparisons;
    if (holds) return;
    ++failures;
    std::printf("FAILED %s: %s\n", name.c_str(), otherwise.c_str());
}

struct Trial {
    Scenario scenario;
    int threads = 1;
    std::optional<Format> format = {};  ///< The source's bytes are read as this, and the destination is argb8.
};

std::vector<Trial> trials_of(Filter filter) {
    constexpr Size low{19, 7};
    constexpr Size highs[] = {{41, 15}, {38, 14}, {25, 9}};
    std::vector<Trial> trials;
    for (unsigned seed = 0; seed < 30; ++seed) {
        Recipe recipe{low, highs[seed % 3], seed};
        if (seed % 2 == 1) recipe.scalar = Scalar::f32;  // which can hold NaN and infinity
        trials.push_back({Scenario(filter, recipe)});
    }
    if (has(filter, takes_larger_source)) trials.push_back({Scenario(filter, plain({highs[0], low}))});
    if (has(filter, takes_colour)) {
        Scenario bytes = Scenario::defaults(filter, Image(low, 4, noise(1), Scalar::u8), highs[1]);
        bytes.destination_scalar = Scalar::u8;
        trials.push_back({bytes});
        for (const Format format : {Format::bgrx8, Format::rgb10a2, Format::r11g11b10f})
            trials.push_back({bytes, 1, format});
    }
    // Threads are the same code in every filter, and need a picture that is slow to make without optimisation.
    if (filter == Filter::bilinear) trials.push_back({Scenario(filter, plain({low, {331, 199}, 0, 1})), 2});
    return trials;
}

Image result_of(const Trial& trial, Backend backend) {
    const std::string name = trial.scenario.name + " on " + upres::name_of(backend);
    Image result = trial.scenario.make_destination();
    const std::vector<ConstView> mips(trial.scenario.mips.begin(), trial.scenario.mips.end());
    Call call = trial.scenario.call_with(result, mips);
    if (trial.format) {
        call.source = view(call.source.data, *trial.format, call.source.width, call.source.height);
        call.destination = view(result.view().data, Format::argb8, result.size().width, result.size().height);
    }
    Status status;
    const auto run = [&] { status = descriptor_of(trial.scenario.filter).run(call, {backend, trial.threads}); };
    if (stack_kb == nullptr) {
        run();
    } else {
        const std::size_t bytes = builds::stack_of(run);
        most_stack = std::max(most_stack, bytes);
        expect(bytes > sizeof status && bytes <= std::stoul(stack_kb) * 1024, name,
               "took " + std::to_string(bytes) + " bytes of stack");
    }
    expect(status.backend() == (backend == Backend::automatic ? best_backend() : backend), name,
           status.ok() ? "another backend ran" : status.message());
    return result;
}

void record(Filter filter, std::FILE* file) {
    for (const Trial& trial : trials_of(filter)) {
        const std::vector<double> truth = trial.scenario.comparable(result_of(trial, Backend::reference));
        expect(std::fwrite(truth.data(), sizeof(double), truth.size(), file) == truth.size(), "record", "cannot write");
    }
}

void compare(Filter filter, std::FILE* file, bool with_reference) {
    std::size_t pixels = 0;
    std::map<Backend, std::size_t> off;
    for (const Trial& trial : trials_of(filter)) {
        const Scenario& scenario = trial.scenario;
        std::vector<double> truth = scenario.make_destination().values();
        expect(std::fread(truth.data(), sizeof(double), truth.size(), file) == truth.size(), "record", "is cut short");
        pixels += truth.size() / static_cast<std::size_t>(scenario.destination_channels);
        for (const Backend backend : all_backends) {
            if (!is_supported(backend) || (backend == Backend::reference && !with_reference)) continue;
            const std::size_t count = scenario.pixels_off(truth, scenario.comparable(result_of(trial, backend))).size();
            if (count > 0) std::printf("%s on %s: %zu off\n", scenario.name.c_str(), upres::name_of(backend), count);
            off[backend] += count;
        }
    }
    for (const auto& [backend, count] : off) {
        expect(count <= (has(filter, has_threshold) ? pixels / 1000 : 0), name_of(filter),
               "too many pixels differ on " + std::string(upres::name_of(backend)));
    }
}

void check_refusal(float stops) {
    Scenario scenario(Filter::rcas, {{4, 4}, {4, 4}});
    scenario.colour.stops = stops;
    expect(scenario.run(scenario.make_destination(), {}).code() == StatusCode::invalid_option, "rcas",
           "took stops that are not finite");
}

void run(const std::string& mode, std::FILE* file) {
    for (const Filter filter : all_filters)
        mode == "record" ? record(filter, file) : compare(filter, file, mode == "check");
    check_refusal(NAN);
    check_refusal(INFINITY);
    if (mode != "check") return;
    compare_per_pixel([](const Scenario& scenario, const Pattern& kernel) {
        expect(greatest_difference(scenario.result(Backend::reference), kernel) < 2e-4, scenario.name,
               "differs when called for each pixel");
    });
    expect(views_vectors(), "view", "misreads the layout of GLM's vectors");
}

}  // namespace
}  // namespace upres::test

int main(int argc, char** argv) {
    using namespace upres::test;
    std::FILE* file = argc == 3 ? std::fopen(argv[2], std::string(argv[1]) == "record" ? "wb" : "rb") : nullptr;
    if (file == nullptr) {
        std::puts("usage: agreement record|check|kernels FILE");
        return 2;
    }
    run(argv[1], file);
    std::printf("%d of %d comparisons hold; skipped, as this CPU lacks them:", comparisons - failures, comparisons);
    for (const upres::Backend backend : upres::all_backends) {
        if (!upres::is_supported(backend)) std::printf(" %s", upres::name_of(backend));
    }
    std::puts("");
    if (stack_kb != nullptr)
        std::printf("The deepest call took %zu of %s KB of stack\n", most_stack / 1024 + 1, stack_kb);
    return std::fclose(file) != 0 || failures > 0 ? 1 : 0;
}
