// The learned upscaler: a bilinear sample, plus the detail that a tiny network predicts from luma.
//
// Each filter of the network is used in its four mirror images, so mirroring the picture mirrors the result. Mirror g
// flips x if bit 0 is set, and y if bit 1 is. The four channels that a filter gives are the four components of a Vec4.
#pragma once

#include "../detail/core/neural_weights.hpp"
#include "colour.hpp"
#include "samplers.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// What the network sees of a working colour.
template <class Real>
Real neural_luma(const Vec4<Real>& colour, ColourEncoding encoding) {
    return luma(colour, encoding) / 2;
}

/// Mirror image `g` of a 3x3 filter, applied around `texel`. `input` is a sampler of one number.
template <class Real, class Input>
Real convolve_mirrored(const float (&filter)[3][3], int g, const Input& input, const glm::ivec2& texel) {
    Real sum = 0;
    for (const glm::ivec2 at : Window{glm::ivec2(0), glm::ivec2(3)}) {
        sum += Real(filter[(g & 2) != 0 ? 2 - at.y : at.y][(g & 1) != 0 ? 2 - at.x : at.x]) * input(texel + at - 1);
    }
    return sum;
}

/// The network's only nonlinearity: `value`, held to the magnitude of `bound`.
template <class Real>
Real limiter(Real value, Real bound) {
    return clamped(value, -std::abs(bound), std::abs(bound));
}

/// The first two layers, at one texel. `luma_at` is a sampler of neural_luma().
template <class Real, class Luma>
Vec4<Real> neural_features(const Luma& luma_at, const glm::ivec2& texel) {
    namespace weights = detail::neural_weights;
    Real hidden[8];
    for (int c = 0; c < 8; ++c) {
        hidden[c] = limiter(convolve_mirrored<Real>(weights::first[c / 4], c % 4, luma_at, texel),
                            convolve_mirrored<Real>(weights::first[c / 4 + 2], c % 4, luma_at, texel));
    }
    Vec4<Real> features(Real(0));
    for (int g = 0; g < 4; ++g) {
        Real mixed[2] = {0, 0};
        for (int c = 0; c < 8; ++c) {
            mixed[0] += Real(weights::mix[0][c ^ g]) * hidden[c];
            mixed[1] += Real(weights::mix[1][c ^ g]) * hidden[c];
        }
        features[static_cast<glm::length_t>(g)] = limiter(mixed[0], mixed[1]);
    }
    return features;
}

/// The last layer: the detail in the top left, top right, bottom left and bottom right quarters of a texel.
/// `features_at` is a sampler of neural_features().
template <class Real, class Luma, class Features>
Vec4<Real> neural_detail(const Luma& luma_at, const Features& features_at, const glm::ivec2& texel) {
    namespace weights = detail::neural_weights;
    Vec4<Real> around[3][3];
    for (const glm::ivec2 at : Window{glm::ivec2(0), glm::ivec2(3)}) around[at.y][at.x] = features_at(texel + at - 1);

    Vec4<Real> quarters(Real(0));
    for (int g = 0; g < 4; ++g) {
        Real sum = convolve_mirrored<Real>(weights::skip, g, luma_at, texel);
        for (int c = 0; c < 4; ++c) {
            const auto feature = [&](const glm::ivec2& at) {
                return around[at.y][at.x][static_cast<glm::length_t>(c)];
            };
            sum += convolve_mirrored<Real>(weights::last[c ^ g], g, feature, glm::ivec2(1));
        }
        quarters[static_cast<glm::length_t>(g)] = sum;
    }
    return quarters;
}

/// The bilinear sample of the image that the quarters make, which has twice the source's size. `detail_at` is a sampler
/// of neural_detail(), and is asked only for texels inside the source.
template <class Real, class Detail>
Real sample_detail(const Detail& detail_at, const Position<Real>& position, Size source_size) {
    const auto fine = Position<Real>::at(position.fraction * Real(2) + Real(0.5)).moved(position.texel * 2);
    Real sum = 0;
    for (const glm::ivec2 tap : window_around(fine, 2)) {
        const glm::ivec2 inside(clamped(tap.x, 0, 2 * source_size.width - 1),
                                clamped(tap.y, 0, 2 * source_size.height - 1));
        sum += fine.tent(tap) * detail_at(inside / 2)[static_cast<glm::length_t>(inside.x % 2 + inside.y % 2 * 2)];
    }
    return sum;
}

