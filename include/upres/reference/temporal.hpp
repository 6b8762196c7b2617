// The temporal upscaler, in three steps: compare each texel with the history, let a network weigh the evidence, and
// blend each pixel. Colours are in the working form of colour.hpp.
#pragma once

#include "../detail/core/temporal_weights.hpp"
#include "colour.hpp"
#include "samplers.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

/// What holds for a whole frame.
template <class Real>
struct TemporalSetup {
    Size source;
    Size destination;
    Size last_source;  ///< The size of the last state. Empty if there is no history, which is then not read.
    Float2 jitter = {};
    Real history_scale = 1;  ///< In working colour: with HDR, the square root of the option.
    ColourEncoding encoding = {};

    [[nodiscard]] static Vec2<Real> sides(Size size) { return Vec2<Real>(glm::ivec2(size.width, size.height)); }
    [[nodiscard]] Vec2<Real> ratio() const { return sides(destination) / sides(source); }

    [[nodiscard]] Position<Real> position(const glm::ivec2& pixel) const {
        return position_of<Real>(pixel, source, destination, {GridKind::stretch, 0, jitter.x, jitter.y});
    }

    /// Where the surface that a texel shows was in the last frame, with no jitter.
    [[nodiscard]] Vec2<Real> last_place(const glm::ivec2& texel, const Vec2<Real>& motion) const {
        return Vec2<Real>(texel) - Vec2<Real>(Real(jitter.x), Real(jitter.y)) - motion;
    }

    [[nodiscard]] bool knows(const Vec2<Real>& place) const {
        return last_source.width > 0 && place.x > -1 && place.y > -1 && place.x < sides(source).x &&
               place.y < sides(source).y;
    }
};

/// Falls with linear depth, and a half holds it well over the whole range.
template <class Real>
Real nearness_of(Real depth) {
    const Real held = clamped(depth, Real(constants::temporal_least_depth), Real(constants::temporal_greatest_depth));
    return 1 / std::sqrt(std::sqrt(held));
}

/// A vector in source texels, or none if it is wild.
template <class Real>
Vec2<Real> tamed_motion(const Vec2<Real>& motion) {
    const bool wild = max_of(std::abs(motion.x), std::abs(motion.y)) > Real(constants::temporal_greatest_motion);
    return wild ? Vec2<Real>(Real(0)) : motion;
}

template <class Real, class Image>
Texel<Image> sample_linearly(const Image& image, const Position<Real>& position) {
    Texel<Image> sum(Real(0));
    for (const glm::ivec2 tap : window_around(position, 2)) sum += image(tap) * position.tent(tap);
    return sum;
}

/// Helmut Dersch's spline36, for a tap that is `distance` away. The history is resampled in every frame, so the blur of
/// a shorter kernel would add up.
template <class Real>
Real spline36(Real distance) {
    const Real whole = std::floor(std::abs(distance));
    const Real t = std::abs(distance) - whole;
    if (whole == 0) return ((Real(13) / 11 * t - Real(453) / 209) * t - Real(3) / 209) * t + 1;
    const Real lobe = ((Real(270) / 209 - Real(6) / 11 * t) * t - Real(156) / 209) * t;
    return whole == 1 ? lobe : whole == 2 ? -lobe / 6 : 0;
}

template <class Real>
struct Comparison {
    Vec4<Real> error;     ///< What this frame says that the history did not.
    Vec4<Real> recalled;  ///< The usual error, the gap in depth, and the network's two numbers of memory.
};

/// Step 1, for one texel. `last_result` and `last_state` are samplers of what steps 3 and 2 gave in the last frame.
template <class Real, class Result, class State>
Comparison<Real> temporal_compare(const TemporalSetup<Real>& setup, const glm::ivec2& texel, const Vec4<Real>& colour,
                                  Real nearness, const Vec2<Real>& motion, const Result& last_result,
                                  const State& last_state) {
    const Vec2<Real> place = setup.last_place(texel, motion);
    if (!setup.knows(place)) return {Vec4<Real>(Real(0)), Vec4<Real>(Real(0))};
    const auto among = [&](Size size) {
        return Position<Real>::at((place + Real(0.5)) * setup.sides(size) / setup.sides(setup.source) - Real(0.5));
    };
    // The state is read as if it had no jitter, on purpose: the network was trained so.
    const Vec4<Real> before = sample_linearly(last_state, among(setup.last_source));
    const Vec4<Real> expected =
        times_colour(sample_linearly(last_result, among(setup.destination)), setup.history_scale);
    const Real gap = Real(constants::temporal_gap_gain) * (before.y - nearness) / (before.y + nearness);
    return {colour - expected, {before.x * setup.history_scale, clamped(gap, Real(-1), Real(1)), before.z, before.w}};
}

