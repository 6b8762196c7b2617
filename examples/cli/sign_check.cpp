#include "sign_check.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>

#include "files/image.hpp"

namespace upres::cli {
namespace {

constexpr int frames_before_verdict = 6;
constexpr int frames_for_jitter = 12;
constexpr int frames_for_motion = 32;  ///< Of those that move. It is more, as a camera may start slowly.

constexpr int blur_passes = 6;
constexpr int longest_key_age = 8;      ///< In frames.
constexpr float farthest_from_key = 2;  ///< In texels.

constexpr double ruled_out = std::numeric_limits<double>::max();

/// In this order, so that where only one axis moves, the advice is to reverse both.
constexpr Float2 sign_choices[] = {{1, 1}, {-1, -1}, {1, -1}, {-1, 1}};

/// Calls visit(x, y) for a few thousand texels all over a frame. No two are neighbours, whose errors would be alike.
template <class Visit>
void for_each_probe(Size size, Visit visit) {
    const int step = std::max(2, static_cast<int>(std::sqrt(1.0 * size.width * size.height / 4096)));
    for (int y = std::min(step, size.height) / 2; y < size.height; y += step) {
        for (int x = std::min(step, size.width) / 2; x < size.width; x += step) visit(x, y);
    }
}

/// As the filter takes it: 0 where it is NaN or wild.
Float2 vector_at(const ConstView& vectors, int x, int y) {
    if (vectors.empty()) return {};
    const Float2 vector{files::value_at(vectors, x, y, 0), files::value_at(vectors, x, y, 1)};
    return std::abs(vector.x) <= max_side && std::abs(vector.y) <= max_side ? vector : Float2{};
}

/// Beside a rope or an outline, the blur mixes surfaces that move in different ways, and no one vector is right.
bool moves_as_one(const ConstView& vectors, int x, int y) {
    constexpr int reach = 2;
    const Float2 middle = vector_at(vectors, x, y);
    const float tolerance = (std::abs(middle.x) + std::abs(middle.y)) / 2;
    for (int row = std::max(y - reach, 0); row <= std::min(y + reach, vectors.height - 1); ++row) {
        for (int column = std::max(x - reach, 0); column <= std::min(x + reach, vectors.width - 1); ++column) {
            const Float2 other = vector_at(vectors, column, row);
            if (std::abs(other.x - middle.x) + std::abs(other.y - middle.y) > tolerance) return false;
        }
    }
    return true;
}

/// Whether anything moves by enough to see, even if the vectors are in the largest of the units.
bool moves(const ConstView& vectors) {
    constexpr float least_texels = 0.02F;
    bool found = false;
    for_each_probe(vectors.size(), [&](int x, int y) {
        const Float2 vector = vector_at(vectors, x, y);
        found = found || std::abs(vector.x) * static_cast<float>(vectors.width) > least_texels ||
                std::abs(vector.y) * static_cast<float>(vectors.height) > least_texels;
    });
    return found;
}

/// Such as "reversed, in UV units".
std::string in_words(Float2 signs, const char* unit) {
    const char* way = signs.x < 0 ? (signs.y < 0 ? "reversed" : "mirrored in x") : (signs.y < 0 ? "with y up" : "");
    return way + std::string(*way != '\0' && *unit != '\0' ? ", " : "") + unit;
}

/// In the order of Convention::Unit.
constexpr const char* unit_words[] = {"", "in the input's pixels", "in the output's pixels", "in UV units",
                                      "in clip-space units"};

std::string pair_in_words(Float2 pair) {
    char text[64];
    std::snprintf(text, sizeof text, "%g,%g", static_cast<double>(pair.x), static_cast<double>(pair.y));
    return text;
}

}  // namespace

void SignCheck::Lead::add(float error, float other_error) {
    const auto gain = static_cast<double>(other_error - error);
    in_frame_ += gain;
    squares_ += gain * gain;
    errors_ += static_cast<double>(std::max(error, other_error));
}

void SignCheck::Lead::end_frame() {
    (in_frame_ > 0 ? gains_ : losses_) += std::abs(in_frame_);
    in_frame_ = 0;
}

bool SignCheck::Lead::stands_out(double gains, double losses) const {
    const double lead = gains - losses;
    // Even on pure noise, the best of so many readings gains a few percent.
    const bool is_large = lead > 0.06 * errors_;
    const bool is_beyond_chance = lead > 5 * std::sqrt(squares_);
    // A moving shadow helps a wrong jitter in one frame, and hurts it in the next.
    const bool is_steady = losses < 0.2 * gains;
    return is_large && is_beyond_chance && is_steady;
}

float SignCheck::Grey::at(float x, float y) const {
    x = std::clamp(x, 0.0F, static_cast<float>(size.width - 1));
    y = std::clamp(y, 0.0F, static_cast<float>(size.height - 1));
    const int left = static_cast<int>(x);
    const int top = static_cast<int>(y);
    const float* upper = values.data() + std::ptrdiff_t{top} * size.width + left;
    const float* lower = upper + (top + 1 < size.height ? size.width : 0);
    const int right = left + 1 < size.width ? 1 : 0;
    const auto mix = [](float a, float b, float share) { return a + share * (b - a); };
    const float across = x - static_cast<float>(left);
    return mix(mix(upper[0], upper[right], across), mix(lower[0], lower[right], across), y - static_cast<float>(top));
}

/// Unblurred, aliasing and noise would hide a small shift. They would also favour any reading that falls between
/// texels, where interpolation averages them.
SignCheck::Grey SignCheck::blurred_grey(const ConstView& colour) {
    Grey grey{colour.size()};
    const int channels = colour.channels < 3 ? 1 : 3;
    for (int y = 0; y < colour.height; ++y) {
        for (int x = 0; x < colour.width; ++x) {
            float sum = 0;
            for (int c = 0; c < channels; ++c) sum += files::value_at(colour, x, y, c);
            // The root and the fraction keep a few bright lights from outvoting the rest.
            const float root = sum > 0 ? std::sqrt(std::min(sum, 65504.0F)) : 0;
            grey.values.push_back(root / (root + 4));
        }
    }
    std::vector<float> blurred(grey.values.size());
    for (int pass = 0; pass < blur_passes; ++pass) {
        // Each pass averages four texels, and so shifts the picture by half of one. The next shifts it back.
        const float shift = pass % 2 == 0 ? 0.5F : -0.5F;
        float* to = blurred.data();
        for (int y = 0; y < colour.height; ++y) {
            for (int x = 0; x < colour.width; ++x) {
                *to++ = grey.at(static_cast<float>(x) + shift, static_cast<float>(y) + shift);
            }
        }
        grey.values.swap(blurred);
    }
    return grey;
}

SignCheck::SignCheck() {
    using Unit = Convention::Unit;
    for (const Unit unit : {Unit::given, Unit::texels, Unit::pixels, Unit::uv, Unit::ndc}) {
        for (const Float2 signs : sign_choices) {
            motions_.push_back({signs, unit});
            if (unit != Unit::texels) jitters_.push_back({signs, unit});
        }
    }
    jitters_.push_back({{1, 1}, Unit::none});
    readings_.resize(motions_.size() * jitters_.size());
}

Float2 SignCheck::factors(const Convention& convention, Float2 given, Size source) const {
    const auto width = static_cast<float>(source.width);
    const auto height = static_cast<float>(source.height);
    Float2 unit = given;
    switch (convention.unit) {
        case Convention::Unit::given: break;
        case Convention::Unit::texels: unit = {1, 1}; break;
        case Convention::Unit::pixels:
            unit = {width / static_cast<float>(destination_.width), height / static_cast<float>(destination_.height)};
            break;
        case Convention::Unit::uv: unit = {width, height}; break;
        case Convention::Unit::ndc: unit = {width / 2, height / 2}; break;
        case Convention::Unit::none: return {};
    }
    return {convention.signs.x * unit.x, convention.signs.y * unit.y};
}

std::vector<std::string> SignCheck::add(const TemporalCall& call) {
    const ConstView& vectors = call.frame.motion;
    if (call.starts_shot) key_ = {};
    const bool tries_motion = !is_motion_settled_ && compared_moving_ < frames_for_motion && moves(vectors);
    const bool tries_jitter = !is_jitter_settled_ && compared_ < frames_for_jitter;
    if (!tries_motion && !tries_jitter) {
        key_ = {};
        return verdicts();
    }
    vector_scale_ = call.options.motion_scale;
    source_ = call.frame.colour.size();
    destination_ = call.destination.size();
    Grey grey = blurred_grey(call.frame.colour);
    if (key_age_ > 0 && key_.size != source_) key_ = {};  // what the probes have added up is in other texels
    if (!key_.values.empty()) {
        const float distance = follow(vectors);
        compare(grey, call.options.jitter);
        ++compared_;
        if (tries_motion) ++compared_moving_;
        // Slow motion shows only once it has added up, so the key frame stays until the scene has moved away from it.
        const bool is_slow = distance > 0 && distance < farthest_from_key;
        if (!is_slow || ++key_age_ == longest_key_age || key_.size != source_) key_ = {};
    }
    if (key_.values.empty()) {
        key_ = std::move(grey);
        key_jitter_ = call.options.jitter;
        key_age_ = 0;
        probes_.clear();
    }
    const bool has_just_begun_to_move = compared_moving_ > 0 && compared_moving_ < frames_before_verdict;
    return compared_ < frames_before_verdict || has_just_begun_to_move ? std::vector<std::string>{} : verdicts();
}

std::vector<std::string> SignCheck::finish() { return verdicts(); }

float SignCheck::follow(const ConstView& vectors) {
    if (probes_.empty()) for_each_probe(source_, [&](int x, int y) { probes_.push_back({x, y}); });
    const Float2 factor = factors(motions_[best_reading() / jitters_.size()], vector_scale_, source_);
    float distance = 0;
    float moving = 0;
    for (Probe& probe : probes_) {
        const Float2 vector = vector_at(vectors, probe.x, probe.y);
        probe.travel = {probe.travel.x + vector.x, probe.travel.y + vector.y};
        probe.is_on_one_surface = probe.is_on_one_surface && moves_as_one(vectors, probe.x, probe.y);
        distance += std::abs(factor.x * probe.travel.x) + std::abs(factor.y * probe.travel.y);
        if (probe.travel.x != 0 || probe.travel.y != 0) ++moving;
    }
    return distance / std::max(moving, 1.0F);
}

std::size_t SignCheck::best_reading() const {
    const auto best = std::min_element(readings_.begin(), readings_.end(),
                                       [](const Reading& a, const Reading& b) { return a.error < b.error; });
    return static_cast<std::size_t>(best - readings_.begin());
}

void SignCheck::compare(const Grey& grey, Float2 jitter) {
    // The key frame may have had another size.
    const Float2 stretch{static_cast<float>(key_.size.width) / static_cast<float>(grey.size.width),
                         static_cast<float>(key_.size.height) / static_cast<float>(grey.size.height)};
    // Texel i shows the scene at i - jitter. That was at i - jitter - motion, which the key's jitter moved in its turn.
    std::vector<Float2> jitter_shifts;
    for (std::size_t j = 0; j < jitters_.size(); ++j) {
        const Float2 now = factors(jitters_[j], {1, 1}, grey.size);
        const Float2 before = factors(jitters_[j], {1, 1}, key_.size);
        const bool is_possible = std::abs(now.x * jitter.x) <= 1 && std::abs(now.y * jitter.y) <= 1;
        for (std::size_t i = j; !is_possible && i < readings_.size(); i += jitters_.size()) {
            readings_[i].error = ruled_out;
        }
        jitter_shifts.push_back({before.x * key_jitter_.x - stretch.x * now.x * jitter.x,
                                 before.y * key_jitter_.y - stretch.y * now.y * jitter.y});
    }
    std::vector<Float2> motion_factors;
    motion_factors.reserve(motions_.size());
    for (const Convention& convention : motions_) {
        motion_factors.push_back(factors(convention, vector_scale_, grey.size));
    }

    struct Guess {
        Float2 place;
        float error;
    };
    std::vector<Guess> guesses(readings_.size());
    const auto weigh = [](Lead& lead, const Guess& guess, const Guess& other) {
        constexpr float same_place = 0.03F;
        const float apart = std::abs(guess.place.x - other.place.x) + std::abs(guess.place.y - other.place.y);
        if (apart > same_place) lead.add(guess.error, other.error);
    };
    for (const Probe& probe : probes_) {
        const Float2 here{static_cast<float>(probe.x), static_cast<float>(probe.y)};
        const float seen = grey.at(here.x, here.y);
        for (std::size_t m = 0, i = 0; m < motions_.size(); ++m) {
            const Float2 factor = motion_factors[probe.is_on_one_surface ? m : 0];  // or else it judges jitter alone
            const float x = (here.x - factor.x * probe.travel.x + 0.5F) * stretch.x - 0.5F;
            const float y = (here.y - factor.y * probe.travel.y + 0.5F) * stretch.y - 0.5F;
            for (std::size_t j = 0; j < jitters_.size(); ++j, ++i) {
                Reading& reading = readings_[i];
                if (reading.error == ruled_out) continue;
                Guess& guess = guesses[i];
                guess.place = {x + jitter_shifts[j].x, y + jitter_shifts[j].y};
                guess.error = std::abs(key_.at(guess.place.x, guess.place.y) - seen);
                reading.error += static_cast<double>(guess.error);
                weigh(reading.over_given, guess, guesses[0]);
                weigh(reading.over_given_motion, guess, guesses[j]);
                weigh(reading.over_given_jitter, guess, guesses[i - j]);
            }
        }
    }
    for (Reading& reading : readings_) {
        for (Lead* lead : {&reading.over_given, &reading.over_given_motion, &reading.over_given_jitter})
            lead->end_frame();
    }
}

std::vector<std::string> SignCheck::verdicts() {
    // Motion and jitter are judged together: a renderer with y up has both wrong, and either hides the other's cure.
    const std::size_t index = best_reading();
    const Reading& best = readings_[index];
    const std::size_t jitter = index % jitters_.size();
    std::vector<std::string> warnings;
    if (!is_motion_settled_ && best.over_given.is_clear() && best.over_given_motion.is_clear()) {
        warnings.push_back(motion_warning(motions_[index / jitters_.size()]));
        is_motion_settled_ = true;
    }
    if (!is_jitter_settled_ && best.over_given.is_clear() && best.over_given_jitter.is_clear()) {
        warnings.push_back(jitter_warning(jitters_[jitter]));
        is_jitter_settled_ = true;
    }
    // The given motion is right once every other sign has lost to it, which takes movement along both axes.
    bool is_confirmed = index == jitter;
    for (std::size_t m = 1; m < std::size(sign_choices); ++m) {
        is_confirmed = is_confirmed && readings_[m * jitters_.size() + jitter].over_given_motion.is_clearly_behind();
    }
    is_motion_settled_ = is_motion_settled_ || is_confirmed;
    return warnings;
}

std::string SignCheck::motion_warning(const Convention& better) const {
    const bool is_scaled = vector_scale_.x != 1 || vector_scale_.y != 1;
    const std::string how = in_words(better.signs, unit_words[static_cast<int>(better.unit)]);
    return "the frames fit --vectors clearly better " +
           (is_scaled ? "at another scale" : "when those are read " + how) +
           ": try --vector-scale=" + pair_in_words(factors(better, vector_scale_, source_));
}

std::string SignCheck::jitter_warning(const Convention& better) const {
    if (better.unit == Convention::Unit::none) {
        return "the frames fit clearly better without --jitters: they may have had other jitter or none, or the "
               "vectors may include it";
    }
    return "the frames fit --jitters clearly better when those are read " +
           in_words(better.signs, unit_words[static_cast<int>(better.unit)]) + ": multiply each jitter's x,y by " +
           pair_in_words(factors(better, {1, 1}, source_)) + ", unless they belong to other frames";
}

}  // namespace upres::cli
