// Every SIMD backend against the reference in double, over sizes, formats, layouts and options.
#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <map>

#include "support/scenario.hpp"

namespace upres::test {
namespace {

/// Whether a pixel may fall on the other side of a threshold in float. Otherwise none may be off anywhere.
bool may_flip(const Scenario& scenario) {
    return has(scenario.filter, has_threshold) && !(scenario.filter == Filter::depth_aware && scenario.classic);
}

/// In floats, with each value moved by a few roundings. Equal values stay equal.
Image nudged(const Image& image, unsigned seed) {
    if (image.view().empty()) return {};
    const Pattern factor = noise(seed, 1 - 3e-7, 1 + 3e-7);
    const Pattern pattern = [&](int x, int y, int c) {
        const double value = image.at(x, y, c);
        const auto bits = detail::bit_cast<std::int32_t>(static_cast<float>(value));
        return value == 1 ? value : value * factor(bits, 0, 0);
    };
    return {image.size(), image.channels(), pattern};
}

Scenario nudged(Scenario scenario, unsigned seed) {
    const Pattern shift = noise(seed, -3e-6, 3e-6);
    if (has(scenario.filter, takes_colour)) scenario.source = nudged(scenario.source, seed);
    scenario.vectors = nudged(scenario.vectors, seed);
    scenario.depth = nudged(scenario.depth, seed);
    scenario.low_depth = nudged(scenario.low_depth, seed);
    if (!has(scenario.filter, takes_noise)) return scenario;
    scenario.grid.jitter_x += static_cast<float>(shift(0, 0, 0));
    scenario.grid.jitter_y += static_cast<float>(shift(1, 0, 0));
    return scenario;
}

class Agreement {
public:
    void add(const Scenario& scenario) {
        INFO(scenario.name);
        const std::vector<double> truth = scenario.comparable(scenario.result(Backend::reference));
        pixels_ += truth.size() / static_cast<std::size_t>(scenario.destination_channels);
        for (const Backend backend : simd_backends()) {
            INFO(upres::name_of(backend));
            const Image image = scenario.result(backend);
            REQUIRE(image.untouched_outside({0, 0, image.size().width, image.size().height}));
            const std::vector<double> values = scenario.comparable(image);
            const auto same_holes = [](double a, double b) { return std::isnan(a) == std::isnan(b); };
            REQUIRE(std::equal(truth.begin(), truth.end(), values.begin(), same_holes));
            std::vector<std::size_t> off = scenario.pixels_off(truth, values);
            off_[backend] += off.size();
            // A pixel is at a threshold if the reference gives the backend's result for inputs a few roundings away.
            for (unsigned seed = 0; may_flip(scenario) && !off.empty() && seed < 64; ++seed) {
                const Image nearby = nudged(scenario, seed).result(Backend::reference);
                const std::vector<std::size_t> still = scenario.pixels_off(scenario.comparable(nearby), values);
                const auto agrees = [&](std::size_t at) { return !std::binary_search(still.begin(), still.end(), at); };
                off.erase(std::remove_if(off.begin(), off.end(), agrees), off.end());
            }
            CHECK(off.empty());
        }
    }

