#include "gpu_job.hpp"

#include <upres/shaders.hpp>

namespace upres::cli {

GpuJob::GpuJob(const Invocation& invocation) : invocation_(invocation) {
    const bool shrinks = std::holds_alternative<DownsampleGBufferOptions>(invocation.options);
    images_.source = add(invocation.source);
    images_.guide = add(invocation.guide.high);
    images_.low_guide = add(invocation.guide.low);
    for (int i = 0; i < invocation.guide.mip_count; ++i) mips_.push_back(add(invocation.guide.mips[i]));
    images_.depth = add(invocation.high.depth);
    images_.normals = add(invocation.high.normals);
    images_.low_depth = add(shrinks ? invocation.destination : invocation.low.depth);
    images_.low_normals = add(shrinks ? invocation.destination_normals : invocation.low.normals);
    if (!shrinks) images_.destination = add(invocation.destination);
    if (const auto* options = std::get_if<DepthAwareNoisyOptions>(&invocation.options)) {
        images_.low_start = add(options->low_start);
        images_.noise_tile = add(options->noise_tile.empty() ? blue_noise_tile() : options->noise_tile);
    }
}

ShaderImage add_texture(std::vector<gpu::Texture>& textures, const ConstView& pixels) {
    if (pixels.empty()) return {};
    const ShaderImage image{textures.size(), {0, 0, pixels.width, pixels.height}, pixels.channels, pixels.scalar};
    gpu::convert(pixels, textures.emplace_back(pixels.size(), pixels.scalar).view_of(image));
    return image;
}

Status GpuJob::plan(ShaderPlan& passes, const ShaderTarget& target) const {
    ShaderImages images = images_;
    images.guide_mips = mips_.data();
    images.guide_mip_count = static_cast<int>(mips_.size());
    return std::visit([&](const auto& options) { return plan_passes(passes, images, options, target); },
                      invocation_.options);
}

double GpuJob::run(gpu::Host& host, const ShaderPlan& passes) {
    const double milliseconds = host.run(passes, textures);
    for (const ShaderBinding& output : passes.passes[passes.passes.count - 1].outputs) {
        gpu::convert(
            textures[gpu::index_of(output, textures.size())].view_of(output.image),
            output.slot == ShaderSlot::destination ? invocation_.destination : invocation_.destination_normals);
    }
    return milliseconds;
}

std::vector<ShaderImage*> GpuJob::given_images() {
    std::vector<ShaderImage*> given;
    given.reserve(mips_.size());
    for (ShaderImage& mip : mips_) given.push_back(&mip);
    for (ShaderImage* image :
         {&images_.source, &images_.destination, &images_.guide, &images_.low_guide, &images_.depth, &images_.low_depth,
          &images_.normals, &images_.low_normals, &images_.low_start, &images_.noise_tile}) {
        if (!image->empty()) given.push_back(image);
    }
    return given;
}

}  // namespace upres::cli