/// The 3x3 blur (1 2 1)^2 / 16.
template <class Real, class Image>
auto soft(const Image& image, const glm::ivec2& texel) {
    decltype(image(texel)) sum(0);
    for (const glm::ivec2 step : Window{glm::ivec2(-1), glm::ivec2(3)})
        sum += image(texel + step) * (Real((2 - step.x * step.x) * (2 - step.y * step.y)) / 16);
    return sum;
}

/// The mean square of the colour channels. Coverage adds to it as one more of them would.
template <class Real>
Real energy(const Vec4<Real>& colour, ColourEncoding encoding) {
    return (length_squared(Vec3<Real>(colour)) + (encoding.alpha == Alpha::independent ? 0 : square(colour.w))) / 3;
}

template <class Real, class Image>
Real variance(const Image& image, const glm::ivec2& texel, ColourEncoding encoding) {
    const Vec4<Real> mean = soft<Real>(image, texel);
    return soft<Real>([&](const glm::ivec2& at) { return energy<Real>(image(at) - mean, encoding); }, texel);
}

template <class Real>
void temporal_network(const Real (&inputs)[12], Real (&outputs)[6]) {
    namespace weights = detail::temporal_weights;
    for (int o = 0; o < 6; ++o) outputs[o] = Real(weights::output_bias[o]);
    for (int h = 0; h < 16; ++h) {
        auto unit = Real(weights::hidden_bias[h]);
        for (int i = 0; i < 12; ++i) unit += Real(weights::hidden[h][i]) * inputs[i];
        for (int o = 0; o < 6; ++o) outputs[o] += Real(weights::output[o][h]) * max_of(unit, Real(0));
    }
    for (Real& output : outputs) output = saturate(output);
}

template <class Real>
struct Verdict {
    Vec4<Real> controls;  ///< Trust, gain, limit and feedback, for step 3.
    Vec4<Real> state;     ///< The usual error, nearness and two numbers of memory, for the next frame.
};

/// Step 2, for one texel. `errors` and `recalled` are samplers of step 1's results.
///
/// Aliasing makes the error large in every frame, with changing sign. A stale history makes it suddenly large, with one
/// sign. The usual error and the blurred error tell the two apart.
template <class Real, class Colours, class Errors, class Recalled>
Verdict<Real> temporal_weigh(const TemporalSetup<Real>& setup, const glm::ivec2& texel, const Colours& colours,
                             const Errors& errors, const Recalled& recalled, Real nearness, const Vec2<Real>& motion,
                             Real reactive = 0) {
    const ColourEncoding encoding = setup.encoding;
    const Vec4<Real> before = recalled(texel);
    const Real energies[6] = {
        variance<Real>(colours, texel, encoding),
        variance<Real>([&](const glm::ivec2& at) { return colours(at) - errors(at); }, texel, encoding),
        soft<Real>([&](const glm::ivec2& at) { return energy<Real>(errors(at), encoding); }, texel),
        square(before.x),
        energy<Real>(soft<Real>(errors, texel), encoding),
        energy<Real>(errors(texel), encoding)};
    const Real level = length_squared(Vec3<Real>(soft<Real>(colours, texel))) / 3;
    const Real total = energies[0] + energies[1] + energies[2] + energies[3] +
                       Real(constants::temporal_relative_floor) * level + Real(constants::temporal_least_energy);
    const Real speed = std::sqrt(length_squared(motion * setup.ratio()));

    Real inputs[12];
    for (int i = 0; i < 6; ++i) inputs[i] = std::sqrt(energies[i] / total);  // so that contrast does not matter
    inputs[6] = before.y;
    inputs[7] = soft<Real>(recalled, texel).y;
    inputs[8] = speed / (speed + Real(constants::temporal_slow_speed));
    inputs[9] = 1 / std::sqrt(setup.ratio().x * setup.ratio().y);
    inputs[10] = before.z;
    inputs[11] = before.w;
    Real o[6];
    temporal_network(inputs, o);

    const Real known = setup.knows(setup.last_place(texel, motion)) ? 1 : 0;
    const Real usual = before.x + Real(constants::temporal_usual_rate) * (std::sqrt(energies[2]) - before.x);
    return {{known * (1 - square(o[0])) * (1 - reactive), square(o[1]), o[2], square(o[3])},
            {min_of(usual, Real(constants::temporal_working_limit)), nearness, known * o[4], known * o[5]}};
}

