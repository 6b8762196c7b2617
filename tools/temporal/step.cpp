// One frame of upres::temporal and its gradient, for square grey scenes, one in each lane. model.py calls it.
// Each part computes its results as it is constructed. Its `back` takes the loss's gradient with respect to those
// results, and adds to the gradient with respect to what it read. A name that starts with d_ is such a gradient.
#include <algorithm>
#include <vector>

#include "resampler.hpp"

namespace trainer {

constexpr int input_count = 12, hidden_count = 16, output_count = 6;

/// Each scene has a copy, and so a gradient, of its own.
struct Weights {
    Lanes hidden[hidden_count][input_count], hidden_bias[hidden_count];
    Lanes output[output_count][hidden_count], output_bias[output_count];
};

/// What a frame hands to the next, or the gradient with respect to that.
struct History {
    Lanes* picture;
    Lanes* state;  // planes of the source's size, in the order of Plane
};
enum Plane { usual_plane, nearness_plane, memory_planes };

struct Controls {
    Lanes trust, gain, limit, feedback, error;

    void add(const Controls& other, float weight) {
        trust += weight * other.trust, gain += weight * other.gain, limit += weight * other.limit;
        feedback += weight * other.feedback, error += weight * other.error;
    }
};

/// What the forward pass notes about a texel for the backward pass, or the gradient with respect to that.
struct Notes {
    Controls controls;
    Lanes known, gap, usual, memory[2];
};

struct Step {
    int source_side, side, has_history;
    float jitter_x, jitter_y, ceiling;
    const Weights* weights;
    const Lanes *colour, *nearness, *motion_x, *motion_y;
    History before, after;
    Notes* notes;
    Lanes* moved;  // the last picture, resampled along the motion

    float ratio() const { return float(side) / float(source_side); }
    int plane(int index) const { return index * source_side * source_side; }
    int texel(int x, int y) const {
        return std::clamp(y, 0, source_side - 1) * source_side + std::clamp(x, 0, source_side - 1);
    }
};

namespace {

/// Where a texel's surface was in the last frame.
class Comparison {
public:
    Comparison(const Step& step, int x, int y)
        : step_(step),
          at_(step.texel(x, y)),
          x_(float(x) - step.jitter_x - step.motion_x[at_]),
          y_(float(y) - step.jitter_y - step.motion_y[at_]),
          state_(x_, y_, step.source_side),
          picture_((x_ + 0.5F) * step.ratio() - 0.5F, (y_ + 0.5F) * step.ratio() - 0.5F, step.side) {}

    void write() const {
        const Integers inside = (least(x_, y_) > -1) & (greatest(x_, y_) < float(step_.source_side));
        const Integers known = step_.has_history != 0 ? inside : Integers{};
        const auto before = [&](int plane) { return state_.read(step_.before.state + step_.plane(plane)); };
        const Lanes then = before(nearness_plane), now = step_.nearness[at_];
        Notes& notes = step_.notes[at_];
        notes.known = where(known, all(1));
        notes.controls.error = where(known, step_.colour[at_] - picture_.read(step_.before.picture));
        notes.gap = where(known, clamped(32 * (then - now) / (then + now), -1, 1));
        notes.usual = where(known, before(usual_plane));
        for (int i = 0; i < 2; ++i) notes.memory[i] = where(known, before(memory_planes + i));
    }

    void back(const Notes& d_notes, const History& d_before) const {
        const Lanes known = step_.notes[at_].known;
        picture_.spread(-known * d_notes.controls.error, d_before.picture);
        state_.spread(known * d_notes.usual, d_before.state + step_.plane(usual_plane));
        for (int i = 0; i < 2; ++i) {
            state_.spread(known * d_notes.memory[i], d_before.state + step_.plane(memory_planes + i));
        }
    }

private:
    const Step& step_;
    int at_;
    Lanes x_, y_;
    Bilinear state_, picture_;
};

/// The network's inputs for one texel.
class Features {
public:
    Lanes inputs[input_count];

