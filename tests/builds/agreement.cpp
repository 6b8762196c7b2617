// Holds every backend, as this file's compiler flags build it, to the reference as an ordinary build ran it.
//
//     agreement record FILE    writes the reference's results
//     agreement check FILE     compares every backend, and the per-pixel kernels
//     agreement kernels FILE   compares only the backends that use no GLM
//
// With STACK_KB defined, no call may take more stack than that.
#include "windows.hpp"

#include <cstdio>
#include <cstdlib>

#include "calls.hpp"
#include "per_pixel.hpp"
#include "scene.hpp"

#if defined(STACK_KB)
#include "stack.hpp"
#endif

namespace builds {
namespace {

int comparisons = 0;
int failures = 0;

void expect(bool holds, const char* name, const char* form, const char* otherwise) {
    ++comparisons;
    if (holds) return;
    ++failures;
    std::printf("FAILED %s (%s): %s\n", name, form, otherwise);
}

bool is_near(std::uint32_t a, std::uint32_t b, upres::Scalar scalar) {
    const auto is_nan = [](std::uint32_t bits) { return (bits & ~sign_bit) > infinity_bits; };
    if ((a & infinity_bits) == infinity_bits || (b & infinity_bits) == infinity_bits)
        return a == b || (is_nan(a) && is_nan(b));
    float values[2] = {};
    std::memcpy(&values[0], &a, sizeof a);
    std::memcpy(&values[1], &b, sizeof b);
    float tolerance = 2e-4F * upres::stored_one(scalar);
    if (scalar == upres::Scalar::u8) tolerance = 1;
    if (scalar == upres::Scalar::f16) tolerance = 0x1p-11F;  // one step, below 1
    return values[0] - values[1] <= tolerance && values[1] - values[0] <= tolerance;
}

/// One pixel in a thousand may fall on the other side of a filter's threshold.
void compare(const char* name, const char* form, const upres::Status& status, const Image& result,
             const Image& expected) {
    const upres::View& shape = expected.view();
    int wrong = 0;
    for (int y = 0; y < shape.height; ++y) {
        for (int x = 0; x < shape.width; ++x) {
            bool same = true;
            for (int c = 0; c < shape.channels; ++c) {
                same = same && is_near(result.bits_at(x, y, c), expected.bits_at(x, y, c), shape.scalar);
            }
            wrong += same ? 0 : 1;
        }
    }
    char text[64];
    std::snprintf(text, sizeof text, "%d of %d pixels differ", wrong, shape.width * shape.height);
    expect(status.ok() && wrong <= shape.width * shape.height / 1000, name, form,
           status.ok() ? text : status.message());
}

Image image_for(const Call& call) {
    constexpr upres::Size sizes[] = {low_size, high_size, {2 * low_size.width, 2 * low_size.height}, {331, 199}};
    return {sizes[static_cast<int>(call.size)], call.channels, call.scalar};
}

std::size_t bytes_in(const Image& image) {
    return static_cast<std::size_t>(image.view().row_stride * image.view().height);
}

void record(const Call& call, const Inputs& inputs, std::FILE* file) {
    const Image result = image_for(call);
    const upres::Status status = call.run(inputs, result.view(), {upres::Backend::reference});
    expect(status.ok(), call.name, "reference", status.message());
    expect(std::fwrite(result.view().data, bytes_in(result), 1, file) == 1, call.name, "reference", "cannot write");
}

#if defined(STACK_KB)
std::size_t most_stack = 0;

upres::Status run_call(const Call& call, const Inputs& inputs, const Image& result, upres::Backend backend) {
    upres::Status status;
    const std::size_t bytes = stack_of([&] { status = call.run(inputs, result.view(), {backend}); });
    if (bytes > most_stack) most_stack = bytes;
    char text[64];
    std::snprintf(text, sizeof text, "took %zu bytes of stack", bytes);
    expect(bytes > sizeof status && bytes <= std::size_t{STACK_KB} * 1024, call.name, upres::name_of(backend), text);
    return status;
}
#else
upres::Status run_call(const Call& call, const Inputs& inputs, const Image& result, upres::Backend backend) {
    return call.run(inputs, result.view(), {backend});
}
#endif

void check(const Call& call, const Inputs& inputs, std::FILE* file, bool with_reference) {
    const Image expected = image_for(call);
    expect(std::fread(expected.view().data, bytes_in(expected), 1, file) == 1, call.name, "reference", "not recorded");
    for (const upres::Backend backend : upres::all_backends) {
        if (!upres::is_supported(backend) || (backend == upres::Backend::reference && !with_reference)) continue;
        const Image result = image_for(call);
        const upres::Status status = run_call(call, inputs, result, backend);
        const upres::Backend wanted = backend == upres::Backend::automatic ? upres::best_backend() : backend;
        compare(call.name, upres::name_of(backend), status, result, expected);
        expect(status.backend() == wanted, call.name, upres::name_of(backend), "another backend ran");
    }
}

void check_refusal(const Scene& scene, std::uint32_t bits) {
    const volatile std::uint32_t unseen = bits;
    const std::uint32_t copy = unseen;
    upres::RcasOptions options;
    std::memcpy(&options.stops, &copy, sizeof copy);
    const Image result(low_size, 4, upres::Scalar::u8);
    const upres::Status status = upres::rcas(scene.rgba8.view(), result.view(), options);
    expect(status.code() == upres::StatusCode::invalid_option, "rcas", "automatic", "took stops that are not finite");
}

void run(const char* mode, std::FILE* file) {
    const Scene s;
    const Inputs inputs{s.rgba8.view(),  s.rgb16.view(),  s.half_motion.view(), s.colour.view(), s.signal.view(),
                        s.motion.view(), s.guide8.view(), s.guide.view(),       s.depth.view(),  s.low_depth.view()};
    if (std::strcmp(mode, "record") == 0) return for_each_call([&](const Call& call) { record(call, inputs, file); });

    const bool with_reference = std::strcmp(mode, "kernels") != 0;
    for_each_call([&](const Call& call) { check(call, inputs, file, with_reference); });
    check_refusal(s, nan_bits);
    check_refusal(s, infinity_bits);
    if (!with_reference) return;
    compare_per_pixel(s, [](const char* name, const upres::Status& status, const Image& ours, const Image& whole) {
        compare(name, "per pixel, in float", status, ours, whole);
    });
}

}  // namespace
}  // namespace builds

int main(int argc, char** argv) {
    std::FILE* file = argc == 3 ? std::fopen(argv[2], std::strcmp(argv[1], "record") == 0 ? "wb" : "rb") : nullptr;
    if (file == nullptr) {
        std::puts("usage: agreement record|check|kernels FILE");
        return 2;
    }
    builds::run(argv[1], file);
    std::printf("%d of %d comparisons hold; skipped, as this CPU lacks them:", builds::comparisons - builds::failures,
                builds::comparisons);
    for (const upres::Backend backend : upres::all_backends) {
        if (!upres::is_supported(backend)) std::printf(" %s", upres::name_of(backend));
    }
    std::puts("");
#if defined(STACK_KB)
    std::printf("The deepest call took %zu of the %d KB of stack that the manual states\n",
                builds::most_stack / 1024 + 1, STACK_KB);
#endif
    return std::fclose(file) != 0 || builds::failures > 0 ? 1 : 0;
}
