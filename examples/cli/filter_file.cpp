#include "filter_file.hpp"

#include <algorithm>
#include <cmath>

#include "channels.hpp"
#include "command.hpp"
#include "run_filter.hpp"
#include "sizes.hpp"
#include "traits.hpp"
#include "warnings.hpp"

namespace upres::cli {
namespace {

using files::Error;
using files::FileFormat;

ConstView depth_view(const Picture& depth) {
    const ConstView view = essential_view(depth);
    if (view.channels <= 1) return view;
    throw Error(depth.name + " has " + std::to_string(view.channels) + " channels that differ: depth must be grey");
}

Invocation invocation_of(const Job& job, const Traits& traits, const Guides& guides, const Picture& source) {
    Invocation call{options_for(job, source.description)};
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
    const bool keeps_channels = traits.keeps_channels || source.description.format == FileFormat::npy;
    if (!keeps_channels)
        call.source = traits.self_guided ? essential_view(source, guides.guide) : essential_view(source);
    call.guide = {essential_view(guides.guide, traits.self_guided ? source : guides.low_guide),
                  essential_view(guides.low_guide, guides.guide)};
    if (traits.self_guided && keeps_channels) call.guide.high = guides.guide.view();
    call.high = {depth_view(guides.depth), guides.normals.view()};
    call.low = {depth_view(guides.low_depth), guides.low_normals.view()};
    if (auto* options = std::get_if<DepthAwareNoisyOptions>(&call.options)) {
        options->low_start = depth_view(guides.low_start);
        options->noise_tile = guides.noise_tile.view();
    }
    return call;
}

/// The integers that a result is rounded to, if the output holds integers.
std::optional<Scalar> levels_of(const Job& job, const Traits& traits, const Picture& source, FileFormat format) {
    const Scalar scalar = source.view().scalar;
    if (format == FileFormat::npy && is_integer(scalar) && !traits.exceeds_source) return scalar;
    if (format != FileFormat::png || source.is_kitti_flow) return {};
    return job.bits == 8 || (job.bits == 0 && scalar == Scalar::u8) ? Scalar::u8 : Scalar::u16;
}

/// An array keeps its source's axes, units and type, but takes floats where integers might overflow.
files::ArrayForm array_form(const Traits& traits, const Picture& source) {
    files::ArrayForm form = source.description.array;
    const Scalar scalar = source.view().scalar;
    if (is_integer(scalar)) {
        const int top_level = source.description.top_level;
        form = {'u', static_cast<std::size_t>(bytes_of(scalar)), form.axes,
                top_level != 0 ? top_level : static_cast<double>(stored_one(scalar))};
    }
    if (form.kind != 'f' && traits.exceeds_source) form = {'f', sizeof(float), form.axes, form.unit};
    return form;
}

/// The bytes of `output`, which says of `result` what the source's file said of itself.
std::string encoded(const Job& job, const Traits& traits, const Picture& source, const ConstView& result,
                    const Output& output) {
    const std::string name = files::output_name(output.name);
    files::WriteOptions options{job.bits,
                                {},
                                source.description.pairs_are_vectors || traits.motion,
                                array_form(traits, source),
                                job.execution.threads};
    for (const files::ColourChunk& chunk : source.description.colour_chunks) {
        const bool stays_grey_or_colour = (source.view().channels < 3) == (result.channels < 3);
        if (chunk.type != "iCCP" || stays_grey_or_colour)
            options.colour_chunks.push_back(chunk);  // a profile is for one
    }
    files::Image kitti_levels;
    const bool is_kitti = output.format == FileFormat::png && source.is_kitti_flow;
    if (is_kitti) {
        if (job.bits == 8) throw Error(name + " cannot hold KITTI's flow in --bits 8");
        warn_of_overflow(result, files::kitti_flow_limit, name, "KITTI's flow", "use .flo");
        kitti_levels = files::to_kitti_flow(result);
    } else if (output.format == FileFormat::png) {
        options.bits = levels_of(job, traits, source, output.format) == Scalar::u8 ? 8 : 16;
    } else if (output.format == FileFormat::exr && job.bits == 16) {
        warn_of_overflow(result, 65504, name, "a half", "leave out --bits");
    } else if (job.bits != 0) {
        const bool is_array = output.format == FileFormat::npy;
        print_warning(name + (is_array ? " keeps the input's type" : " holds floats") + ", so --bits does nothing");
    }
    return files::naming(
        name, [&] { return files::encode(output.format, is_kitti ? kitti_levels.view() : result, options); });
}

void write_normals(const Job& job, const Picture& normals, const ConstView& result, const Output& output) {
    if (output.format == FileFormat::png) {
        warn_of_clipping(result, false, output.name);
    } else if (output.format != FileFormat::npy && is_integer(normals.view().scalar)) {
        print_warning(output.name + " holds biased normals: read it with --normal-encoding biased");
    }
    files::write_image(files::path_of(output.name), result, {job.bits, {}, true, array_form({}, normals)});
}

}  // namespace

std::string filter_file(const Job& job, const Guides& guides, const files::InputFile& input, const Output& output) {
    const Traits traits = traits_of(job.options);
    const Size size = output_size(job, guides, input.name(), input.size());
    const Picture source = decoded(input, traits.motion);
    Invocation call = invocation_of(job, traits, guides, source);
    const int channels = traits.channels != 0 ? traits.channels : std::max(call.source.channels, 1);
    const int written_channels = channels_to_write(source, channels, output);

    files::Image low_normals;
    Output normals_output;
    int normal_channels = 0;
    if (std::holds_alternative<DownsampleGBufferOptions>(job.options) && !job.normals.empty()) {
        normals_output = {job.low_normals, files::output_format(job.low_normals)};
        normal_channels = channels_to_write(guides.normals, call.high.normals.channels, normals_output);
        low_normals = files::Image(size, call.high.normals.channels, call.high.normals.scalar);
        call.destination_normals = low_normals.view();
    }

    files::Image result;
    const auto filter_to = [&](Scalar scalar) {
        result = files::Image(size, channels, scalar);
        call.destination = result.view();
        return run_filter(job.runner, job.execution, call, source.name);
    };
    // A result that may not fit its levels is made in floats, to see whether it does.
    const std::optional<Scalar> levels = levels_of(job, traits, source, output.format);
    const bool fits = traits.clamps || (is_integer(source.view().scalar) && !traits.exceeds_source);
    RunReport report = filter_to(levels && fits ? *levels : Scalar::f32);
    const std::string name = files::output_name(output.name);
    warn_of_source(traits, guides, source);
    if (levels) warn_of_clipping(result.view(), channels == 2, name);
    if (!levels && traits.dither) print_warning(name + " holds floats, so --dither does nothing");
    if (levels && !fits && traits.dither) report = filter_to(*levels);  // only the filter can dither, as it rounds

    const std::string bytes = encoded(job, traits, source, result.view().narrowed(0, written_channels), output);
    files::Writer writer(output.name);
    writer.write(bytes);
    if (normal_channels != 0) {
        write_normals(job, guides.normals, low_normals.view().narrowed(0, normal_channels), normals_output);
    }
    writer.commit();
    return summary_of(source.name, input.size(), output, size, report);
}

}  // namespace upres::cli
