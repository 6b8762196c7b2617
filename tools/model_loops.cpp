// One call of a filter, for scripts/model-loops to trace. It defines CALL, and finds the two marks in the trace.
#include <cstdint>
#include <cstdio>
#include <upres/upres.hpp>
#include <vector>

#if !defined(CALL)
#define CALL fsr(colour, large_colour)
#endif

extern "C" __attribute__((noinline)) void trace_begins() { std::puts("begins"); }
extern "C" __attribute__((noinline)) void trace_ends() { std::puts("ends"); }

namespace {

/// Slanted bands with some grain. A fourth channel is opaque.
template <class T>
upres::View bands(std::vector<T>& values, upres::Size size, int channels, float one) {
    std::uint32_t seed = 1;
    for (int i = 0; i < size.width * size.height; ++i) {
        const int band = i % size.width * 12 / size.width + i / size.width * 3 / size.height;
        for (int c = 0; c < channels; ++c) {
            seed = seed * 1664525U + 1013904223U;
            const int level = c == 3 ? 255 : 20 + (band * 5 + c * 3) % 7 * 36 + static_cast<int>(seed >> 30U);
            values.push_back(static_cast<T>(static_cast<float>(level) * one / 255));
        }
    }
    return upres::view(values.data(), size.width, size.height, channels);
}

}  // namespace

int main() {
    using namespace upres;
    constexpr Size large{768, 96};
    constexpr Size half{large.width / 2, large.height / 2};
    std::vector<std::uint8_t> bytes[4];
    std::vector<float> floats[3];
    [[maybe_unused]] const View colour = bands(bytes[0], half, 4, 255);
    [[maybe_unused]] const View two_thirds = bands(bytes[1], {large.width * 2 / 3, large.height * 2 / 3}, 4, 255);
    [[maybe_unused]] const View guide = bands(bytes[2], large, 4, 255);
    [[maybe_unused]] const View large_colour = bands(bytes[3], large, 4, 255);
    [[maybe_unused]] const View signal = bands(floats[0], half, 1, 1);
    [[maybe_unused]] const View depth = bands(floats[1], large, 1, 1);
    [[maybe_unused]] const View large_signal = bands(floats[2], large, 1, 1);

    trace_begins();
    const Status status = CALL;
    trace_ends();
    std::printf("%s %d\n", name_of(status.backend()), large.width * large.height);
    return status.ok() ? 0 : 1;
}
