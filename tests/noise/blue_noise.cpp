#include <algorithm>
#include <catch2/catch.hpp>
#include <complex>
#include <upres/blue_noise.hpp>

#include "statistics.hpp"

namespace noise_tests {
namespace {

constexpr std::size_t side = 64;
constexpr std::size_t area = side * side;

Samples levels_of(int channel) {
    const upres::ConstView tile = upres::blue_noise_tile();
    Samples levels;
    for (int y = 0; y < tile.height; ++y) {
        for (int x = 0; x < tile.width; ++x) levels.push_back(std::to_integer<int>(tile.pixel(x, y)[channel]));
    }
    return levels;
}

using Spectrum = std::vector<std::complex<double>>;

/// The Fourier transform of each row, transposed: twice gives the transform in both directions.
Spectrum transform_rows(const Spectrum& image) {
    Spectrum roots;
    for (std::size_t i = 0; i < side; ++i) roots.push_back(std::polar(1.0, -6.283185307179586 * double(i) / side));
    Spectrum result(area);
    for (std::size_t i = 0; i < area; ++i) {
        for (std::size_t k = 0; k < side; ++k) result[k * side + i / side] += image[i] * roots[k * i % side];
    }
    return result;
}

/// The power of each frequency from `least` to under `greatest` cycles a tile. White noise has a mean of 1.
Samples power_between(const Samples& image, double least, double greatest) {
    const Spectrum spectrum = transform_rows(transform_rows(Spectrum(image.begin(), image.end())));
    const double white = covariance(image, image) * area;
    const auto cycles = [](std::size_t k) { return static_cast<double>(std::min(k, side - k)); };
    Samples power;
    for (std::size_t i = 0; i < area; ++i) {
        const double frequency = std::hypot(cycles(i % side), cycles(i / side));
        if (frequency >= least && frequency < greatest) power.push_back(std::norm(spectrum[i]) / white);
    }
    return power;
}

}  // namespace

TEST_CASE("each channel of the noise tile has every level equally often") {
    const int channel = GENERATE(range(0, 4));
    Samples levels = levels_of(channel);
    std::sort(levels.begin(), levels.end());
    Samples uniform;
    for (int level = 0; level < 256; ++level) uniform.insert(uniform.end(), area / 256, level);
    CHECK(levels == uniform);
}

TEST_CASE("the noise tile's spectrum is blue") {
    const int channel = GENERATE(range(0, 4));
    CAPTURE(channel);
    const Samples levels = levels_of(channel);
    CHECK(mean(power_between(levels, 1, 8)) < 0.01);
    CHECK(mean(power_between(levels, 8, 16)) < 0.2);
    CHECK(mean(power_between(levels, 24, 46)) > 1.1);

    // An ordered dither is free of low frequencies too, but has its power in a few spikes.
    const Samples all = power_between(levels, 1, 46);
    CHECK(*std::max_element(all.begin(), all.end()) < 20);
}

TEST_CASE("the noise tile is blue at any threshold") {
    const int channel = GENERATE(range(0, 4));
    const int threshold = GENERATE(26, 64, 128, 192, 230);
    CAPTURE(channel, threshold);
    Samples points = levels_of(channel);
    for (double& level : points) level = level < threshold ? 1 : 0;
    CHECK(mean(power_between(points, 1, 8)) < 0.15);
}

TEST_CASE("the noise tile's channels are independent") {
    const int first = GENERATE(range(0, 3));
    const int second = GENERATE_COPY(range(first + 1, 4));
    CAPTURE(first, second);
    const Samples a = levels_of(first);
    const Samples b = levels_of(second);

    // Pairs fill an 8x8 table evenly. Chance passes this chi-squared, of 49 degrees of freedom, 999 times in 1000.
    Samples table(64);
    for (std::size_t i = 0; i < area; ++i) ++table[std::size_t(a[i] / 32) * 8 + std::size_t(b[i] / 32)];
    CHECK(covariance(table, table) * 64 / mean(table) < 85.4);

    // Nor is one a moved copy of the other.
    double greatest = 0;
    Samples moved = b;
    for (std::size_t shift = 0; shift < area; ++shift) {
        std::rotate(moved.begin(), moved.begin() + 1, moved.end());
        const double product = std::inner_product(a.begin(), a.end(), moved.begin(), 0.0) / area;
        greatest = std::max(greatest, std::abs(product - 127.5 * 127.5));
    }
    CHECK(greatest / covariance(a, a) < 0.1);
}

}  // namespace noise_tests
