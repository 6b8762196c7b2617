#include "alpha.hpp"

#include <cstring>

#include "files/image.hpp"

namespace upres::cli {
namespace {

using files::value_at;

/// Too faint for any integer level to show.
bool is_clear(const ConstView& image, int x, int y) {
    return !(value_at(image, x, y, image.channels - 1) > 0.5F / 65535);
}

bool hides_colour(const ConstView& image) {
    for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) {
            if (!is_clear(image, x, y)) continue;
            for (int c = 0; c + 1 < image.channels; ++c) {
                if (value_at(image, x, y, c) != 0) return true;
            }
        }
    }
    return false;
}

}  // namespace

void keep_hidden_colour(const ConstView& source, const View& result, Alpha alpha,
                        const std::function<void(const ConstView&, const View&)>& enlarge) {
    if (alpha == Alpha::independent || source.channels % 2 != 0 || !hides_colour(source)) return;
    files::Image enlarged(result.size(), source.channels - 1, result.scalar);
    const View colour = enlarged.view();
    enlarge(source.narrowed(0, colour.channels), colour);
    const auto bytes = static_cast<std::size_t>(colour.pixel_bytes());
    for (int y = 0; y < result.height; ++y) {
        for (int x = 0; x < result.width; ++x) {
            if (is_clear(result, x, y)) std::memcpy(result.pixel(x, y), colour.pixel(x, y), bytes);
        }
    }
}

void convert_alpha(const View& image, Alpha to) {
    for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) {
            const float alpha = value_at(image, x, y, image.channels - 1);
            if (to == Alpha::straight && is_clear(image, x, y)) continue;
            for (int c = 0; c + 1 < image.channels; ++c) {
                const float value = value_at(image, x, y, c);
                files::set_value(image, x, y, c, to == Alpha::straight ? value / alpha : value * alpha);
            }
        }
    }
}

}  // namespace upres::cli
