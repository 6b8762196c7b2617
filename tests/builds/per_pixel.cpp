#include "per_pixel.hpp"

#include "support/per_pixel.hpp"

namespace upres::test {

void compare_per_pixel(void (*compare)(const Scenario&, const Pattern&)) {
    per_pixel::guided<4, 4>(compare);
    per_pixel::by_depth<4>(compare);
    per_pixel::colour(compare);
}

bool views_vectors() {
    const glm::vec4 pixels[2][2] = {};
    const ConstView image = view(&pixels[0][0], 2, 2);
    return image.channels == 4 && static_cast<const void*>(image.pixel(1, 1)) == &pixels[1][1];
}

}  // namespace upres::test
