#include "spirv.hpp"

#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>

#include <spirv-tools/libspirv.hpp>
#include <stdexcept>

namespace upres::gpu {
namespace {

struct Process {
    Process() { glslang::InitializeProcess(); }
    ~Process() { glslang::FinalizeProcess(); }
};

EShLanguage stage_of(ShaderStage stage) {
    if (stage == ShaderStage::vertex) return EShLangVertex;
    return stage == ShaderStage::compute ? EShLangCompute : EShLangFragment;
}

/// glslang can turn HLSL that it accepts into SPIR-V that is invalid.
void validate(const std::vector<std::uint32_t>& words) {
    std::string faults;
    spvtools::SpirvTools tools(SPV_ENV_VULKAN_1_1);
    tools.SetMessageConsumer(
        [&faults](spv_message_level_t, const char*, const spv_position_t&, const char* fault) { faults += fault; });
    if (!tools.Validate(words)) throw std::runtime_error("a shader compiled to invalid SPIR-V: " + faults);
}

}  // namespace

std::vector<std::uint32_t> compile_spirv(const std::string& source, const ShaderTarget& target,
                                         const std::string& preamble) {
    static const Process process;
    const bool hlsl = target.language == ShaderLanguage::hlsl;
    const EShLanguage stage = stage_of(target.stage);
    const std::string ahead = "#define UPRES_GLSLANG 1\n" + preamble;
    const char* const text = source.c_str();
    const auto messages =
        static_cast<EShMessages>(EShMsgSpvRules | EShMsgVulkanRules |
                                 (hlsl ? EShMsgReadHlsl | EShMsgHlslOffsets | EShMsgHlslEnable16BitTypes : 0));

    glslang::TShader shader(stage);
    shader.setStrings(&text, 1);
    shader.setPreamble(ahead.c_str());
    shader.setEntryPoint("main");
    // Otherwise HLSL's RWTexture2D<float4> is declared RGBA32F, and a driver may write floats into an image of bytes.
    shader.setNoStorageFormat(true);
    shader.setEnvInput(hlsl ? glslang::EShSourceHlsl : glslang::EShSourceGlsl, stage, glslang::EShClientVulkan, 100);
    shader.setEnvClient(glslang::EShClientVulkan, glslang::EShTargetVulkan_1_1);
    shader.setEnvTarget(glslang::EShTargetSpv, glslang::EShTargetSpv_1_3);
    if (!shader.parse(GetDefaultResources(), 100, false, messages)) {
        throw std::runtime_error(std::string("a shader did not compile: ") + shader.getInfoLog());
    }
    glslang::TProgram program;
    program.addShader(&shader);
    if (!program.link(messages))
        throw std::runtime_error(std::string("a shader did not link: ") + program.getInfoLog());

    glslang::SpvOptions options;
    options.disableOptimizer = !hlsl;  // HLSL is not legal SPIR-V until it is optimised
    std::vector<std::uint32_t> words;
    glslang::GlslangToSpv(*program.getIntermediate(stage), words, &options);
    validate(words);
    return words;
}

}  // namespace upres::gpu
