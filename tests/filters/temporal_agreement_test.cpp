// temporal feeds on itself, so each backend is held to the reference for one step from the same history.
#include <random>

#include "clip.hpp"

namespace upres::test {
namespace {

/// A few frames of noise, with sizes, types and options from a seed.
class Shot {
public:
    Shot(unsigned seed, Size size) : size_(size), random_(seed) {
        const int channels = pick(4) + 1;
        TemporalOptions options;
        options.hdr = pick(3) == 0;
        options.alpha = static_cast<Alpha>(pick(3));
        options.depth_encoding = {static_cast<DepthKind>(pick(4)), 0.1F, 50.0F};
        for (int t = 0; t < 4; ++t) takes_.push_back(take(channels, options));
    }

    /// Plays all but the last frame with `before`, and the last with `execution`.
    Image play(History& history, const Execution& before, const Execution& execution) const {
        for (std::size_t t = 0; t + 1 < takes_.size(); ++t) takes_[t].run(history, size_, before);
        return takes_.back().run(history, size_, execution);
    }

    [[nodiscard]] const TemporalOptions& options() const { return takes_.back().options; }

private:
    int pick(int count) { return static_cast<int>(random_() % static_cast<unsigned>(count)); }
    float between(float low, float high) { return low + (high - low) * static_cast<float>(pick(9973)) / 9973; }
    Pattern grain(double low, double high) { return noise(static_cast<unsigned>(pick(9973)), low, high); }
    Layout layout() { return static_cast<Layout>(pick(6)); }

    Take take(int channels, TemporalOptions options) {
        const int ratio = pick(5);
        const auto side = [&](int full) { return ratio == 0 ? 1 + pick(full) : (full + ratio - 1) / ratio; };
        const Size low{side(size_.width), side(size_.height)};
        options.jitter = {between(-1, 1), between(-1, 1)};
        options.history_scale = pick(3) == 0 ? between(0.5F, 2) : 1;
        options.motion_scale = {between(0.5F, 2), between(-2, -0.5F)};

        // Transparency comes and goes, in some rows, as the kernels leave alpha out where they can.
        const int clear_rows = pick(2) * pick(low.height + 1);
        const Pattern light = grain(options.hdr ? -0.2 : 0, options.hdr ? 9 : 1);
        const Pattern cover = grain(0.3, 1);
        const Pattern colour = [&](int x, int y, int c) {
            return c % 2 == 0 || c + 1 < channels ? light(x, y, c) : y < clear_rows ? cover(x, y, c) : 1;
        };
        Take made{{low, channels, colour, all_scalars[pick(4)], layout()}};
        made.options = options;

        // From one run to a vector, through a few, to one for each lane.
        constexpr double spreads[] = {0, 0.1, 0.6, 9};
        const double spread = spreads[pick(4)];
        const auto mean = double{between(-1.5F, 1.5F)};
        const Pattern depth = grain(0.05, 0.95);
        // Which tap is the closest is a threshold, so depths are equal or far apart.
        const Pattern steps = [&](int x, int y, int c) { return std::round(depth(x, y, c) * 16) / 16; };
        if (pick(5) != 0) made.depth = {low, 1, steps, all_scalars[pick(4)], layout()};
        if (pick(5) != 0)
            made.motion = {low, 2 + pick(3), grain(mean - spread, mean + spread),
                           pick(2) == 0 ? Scalar::f16 : Scalar::f32, layout()};
        if (pick(3) == 0) made.reactive = {low, 1, grain(-1, 1.2), all_scalars[pick(4)], layout()};
        return made;
    }

    Size size_;
    std::mt19937 random_;
    std::vector<Take> takes_;
};

/// In halves, as the next step will read them, and relative to the value where that is over 1.
double greatest_change(const detail::HistoryImage& a, const detail::HistoryImage& b) {
    constexpr int border = detail::HistoryImage::border;
    double greatest = 0;
    for (int p = 0; p < a.planes; ++p) {
        for (int y = -border; y < a.size.height + border; ++y) {
            for (int x = -border; x < a.size.width + border; ++x) {
                const auto first = double{static_cast<float>(detail::read_as<half>(a.at(x, y, p)))};
                const auto second = double{static_cast<float>(detail::read_as<half>(b.at(x, y, p)))};
                const double change = std::abs(first - second) / std::max(std::abs(first), 1.0);
                if (!(change <= greatest)) greatest = std::isnan(change) ? 1e9 : change;
            }
        }
    }
    return greatest;
}

}  // namespace

TEST_CASE("one step of temporal agrees with the reference, in its result and in its history", "[agreement]") {
    for (unsigned seed = 0; seed < 120; ++seed) {
        constexpr Size rare[] = {{1, 1}, {1, 9}, {1100, 3}, {2030, 2}};
        const Shot shot(seed, seed % 15 == 0
                                  ? rare[seed / 15 % 4]
                                  : Size{1 + static_cast<int>(seed * 7 % 61), 2 + static_cast<int>(seed % 11)});
        const bool hdr = shot.options().hdr;
        const auto working = [&](const Image& image) {
            return changed(image, [&](double v) { return hdr ? std::copysign(std::sqrt(std::abs(v)), v) / 3 : v; });
        };
        History expected;
        const Image truth = working(shot.play(expected, {}, on(Backend::reference)));
        for (const Backend backend : simd_backends()) {
            INFO("seed " << seed << " on " << upres::name_of(backend));
            History history;
            CHECK(greatest_difference(working(shot.play(history, {}, on(backend))), truth) < 5e-4);
            const detail::Generation ours = detail::last_generation(history);
            const detail::Generation theirs = detail::last_generation(expected);
            CHECK(greatest_change(ours.result, theirs.result) < 2e-3);
            // Where a picture is flat, a float's variance is mostly rounding. That moves the memory, and no colour.
            CHECK(greatest_change(ours.state, theirs.state) < 2e-2);
        }
    }
}

TEST_CASE("threads and job systems change no byte of temporal", "[threads]") {
    const Size size = GENERATE(Size{1030, 101}, Size{301, 333});
    const Shot shot(static_cast<unsigned>(size.width) + GENERATE(0U, 1U), size);
    for (const Backend backend : simd_backends()) {
        INFO(size.width << " wide on " << upres::name_of(backend));
        Execution execution = on(backend);
        const auto played = [&] {
            History history;
            return shot.play(history, execution, execution).bytes();
        };
        const std::vector<std::byte> alone = played();
        execution.threads = 3;
        CHECK(played() == alone);
        execution.threads = 2;
        execution.parallel_for = [](int count, Task task) {
            for (int i = count - 1; i >= 0; --i) task(i);
        };
        CHECK(played() == alone);
    }
}

}  // namespace upres::test
