// The working form of a colour, which the colour filters work on: premultiplied RGBA in 0..1, or with HDR the signed
// square root of that. A root keeps a bright light from drowning its neighbours, and a change of exposure only scales
// it. Grey is the same value in R, G and B, and an image without alpha has alpha 1.
#pragma once

#include "math.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

template <class Real>
Real brightest_channel(const Vec4<Real>& colour) {
    return max_of(max_of(colour.x, colour.y), colour.z);
}

template <class Real>
Vec4<Real> times_colour(const Vec4<Real>& colour, Real factor) {
    return Vec4<Real>(colour.x * factor, colour.y * factor, colour.z * factor, colour.w);
}

template <class Real>
Vec4<Real> capped(const Vec4<Real>& colour, Real cap) {
    return least_of(colour, Vec4<Real>(cap, cap, cap, Real(1)));
}

/// Holds each colour channel to -limit..limit.
template <class Real>
Vec4<Real> held_within(const Vec4<Real>& colour, Real limit) {
    return capped(greatest_of(colour, Vec4<Real>(-limit, -limit, -limit, Real(0))), limit);
}

template <class Real>
Vec4<Real> in_range(const Vec4<Real>& colour, ColourEncoding encoding) {
    return encoding.hdr ? held_within(colour, Real(constants::hdr_limit)) : saturated(colour);
}

/// The channels that count as light or as coverage: all but an independent alpha.
inline glm::length_t steering_channels(ColourEncoding encoding) { return encoding.alpha == Alpha::independent ? 3 : 4; }

template <class Real>
Vec4<Real> unpremultiplied(const Vec4<Real>& colour, ColourEncoding encoding) {
    if (encoding.alpha != Alpha::straight) return colour;
    // Under so faint an alpha, the quotient would be one rounding error over another.
    if (colour.w < Real(constants::least_alpha)) return times_colour(colour, Real(0));
    return Vec4<Real>(colour.x / colour.w, colour.y / colour.w, colour.z / colour.w, colour.w);
}

template <class Real>
Vec4<Real> to_working(const Vec4<Real>& stored, ColourEncoding encoding) {
    Vec4<Real> colour = in_range(stored, encoding);
    if (encoding.alpha == Alpha::straight) colour = times_colour(colour, colour.w);
    for (glm::length_t c = 0; encoding.hdr && c < steering_channels(encoding); ++c) {
        colour[c] = std::copysign(std::sqrt(std::abs(colour[c])), colour[c]);
    }
    return colour;
}

template <class Real>
Vec4<Real> from_working(const Vec4<Real>& working, ColourEncoding encoding) {
    Vec4<Real> colour = unpremultiplied(working, encoding);
    for (glm::length_t c = 0; encoding.hdr && c < steering_channels(encoding); ++c) colour[c] *= std::abs(colour[c]);
    return in_range(colour, encoding);
}

/// Coverage counts, so that a black shape on a clear ground has an edge.
template <class Real>
Real luma(const Vec4<Real>& colour, ColourEncoding encoding) {
    return (colour.x + colour.z) / 2 + colour.y + (encoding.alpha == Alpha::independent ? 0 : colour.w - 1);
}

/// No brighter than its coverage allows. HDR has no such bound.
template <class Real>
Vec4<Real> made_valid(const Vec4<Real>& colour, ColourEncoding encoding) {
    return encoding.hdr || encoding.alpha == Alpha::independent ? colour : capped(colour, colour.w);
}

template <class Real>
Real greatest_magnitude(const Vec4<Real>& colour) {
    return brightest_channel(greatest_of(colour, -colour));
}

/// How bright a colour is once straight alpha is divided out. Where alpha is faint, that division would turn a small
/// overshoot into a firefly, so HDR results are held to the brightness of their taps.
template <class Real>
Real brightness(const Vec4<Real>& colour, ColourEncoding encoding) {
    return greatest_magnitude(unpremultiplied(colour, encoding));
}

template <class Real>
Vec4<Real> no_brighter_than(const Vec4<Real>& colour, Real limit, ColourEncoding encoding) {
    return held_within(colour, encoding.alpha == Alpha::straight ? limit * colour.w : limit);
}

/// Clamps to the inner 2x2 texels.
template <class Real, class Source>
Vec4<Real> without_ringing(const Vec4<Real>& colour, const Source& source, const Position<Real>& position,
                           ColourEncoding encoding) {
    Vec4<Real> least = source(position.texel);
    Vec4<Real> greatest = least;
    Real brightest = 0;
    for (const glm::ivec2 tap : window_around(position, 2)) {
        const Vec4<Real> texel = source(tap);
        least = least_of(least, texel);
        greatest = greatest_of(greatest, texel);
        brightest = max_of(brightest, brightness(texel, encoding));
    }
    const Vec4<Real> inside = least_of(greatest_of(colour, least), greatest);
    return encoding.hdr ? no_brighter_than(inside, brightest, encoding) : inside;
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