/// How much a sample says about a pixel that is `distance` pixels from it on one axis.
template <class Real>
Real bump(Real distance) {
    return square(max_of(1 - square(distance / Real(constants::temporal_bump_radius)), Real(0)));
}

/// Step 3, for one pixel: the result, which is also the next history. `nearness` is a sampler of one number.
template <class Real, class Colours, class Errors, class Controls, class Nearness, class Motion, class Result>
Vec4<Real> temporal_blend(const TemporalSetup<Real>& setup, const glm::ivec2& pixel, const Colours& colours,
                          const Errors& errors, const Controls& controls, const Nearness& nearness,
                          const Motion& motion, const Result& last_result) {
    const Position<Real> position = setup.position(pixel);
    glm::ivec2 closest = position.texel;
    Vec4<Real> least = colours(closest);
    Vec4<Real> greatest = least;
    for (const glm::ivec2 tap : window_around(position, 2)) {
        if (nearness(tap) > nearness(closest)) closest = tap;
        least = least_of<Vec4<Real>>(least, colours(tap));
        greatest = greatest_of<Vec4<Real>>(greatest, colours(tap));
    }

    const Vec2<Real> step = -motion(closest) * setup.ratio();
    const Vec2<Real> place = Vec2<Real>(pixel) + step;
    const Vec2<Real> end = setup.sides(setup.destination) - Real(0.5);
    Vec4<Real> colour = sample_linearly(colours, position);
    if (setup.last_source.width > 0 && min_of(place.x, place.y) >= Real(-0.5) && place.x <= end.x && place.y <= end.y) {
        const Vec4<Real> control = sample_linearly(controls, position);
        const Position<Real> last = Position<Real>::at(step).moved(pixel);
        Vec4<Real> past(Real(0));
        for (const glm::ivec2 tap : window_around(last, 6))
            past += last_result(tap) * (spline36(last.offset_to(tap).x) * spline36(last.offset_to(tap).y));

        const Vec4<Real> corrected =
            times_colour(past, setup.history_scale) + sample_linearly(errors, position) * control.w;
        const Vec4<Real> limited =
            corrected + (least_of(greatest_of(corrected, least), greatest) - corrected) * control.z;
        Vec4<Real> updated = limited;
        for (const glm::ivec2 tap : window_around(position, 2)) {
            const Vec2<Real> distance = position.offset_to(tap) * setup.ratio();
            updated += (colours(tap) - limited) * (control.y * bump(distance.x) * bump(distance.y));
        }
        colour += (updated - colour) * control.x;
    }

    if (!setup.encoding.hdr) return made_valid(saturated(colour), setup.encoding);
    return capped(greatest_of(colour, least_of(least, Vec4<Real>(Real(0)))), Real(constants::temporal_working_limit));
}

/// The colour to store for a result of step 3. The guard against fireflies is applied only here, and only under partial
/// alpha: elsewhere it would erase every wire that this frame's taps have missed.
template <class Real, class Colours>
Vec4<Real> temporal_output(const TemporalSetup<Real>& setup, const glm::ivec2& pixel, const Colours& colours,
                           const Vec4<Real>& result) {
    const ColourEncoding encoding = setup.encoding;
    if (!encoding.hdr || encoding.alpha != Alpha::straight || result.w >= Real(constants::temporal_opaque_alpha))
        return from_working(result, encoding);
    Real brightest = 0;
    for (const glm::ivec2 tap : window_around(setup.position(pixel), 2))
        brightest = max_of(brightest, brightness<Real>(colours(tap), encoding));
    return from_working(no_brighter_than(result, brightest, encoding), encoding);
}

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
