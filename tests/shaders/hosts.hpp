#pragma once

#include <gpu/host.hpp>

namespace upres::test {

/// Every language and stage that a filter's entry point ships in.
inline constexpr ShaderTarget all_targets[] = {
    {ShaderLanguage::hlsl, ShaderStage::compute},     {ShaderLanguage::glsl, ShaderStage::compute},
    {ShaderLanguage::hlsl, ShaderStage::fragment},    {ShaderLanguage::glsl, ShaderStage::fragment},
    {ShaderLanguage::glsl330, ShaderStage::fragment}, {ShaderLanguage::essl, ShaderStage::fragment}};

/// Vulkan runs under the validation layers, and throws if they say anything.
inline std::unique_ptr<gpu::Host> make_host(const ShaderTarget& target, const std::string& preamble = {}) {
    const bool vulkan = target.language == ShaderLanguage::hlsl || target.language == ShaderLanguage::glsl;
    return vulkan ? gpu::make_vulkan_host({target.language, target.stage, true, preamble})
                  : gpu::make_gl_host(target.language);
}

}  // namespace upres::test
