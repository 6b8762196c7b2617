// An invocation with its views copied to textures, ready for a host.
#pragma once

#include <gpu/host.hpp>

#include "invocation.hpp"

namespace upres::cli {

/// Adds a texture that holds the pixels, unless the view is empty.
ShaderImage add_texture(std::vector<gpu::Texture>& textures, const ConstView& pixels);

class GpuJob {
public:
    /// The invocation must outlive the job.
    explicit GpuJob(const Invocation& invocation);

    Status plan(ShaderPlan& passes, const ShaderTarget& target) const;

    /// Runs the passes, and copies the results to the invocation's destinations. Returns the milliseconds of the
    /// passes.
    double run(gpu::Host& host, const ShaderPlan& passes);

    /// The images that are given, each of which has a texture to itself.
    [[nodiscard]] std::vector<ShaderImage*> given_images();

    std::vector<gpu::Texture> textures;

private:
    ShaderImage add(const ConstView& pixels) { return add_texture(textures, pixels); }

    const Invocation& invocation_;
    ShaderImages images_;
    std::vector<ShaderImage> mips_;
};

}  // namespace upres::cli