    Features(const Step& step, int x, int y) : step_(step), x_(x), y_(y) {
        const int at = step.texel(x, y);
        const Notes& own = step.notes[at];
        Lanes soft_colour{}, soft_gap{}, energies[3]{};
        around([&](int tap, float weight) {
            soft_colour += weight * step.colour[tap];
            soft_error_ += weight * step.notes[tap].controls.error;
            soft_gap += weight * step.notes[tap].gap;
        });
        soft_past_ = soft_colour - soft_error_;
        around([&](int tap, float weight) {
            const Lanes colour = step.colour[tap], error = step.notes[tap].controls.error;
            const Lanes terms[3] = {colour - soft_colour, colour - error - soft_past_, error};
            for (int i = 0; i < 3; ++i) energies[i] += weight * terms[i] * terms[i];
        });
        for (int i = 0; i < 3; ++i) inputs[i] = root(energies[i]);
        inputs[3] = own.usual, inputs[4] = magnitude(soft_error_), inputs[5] = magnitude(own.controls.error);
        contrast_ = root(energies[0] + energies[1] + energies[2] + own.usual * own.usual +
                         1e-4F * soft_colour * soft_colour + 4e-6F);
        for (int i = 0; i < 6; ++i) inputs[i] *= 1 / contrast_;

        const Lanes dx = step.motion_x[at], dy = step.motion_y[at], speed = root(dx * dx + dy * dy) * step.ratio();
        inputs[6] = own.gap, inputs[7] = soft_gap, inputs[8] = speed / (speed + 0.25F);
        inputs[9] = all(1 / step.ratio()), inputs[10] = own.memory[0], inputs[11] = own.memory[1];
    }

    Lanes next_usual() const { return (0.6F * inputs[3] + 0.4F * inputs[2]) * contrast_; }

    void back(const Lanes* d_inputs, Lanes d_next_usual, Notes* d_notes) const {
        // Each of the first six inputs is an amplitude over the contrast, which the first four make up.
        Lanes along{}, d_amplitudes[6];
        for (int i = 0; i < 6; ++i) along += d_inputs[i] * inputs[i];
        for (int i = 0; i < 6; ++i) d_amplitudes[i] = (d_inputs[i] - (i < 4 ? along * inputs[i] : Lanes{})) / contrast_;
        d_amplitudes[2] += 0.4F * d_next_usual;

        const int at = step_.texel(x_, y_);
        d_notes[at].usual = d_amplitudes[3] + 0.6F * d_next_usual;
        d_notes[at].controls.error += d_amplitudes[5] * sign(step_.notes[at].controls.error);
        d_notes[at].memory[0] = d_inputs[10], d_notes[at].memory[1] = d_inputs[11];
        const Lanes per_past = d_amplitudes[1] / (inputs[1] * contrast_ + 1e-6F);
        const Lanes per_error = d_amplitudes[2] / (inputs[2] * contrast_ + 1e-6F);
        const Lanes d_soft_error = d_amplitudes[4] * sign(soft_error_);
        around([&](int tap, float weight) {
            const Lanes error = step_.notes[tap].controls.error, past = step_.colour[tap] - error - soft_past_;
            d_notes[tap].controls.error += weight * (d_soft_error + per_error * error - per_past * past);
        });
    }

private:
    template <class Visit>
    void around(Visit visit) const {
        for (int j = -1; j <= 1; ++j) {
            for (int i = -1; i <= 1; ++i) visit(step_.texel(x_ + i, y_ + j), float((2 - i * i) * (2 - j * j)) / 16);
        }
    }

    const Step& step_;
    int x_, y_;
    Lanes soft_error_{}, soft_past_, contrast_;
};

template <int Inputs, int Outputs>
void layer(const Lanes (&weights)[Outputs][Inputs], const Lanes* biases, const Lanes* inputs, Lanes* outputs) {
    for (int o = 0; o < Outputs; ++o) {
        Lanes sum = biases[o];
        for (int i = 0; i < Inputs; ++i) sum += weights[o][i] * inputs[i];
        outputs[o] = sum;
    }
}

template <int Inputs, int Outputs>
void layer_back(const Lanes (&weights)[Outputs][Inputs], const Lanes* inputs, const Lanes* d_outputs,
                Lanes (&d_weights)[Outputs][Inputs], Lanes* d_biases, Lanes* d_inputs) {
    for (int o = 0; o < Outputs; ++o) {
        const Lanes d_output = d_outputs[o];
        d_biases[o] += d_output;
        for (int i = 0; i < Inputs; ++i) d_weights[o][i] += d_output * inputs[i];
    }
    for (int i = 0; i < Inputs; ++i) {
        Lanes sum{};
        for (int o = 0; o < Outputs; ++o) sum += weights[o][i] * d_outputs[o];
        d_inputs[i] = sum;
    }
}

/// The network's judgement of one texel.
class Verdict {
public:
    Verdict(const Step& step, int x, int y) : step_(step), at_(step.texel(x, y)), features_(step, x, y) {
        layer(step.weights->hidden, step.weights->hidden_bias, features_.inputs, hidden_);
        for (Lanes& unit : hidden_) unit = greatest(unit, Lanes{});
        layer(step.weights->output, step.weights->output_bias, hidden_, raw_);
        for (int i = 0; i < output_count; ++i) o_[i] = clamped(raw_[i], 0, 1);
    }

