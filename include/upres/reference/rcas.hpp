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

/// 1/2 for a pixel that differs from all its neighbours alike, and 1 on a slope.
template <class Real>
Real denoising(const Vec4<Real>& centre, const Vec4<Real> (&neighbours)[4], ColourEncoding encoding) {
    const Real own = luma(centre, encoding);
    Real mean = 0;
    Real least = own;
    Real greatest = own;
    for (const Vec4<Real>& neighbour : neighbours) {
        mean += luma(neighbour, encoding) / 4;
        least = min_of(least, luma(neighbour, encoding));
        greatest = max_of(greatest, luma(neighbour, encoding));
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
    Vec4<Real> least(Real(1));
    Vec4<Real> greatest(Real(0));
    Vec4<Real> sum(Real(0));
    Real brightest = brightness(centre, encoding);
    for (const Vec4<Real>& neighbour : neighbours) {
        least = least_of(least, neighbour);
        greatest = greatest_of(greatest, neighbour);
        sum += neighbour;
        brightest = max_of(brightest, brightness(neighbour, encoding));
    }

    Real weight = -1;
    for (glm::length_t c = 0; c < (encoding.alpha == Alpha::independent ? 3 : 4); ++c) {
        weight = max_of(weight, sharpening_limit(centre[c], least[c], greatest[c]));
    }
    weight *= denoise ? sharpness * denoising(centre, neighbours, encoding) : sharpness;

    Vec4<Real> colour = saturated((centre + sum * weight) / (1 + 4 * weight));
    // Twice the brightest tap, as the tone map has it.
    if (encoding.hdr) colour = no_brighter_than(colour, 2 * brightest / (1 + brightest), encoding);
    return made_valid(colour, encoding);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
