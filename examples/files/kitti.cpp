// Optical flow as the KITTI benchmark (Geiger, Lenz and Urtasun, 2012) stores it.
#include <cmath>
#include <limits>

#include "formats.hpp"

namespace upres::files {
namespace {

constexpr float zero_level = 32768;
constexpr float levels_a_pixel = zero_level / kitti_flow_limit;
constexpr float top_level = stored_one(Scalar::u16);

float level_at(const ConstView& image, int x, int y, int channel) {
    return std::round(value_at(image, x, y, channel) * top_level);
}

}  // namespace

bool is_kitti_flow(const ConstView& image) {
    if (image.scalar != Scalar::u16 || image.channels != 3) return false;
    bool some_known = false;
    for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) {
            const float known = level_at(image, x, y, 2);
            if (known > 1) return false;
            some_known = some_known || known == 1;
        }
    }
    return some_known;
}

Image from_kitti_flow(const ConstView& levels) {
    Image flow(levels.size(), 2, Scalar::f32);
    for (int y = 0; y < levels.height; ++y) {
        for (int x = 0; x < levels.width; ++x) {
            const bool known = level_at(levels, x, y, 2) == 1;
            for (int c = 0; c < 2; ++c) {
                const float pixels = (level_at(levels, x, y, c) - zero_level) / levels_a_pixel;
                set_value(flow.view(), x, y, c, known ? pixels : std::numeric_limits<float>::quiet_NaN());
            }
        }
    }
    return flow;
}

Image to_kitti_flow(const ConstView& flow) {
    Image levels(flow.size(), 3, Scalar::u16);
    for (int y = 0; y < flow.height; ++y) {
        for (int x = 0; x < flow.width; ++x) {
            const float vector[] = {value_at(flow, x, y, 0), value_at(flow, x, y, 1)};
            if (!(std::abs(vector[0]) <= kitti_flow_limit && std::abs(vector[1]) <= kitti_flow_limit)) continue;
            for (int c = 0; c < 2; ++c) {
                set_value(levels.view(), x, y, c, (zero_level + vector[c] * levels_a_pixel) / top_level);
            }
            set_value(levels.view(), x, y, 2, 1 / top_level);
        }
    }
    return levels;
}

}  // namespace upres::files
