// Finds motion vectors or jitter with a wrong sign or unit, by how well frames are predicted from earlier ones.
#pragma once

#include <string>
#include <vector>

#include "invocation.hpp"

namespace upres::cli {

/// It keeps one grey picture, and stops working once the frames have decided the matter.
class SignCheck {
public:
    SignCheck();

    /// Takes the next frame. Returns warnings, each of which comes only once.
    std::vector<std::string> add(const TemporalCall& call);

    /// Returns the warnings that were waiting for more frames.
    std::vector<std::string> finish();

private:
    /// How much better one reading of the files predicts frames than another does, where the two differ.
    class Lead {
    public:
        void add(float error, float other_error);
        void end_frame();

        /// By a good share of the error, in many places, and in nearly every frame.
        [[nodiscard]] bool is_clear() const { return stands_out(gains_, losses_); }
        [[nodiscard]] bool is_clearly_behind() const { return stands_out(losses_, gains_); }

    private:
        [[nodiscard]] bool stands_out(double gains, double losses) const;

        double in_frame_ = 0;
        double gains_ = 0;   ///< Summed over the frames that it won.
        double losses_ = 0;  ///< And over those that it lost.
        double squares_ = 0;
        double errors_ = 0;
    };

    /// The factors that turn a file's numbers into source texels, if it follows some convention.
    struct Convention {
        Float2 signs;
        enum class Unit { given, texels, pixels, uv, ndc, none } unit;
    };

    /// One convention for motion with one for jitter.
    struct Reading {
        double error = 0;
        Lead over_given;
        Lead over_given_motion;  ///< With the same jitter.
        Lead over_given_jitter;  ///< With the same motion.
    };

    /// A blurred grey copy of a frame.
    struct Grey {
        Size size = {};
        std::vector<float> values = {};

        [[nodiscard]] float at(float x, float y) const;
    };

    /// A texel at which the readings are tried.
    struct Probe {
        int x;
        int y;
        Float2 travel = {};  ///< The sum of its stored vectors since the key frame.
        bool is_on_one_surface = true;
    };

    static Grey blurred_grey(const ConstView& colour);
    [[nodiscard]] Float2 factors(const Convention& convention, Float2 given, Size source) const;
    [[nodiscard]] std::size_t best_reading() const;

    /// Adds a frame's vectors to the probes. Returns how far those that move have come, by the best reading so far.
    float follow(const ConstView& vectors);
    void compare(const Grey& grey, Float2 jitter);
    std::vector<std::string> verdicts();
    [[nodiscard]] std::string motion_warning(const Convention& better) const;
    [[nodiscard]] std::string jitter_warning(const Convention& better) const;

    std::vector<Convention> motions_;  ///< The given one first.
    std::vector<Convention> jitters_;  ///< Likewise.
    std::vector<Reading> readings_;    ///< For each motion, each jitter.
    Float2 vector_scale_ = {};
    Size source_ = {};
    Size destination_ = {};
    Grey key_;  ///< The earlier frame from which the next is predicted.
    Float2 key_jitter_ = {};
    int key_age_ = 0;
    std::vector<Probe> probes_;
    int compared_ = 0;
    int compared_moving_ = 0;
    bool is_motion_settled_ = false;
    bool is_jitter_settled_ = false;
};

}  // namespace upres::cli
