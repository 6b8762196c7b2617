// Robust contrast-adaptive sharpening, from AMD's FidelityFX Super Resolution 1.0: the strongest cross-shaped
// sharpening that clips no channel. Sources and results are working colours; see colour.hpp.
#pragma once

#include "colour.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// The most negative weight on the neighbours that keeps one channel within 0..1.
template <class Real>
Real sharpening_limit(Real centre, Real least, Real greatest) {
    Real limit = -Real(constants::rcas_strongest_weight);
    if (4 * greatest >= Real(constants::rcas_least_divisor)) {
        limit = max_of(limit, -min_of(least, centre) / (4 * greatest));
    }
    if (4 - 4 * least >= Real(constants::rcas_least_divisor)) {
        limit = max_of(limit, (1 - max_of(greatest, centre)) / (4 * least - 4));
    }
    return min_of(limit, Real(0));
}

/// 1/2 for a pixel that differs from all its neighbours alike, and 1 on a slope. Colour counts as a share of `white`.
template <class Real>
Real denoising(const Vec4<Real>& centre, const Vec4<Real> (&neighbours)[4], ColourEncoding encoding, Real white = 1) {
    const Real own = luma(times_colour(centre, 1 / white), encoding);
    Real mean = 0;
    Real least = own;
    Real greatest = own;
    for (const Vec4<Real>& neighbour : neighbours) {
        const Real other = luma(times_colour(neighbour, 1 / white), encoding);
        mean += other / 4;
        least = min_of(least, other);
        greatest = max_of(greatest, other);
    }
    return greatest > least ? 1 - saturate(std::abs(mean - own) / (greatest - least)) / 2 : 1;
}

/// `sharpness` is 2^-stops.
template <class Real, class Source>
Vec4<Real> rcas(const Source& source, const glm::ivec2& pixel, Real sharpness, bool denoise = false,
                ColourEncoding encoding = {}) {
    const Vec4<Real> centre = source(pixel);
    const Vec4<Real> neighbours[4] = {source(pixel - glm::ivec2(1, 0)), source(pixel + glm::ivec2(1, 0)),
                                      source(pixel - glm::ivec2(0, 1)), source(pixel + glm::ivec2(0, 1))};
    Vec4<Real> least = neighbours[0];
    Vec4<Real> greatest = neighbours[0];
    Vec4<Real> sum(Real(0));
    Real magnitude = greatest_magnitude(centre);
    Real brightest = brightness(centre, encoding);
    for (const Vec4<Real>& neighbour : neighbours) {
        least = least_of(least, neighbour);
        greatest = greatest_of(greatest, neighbour);
        sum += neighbour;
        magnitude = max_of(magnitude, greatest_magnitude(neighbour));
        brightest = max_of(brightest, brightness(neighbour, encoding));
    }

    // HDR has no white to clip at, so twice the light of the brightest tap stands in for it.
    const auto headroom = Real(constants::rcas_hdr_headroom);
    const Real white = encoding.hdr ? headroom * magnitude + Real(constants::rcas_hdr_least_scale) : Real(1);
    const Vec4<Real> top(white, white, white, Real(1));
    const Vec4<Real> bottom = least_of(least_of(least, centre), Vec4<Real>(Real(0)));

    Real weight = -1;
    for (glm::length_t c = 0; c < steering_channels(encoding); ++c) {
        weight = max_of(weight, sharpening_limit(centre[c] / top[c], least[c] / top[c], greatest[c] / top[c]));
    }
    weight *= denoise ? sharpness * denoising(centre, neighbours, encoding, white) : sharpness;

    const Vec4<Real> colour = least_of(greatest_of((centre + sum * weight) / (1 + 4 * weight), bottom), top);
    return encoding.hdr ? no_brighter_than(colour, headroom * brightest, encoding) : made_valid(colour, encoding);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
