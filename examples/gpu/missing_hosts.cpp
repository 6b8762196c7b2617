// The hosts that this build lacks say so.
#include <stdexcept>

#include "host.hpp"

namespace upres::gpu {

#if !defined(UPRES_HAS_VULKAN)
std::unique_ptr<Host> make_vulkan_host(const VulkanSettings& /*settings*/) {
    throw std::runtime_error(
        "this build has no Vulkan host: install Vulkan, glslang and SPIRV-Tools (Debian: libvulkan-dev glslang-dev "
        "spirv-tools mesa-vulkan-drivers), and build again");
}
#endif

#if !defined(UPRES_HAS_EGL)
std::unique_ptr<Host> make_gl_host(ShaderLanguage /*language*/) {
    throw std::runtime_error(
        "this build has no OpenGL host: install EGL and the OpenGL ES headers (Debian: libegl-dev libgles-dev "
        "libgl1-mesa-dri), and build again");
}
#endif

}  // namespace upres::gpu
