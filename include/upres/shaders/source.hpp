// The shaders' text, put together from the embedded files.
#pragma once

#include <string>
#include <string_view>

#include "embedded.hpp"
#include "variant.hpp"

namespace upres {

namespace detail {

struct ShaderParts {
    const char* name;
    const char* body;   ///< In bodies/.
    const char* entry;  ///< In entries/.
};

inline constexpr ShaderParts shader_parts[shader_count] = {
    {"bilinear", "bilinear", "bilinear"},
    {"easu", "easu", "easu"},
    {"easu_mobile", "easu_mobile", "easu"},
    {"easu_mobile_fp16", "easu_mobile", "easu"},
    {"rcas", "rcas", "rcas"},
    {"rcas_fp16", "rcas", "rcas"},
    {"joint_bilateral", "joint_bilateral", "joint_bilateral"},
    {"multistep", "multistep", "multistep"},
    {"multistep_guide", "low_guide", "multistep_guide"},
    {"multistep_clean", "multistep", "multistep_clean"},
    {"side_window", "side_window", "side_window"},
    {"depth_aware", "depth_aware", "depth_aware"},
    {"depth_aware_quad", "depth_aware_quad", "depth_aware"},
    {"depth_aware_noisy", "depth_aware_noisy", "depth_aware_noisy"},
    {"downsample_gbuffer", "downsample_gbuffer", "downsample_gbuffer"},
    {"fullscreen", nullptr, "fullscreen"},
    {"neural_features", "neural_features", "neural_features"},
    {"neural_detail", "neural_detail", "neural_detail"},
    {"neural", "neural", "neural"},
    {"area_mean", "area_mean", "area_mean"},
    {"temporal_compare", "temporal_compare", "temporal_compare"},
    {"temporal_weigh", "temporal_weigh", "temporal_weigh"},
    {"temporal", "temporal", "temporal"},
    {"camera_motion", "camera_motion", "camera_motion"},
};

inline namespace UPRES_FLAGS {

/// A shader's text, with each file that it includes written out once.
class ShaderText {
public:
    void line(const std::string& content) { text_ += content + "\n"; }
    void define(const char* name, int value) { line("#define " + std::string(name) + " " + std::to_string(value)); }

    void file(const std::string& path) {
        for (std::size_t i = 0; i < file_count; ++i) {
            if (written_[i] || path != shader_files[i].path) continue;
            written_[i] = true;
            line("");
            expand(shader_files[i].text, path.substr(0, path.find('/') + 1));
        }
    }

    [[nodiscard]] const std::string& text() const { return text_; }

private:
    static constexpr std::size_t file_count = sizeof shader_files / sizeof shader_files[0];

    void expand(std::string_view rest, const std::string& folder) {
        constexpr std::string_view directive = "#include \"";
        for (std::size_t at = rest.find(directive); at != std::string_view::npos; at = rest.find(directive)) {
            text_ += rest.substr(0, at);
            rest.remove_prefix(at + directive.size());
            const std::string name(rest.substr(0, rest.find('"')));
            file(name.compare(0, 3, "../") == 0 ? name.substr(3) : folder + name);
            rest.remove_prefix(rest.find('\n') + 1);
        }
        text_ += rest;
    }

    std::string text_;
    bool written_[file_count] = {};
};

}  // namespace UPRES_FLAGS
}  // namespace detail

inline namespace UPRES_FLAGS {

/// As `upres shader --list` has it: "easu.comp.hlsl". Empty unless has_shader().
inline std::string shader_name(Shader shader, const ShaderTarget& target) {
    if (!has_shader(shader, target)) return {};
    constexpr const char* stages[] = {".comp", ".frag", ".vert", ".body"};
    constexpr const char* languages[] = {".hlsl", ".glsl", ".glsl330", ".essl"};
    return std::string(detail::shader_parts[static_cast<int>(shader)].name) + stages[static_cast<int>(target.stage)] +
           languages[static_cast<int>(target.language)];
}

/// A complete text that needs no include handler, whose entry point is `main`; or for ShaderStage::body, the functions
/// alone. Of the target, it reads only the language and the stage. Empty unless has_shader().
inline std::string shader_source(const ShaderVariant& variant, const ShaderTarget& target) {
    if (!has_shader(variant.shader, target)) return {};
    constexpr const char* versions[] = {nullptr, "#version 450", "#version 330 core", "#version 300 es"};
    const char* const version = versions[static_cast<int>(target.language)];
    const bool whole = target.stage != ShaderStage::body;
    const detail::ShaderParts& parts = detail::shader_parts[static_cast<int>(variant.shader)];

    detail::ShaderText text;
    if (whole && version != nullptr) text.line(version);
    text.line("// upres, " + shader_name(variant.shader, target) + ". MIT licence.");
    text.define("UPRES_HLSL", target.language == ShaderLanguage::hlsl ? 1 : 0);
    if (whole) text.define("UPRES_COMPUTE", target.stage == ShaderStage::compute ? 1 : 0);
    if (detail::is_fp16(variant.shader)) text.define("UPRES_FP16", 1);
    if (variant.shader == Shader::depth_aware_quad) text.define("UPRES_QUAD", 1);
    for (const ShaderDefine& define : variant.defines) text.define(define.name, define.value);
    if (whole && detail::is_modern(target.language)) text.line("#ifndef UPRES_GATHER\n#define UPRES_GATHER 1\n#endif");
    if (parts.body != nullptr) text.file("bodies/" + std::string(parts.body) + ".inc");
    if (whole) text.file("entries/" + std::string(parts.entry) + ".inc");
    return text.text();
}

/// With the default options. To set one, pass it to the compiler, or put a #define ahead of the text: in GLSL, after
/// the first line, which is #version.
inline std::string shader_source(Shader shader, const ShaderTarget& target) {
    return shader_source(ShaderVariant{shader}, target);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
