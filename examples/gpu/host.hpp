// What runs a plan's passes on a graphics API. An engine has its own textures and command lists, so of each host it
// needs only the pipeline and the loop over passes.
#pragma once

#include <memory>
#include <string>
#include <upres/shaders/plan.hpp>
#include <vector>

#include "texture.hpp"

namespace upres::gpu {

/// Every failure throws std::runtime_error, which names what is missing or what went wrong.
class Host {
public:
    virtual ~Host() = default;

    /// The language and stage that this host runs, with all the features that its device has.
    [[nodiscard]] virtual ShaderTarget target() const = 0;

    [[nodiscard]] virtual std::string device_name() const = 0;

    /// Uploads the textures, runs the passes, and reads back what they wrote. ShaderImage::texture is an index into
    /// `textures`. Scratch textures stay on the device for the next run, swapped as the plan says. Returns the
    /// milliseconds from submitting the passes to their end.
    virtual double run(const ShaderPlan& plan, std::vector<Texture>& textures) = 0;
};

struct VulkanSettings {
    ShaderLanguage language = ShaderLanguage::glsl;  ///< Or hlsl.
    ShaderStage stage = ShaderStage::compute;        ///< Or fragment.
    bool validate = false;                           ///< Any warning of the validation layers fails run().
    std::string preamble = {};                       ///< Compiled ahead of each pass's shader.
};

/// On the most capable device, or on one whose name contains the environment variable UPRES_VULKAN_DEVICE.
std::unique_ptr<Host> make_vulkan_host(const VulkanSettings& settings);

/// OpenGL 3.3 for glsl330, or OpenGL ES 3.0 for essl.
std::unique_ptr<Host> make_gl_host(ShaderLanguage language);

/// Where a binding's texture is in a list of the caller's textures followed by the plan's scratch.
inline std::size_t index_of(const ShaderBinding& binding, std::size_t texture_count) {
    if (binding.scratch >= 0) return texture_count + static_cast<std::size_t>(binding.scratch);
    return static_cast<std::size_t>(binding.image.texture);
}

/// Whether a scratch texture of an earlier run will do. One that a plan reads from the last frame always does.
inline bool serves(Size size, Scalar scalar, const ShaderImage& wanted) {
    return scalar == wanted.scalar && size.width >= wanted.viewport.width && size.height >= wanted.viewport.height;
}

/// The outputs that are not scratch.
inline std::vector<ShaderBinding> results_of(const ShaderPlan& plan) {
    std::vector<ShaderBinding> results;
    for (const ShaderPass& pass : plan.passes) {
        for (const ShaderBinding& output : pass.outputs) {
            if (output.scratch < 0) results.push_back(output);
        }
    }
    return results;
}

}  // namespace upres::gpu
