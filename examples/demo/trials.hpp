// Runs the filters on the demo's inputs, and measures each against the truth.
#pragma once

#include <string>
#include <vector>

#include "inputs.hpp"

namespace demo {

struct Result {
    std::string filter;
    double error;
    double milliseconds;  ///< The fastest of several calls on one thread.
    Picture picture;
};

/// One signal, enlarged by every filter that suits it.
struct Trial {
    std::string title;
    std::string measure;  ///< What `error` is.
    Picture truth;
    std::vector<glm::vec2> spots;      ///< Where the filters have most to do, as shares of the width and height.
    std::vector<Result> results = {};  ///< Bilinear is first.

    /// Throws std::out_of_range if there is none.
    [[nodiscard]] const Result& result_of(const std::string& filter) const;
};

/// The RMS error in 8-bit levels.
double error_of(const Picture& result, const Picture& truth);

/// `truth` is that of the film's last frame.
Result temporal_result(const std::vector<JitteredFrame>& film, const Picture& truth);

Trial colour_trial(const Inputs& in);
Trial aliased_trial(const Inputs& in);
Trial motion_trial(const Inputs& in);
Trial disparity_trial(const Inputs& in);
Trial ao_trial(const Inputs& in);
Trial fog_trial(const Inputs& in);

/// Each result's error and time, and their ratios to bilinear's.
std::string table_of(const std::vector<Trial>& trials);

}  // namespace demo
