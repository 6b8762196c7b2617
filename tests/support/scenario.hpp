// One call of any filter, with inputs and options drawn from a seed.
#pragma once

#include <string>

#include "test_image.hpp"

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
};

inline constexpr Filter all_filters[] = {Filter::neural,
                                         Filter::easu,
                                         Filter::rcas,
                                         Filter::fsr,
                                         Filter::bilinear,
                                         Filter::joint_bilateral,
                                         Filter::multistep,
                                         Filter::side_window,
                                         Filter::depth_aware,
                                         Filter::depth_aware_noisy,
                                         Filter::downsample_gbuffer};

/// Those that have holes and motion.
inline constexpr Filter signal_filters[] = {Filter::bilinear,    Filter::joint_bilateral, Filter::multistep,
                                            Filter::side_window, Filter::depth_aware,     Filter::depth_aware_noisy};

inline constexpr Filter guided_filters[] = {Filter::joint_bilateral, Filter::multistep, Filter::side_window};

const char* name_of(Filter filter);

/// What is not left to the seed.
struct Recipe {
    Size low;
    Size high;
    unsigned seed = 0;
    std::optional<int> channels = {};
    std::optional<Scalar> scalar = {};  ///< Of the source.
    std::optional<Layout> layout = {};
    bool plain = false;  ///< The stretch grid, no holes and nothing that scales the values; float images.
};

struct Scenario {
    Scenario(Filter which, const Recipe& recipe);

    /// Default options, a float destination, and a guide and depth that are flat: for a test to fill in.
    static Scenario defaults(Filter which, const Image& source, Size destination);

    /// A poisoned image of the right shape. For downsample_gbuffer, it holds the depth and then the normal.
    [[nodiscard]] Image make_destination() const;
    [[nodiscard]] Status run(const View& destination, const Execution& execution) const;

    /// Throws on a failure, or if another backend ran.
    [[nodiscard]] Image result(Backend backend) const;

    Filter filter;
    std::string name;

    Image source;
    Image guide;  ///< Also the normals.
    Image low_guide;
    std::vector<Image> mips;
    Image depth;
    Image low_depth;
    Image low_start;
    Image noise_tile;

    Size destination_size;
    int destination_channels;
    Scalar destination_scalar;
    Layout destination_layout;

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

private:
    Scenario() = default;
};

}  // namespace upres::test
