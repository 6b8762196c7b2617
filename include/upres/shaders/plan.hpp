// A filter as data: the images that go in, and the passes that come out.
#pragma once

#include <cstdint>

#include "../image.hpp"
#include "constants.hpp"
#include "variant.hpp"

namespace upres {

/// The GPU's counterpart of a view: a rectangle of a texture. No texel outside it is read or written.
struct ShaderImage {
    std::uint64_t texture = 0;  ///< Your own handle, which comes back in the passes. It may stay 0.
    Rect viewport = {};         ///< In texels, from the first in memory. Empty for an image that is left out.
    int channels = 4;           ///< How many count, from red on. The texture may have more.

    /// u8 and u16 stand for UNORM formats. For any other, such as D24 or R11G11B10, name a float type that holds it.
    Scalar scalar = Scalar::f32;

    bool bottom_up = false;  ///< The image's top row is the viewport's last, as OpenGL renders it.

    [[nodiscard]] UPRES_INLINE Size size() const { return {viewport.width, viewport.height}; }
    [[nodiscard]] UPRES_INLINE bool empty() const { return viewport.width == 0 && viewport.height == 0; }
};

/// A filter reads the images that its CPU form takes, under the same rules, and ignores the others.
struct ShaderImages {
    ShaderImage source = {};
    ShaderImage destination = {};
    ShaderImage guide = {};
    ShaderImage low_guide = {};
    ShaderImage depth = {};      ///< Its first channel, whatever `channels` says; likewise the other depths.
    ShaderImage low_depth = {};  ///< Written by downsample_gbuffer.
    ShaderImage normals = {};
    ShaderImage low_normals = {};             ///< Written by downsample_gbuffer, in the viewport of `low_depth`.
    ShaderImage low_start = {};               ///< In place of the option of that name.
    ShaderImage noise_tile = {};              ///< depth_aware_noisy needs it: upload blue_noise_tile(), or your own.
    const ShaderImage* guide_mips = nullptr;  ///< As Guide::mips.
    int guide_mip_count = 0;
};

/// The binding in Vulkan and GLSL 450, and the register number in HLSL: b for the constants, u for an output, and both
/// t and s for an input. In a fragment pass, the outputs are colour attachments 0 and 1.
enum class ShaderSlot {
    constants,
    destination,
    destination_normals,
    source,
    guide,
    low_guide,  ///< Also what neural's pass before has written.
    depth,
    low_depth,
    normals,
    low_normals,
    low_start,
    noise_tile,
};

inline constexpr int shader_slot_count = static_cast<int>(ShaderSlot::noise_tile) + 1;

/// The resource's name in the shader, by which GLSL 330 and ESSL bind it.
UPRES_INLINE const char* name_of(ShaderSlot slot) {
    constexpr const char* names[shader_slot_count] = {"UpresBlock",
                                                      "upres_destination_image",
                                                      "upres_low_normals_image",
                                                      "upres_source_texture",
                                                      "upres_guide_texture",
                                                      "upres_low_guide_texture",
                                                      "upres_depth_texture",
                                                      "upres_low_depth_texture",
                                                      "upres_normals_texture",
                                                      "upres_low_normals_texture",
                                                      "upres_low_start_texture",
                                                      "upres_noise_tile_texture"};
    return static_cast<unsigned>(slot) < unsigned{shader_slot_count} ? names[static_cast<int>(slot)] : "unknown";
}

struct ShaderBinding {
    ShaderSlot slot = ShaderSlot::constants;
    ShaderImage image = {};
    int scratch = -1;     ///< An index into ShaderPlan::scratch, or -1 if `image.texture` is yours.
    bool linear = false;  ///< The sampler filters linearly. Otherwise bind a nearest one, which every format allows.
};

/// One dispatch, or one draw of Shader::fullscreen with the viewport and scissor of the first output.
struct ShaderPass {
    ShaderVariant variant = {};
    ShaderConstants constants = {};
    FixedList<ShaderBinding, 5> inputs = {};
    FixedList<ShaderBinding, 2> outputs = {};
    Size groups = {};  ///< To dispatch, in x and y.
};

/// Run the passes in order, each after the writes of those before it are visible. A plan is about 40 KB and never
/// allocates: keep one, and fill it again whenever a size or an option changes.
struct ShaderPlan {
    FixedList<ShaderPass, 35> passes = {};  ///< Enough for the noise mode from 1 pixel to max_side, with shrinking.

    /// Textures that only the passes use. Each must have at least this size, these channels and this precision.
    FixedList<ShaderImage, 33> scratch = {};
};

}  // namespace upres
