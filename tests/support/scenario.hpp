// One call of any filter, with inputs and options drawn from a seed.
#pragma once

#include <string>

#include "filters.hpp"
#include "test_image.hpp"

namespace upres::test {

inline const Filters all_filters = filters_with(0);
inline const Filters region_filters = filters_with(0, keeps_history);
inline const Filters colour_filters = filters_with(takes_colour, keeps_history);
inline const Filters signal_filters = filters_with(takes_signal);
inline const Filters guided_filters = filters_with(takes_guide);

/// What is not left to the seed.
struct Recipe {
    Size low;
    Size high;
    unsigned seed = 0;
    std::optional<int> channels = {};
    std::optional<Scalar> scalar = {};  ///< Of the source.
    std::optional<Layout> layout = {};
    bool is_plain = false;
};

/// The stretch grid, no holes and nothing that scales the values; float images.
inline Recipe plain(Recipe recipe) {
    recipe.is_plain = true;
    return recipe;
}

struct Scenario : Settings {
    Scenario(Filter which, const Recipe& recipe);

    /// Default options, a float destination, and a guide and depth that are flat: for a test to fill in.
    static Scenario defaults(Filter which, const Image& source, Size destination);

    /// A poisoned image of the right shape. For downsample_gbuffer, it holds the depth and then the normal.
    [[nodiscard]] Image make_destination() const;
    [[nodiscard]] Call call_with(const View& destination, const std::vector<ConstView>& mip_views) const;
    [[nodiscard]] Status run(const View& destination, const Execution& execution) const;

    /// Throws on a failure, or if another backend ran.
    [[nodiscard]] Image result(Backend backend) const;

    /// A result's values as they are compared: HDR is the signed square root that the filter works on.
    [[nodiscard]] std::vector<double> comparable(const Image& image) const;

    /// The pixels at which such values are further from the truth than rounding explains, or only one has a hole.
    [[nodiscard]] std::vector<std::size_t> pixels_off(const std::vector<double>& truth,
                                                      const std::vector<double>& values) const;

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
    Image vectors;
    Image reactive;

    Size destination_size;
    int destination_channels;
    Scalar destination_scalar;
    Layout destination_layout;

private:
    Scenario() = default;
};

}  // namespace upres::test