    void write() const {
        Notes& notes = step_.notes[at_];
        notes.controls = {notes.known * (1 - o_[0] * o_[0]), o_[1] * o_[1], o_[2], o_[3] * o_[3], notes.controls.error};
        Lanes* state = step_.after.state + at_;
        state[step_.plane(usual_plane)] = features_.next_usual();
        state[step_.plane(nearness_plane)] = step_.nearness[at_];
        for (int i = 0; i < 2; ++i) state[step_.plane(memory_planes + i)] = notes.known * o_[4 + i];
    }

    void back(const History& d_after, float leak, Notes* d_notes, Weights& d_weights) const {
        const Controls& d = d_notes[at_].controls;
        const Lanes known = step_.notes[at_].known, *d_state = d_after.state + at_;
        // An output that is held at 0 and then squared would get no gradient at all, and could never come back.
        const auto slope = [&](int i) { return raw_[i] < 0 ? all(leak) : 2 * o_[i]; };
        Lanes d_raw[output_count] = {-known * slope(0) * d.trust, slope(1) * d.gain, d.limit, slope(3) * d.feedback};
        for (int i = 0; i < 2; ++i) d_raw[4 + i] = known * d_state[step_.plane(memory_planes + i)];
        for (int i = 0; i < output_count; ++i) {
            // Beyond the clamp, a little of the gradient passes if it leads back inside.
            const Lanes excess = raw_[i] - o_[i];
            d_raw[i] = excess == 0 ? d_raw[i] : where(excess * d_raw[i] > 0, leak * d_raw[i]);
        }
        const Weights& weights = *step_.weights;
        Lanes d_hidden[hidden_count], d_inputs[input_count];
        layer_back(weights.output, hidden_, d_raw, d_weights.output, d_weights.output_bias, d_hidden);
        for (int i = 0; i < hidden_count; ++i) d_hidden[i] = where(hidden_[i] > 0, d_hidden[i]);
        layer_back(weights.hidden, features_.inputs, d_hidden, d_weights.hidden, d_weights.hidden_bias, d_inputs);
        features_.back(d_inputs, d_state[step_.plane(usual_plane)], d_notes);
    }

private:
    const Step& step_;
    int at_;
    Features features_;
    Lanes hidden_[hidden_count], raw_[output_count], o_[output_count];
};

/// One pixel of the result: its four texels, and its place in the last picture.
class Pixel {
public:
    Pixel(const Step& step, int x, int y) : step_(step), at_(y * step.side + x) {
        const float ratio = step.ratio();
        const float u = (float(x) + 0.5F) / ratio - 0.5F + step.jitter_x, left = std::floor(u);
        const float v = (float(y) + 0.5F) / ratio - 0.5F + step.jitter_y, top = std::floor(v);
        const auto bump = [&](float texels) {
            const float reach = texels * ratio * (1 / 0.85F), height = std::max(1 - reach * reach, 0.0F);
            return height * height;
        };
        Lanes nearest{};
        for (int tap = 0; tap < 4; ++tap) {
            const int column = tap % 2, row = tap / 2, at = step.texel(int(left) + column, int(top) + row);
            const float dx = left + float(column) - u, dy = top + float(row) - v, closeness = bump(dx) * bump(dy);
            taps_[tap] = at, shares_[tap] = (1 - std::abs(dx)) * (1 - std::abs(dy));
            controls_.add(step.notes[at].controls, shares_[tap]);
            const Lanes colour = step.colour[at];
            smooth_ += shares_[tap] * colour, samples_ += closeness * colour, closeness_ += closeness;
            darkest_ = least(darkest_, colour), brightest_ = greatest(brightest_, colour);
            const Integers nearer = step.nearness[at] > nearest;
            nearest = greatest(nearest, step.nearness[at]);
            x_ = nearer ? float(x) - ratio * step.motion_x[at] : x_;
            y_ = nearer ? float(y) - ratio * step.motion_y[at] : y_;
        }
        inside_ = (least(x_, y_) >= -0.5F) & (greatest(x_, y_) <= float(step.side) - 0.5F);
        controls_.trust = where(inside_, controls_.trust);
    }

