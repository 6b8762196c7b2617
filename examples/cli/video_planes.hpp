// Filters each plane of a video's frame as a grey image.
#pragma once

#include <vector>

#include "files/y4m.hpp"
#include "job.hpp"

namespace upres::cli {

/// Keeps its memory from frame to frame.
class FrameFilter {
public:
    /// The job must outlive it. `name` is the input's, for errors.
    FrameFilter(const Job& job, std::string name, files::VideoHeader from, files::VideoHeader to);

    /// From one frame's planes to another's. Adds its time to `report`.
    void run(const char* source, char* result, RunReport& report);

private:
    /// How to filter luma, or either plane of chroma.
    struct Plan {
        FilterOptions options;
        Size from;
        Size to;

        // Unless the library can take the samples where they lie, they pass through these, as floats.
        bool is_staged = false;
        files::Image staged_source = {};
        files::Image staged_result = {};
    };

    [[nodiscard]] Plan plan_for(int plane) const;

    const Job& job_;
    std::string name_;
    files::VideoHeader from_;
    files::VideoHeader to_;
    std::vector<Plan> plans_;
    Workspace workspace_;
};

}  // namespace upres::cli
