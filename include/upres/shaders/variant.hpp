// Which shader, for which target, with which compile-time options.
#pragma once

#include <cstring>

#include "../detail/core/config.hpp"

namespace upres {

enum class Shader {
    bilinear,
    easu,
    easu_mobile,
    easu_mobile_fp16,
    rcas,
    rcas_fp16,
    joint_bilateral,
    multistep,        ///< One step up.
    multistep_guide,  ///< One level of the guide down. It makes the other guided filters' low guides too.
    multistep_clean,  ///< One of the noise mode's passes at the source's size.
    side_window,
    depth_aware,
    depth_aware_quad,
    depth_aware_noisy,
    downsample_gbuffer,
    fullscreen,        ///< The vertex shader of every fragment pass.
    neural_features,   ///< The first pass of neural, at the source's size.
    neural_detail,     ///< The second, at the same size.
    neural,            ///< The third, which enlarges.
    area_mean,         ///< Shrinks a source that is larger than the destination, ahead of its filter.
    temporal_compare,  ///< The first pass of temporal, at the source's size.
    temporal_weigh,    ///< The second, at the same size.
    temporal,          ///< The third, which enlarges.
    camera_motion,
};

inline constexpr int shader_count = static_cast<int>(Shader::camera_motion) + 1;

enum class ShaderLanguage {
    hlsl,     ///< Shader model 5, or 6.0 for quad and 6.2 for fp16.
    glsl,     ///< GLSL 450, for Vulkan or OpenGL. fp16 and quad reads need Vulkan's extensions.
    glsl330,  ///< OpenGL 3.3: no compute, fp16 or gather.
    essl,     ///< OpenGL ES 3.0 and WebGL 2: no compute or gather. fp16 is mediump.
};

enum class ShaderStage {
    compute,
    fragment,
    vertex,
    body,  ///< The filter's functions alone, with no bindings and no entry point, to paste into your own shader.
};

/// A plan uses each of the features below wherever the filter and the language have a form for it.
struct ShaderTarget {
    ShaderLanguage language = ShaderLanguage::hlsl;
    ShaderStage stage = ShaderStage::compute;
    bool fp16 = false;   ///< Half precision, for mobile EASU and RCAS without HDR.
    bool quad = false;   ///< Quad reads in compute shaders, for depth_aware at exactly 2x.
    bool gather = true;  ///< One gather for 2x2 texels of depth, or of a one-channel source.

    /// The hardware's bilinear filter, for mobile EASU, temporal and the classic guided forms. Its weights have about
    /// 8 bits, so the results stray from the CPU's by as much.
    bool sampler = true;

    /// A promise that float inputs hold no NaN or infinity, no source value over 1e35 and no guide value over 1e6. It
    /// saves a test of each tap.
    bool finite_inputs = false;
};

/// A list that never allocates.
template <class T, int Capacity>
struct FixedList {
    int count = 0;
    T items[static_cast<unsigned>(Capacity)] = {};

    [[nodiscard]] UPRES_INLINE const T* begin() const { return items; }
    [[nodiscard]] UPRES_INLINE const T* end() const { return items + count; }
    UPRES_INLINE const T& operator[](int index) const { return items[index]; }

    UPRES_INLINE T& add(const T& item) {
        UPRES_ASSERT(count < Capacity);
        return items[count++] = item;
    }
};

/// An option of bodies/options.inc.
struct ShaderDefine {
    const char* name = "";
    int value = 0;
};

/// With the target, all that a shader's text depends on: the key for a cache of pipelines.
struct ShaderVariant {
    Shader shader = Shader::fullscreen;
    FixedList<ShaderDefine, 24> defines = {};  ///< Options that are left out keep their defaults.
};

UPRES_INLINE bool operator==(const ShaderVariant& a, const ShaderVariant& b) {
    bool same = a.shader == b.shader && a.defines.count == b.defines.count;
    for (int i = 0; same && i < a.defines.count; ++i) {
        same = a.defines[i].value == b.defines[i].value && std::strcmp(a.defines[i].name, b.defines[i].name) == 0;
    }
    return same;
}

UPRES_INLINE bool operator!=(const ShaderVariant& a, const ShaderVariant& b) { return !(a == b); }

namespace detail {

UPRES_INLINE bool is_modern(ShaderLanguage language) {
    return language == ShaderLanguage::hlsl || language == ShaderLanguage::glsl;
}

UPRES_INLINE bool is_fp16(Shader shader) { return shader == Shader::easu_mobile_fp16 || shader == Shader::rcas_fp16; }

}  // namespace detail

/// Whether the shader exists in the target's language and stage.
UPRES_INLINE bool has_shader(Shader shader, const ShaderTarget& target) {
    const auto within = [](auto value, auto last) {
        return static_cast<unsigned>(value) <= static_cast<unsigned>(last);
    };
    if (!within(shader, shader_count - 1) || !within(target.language, ShaderLanguage::essl)) return false;
    if (!within(target.stage, ShaderStage::body)) return false;
    if ((shader == Shader::fullscreen) != (target.stage == ShaderStage::vertex)) return false;
    const bool modern = detail::is_modern(target.language);
    if (shader == Shader::depth_aware_quad) return modern && target.stage != ShaderStage::fragment;
    if (detail::is_fp16(shader) && target.language == ShaderLanguage::glsl330) return false;
    return modern || target.stage != ShaderStage::compute;
}

}  // namespace upres
