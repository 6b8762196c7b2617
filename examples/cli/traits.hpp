// What the handling of files needs to know of a filter and its options.
#pragma once

#include <optional>

#include "files/formats.hpp"
#include "job.hpp"

namespace upres::cli {

struct Traits {
    bool takes_video = false;
    bool clamps = false;  ///< Reads only 0..1.
    bool hdr = false;
    Alpha alpha = Alpha::independent;
    bool converts_alpha = false;  ///< Takes pictures, whose alpha must suit the format that they are written in.
    bool exceeds_source = false;  ///< May take integers outside 0..1.
    bool keeps_channels = true;   ///< Otherwise, the source's redundant channels are dropped.
    bool motion = false;
    bool self_guided = false;
    bool dither = false;
    bool misses_holes = false;  ///< May be given a sensor's depth, and was told of no level that marks a hole.
    bool has_sigma_range = false;
    std::optional<float> sigma_range = {};  ///< If it was given.
    int channels = 0;                       ///< Of the result, if not the source's.
};

Traits traits_of(const FilterOptions& options);

/// Those that all filters of colour share.
Traits colour_traits(bool hdr, Alpha alpha);

/// What the job says that alpha means, or else what the file does.
Alpha alpha_of(const Job& job, const files::Description& input);

/// The job's options, with the defaults that depend on the input's format.
FilterOptions options_for(const Job& job, const files::Description& input);

/// Passes the options that are in the file's units through `convert`, for a source that is not stored as it was read.
void convert_levels(FilterOptions& options, const std::function<float(float)>& convert);

/// Null for rcas, which has none.
Grid* grid_of(FilterOptions& options);

}  // namespace upres::cli
