#pragma once

#include <cstdint>
#include <string>
#include <upres/shaders/variant.hpp>
#include <vector>

namespace upres::gpu {

/// HLSL or GLSL 450 to validated SPIR-V for Vulkan 1.1, through glslang. Throws with the compiler's messages.
std::vector<std::uint32_t> compile_spirv(const std::string& source, const ShaderTarget& target,
                                         const std::string& preamble = {});

}  // namespace upres::gpu