/// 1 if four alphas are equal, and 0 once they differ by more than rounding could explain.
template <class Real>
Real alpha_evenness(const Vec4<Real> (&taps)[4]) {
    const Real least = min_of(min_of(taps[0].w, taps[1].w), min_of(taps[2].w, taps[3].w));
    const Real greatest = max_of(max_of(taps[0].w, taps[1].w), max_of(taps[2].w, taps[3].w));
    return saturate(1 - (greatest - least) / max_of(greatest * Real(constants::neural_uneven_alpha), Real(1e-30)));
}

/// The bilinear sample of working colours, plus `detail` in luma. Each channel takes the share of it that the channel
/// has of luma's edge, so an edge from red to green gains no grey fringe.
template <class Real, class Source>
Vec4<Real> with_detail(const Source& source, const Position<Real>& position, Real detail,
                       ColourEncoding encoding = {}) {
    const auto tap = [&](int x, int y) { return source(position.texel + glm::ivec2(x, y)); };
    const Vec4<Real> taps[4] = {tap(0, 0), tap(1, 0), tap(0, 1), tap(1, 1)};
    const Real luma_falling = neural_luma(taps[0], encoding) - neural_luma(taps[3], encoding);
    const Real luma_rising = neural_luma(taps[1], encoding) - neural_luma(taps[2], encoding);
    const Vec4<Real> falling = taps[0] - taps[3];
    const Vec4<Real> rising = taps[1] - taps[2];

    // Where luma has no edge to go by, the detail is taken to be grey. So it is where the channels disagree with luma,
    // as across a thin dark line between two colours. That is wrong if the detail comes from coverage.
    const Real even = encoding.alpha == Alpha::independent ? Real(1) : alpha_evenness(taps);
    const Real chroma =
        length_squared(Vec3<Real>(falling) - luma_falling) + length_squared(Vec3<Real>(rising) - luma_rising);
    const Real guard = Real(constants::neural_least_contrast) + Real(constants::neural_chroma_guard) * even * chroma;
    const Vec4<Real> grey = times_colour(Vec4<Real>(Real(1), Real(1), Real(1), Real(0)), even * guard);
    const Vec4<Real> share =
        (falling * luma_falling + rising * luma_rising + grey) / (square(luma_falling) + square(luma_rising) + guard);

    Vec4<Real> colour = share * detail;
    for (const glm::ivec2 texel : window_around(position, 2)) colour += source(texel) * position.tent(texel);
    return made_valid(without_ringing(colour, source, position, encoding), encoding);
}

/// The whole filter for one pixel. `source` gives RGBA as stored, with no NaN, as ColourSampler does, and so is the
/// result. It runs the network afresh for every tap: for a whole image, keep the results of neural_features() and
/// neural_detail().
template <class Real, class Source>
Vec4<Real> neural(const Source& source, const glm::ivec2& pixel, Size source_size, Size destination_size,
                  Real strength = Real(1), ColourEncoding encoding = {}, const Grid& grid = {}) {
    const detail::Mapping mapping = detail::map_grid(grid, source_size, destination_size);
    if (detail::is_copy(mapping, source_size, destination_size)) return in_range<Real>(source(pixel), encoding);

    const auto working = [&](const glm::ivec2& texel) { return to_working<Real>(source(texel), encoding); };
    const auto luma_at = [&](const glm::ivec2& texel) { return neural_luma(working(texel), encoding); };
    const auto features_at = [&](const glm::ivec2& texel) {
        return neural_features<Real>(luma_at, glm::ivec2(clamped(texel.x, 0, source_size.width - 1),
                                                         clamped(texel.y, 0, source_size.height - 1)));
    };
    const auto detail_at = [&](const glm::ivec2& texel) { return neural_detail<Real>(luma_at, features_at, texel); };
    const Position<Real> position = position_of<Real>(pixel, mapping);
    return from_working(
        with_detail(working, position, strength * sample_detail(detail_at, position, source_size), encoding), encoding);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