    void write(const Unzipped& picture) const {
        step_.moved[at_] = picture.read(x_, y_);
        step_.after.picture[at_] = clamped(blend().result, 0, step_.ceiling);
    }

    void back(const History& d_after, Notes* d_notes, Unzipped& d_picture) const {
        const Blend b = blend();
        const Lanes d_result = where(b.result == step_.after.picture[at_], d_after.picture[at_]);
        const Lanes d_updated = d_result * controls_.trust, d_limited = d_updated * (1 - controls_.gain * closeness_);
        const Lanes d_past = d_limited * (1 - where(b.excess != 0, controls_.limit));
        const Controls d_controls{where(inside_, d_result * (b.updated - smooth_)), d_updated * b.news,
                                  -d_limited * b.excess, d_past * controls_.error, d_past * controls_.feedback};
        for (int tap = 0; tap < 4; ++tap) d_notes[taps_[tap]].controls.add(d_controls, shares_[tap]);
        d_picture.spread(x_, y_, d_past);
    }

private:
    struct Blend {
        Lanes excess, news, updated, result;
    };

    Blend blend() const {
        const Lanes past = step_.moved[at_] + controls_.feedback * controls_.error;
        const Lanes excess = past - least(greatest(past, darkest_), brightest_);
        const Lanes limited = past - controls_.limit * excess, news = samples_ - closeness_ * limited;
        const Lanes updated = limited + controls_.gain * news;
        return {excess, news, updated, smooth_ + controls_.trust * (updated - smooth_)};
    }

    const Step& step_;
    int at_, taps_[4];
    float shares_[4], closeness_ = 0;
    Controls controls_{};
    Lanes smooth_{}, samples_{}, darkest_ = all(INFINITY), brightest_ = all(-INFINITY), x_{}, y_{};
    Integers inside_;
};

/// By columns: a load that only partly overlaps a recent store would wait for it.
template <class Part, class Visit>
void for_each(const Step& step, int side, Visit visit) {
    for (int x = 0; x < side; ++x) {
        for (int y = 0; y < side; ++y) visit(Part(step, x, y), y * side + x);
    }
}

}  // namespace

extern "C" int floats_of_notes() { return sizeof(Notes) / sizeof(float); }

extern "C" void forward(const Step& step) {
    const auto write = [](const auto& part, int) { part.write(); };
    for_each<Comparison>(step, step.source_side, write);
    for_each<Verdict>(step, step.source_side, write);
    Unzipped picture(step.side);
    picture.fill(step.before.picture);
    for_each<Pixel>(step, step.side, [&](const Pixel& part, int) { part.write(picture); });
}

/// Adds to `d_before` and to `d_weights`. With no leak the gradient is exact.
extern "C" void backward(const Step& step, const History& d_after, const History& d_before, Weights& d_weights,
                         float leak) {
    std::vector<Notes> d_notes(static_cast<std::size_t>(step.plane(1)));
    Notes* const d = d_notes.data();
    Unzipped d_picture(step.side);
    for_each<Pixel>(step, step.side, [&](const Pixel& part, int) { part.back(d_after, d, d_picture); });
    d_picture.add_to(d_before.picture);
    for_each<Verdict>(step, step.source_side,
                      [&](const Verdict& part, int) { part.back(d_after, leak, d, d_weights); });
    for_each<Comparison>(step, step.source_side, [&](const Comparison& part, int at) { part.back(d[at], d_before); });
}

}  // namespace trainer
