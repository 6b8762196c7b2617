// What the three guided filters share on the way from arguments to passes.
#pragma once

#include "../../guide.hpp"
#include "signal.hpp"
#include "validator.hpp"

namespace upres {

inline constexpr int max_bilateral_radius = 8;

namespace detail {
inline namespace UPRES_FLAGS {

inline constexpr float classic_sigma_range = 4e-4F;

/// std::optional's own value_or handles floats in code that files with other -m flags share.
template <class T>
T given_or(const std::optional<T>& option, T otherwise) {
    return option ? *option : otherwise;
}

inline void check_mips(Validator& check, const Guide& guide, const View& destination) {
    constexpr int most_mips = 15;
    check.range("guide.mip_count", guide.mip_count, 0, most_mips);
    check.require(guide.mips != nullptr || guide.mip_count == 0, StatusCode::invalid_view,
                  "guide.mips is null, but guide.mip_count is %d", guide.mip_count);
    Size above = guide.high.size();
    for (int i = 0; guide.mips != nullptr && check.ok() && i < guide.mip_count; ++i) {
        const ConstView& mip = guide.mips[i];
        const auto halves = [](int few, int many) { return few == many / 2 || few == (many + 1) / 2; };
        check.input("guide.mips", mip, destination);
        check.same_channels("guide.mips", mip.channels, "guide", guide.high.channels);
        check.require(halves(mip.width, above.width) && halves(mip.height, above.height), StatusCode::mismatch,
                      "guide.mips[%d] is %dx%d: it must be half of %dx%d, rounded up or down", i, mip.width, mip.height,
                      above.width, above.height);
        above = mip.size();
    }
}

template <class Options>
void check_guided(Validator& check, const ConstView& source, const Guide& guide, const View& destination,
                  const Options& options) {
    check.enlargement(source, destination);
    check.same_channels("destination", destination.channels, "source", source.channels);
    check.input("guide", guide.high, destination);
    check.same_size("guide", guide.high.size(), "destination", destination.size());
    if (!guide.low.empty()) {
        check.option(!options.self_guided, "low guide is given, but self_guided makes the source the low guide");
        check.input("low guide", guide.low, destination);
        check.same_size("low guide", guide.low.size(), "source", source.size());
        check.same_channels("low guide", guide.low.channels, "guide", guide.high.channels);
    }
    if (options.self_guided)
        check.same_channels("guide", guide.high.channels, "the self_guided source", source.channels);
    check_mips(check, guide, destination);
    check.signal(options, source.channels, source.size(), destination.size());
}

inline void check_weights(Validator& check, int radius, const float& sigma_space, const float& sigma_range) {
    check.range("radius", radius, 1, max_bilateral_radius);
    check.sigma("sigma_space", sigma_space);
    check.sigma("sigma_range", sigma_range);
}

/// The images of a filter that goes from the source to the destination in one step.
template <class Options>
GuidedImages guided_images(const ConstView& source, const Guide& guide, const View& destination,
                           const Options& options) {
    const SignalOutput output = signal_output(destination, source, options);
    LowGuide kind = options.grid.kind == GridKind::points ? LowGuide::picked : LowGuide::averaged;
    if (!guide.low.empty()) kind = LowGuide::given;
    if (options.self_guided) kind = LowGuide::source;
    return {signal_input(source, options.holes),
            {guide.high, guide.low, kind, {output.scale[0], output.scale[1], 1, 1}},
            output,
            map_grid(options.grid, source.size(), destination.size())};
}

}  // namespace UPRES_FLAGS
}  // namespace detail
}  // namespace upres
