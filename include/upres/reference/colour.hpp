// The working form of a colour, which EASU and RCAS filter: RGBA in 0..1, tone mapped if HDR, and premultiplied. Grey
// is the same value in R, G and B, and an image without alpha has alpha 1.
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

template <class Real>
Vec4<Real> in_range(const Vec4<Real>& colour, ColourEncoding encoding) {
    return capped(greatest_of(colour, Vec4<Real>(Real(0))), encoding.hdr ? Real(constants::hdr_limit) : Real(1));
}

template <class Real>
Vec4<Real> unpremultiplied(const Vec4<Real>& colour, ColourEncoding encoding) {
    if (encoding.alpha != Alpha::straight) return colour;
    if (colour.w <= 0) return Vec4<Real>(Real(0));
    return Vec4<Real>(colour.x / colour.w, colour.y / colour.w, colour.z / colour.w, colour.w);
}

template <class Real>
Vec4<Real> to_working(const Vec4<Real>& stored, ColourEncoding encoding) {
    Vec4<Real> colour = in_range(stored, encoding);
    if (encoding.hdr) colour = times_colour(colour, 1 / (1 + brightest_channel(colour)));
    return encoding.alpha == Alpha::straight ? times_colour(colour, colour.w) : colour;
}

template <class Real>
Vec4<Real> from_working(const Vec4<Real>& working, ColourEncoding encoding) {
    Vec4<Real> colour = unpremultiplied(working, encoding);
    if (encoding.hdr) {
        const Real headroom = max_of(1 - brightest_channel(colour), Real(1 / (1 + constants::hdr_limit)));
        colour = times_colour(colour, 1 / headroom);
    }
    return in_range(colour, encoding);
}

/// Coverage counts, so that a black shape on a clear ground has an edge.
template <class Real>
Real luma(const Vec4<Real>& colour, ColourEncoding encoding) {
    return (colour.x + colour.z) / 2 + colour.y + (encoding.alpha == Alpha::independent ? 0 : colour.w - 1);
}

/// No brighter than its coverage allows. Premultiplied HDR has no such bound.
template <class Real>
Vec4<Real> made_valid(const Vec4<Real>& colour, ColourEncoding encoding) {
    const bool bounded = encoding.alpha == Alpha::straight || (encoding.alpha == Alpha::premultiplied && !encoding.hdr);
    return bounded ? capped(colour, colour.w) : colour;
}

/// What the inverse tone map will see of a colour. Near 1, a small overshoot becomes a firefly.
template <class Real>
Real brightness(const Vec4<Real>& colour, ColourEncoding encoding) {
    return brightest_channel(unpremultiplied(colour, encoding));
}

template <class Real>
Vec4<Real> no_brighter_than(const Vec4<Real>& colour, Real limit, ColourEncoding encoding) {
    return capped(colour, encoding.alpha == Alpha::straight ? limit * colour.w : limit);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
