// One descriptor for each filter. Agreement, validation, fuzzing, the release's workspaces, the build matrix and the
// shaders' cases all draw from these, so a filter that is described here is in each of them.
#pragma once

#include <upres/upres.hpp>
#include <vector>

namespace upres {
class History;
}

namespace upres::test {

enum class Filter {
    neural,
    easu,
    rcas,
    fsr,
    bilinear,
    joint_bilateral,
    multistep,
    side_window,
    depth_aware,
    depth_aware_noisy,
    downsample_gbuffer,
    temporal,
    camera_motion,
};

// Their order means nothing: ask has().
bool operator<(Filter, Filter) = delete;
bool operator>(Filter, Filter) = delete;
bool operator<=(Filter, Filter) = delete;
bool operator>=(Filter, Filter) = delete;

/// What a filter takes, and what it does.
enum Feature : unsigned {
    takes_source = 1U << 0U,
    takes_colour = takes_source | 1U << 1U,  ///< A source with alpha and HDR.
    takes_signal = takes_source | 1U << 2U,  ///< A source with holes and motion.
    takes_guide = 1U << 3U,
    takes_depth = 1U << 4U,
    takes_normals = 1U << 5U,
    takes_noise = 1U << 6U,  ///< A noise tile, and all else that fog has.
    takes_grid = 1U << 7U,
    takes_larger_source = 1U << 8U,
    keeps_size = 1U << 9U,
    writes_low_gbuffer = 1U << 10U,  ///< It has no source, and its destinations are the low depth and normals.
    has_threshold = 1U << 11U,       ///< Rounding may put a pixel on either side of a step in its maths.
    keeps_history = 1U << 12U,       ///< It takes a frame's depth, vectors and reactive mask, and no region.
    takes_cameras = 1U << 13U,       ///< It has no source, and turns depth into vectors.
};

/// The options of every filter. Each reads those that it has.
struct Settings {
    Grid grid;
    Holes holes;
    bool motion = false;
    bool self_guided = false;
    bool classic = false;
    DepthEncoding depth_encoding;
    FsrOptions colour;
    float strength = 1;
    MultistepOptions bilateral;
    WindowKernel kernel = WindowKernel::adaptive;
    DepthAwareOptions occlusion;
    DepthAwareNoisyOptions fog;
    DepthPick pick = DepthPick::point;
    float history_scale = 1;
    float vector_scale[2] = {1, 1};
    int clip_depth = 0;
    bool y_up = true;

    /// This frame's view-projection and the last one's, by columns: a perspective camera that has stepped sideways.
    float cameras[2][4][4] = {{{1, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, -1.01F, -1}, {0, 0, -0.2F, 0}},
                              {{1, 0, 0, 0}, {0, 2, 0, 0}, {0, 0, -1.01F, -1}, {0.01F, 0, -0.2F, 0}}};
};

/// Those, and the images of every filter.
struct Call : Settings {
    View source, destination, guide, low_guide, depth, low_depth, normals, low_normals, low_start, noise_tile;
    View vectors, reactive;
    const ConstView* mips = nullptr;
    int mip_count = 0;
};

/// Its address stands for a type.
template <class Options>
inline constexpr char type_of = 0;

struct Descriptor {
    const char* name = nullptr;
    const char* options = nullptr;  ///< The type_of its options.
    unsigned features = 0;
    Status (*run)(const Call& call, const Execution& how) = nullptr;
};

/// Empty past the last filter.
Descriptor descriptor_of(Filter filter);

/// One call of temporal().
Status feed(History& history, const Call& call, const Execution& how, float jitter_sign = 1);

inline const char* name_of(Filter filter) { return descriptor_of(filter).name; }

/// Whether it has all of these.
inline bool has(Filter filter, unsigned features) { return (descriptor_of(filter).features & features) == features; }

using Filters = std::vector<Filter>;

inline Filters filters_with(unsigned features, unsigned but_not = 0) {
    Filters found;
    for (int i = 0; name_of(static_cast<Filter>(i)) != nullptr; ++i) {
        const auto filter = static_cast<Filter>(i);
        if (has(filter, features) && (but_not == 0 || !has(filter, but_not))) found.push_back(filter);
    }
    return found;
}

}  // namespace upres::test
