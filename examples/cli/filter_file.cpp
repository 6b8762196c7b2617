#include "filter_file.hpp"

#include <algorithm>
#include <cmath>

#include "channels.hpp"
#include "compose.hpp"
#include "results.hpp"
#include "run_filter.hpp"
#include "sizes.hpp"
#include "traits.hpp"
#include "warnings.hpp"

namespace upres::cli {
namespace {

using files::FileFormat;

ConstView depth_view(const Picture& depth) { return grey_view(depth, "depth"); }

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

}  // namespace

std::string filter_file(const Job& job, const Guides& guides, const files::InputFile& input, const Output& output,
                        const Output& normals_output) {
    const Traits traits = traits_of(job.options);
    const Size size = output_size(job, guides, input.name(), input.size());
    const Picture source = decoded(input, traits.motion);
    Invocation call = invocation_of(job, traits, guides, source);
    const int channels = traits.channels != 0 ? traits.channels : std::max(call.source.channels, 1);
    Result result(job, traits, source, channels, output);

    files::Image low_normals;
    int normal_channels = 0;
    if (!normals_output.name.empty()) {
        normal_channels = channels_to_write(guides.normals, call.high.normals.channels, normals_output);
        low_normals = files::Image(size, call.high.normals.channels, call.high.normals.scalar);
        call.destination_normals = low_normals.view();
    }

    RunReport report;
    result.fill(size, [&](const View& destination) {
        call.destination = destination;
        report = run_composed(job, job.execution, call, source.name);
    });
    warn_of_source(traits, guides, source);

    // Whatever can fail comes before the first file is replaced.
    std::string summary = summary_of(source.name, input.size(), output, size, report);
    const std::string bytes = result.encoded();
    files::Writer writer(prepared(output));
    writer.write(bytes);
    if (normal_channels != 0) {
        files::Writer normals_writer(prepared(normals_output));
        normals_writer.write(
            encoded_normals(job, guides.normals, low_normals.view().narrowed(0, normal_channels), normals_output));
        normals_writer.commit();
    }
    writer.commit();
    return summary;
}

}  // namespace upres::cli
