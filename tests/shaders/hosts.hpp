#pragma once

#include <catch2/catch.hpp>
#include <cstdlib>
#include <gpu/host.hpp>

namespace upres::test {

/// Every language and stage that a filter's entry point ships in.
inline constexpr ShaderTarget all_targets[] = {
    {ShaderLanguage::hlsl, ShaderStage::compute},     {ShaderLanguage::glsl, ShaderStage::compute},
    {ShaderLanguage::hlsl, ShaderStage::fragment},    {ShaderLanguage::glsl, ShaderStage::fragment},
    {ShaderLanguage::glsl330, ShaderStage::fragment}, {ShaderLanguage::essl, ShaderStage::fragment}};

/// The shaders from here on are those of temporal and camera_motion, which temporal.cpp runs on films.
inline constexpr int still_shader_count = static_cast<int>(Shader::temporal_compare);

inline bool is_vulkan(const ShaderTarget& target) { return detail::is_modern(target.language); }

/// A run on a second Vulkan device has no need to repeat OpenGL's part.
inline bool is_left_out(const ShaderTarget& target) {
    return !is_vulkan(target) && std::getenv("UPRES_VULKAN_DEVICE") != nullptr;
}

/// False, with a warning, if the device lacks what the shader needs. Mesa's drivers have it all, and skip nothing.
inline bool can_run(const gpu::Host& host, Shader shader) {
    const ShaderTarget target = host.target();
    if ((target.fp16 || !detail::is_fp16(shader)) && (target.quad || shader != Shader::depth_aware_quad)) return true;
    REQUIRE_THAT(host.device_name(), !Catch::Contains("llvmpipe"));
    WARN(host.device_name() << " lacks fp16 or quad reads, so a shader that needs them is skipped");
    return false;
}

/// Vulkan runs under the validation layers, and throws if they say anything.
inline std::unique_ptr<gpu::Host> make_host(const ShaderTarget& target, const std::string& preamble = {}) {
    if (!is_vulkan(target)) return gpu::make_gl_host(target.language);
    return gpu::make_vulkan_host({target.language, target.stage, true, preamble});
}

}  // namespace upres::test
