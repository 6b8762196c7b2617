#include "traits.hpp"

#include <cmath>

namespace upres::cli {
namespace {

template <class Options, class... Others>
constexpr bool is_one_of = (std::is_same_v<std::decay_t<Options>, Others> || ...);

template <class Options>
constexpr bool is_colour = is_one_of<Options, NeuralOptions, EasuOptions, RcasOptions, FsrOptions>;

template <class Options>
constexpr bool is_guided = is_one_of<Options, JointBilateralOptions, MultistepOptions, SideWindowOptions>;

/// Has holes, and may be motion.
template <class Options>
constexpr bool is_signal = !is_colour<Options> && !is_one_of<Options, DownsampleGBufferOptions>;

template <class Options>
Traits traits_of_filter(const Options& options) {
    constexpr bool is_bilinear = is_one_of<Options, BilinearOptions>;
    Traits traits;
    if constexpr (is_colour<Options>) traits = colour_traits(options.hdr, options.alpha);
    if constexpr (is_bilinear) traits.converts_alpha = !options.motion;
    traits.takes_video = is_colour<Options> || is_bilinear;
    if constexpr (is_signal<Options>) {
        traits.motion = traits.exceeds_source = options.motion;
        traits.keeps_channels = options.motion || is_bilinear;
        traits.misses_holes = (is_bilinear || is_guided<Options>)&&!options.holes.invalid;
    }
    if constexpr (is_guided<Options>) traits.self_guided = options.self_guided;
    if constexpr (is_one_of<Options, JointBilateralOptions, MultistepOptions>) {
        traits.has_sigma_range = true;
        traits.sigma_range = options.sigma_range;
    }
    if constexpr (is_one_of<Options, DepthAwareNoisyOptions>) {
        traits.dither = options.dither;
        traits.keeps_channels = options.motion || options.packed;
        traits.exceeds_source = options.motion || options.tint;
        if (options.packed) traits.channels = 1;
        if (options.tint) traits.channels = 3;
    }
    return traits;
}

}  // namespace

Traits traits_of(const FilterOptions& options) {
    return std::visit([](const auto& filter) { return traits_of_filter(filter); }, options);
}

Traits colour_traits(bool hdr, Alpha alpha) {
    Traits traits;
    traits.hdr = hdr;
    traits.clamps = !hdr;
    traits.alpha = alpha;
    traits.converts_alpha = true;
    return traits;
}

Alpha alpha_of(const Job& job, const files::Description& input) {
    return job.alpha.value_or(input.is_premultiplied ? Alpha::premultiplied : Alpha::straight);
}

FilterOptions options_for(const Job& job, const files::Description& input) {
    FilterOptions options = job.options;
    const auto set_defaults = [&](auto& filter) {
        if constexpr (is_colour<decltype(filter)>) {
            filter.alpha = alpha_of(job, input);
        } else if constexpr (is_signal<decltype(filter)>) {
            const bool is_flo = input.format == files::FileFormat::flo;
            if (is_flo && !filter.holes.invalid_above) filter.holes.invalid_above = files::flo_invalid_above;
        }
    };
    std::visit(set_defaults, options);
    if (input.top_level != 0) {
        const float full = stored_one(input.top_level > 255 ? Scalar::u16 : Scalar::u8);
        const auto top = static_cast<float>(input.top_level);
        convert_levels(options, [&](float level) { return std::floor(level / top * full + 0.5F); });
    }
    return options;
}

void convert_levels(FilterOptions& options, const std::function<float(float)>& convert) {
    const auto convert_filter = [&](auto& filter) {
        if constexpr (is_signal<decltype(filter)>) {
            for (std::optional<float>* level : {&filter.holes.invalid, &filter.holes.invalid_above}) {
                if (*level) *level = convert(**level);
            }
        }
        if constexpr (is_one_of<decltype(filter), MultistepOptions>) filter.noise = convert(filter.noise);
    };
    std::visit(convert_filter, options);
}

Grid* grid_of(FilterOptions& options) {
    const auto grid_of_filter = [](auto& filter) -> Grid* {
        if constexpr (is_one_of<decltype(filter), RcasOptions>) {
            return nullptr;
        } else {
            return &filter.grid;
        }
    };
    return std::visit(grid_of_filter, options);
}

}  // namespace upres::cli