    void check(const char* filter) const {
        for (const auto& [backend, off] : off_) {
            INFO(filter << " on " << upres::name_of(backend) << ": " << off << " of " << pixels_ << " pixels are off");
            CHECK(off * 1000 <= pixels_);
        }
    }

private:
    std::size_t pixels_ = 0;
    std::map<Backend, std::size_t> off_;
};

template <class Sweep>
void for_every_filter(const Sweep& sweep) {
    for (const Filter filter : all_filters) {
        Agreement agreement;
        sweep([&](const Recipe& recipe) { agreement.add(Scenario(filter, recipe)); });
        agreement.check(name_of(filter));
    }
}

Size scaled(Size size, double x, double y) {
    return {static_cast<int>(std::lround(size.width * x)), static_cast<int>(std::lround(size.height * y))};
}

constexpr double ratios[][2] = {{1, 1}, {1.3, 1.3}, {1.5, 1.5}, {2, 2}, {3, 3}, {1.7, 2.5}, {4, 1}, {4, 4}, {5.3, 9}};

}  // namespace

TEST_CASE("backends agree with the reference at every width and ratio", "[agreement]") {
    for_every_filter([](const auto& test) {
        unsigned seed = 0;
        for (int width = 1; width <= 35; ++width) {
            for (const auto& ratio : ratios) {
                const Size low{width, 1 + static_cast<int>(++seed % (ratio[1] > 3 ? 3 : 7))};
                test({low, scaled(low, ratio[0], ratio[1]), seed});
            }
            test({{(width + 1) / 2, 3}, {width, 5}, ++seed});
        }
    });
}

TEST_CASE("backends agree with the reference for every scalar type and channel count", "[agreement]") {
    for_every_filter([](const auto& test) {
        unsigned seed = 1000;
        for (const Scalar scalar : all_scalars) {
            for (int channels = 1; channels <= 4; ++channels) {
                for (const Layout layout : {Layout::packed, Layout::cropped, Layout::flipped, Layout::narrowed}) {
                    const double* const ratio = ratios[++seed % 6];
                    test({{21, 14}, scaled({21, 14}, ratio[0], ratio[1]), seed, channels, scalar, layout});
                }
            }
        }
    });
}

TEST_CASE("backends agree with the reference across tiles, and at vast ratios and widths", "[agreement]") {
    for_every_filter([](const auto& test) {
        unsigned seed = 2000;
        for (int round = 0; round < 2; ++round) {
            test({{1001, 3}, {1001, 3}, ++seed});
            test({{641, 4}, {1281, 7}, ++seed});
            test({{700, 4}, {1050, 6}, ++seed});
            test({{67, 2}, {1072, 17}, ++seed});
            test({{1, 1}, {600, 9}, ++seed});
            test({{2, 1}, {3, 700}, ++seed});
        }
        test({{10922, 1}, {32766, 1}, ++seed});
        test({{1, 21845}, {1, 32768}, ++seed});
    });
}

TEST_CASE("backends agree with the reference on colour at exactly 2x, in either phase", "[agreement]") {
    for (const Filter filter : filters_with(takes_colour | takes_grid)) {
        Agreement agreement;
        for (unsigned seed = 0; seed < 36; ++seed) {
            const Size low = seed % 9 == 0 ? Size{530, 2} : Size{1 + static_cast<int>(seed), 5};
            Scenario scenario(filter, {low, scaled(low, 2, 2), seed, 1 + static_cast<int>(seed * 7 / 5 % 4)});
            scenario.grid = {GridKind::stretch, 0, static_cast<float>(seed / 2 % 3) / 2,
                             -static_cast<float>(seed / 6 % 2) / 2};
            scenario.colour.mobile = seed % 5 == 0;
            agreement.add(scenario);
        }
        agreement.check(name_of(filter));
    }
}

TEST_CASE("mobile EASU finds a lone faint edge in any column", "[agreement]") {
    const Pattern specks = [](int x, int y, int /*c*/) { return y % 4 == 2 && x % 23 == y / 4 ? 0.59 : 0.5; };
    Agreement agreement;
    for (const double ratio : {1.05, 1.3, 2.0, 3.0}) {
        const Size low{140, 92};
        Scenario scenario = Scenario::defaults(Filter::easu, Image(low, 3, specks), scaled(low, ratio, ratio));

        scenario.colour.mobile = true;
        agreement.add(scenario);
        const Image mobile = scenario.result(Backend::reference);
        scenario.filter = Filter::bilinear;
        CHECK(greatest_difference(mobile, scenario.result(Backend::reference)) > 1e-3);
    }
    agreement.check("mobile");
}

TEST_CASE("backends agree with the reference on a guide that is far from zero", "[agreement]") {
    struct Case {
        double least;
        float sigma;
    };
    for (const Filter filter : guided_filters) {
        Agreement agreement;
        for (const auto& [least, sigma] : {Case{1e4, 0.05F}, Case{0.99, 1e-5F}}) {
            for (const int channels : {1, 3}) {
                const double greatest = least + 4 * static_cast<double>(sigma);
                Scenario scenario = Scenario::defaults(filter, Image({24, 16}, 1, noise(1, 0, 1)), {48, 32});
                scenario.guide = Image({48, 32}, channels, noise(2, least, greatest));
                scenario.low_guide = Image({24, 16}, channels, noise(3, least, greatest));
                scenario.bilateral.sigma_range = sigma;
                agreement.add(scenario);
            }
        }
        agreement.check(name_of(filter));
    }
}

TEST_CASE("backends agree with the reference where opaque and transparent rows alternate", "[agreement]") {
    for (const Filter filter : colour_filters) {
        Agreement agreement;
        for (unsigned seed = 0; seed < 12; ++seed) {
            const int channels = seed % 2 == 0 ? 2 : 4;
            const Size low{19, 30};
            const Image bands(low, channels, [=](int x, int y, int c) {
                return c == channels - 1 && y % 8 != 3 ? 1 : noise(seed, 0.2, 1)(x, y, c);
            });
            Scenario scenario = Scenario::defaults(filter, bands, seed % 4 < 2 ? Size{38, 60} : Size{27, 41});
            scenario.destination_layout = seed % 3 == 0 ? Layout::packed : Layout::narrowed;
            scenario.colour.mobile = seed >= 8;
            agreement.add(scenario);
        }
        agreement.check(name_of(filter));
    }
}

TEST_CASE("nothing is read or written past a view that borders a protected page", "[agreement]") {
    for_every_filter([](const auto& test) {
        unsigned seed = 3000;
        for (const Layout layout : {Layout::page_end, Layout::page_start}) {
            for (int width = 1; width <= 40; ++width) {
                const Size low{width, 2};
                const double* const ratio = ratios[++seed % 8];
                test({low, scaled(low, ratio[0], ratio[1]), seed, {}, {}, layout});
            }
        }
    });
}

TEST_CASE("backends agree with the reference on a source that is larger than the destination", "[agreement]") {
    constexpr Size shapes[][2] = {{{52, 20}, {64, 18}}, {{45, 4}, {17, 11}},    {{37, 23}, {9, 5}},
                                  {{40, 6}, {20, 12}},  {{2500, 2}, {1030, 1}}, {{3000, 3}, {1, 2}}};
    for (const Filter filter : filters_with(takes_larger_source)) {
        Agreement agreement;
        for (unsigned seed = 0; seed < 30; ++seed) {
            Scenario scenario(filter, {shapes[seed % 6][0], shapes[seed % 6][1], seed});
            scenario.grid.kind = GridKind::stretch;
            agreement.add(scenario);
        }
        agreement.check(name_of(filter));
    }
}

}  // namespace upres::test
