// Moving scenes for temporal's tests.
#pragma once

#include <cmath>

#include "support/sweep.hpp"

namespace upres::test {

/// One call's images and options.
struct Take {
    Image colour;
    Image depth = {};
    Image motion = {};
    Image reactive = {};
    TemporalOptions options = {};

    [[nodiscard]] Frame frame() const { return {colour, depth, motion, reactive}; }

    /// Into floats. The call must succeed.
    Image run(History& history, Size size, const Execution& execution = {}) const {
        Image result(size, colour.channels());
        const Status status = temporal(frame(), history, result, options, execution);
        if (!status) FAIL(status.message());
        return result;
    }
};

/// A wall of slanted bars, and a bright disc in front of it. Lengths are in destination pixels.
struct Clip {
    Size size = {48, 32};
    Float2 pan = {};    ///< Of the wall, in a frame.
    Float2 drift = {};  ///< Of the disc.
    std::vector<double> disc = {1.0};
    bool hdr = false;

    [[nodiscard]] bool on_disc(double x, double y, int t) const {
        return std::hypot(x - 10 - double{drift.x} * t, y - 14 - double{drift.y} * t) < 6;
    }

    [[nodiscard]] double colour(double x, double y, int t, int c) const {
        if (on_disc(x, y, t)) return disc.at(static_cast<std::size_t>(c));
        if (c % 2 == 1 && c + 1 == static_cast<int>(disc.size())) return 1;
        return std::sin(0.8 * (x - double{pan.x} * t) + 0.3 * (y - double{pan.y} * t) + c) > 0 ? 0.5 : 0.2;
    }

    [[nodiscard]] Image truth(int t) const {
        return {size, static_cast<int>(disc.size()), [&](int x, int y, int c) {
                    double sum = 0;
                    for (int i = 0; i < 16; ++i)
                        sum += colour(x + (i % 4 + 0.5) / 4, y + (std::floor(i / 4.0) + 0.5) / 4, t, c);
                    return sum / 16;
                }};
    }

    /// One sample a texel, as a renderer draws it.
    [[nodiscard]] Take take(int t, Size low) const {
        Take made;
        const Float2 shift = made.options.jitter = jitter(t, low, size);
        made.options.hdr = hdr;
        const double steps[2] = {1.0 * size.width / low.width, 1.0 * size.height / low.height};
        const auto across = [&](int x) { return (x + 0.5 - double{shift.x}) * steps[0]; };
        const auto down = [&](int y) { return (y + 0.5 - double{shift.y}) * steps[1]; };
        made.colour = {low, static_cast<int>(disc.size()),
                       [&](int x, int y, int c) { return colour(across(x), down(y), t, c); }};
        made.depth = {low, 1, [&](int x, int y, int /*c*/) { return on_disc(across(x), down(y), t) ? 2 : 9; }};
        made.motion = {low, 2, [&](int x, int y, int c) {
                           const Float2 moved = on_disc(across(x), down(y), t) ? drift : pan;
                           return double{c == 0 ? moved.x : moved.y} / steps[c];
                       }};
        return made;
    }

    /// The last result of frames 0 to `last`, each of which `change` may alter.
    Image play(int last, Size low, Backend backend, const std::function<void(Take&, int)>& change = {}) const {
        History history;
        Image result;
        for (int t = 0; t <= last; ++t) {
            Take made = take(t, low);
            if (change) change(made, t);
            result = made.run(history, size, on(backend));
        }
        return result;
    }
};

/// What temporal gives with no history.
inline Image first_frame(const Take& take, Size size, Backend backend) {
    History empty;
    return take.run(empty, size, on(backend));
}

}  // namespace upres::test
