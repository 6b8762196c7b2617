// Paints flat cards over one another, at any points of the screen. films.py calls it.
#include "resampler.hpp"

namespace trainer {

/// Lengths are the card's own, from its centre.
struct Card {
    float from_screen[3][3];  // The third coordinate that it gives is 1 / depth.
    float to_last_screen[3][3];
    float half_size[2], roundness;  // The outline runs from a rectangle, at 0, to an ellipse, at 1.
    float pitch, bar_width[2];      // Inside it only bars are painted, which fill it if they are as wide as the pitch.
    float softness, opacity;        // A card that is not opaque has no depth or motion of its own.
    float picture_index, texels_per_length, brightness, contrast, picture_offset[2];
};

namespace {

struct Point {
    Lanes x, y, scale;
};

Point projected(const float (&matrix)[3][3], Lanes x, Lanes y) {
    const auto row = [&](int i) { return matrix[i][0] * x + matrix[i][1] * y + matrix[i][2]; };
    const Lanes scale = row(2), inverse = 1 / scale;
    return {clamped(row(0) * inverse, -1e5F, 1e5F), clamped(row(1) * inverse, -1e5F, 1e5F), scale};
}

/// The distance to the nearest multiple of `period`.
Lanes folded(Lanes place, float period) {
    return magnitude(place - period * rounded_down(place * (1 / period) + 0.5F));
}

Lanes coverage(const Card& card, const Point& point) {
    const Lanes u = magnitude(point.x) * (1 / card.half_size[0]), v = magnitude(point.y) * (1 / card.half_size[1]);
    const Lanes radius = greatest(u, v) * (1 - card.roundness) + root(u * u + v * v) * card.roundness;
    const Lanes in_bars = greatest(card.bar_width[0] / 2 - folded(point.x, card.pitch),
                                   card.bar_width[1] / 2 - folded(point.y, card.pitch));
    const Lanes inside = where(point.scale > 0, least((1 - radius) * card.half_size[0], in_bars));
    return card.softness > 0 ? card.opacity * clamped(inside * (1 / card.softness), 0, 1) : where(inside > 0, all(1));
}

/// Pictures repeat as mirror images, and are read bilinearly however much they shrink.
Lanes shade(const Card& card, const Point& point, const float* pictures, int side) {
    if (card.contrast == 0) return all(card.brightness);
    const float* picture = pictures + int(card.picture_index) * side * side;
    const auto place = [&](Lanes length, int axis) {
        return folded(length * card.texels_per_length + card.picture_offset[axis], 2 * float(side - 1));
    };
    const Lanes value = Bilinear(place(point.x, 0), place(point.y, 1), side, 1).read(picture, 0);
    return greatest(card.brightness + card.contrast * (value - 0.5F), Lanes{});
}

}  // namespace

/// `points` is a plane of x and one of y, of `size` vectors each. `geometry`, unless it is null, gets three planes:
/// 1 / depth, and how far x and y have moved since the last frame.
extern "C" void paint(const Card* cards, int card_count, const float* pictures, int picture_side, const Lanes* points,
                      int size, Lanes* colour, Lanes* geometry) {
    for (int index = 0; index < card_count; ++index) {
        const Card card = cards[index];
        for (int i = 0; i < size; ++i) {
            const Point point = projected(card.from_screen, points[i], points[size + i]);
            const Lanes cover = coverage(card, point);
            if (total(cover) == 0) continue;
            colour[i] += cover * (shade(card, point, pictures, picture_side) - colour[i]);
            if (geometry == nullptr || card.opacity < 1) continue;
            const Point last = projected(card.to_last_screen, point.x, point.y);
            const Lanes values[3] = {point.scale, points[i] - last.x, points[size + i] - last.y};
            for (int plane = 0; plane < 3; ++plane) {
                geometry[plane * size + i] = cover > 0 ? values[plane] : geometry[plane * size + i];
            }
        }
    }
}

}  // namespace trainer
