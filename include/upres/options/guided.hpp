// The rules that the three guided filters share, and the images of their passes.
#pragma once

#include "../guide.hpp"
#include "signal.hpp"

namespace upres {

inline constexpr int max_bilateral_radius = 8;

namespace detail {
inline namespace UPRES_FLAGS {

inline constexpr float classic_sigma_range = 4e-4F;

/// In place of std::optional::value_or, of which the linker may keep a copy that was built for a newer CPU.
template <class T>
T given_or(const std::optional<T>& option, T otherwise) {
    return option ? *option : otherwise;
}

inline constexpr int most_guide_mips = 15;

/// The passes with which the noise mode cleans the source at its own size, ahead of the pyramid's steps.
struct Cleaning {
    static constexpr int most_passes = 3;
    static constexpr int radius = 2;

    int passes = 0;
    BilateralWeights weights[most_passes];
};

inline CallImages call_images(const ConstView& source, const Guide& guide, const View& destination) {
    CallImages images{source, destination, guide.high, guide.low};
    images.guide_mips = guide.mips;
    images.guide_mip_count = guide.mip_count;
    return images;
}

template <class Check, class Images>
void check_mips(Check& check, const Images& images) {
    const int count = images.guide_mip_count;
    check.range(Check::mip_count_name, count, 0, most_guide_mips);
    check.demand(images.guide_mips != nullptr || count == 0, StatusCode::invalid_view, "%s is null, but %s is %d",
                 Check::mips_name, Check::mip_count_name, count);
    Size above = images.guide.size();
    for (int i = 0; images.guide_mips != nullptr && check.ok() && i < count; ++i) {
        const auto& mip = images.guide_mips[i];
        const Size size = mip.size();
        const auto is_half = [](int few, int many) { return few == many / 2 || few == (many + 1) / 2; };
        check.input(Check::mips_name, mip, images.destination);
        check.same_channels(Check::mips_name, mip.channels, "guide", images.guide.channels);
        check.demand(is_half(size.width, above.width) && is_half(size.height, above.height), StatusCode::mismatch,
                     "%s[%d] is %dx%d: it must be half of %dx%d, rounded up or down", Check::mips_name, i, size.width,
                     size.height, above.width, above.height);
        above = size;
    }
}

template <class Check, class Images, class Options>
void check_guided(Check& check, const Images& images, const Options& options) {
    check_signal(check, images, options);
    check_full_size(check, "guide", images.guide, images);
    if (!images.low_guide.empty()) {
        check.option(!options.self_guided, "low guide is given, but self_guided makes the source the low guide");
        check_source_size(check, "low guide", images.low_guide, images);
        check.same_channels("low guide", images.low_guide.channels, "guide", images.guide.channels);
    }
    if (options.self_guided) {
        check.same_channels("guide", images.guide.channels, "the self_guided source", images.source.channels);
    }
    check_mips(check, images);
}

inline void check_weights(Validator& check, int radius, const float& sigma_space, const float& sigma_range) {
    check.range("radius", radius, 1, max_bilateral_radius);
    check.sigma("sigma_space", sigma_space);
    check.sigma("sigma_range", sigma_range);
}

/// The images of a filter that goes from the source to the destination in one step.
template <class Options>
GuidedImages guided_images(const CallImages& images, const Options& options) {
    const SignalOutput output = signal_output(images.destination, images.source, options);
    LowGuide kind = options.grid.kind == GridKind::points ? LowGuide::picked : LowGuide::averaged;
    if (!images.low_guide.empty()) kind = LowGuide::given;
    if (options.self_guided) kind = LowGuide::source;
    return {signal_input(images.source, options.holes),
            {images.guide, images.low_guide, kind, {output.scale[0], output.scale[1], 1, 1}},
            output,
            map_fitted(options.grid, images.source.size(), images.destination.size())};
}

}  // namespace UPRES_FLAGS
}  // namespace detail
}  // namespace upres
