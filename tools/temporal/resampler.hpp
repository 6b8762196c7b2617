// Reads a square image between its pixels, at another place in each lane, and passes a gradient back the same way.
#pragma once

#include <algorithm>
#include <vector>

#include "lanes.hpp"

namespace trainer {

/// Four taps. In an image they lie `stride` floats apart on x, and are clamped at its edges.
class Bilinear {
public:
    Integers offset[4];
    Lanes weight[4];

    Bilinear(Lanes x, Lanes y, int side, int stride = lane_count) {
        const Lanes left = rounded_down(x), top = rounded_down(y), dx = x - left, dy = y - top;
        const auto inside = [&](Lanes place) { return truncated(clamped(place, 0, float(side - 1))); };
        for (int tap = 0; tap < 4; ++tap) {
            const bool right = tap % 2 == 1, below = tap >= 2;
            offset[tap] = (inside(below ? top + 1 : top) * side + inside(right ? left + 1 : left)) * stride;
            weight[tap] = (right ? dx : 1 - dx) * (below ? dy : 1 - dy);
        }
    }

    /// Lane i reads the image that starts at `first` + i * `spacing`.
    Lanes read(const float* first, int spacing) const {
        Lanes sum{};
        for (int tap = 0; tap < 4; ++tap) {
            Lanes values{};
            for (int lane = 0; lane < lane_count; ++lane) values[lane] = first[offset[tap][lane] + lane * spacing];
            sum += weight[tap] * values;
        }
        return sum;
    }

    Lanes read(const Lanes* image) const { return read(reinterpret_cast<const float*>(image), 1); }

    /// The adjoint of `read`.
    void spread(Lanes gradient, Lanes* image) const {
        float* first = reinterpret_cast<float*>(image);
        for (int tap = 0; tap < 4; ++tap) {
            const Lanes shares = gradient * weight[tap];
            for (int lane = 0; lane < lane_count; ++lane) first[offset[tap][lane] + lane] += shares[lane];
        }
    }
};

/// The six taps of spline36 on one axis. A place outside the image is moved to its edge.
struct Spline {
    Integers first;
    Lanes weight[6];

    Spline(Lanes place, int side) {
        place = clamped(place, -0.5F, float(side) - 0.5F);
        const Lanes whole = rounded_down(place), t = place - whole, s = 1 - t;
        const auto f = [](Lanes x) { return ((13.0F / 11 * x - 453.0F / 209) * x - 3.0F / 209) * x + 1; };
        const auto g = [](Lanes x) { return ((270.0F / 209 - 6.0F / 11 * x) * x - 156.0F / 209) * x; };
        first = truncated(whole) - 2;
        weight[0] = g(t) * (-1.0F / 6), weight[1] = g(t), weight[2] = f(t);
        weight[5] = g(s) * (-1.0F / 6), weight[4] = g(s), weight[3] = f(s);
    }

    Lanes row(int lane) const {
        return Lanes{weight[0][lane], weight[1][lane], weight[2][lane],
                     weight[3][lane], weight[4][lane], weight[5][lane]};
    }
};

/// An image with each lane's pixels side by side, and a border that repeats its edges. A row of spline36's taps is
/// then one load, which makes a whole step a third quicker.
class Unzipped {
public:
    explicit Unzipped(int side)
        : side_(side), pitch_(side + 2 * border), values_(static_cast<std::size_t>(lane_count * pitch_ * pitch_)) {}

    void fill(const Lanes* image) {
        for_each_pair([&](float& value, int pixel, int lane) { value = image[pixel][lane]; });
    }

    /// The adjoint of `fill`.
    void add_to(Lanes* image) {
        for_each_pair([&](float value, int pixel, int lane) { image[pixel][lane] += value; });
    }

    Lanes read(Lanes x, Lanes y) const {
        const Spline across(x, side_), down(y, side_);
        Lanes result{};
        for (int lane = 0; lane < lane_count; ++lane) {
            const float* corner = &values_[index(across.first[lane], down.first[lane], lane)];
            Lanes sum{};
            for (int j = 0; j < 6; ++j) sum += down.weight[j][lane] * loaded(corner + j * pitch_);
            result[lane] = total(sum * across.row(lane));
        }
        return result;
    }

    /// The adjoint of `read`.
    void spread(Lanes x, Lanes y, Lanes gradient) {
        const Spline across(x, side_), down(y, side_);
        for (int lane = 0; lane < lane_count; ++lane) {
            float* row = &values_[index(across.first[lane], down.first[lane], lane)];
            const Lanes shares = gradient[lane] * across.row(lane);
            for (int j = 0, pitch = pitch_; j < 6; ++j, row += pitch) {
                const Lanes sum = loaded(row) + down.weight[j][lane] * shares;
                std::memcpy(row, &sum, sizeof sum);
            }
        }
    }

private:
    static constexpr int border = 5;  // A load starts two pixels before a place, and ends five after it.

    std::size_t index(int x, int y, int lane) const {
        return static_cast<std::size_t>(lane * pitch_ + y + border) * static_cast<std::size_t>(pitch_) +
               static_cast<std::size_t>(x + border);
    }

    template <class Visit>
    void for_each_pair(Visit visit) {
        for (int y = -border; y < side_ + border; ++y) {
            for (int x = -border; x < side_ + border; ++x) {
                const int pixel = std::clamp(y, 0, side_ - 1) * side_ + std::clamp(x, 0, side_ - 1);
                for (int lane = 0; lane < lane_count; ++lane) visit(values_[index(x, y, lane)], pixel, lane);
            }
        }
    }

    int side_, pitch_;
    std::vector<float> values_;
};

}  // namespace trainer
