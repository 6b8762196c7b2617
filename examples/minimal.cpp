// Enlarges a 1080p frame to 4K. It needs nothing but the headers and GLM: g++ -std=c++17 -O2 -I include minimal.cpp
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <upres/upres.hpp>
#include <vector>

int main() {
    std::vector<std::uint8_t> frame(1920 * 1080 * 4, 255);
    std::fill_n(frame.begin(), frame.size() / 2, std::uint8_t{64});  // dark above, white below
    std::vector<std::uint8_t> screen(3840 * 2160 * 4);
    const std::uint8_t* pixels = frame.data();
    std::uint8_t* result = screen.data();

    auto in = upres::view(pixels, 1920, 1080, 4);
    auto out = upres::view(result, 3840, 2160, 4);
    upres::Status status = upres::neural(in, out);

    std::printf("neural: %s\n", status.message());
    return status.ok() && screen.front() == frame.front() && screen.back() == frame.back() ? 0 : 1;
}
