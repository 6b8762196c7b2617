// Loops that property tests share.
#pragma once

#include <catch2/catch.hpp>

#include "scenario.hpp"

namespace upres::test {

inline void on_every_backend(const std::function<void(Backend)>& test) {
    for (const Backend backend : every_backend()) {
        INFO("on " << upres::name_of(backend));
        test(backend);
    }
}

/// The test gets its own copy of `scenario` each time.
inline void on_every_backend(const Scenario& scenario, const std::function<void(Scenario&, Backend)>& test) {
    INFO(scenario.name);
    on_every_backend([&](Backend backend) {
        Scenario copy = scenario;
        test(copy, backend);
    });
}

/// Small float scenarios with seeded options, at ratios from 1 to 6, with no holes and nothing that scales the values.
inline Scenario plain_scenario(Filter filter, unsigned seed, std::optional<int> channels = {}) {
    constexpr Size sizes[][2] = {{{9, 4}, {18, 8}},  {{7, 5}, {19, 7}}, {{5, 2}, {20, 8}}, {{1, 1}, {3, 5}},
                                 {{17, 3}, {17, 3}}, {{3, 3}, {18, 7}}, {{13, 4}, {17, 6}}};
    return {filter, plain({sizes[seed % 7][0], sizes[seed % 7][1], seed, channels})};
}

/// A float image of the same shape, in which each value is `change(value)`. An empty image stays empty.
inline Image changed(const Image& image, const std::function<double(double)>& change) {
    if (image.view().empty()) return {};
    return {image.size(), image.channels(), [&](int x, int y, int c) { return change(image.at(x, y, c)); }};
}

/// A float image of the channels listed.
inline Image swizzled(const Image& image, const std::vector<int>& channels) {
    return {image.size(), static_cast<int>(channels.size()),
            [&](int x, int y, int c) { return image.at(x, y, channels.at(static_cast<std::size_t>(c))); }};
}

}  // namespace upres::test
