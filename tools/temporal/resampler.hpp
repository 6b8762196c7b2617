// Reads a square image between its pixels, at another place in each lane, and passes a gradient back the same way.
#pragma once

#include "lanes.hpp"

namespace trainer {

/// Two taps are linear, and six are spline36.
template <int Taps>
struct Axis {
    Integers offset[Taps];
    Lanes weight[Taps];

    Axis(Lanes place, int side, int stride) {
        const Lanes whole = rounded_down(place), t = place - whole, s = 1 - t;
        for (int tap = 0; tap < Taps; ++tap) {
            const int step = tap + 1 - Taps / 2;
            offset[tap] = truncated(clamped(whole + float(step), 0, float(side - 1))) * stride;
        }
        if constexpr (Taps == 2) {
            weight[0] = s, weight[1] = t;
        } else {
            const auto f = [](Lanes x) { return ((13.0F / 11 * x - 453.0F / 209) * x - 3.0F / 209) * x + 1; };
            const auto g = [](Lanes x) { return ((270.0F / 209 - 6.0F / 11 * x) * x - 156.0F / 209) * x; };
            weight[0] = g(t) * (-1.0F / 6), weight[1] = g(t), weight[2] = f(t);
            weight[5] = g(s) * (-1.0F / 6), weight[4] = g(s), weight[3] = f(s);
        }
    }
};

template <int Taps>
class Resampler {
public:
    Resampler(Lanes x, Lanes y, int side) : across_(x, side, lane_count), down_(y, side, side * lane_count) {}

    Lanes read(const Lanes* image) const {
        Lanes result{};
        for (int lane = 0; lane < lane_count; ++lane) {
            float sum = 0;
            for (int j = 0; j < Taps; ++j) {
                const float* row = reinterpret_cast<const float*>(image) + down_.offset[j][lane] + lane;
                float row_sum = 0;
                for (int i = 0; i < Taps; ++i) row_sum += across_.weight[i][lane] * row[across_.offset[i][lane]];
                sum += down_.weight[j][lane] * row_sum;
            }
            result[lane] = sum;
        }
        return result;
    }

    /// The adjoint of `read`. The copies tell the compiler that no store changes the taps.
    void spread(Lanes gradient, Lanes* image) const {
        const Axis<Taps> across = across_, down = down_;
        for (int lane = 0; lane < lane_count; ++lane) {
            for (int j = 0; j < Taps; ++j) {
                float* row = reinterpret_cast<float*>(image) + down.offset[j][lane] + lane;
                const float share = gradient[lane] * down.weight[j][lane];
                for (int i = 0; i < Taps; ++i) row[across.offset[i][lane]] += across.weight[i][lane] * share;
            }
        }
    }

private:
    Axis<Taps> across_, down_;
};

}  // namespace trainer
