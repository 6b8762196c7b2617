#include "filter_file.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "command.hpp"

namespace upres::cli {
namespace {

using files::Error;
using files::Format;
using files::to_string;

template <class Options, class... Others>
constexpr bool is_one_of = (std::is_same_v<Options, Others> || ...);

/// What the handling of files needs to know of a filter and its options.
struct Traits {
    bool clamps = false;          ///< Reads only 0..1.
    bool exceeds_source = false;  ///< May take integers outside 0..1.
    bool keeps_channels = true;   ///< Otherwise, the source's redundant channels are dropped.
    bool motion = false;
    bool self_guided = false;
    bool dither = false;
    int channels = 0;  ///< Of the result, if not the source's.
};

template <class Options>
Traits traits_of(const Options& options) {
    Traits traits;
    if constexpr (is_one_of<Options, EasuOptions, RcasOptions, FsrOptions>) {
        traits.clamps = !options.hdr;
    } else if constexpr (!is_one_of<Options, DownsampleGBufferOptions>) {
        traits.motion = traits.exceeds_source = options.motion;
        traits.keeps_channels = options.motion || is_one_of<Options, BilinearOptions>;
    }
    if constexpr (is_one_of<Options, JointBilateralOptions, MultistepOptions, SideWindowOptions>) {
        traits.self_guided = options.self_guided;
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

template <class Options>
void mark_flo_holes(Options& options) {
    if constexpr (!is_one_of<Options, EasuOptions, RcasOptions, FsrOptions, DownsampleGBufferOptions>) {
        if (!options.holes.invalid_above) options.holes.invalid_above = files::flo_invalid_above;
    }
}

Picture decoded(const std::string& name, const files::InputFile& file) {
    if (file.description().animated) print_warning(name + " is animated: only its first frame is read");
    return {name, file.description().format, file.decode()};
}

Picture read_picture(const std::string& name) {
    return name.empty() ? Picture{} : decoded(name, files::InputFile(name));
}

ConstView depth_view(const Picture& depth) {
    const ConstView view = essential_view(depth);
    if (view.channels <= 1) return view;
    throw Error(depth.name + " has " + std::to_string(view.channels) + " channels that differ: depth must be grey");
}

void require_size(const char* flag, const Picture& picture, const std::string& other, Size size) {
    if (picture.name.empty() || picture.view().size() == size) return;
    throw Error(std::string(flag) + " " + picture.name + " is " + to_string(picture.view().size()) + " but " + other +
                " is " + to_string(size) + ": they must match");
}

void require_not_smaller(const std::string& name, Size size, const std::string& other_name, Size other) {
    if (size.width >= other.width && size.height >= other.height) return;
    throw Error(name + " is " + to_string(size) + ", smaller than " + other_name + ", which is " + to_string(other));
}

Size shrunk_size(const Job& job, const Guides& guides, const std::string& name, Size source) {
    require_size("--normals", guides.normals, name, source);
    const auto shrunk = [&](int side) {
        return std::max(1, static_cast<int>(std::ceil(side / job.ratio.value_or(2) - 1e-9)));
    };
    const Size size = job.size.value_or(Size{shrunk(source.width), shrunk(source.height)});
    require_not_smaller(name, source, "--size", size);
    return size;
}

Size enlarged_size(const Job& job, const Guides& guides, const std::string& name, Size source) {
    require_size("--low-guide", guides.low_guide, name, source);
    require_size("--low-depth", guides.low_depth, name, source);
    require_size("--low-normals", guides.low_normals, name, source);
    require_size("--low-start", guides.low_start, name, source);
    const Picture& full = guides.guide.name.empty() ? guides.depth : guides.guide;
    if (!full.name.empty()) {
        require_not_smaller((&full == &guides.guide ? "--guide " : "--depth ") + full.name, full.view().size(), name,
                            source);
        require_size("--normals", guides.normals, full.name, full.view().size());
        return full.view().size();
    }
    if (job.size) {
        require_not_smaller("--size", *job.size, name, source);
        return *job.size;
    }
    const double scale = std::holds_alternative<RcasOptions>(job.options) ? 1 : job.scale.value_or(2);
    try {
        return files::checked_size(std::round(source.width * scale), std::round(source.height * scale));
    } catch (const Error& error) {
        throw Error(name + " at this --scale " + error.what());
    }
}

Invocation invocation_of(const Job& job, const Traits& traits, const Guides& guides, const Picture& source) {
    Invocation call{job.options};
    if (auto* options = std::get_if<DownsampleGBufferOptions>(&call.options)) {
        call.high = {depth_view(source), guides.normals.view()};
        // The sizes alone can round to another ratio: 9 pixels at 4 make 3 texels.
        const double ratio = job.ratio.value_or(0);
        const bool is_whole = ratio == std::floor(ratio) && ratio <= max_grid_ratio;
        if (options->grid.kind != GridKind::stretch && options->grid.ratio == 0 && is_whole) {
            options->grid.ratio = static_cast<int>(ratio);
        }
        return call;
    }
    call.source = source.view();
    if (!traits.keeps_channels)
        call.source = traits.self_guided ? essential_view(source, guides.guide) : essential_view(source);
    call.guide = {essential_view(guides.guide, traits.self_guided ? source : guides.low_guide),
                  essential_view(guides.low_guide, guides.guide)};
    if (traits.self_guided && traits.keeps_channels) call.guide.high = guides.guide.view();
    call.high = {depth_view(guides.depth), guides.normals.view()};
    call.low = {depth_view(guides.low_depth), guides.low_normals.view()};
    if (auto* options = std::get_if<DepthAwareNoisyOptions>(&call.options)) {
        options->low_start = depth_view(guides.low_start);
        options->noise_tile = guides.noise_tile.view();
    }
    if (source.format == Format::flo) std::visit([](auto& options) { mark_flo_holes(options); }, call.options);
    return call;
}

/// The library names an option as C++ does: "grid.ratio is 3" becomes "--grid-ratio is 3".
std::string in_terms_of_flags(std::string message) {
    constexpr std::pair<std::string_view, std::string_view> flags[] = {{"depth_encoding.near_plane", "--near"},
                                                                       {"depth_encoding.far_plane", "--far"},
                                                                       {"holes.invalid_above", "--invalid-above"},
                                                                       {"holes.invalid", "--invalid"},
                                                                       {"grid.ratio", "--grid-ratio"},
                                                                       {"grid.jitter_x", "--jitter X"},
                                                                       {"grid.jitter_y", "--jitter Y"},
                                                                       {"tint.red", "--tint R"},
                                                                       {"tint.green", "--tint G"},
                                                                       {"tint.blue", "--tint B"},
                                                                       {"low guide is", "--low-guide is"},
                                                                       {"self_guided", "--self-guided"},
                                                                       {"and classic", "and --classic"}};
    for (const auto& [field, flag] : flags) {
        const std::size_t at = message.find(field);
        if (at != std::string::npos) message.replace(at, field.size(), flag);
    }
    if (message[0] == '-') return message;
    std::replace(message.begin(), std::find(message.begin(), message.end(), ' '), '_', '-');
    return "--" + message;
}

RunReport run(const Job& job, const Invocation& call, const std::string& name) {
    RunReport report = job.runner ? job.runner(call) : run_on_cpu(call, job.execution);
    const Status& status = report.status;
    if (status.code() == StatusCode::invalid_option) throw UsageError(in_terms_of_flags(status.message()));
    if (status.code() == StatusCode::unsupported_backend) throw std::runtime_error(status.message());
    if (!status.ok()) throw Error(name + ": " + status.message());
    return report;
}

Scalar png_scalar(const Job& job, Scalar source) {
    return job.bits == 8 || (job.bits == 0 && source == Scalar::u8) ? Scalar::u8 : Scalar::u16;
}

files::PngOptions png_options(Scalar scalar, const files::InputFile& input, const ConstView& source, int channels) {
    files::PngOptions png{8 * bytes_of(scalar)};
    for (const files::ColourChunk& chunk : input.description().colour_chunks) {
        const bool stays_grey_or_colour = (source.channels < 3) == (channels < 3);  // a profile is for one of the two
        if (chunk.type != "iCCP" || stays_grey_or_colour) png.colour_chunks.push_back(chunk);
    }
    return png;
}

void warn_of_clamping(const Picture& source) {
    const ValueRange range = range_of(source.view());
    if (range.above_one) print_warning(source.name + " has values above 1, which are clamped: use --hdr and .pfm");
    if (range.negative) print_warning(source.name + " has negative values, which a colour filter clamps to 0");
}

void warn_of_normals(const Picture& normals, const ConstView& result, const std::string& output) {
    if (files::output_format(output) == Format::png) return warn_of_clipping(result, false, output);
    if (is_integer(normals.view().scalar))
        print_warning(output + " holds biased normals: read it with --normal-encoding biased");
}

std::string summary_of(const std::string& name, Size from, const std::string& output, Size to,
                       const RunReport& report) {
    char time[32];
    std::snprintf(time, sizeof time, "%.2f ms", report.milliseconds);
    return name + " " + to_string(from) + " -> " + output + " " + to_string(to) + ", " + report.backend + ", " + time;
}

}  // namespace

Guides read_guides(const Job& job) {
    const bool writes_normals = std::holds_alternative<DownsampleGBufferOptions>(job.options);
    return {read_picture(job.guide),     read_picture(job.low_guide),
            read_picture(job.depth),     read_picture(job.low_depth),
            read_picture(job.normals),   read_picture(writes_normals ? "" : job.low_normals),
            read_picture(job.low_start), read_picture(job.noise_tile)};
}

std::string filter_file(const Job& job, const Guides& guides, const std::string& name, const files::InputFile& input,
                        const std::string& output) {
    const bool shrinks = std::holds_alternative<DownsampleGBufferOptions>(job.options);
    const Traits traits = std::visit([](const auto& options) { return traits_of(options); }, job.options);
    const Size size = (shrinks ? shrunk_size : enlarged_size)(job, guides, name, input.size());
    const Picture source = decoded(name, input);
    Invocation call = invocation_of(job, traits, guides, source);
    const int channels = traits.channels != 0 ? traits.channels : std::max(call.source.channels, 1);
    const int written_channels = channels_to_write(source, channels, output);

    files::Image low_normals;
    int normal_channels = 0;
    if (shrinks && !job.normals.empty()) {
        normal_channels = channels_to_write(guides.normals, call.high.normals.channels, job.low_normals);
        low_normals = files::Image(size, call.high.normals.channels, call.high.normals.scalar);
        call.destination_normals = low_normals.view();
    }

    // A result that may not fit a PNG is made in floats, to see whether it does.
    const bool is_png = files::output_format(output) == Format::png;
    const Scalar levels = png_scalar(job, source.view().scalar);
    const bool fits = traits.clamps || (is_integer(source.view().scalar) && !traits.exceeds_source);
    files::Image result(size, channels, is_png && fits ? levels : Scalar::f32);
    call.destination = result.view();
    RunReport report = run(job, call, name);
    if (traits.clamps) warn_of_clamping(source);
    if (is_png) warn_of_clipping(result.view(), channels == 2, output);
    if (!is_png && job.bits != 0) print_warning(output + " holds floats, so --bits does nothing");
    if (!is_png && traits.dither) print_warning(output + " holds floats, so --dither does nothing");
    if (is_png && !fits && traits.dither) {  // only the filter can dither, and only as it rounds
        result = files::Image(size, channels, levels);
        call.destination = result.view();
        report = run(job, call, name);
    }

    files::OutputFile file(output, result.view().narrowed(0, written_channels),
                           png_options(levels, input, source.view(), written_channels));
    if (normal_channels != 0) {
        warn_of_normals(guides.normals, low_normals.view(), job.low_normals);
        files::write_image(job.low_normals, low_normals.view().narrowed(0, normal_channels), {job.bits});
    }
    file.commit();
    return summary_of(name, input.size(), output, size, report);
}

}  // namespace upres::cli
