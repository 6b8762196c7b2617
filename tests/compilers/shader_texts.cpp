// Writes the complete HLSL and GLSL 450 shaders into a folder. Unlike `upres shader`, it builds in a second.
#include <fstream>
#include <iostream>
#include <upres/shaders/source.hpp>

int main(int argc, char** argv) {
    if (argc != 2) {
        std::cerr << "usage: shader_texts FOLDER\n";
        return 2;
    }
    using upres::ShaderLanguage;
    using upres::ShaderStage;
    for (int index = 0; index < upres::shader_count; ++index) {
        const auto shader = static_cast<upres::Shader>(index);
        for (const ShaderLanguage language : {ShaderLanguage::hlsl, ShaderLanguage::glsl}) {
            for (const ShaderStage stage : {ShaderStage::compute, ShaderStage::fragment, ShaderStage::vertex}) {
                if (!upres::has_shader(shader, {language, stage})) continue;
                const std::string path = std::string(argv[1]) + "/" + upres::shader_name(shader, {language, stage});
                if (std::ofstream(path) << upres::shader_source(shader, {language, stage}) << std::flush) continue;
                std::cerr << "shader_texts: could not write " << path << "\n";
                return 1;
            }
        }
    }
}
