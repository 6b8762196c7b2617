// A filter as data: the images that go in, and the passes that come out.
#pragma once

#include <cstdint>

#include "../image.hpp"
#include "../parameters.hpp"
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

/// What temporal's kept textures hold. Copy it from the last frame's plan, or leave it empty for the first frame and
/// after a cut.
struct ShaderHistory {
    ShaderImage destination = {};
    Size source_size = {};
    Alpha alpha = Alpha::straight;
    bool hdr = false;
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
    ShaderImage motion = {};    ///< Its first two channels.
    ShaderImage reactive = {};  ///< Its first channel.
    ShaderHistory history = {};
};

/// The binding in Vulkan and GLSL 450, and the register number in HLSL: b for the constants, u for an output, and both
/// t and s for an input. For the one exception, see unit_of(). In a fragment pass, the outputs are colour attachments 0
/// and 1.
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
    history,  ///< This and the next three are temporal's own textures. They take the last of HLSL's 16 samplers.
    state,
    difference,
    controls,
    second_destination,  ///< The second output of any pass but downsample_gbuffer.
    motion,
    reactive,
    recalled,
};

inline constexpr int shader_slot_count = static_cast<int>(ShaderSlot::recalled) + 1;

UPRES_INLINE bool is_output(ShaderSlot slot) {
    return slot == ShaderSlot::destination || slot == ShaderSlot::destination_normals ||
           slot == ShaderSlot::second_destination;
}

/// The register in Direct3D, and the unit in OpenGL. Those may have only eight to write to, so a second output's is
/// always 2. Any other is the slot's number.
UPRES_INLINE int unit_of(ShaderSlot slot) {
    return slot == ShaderSlot::second_destination ? 2 : static_cast<int>(slot);
}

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
                                                      "upres_noise_tile_texture",
                                                      "upres_history_texture",
                                                      "upres_state_texture",
                                                      "upres_difference_texture",
                                                      "upres_controls_texture",
                                                      "upres_second_destination_image",
                                                      "upres_motion_texture",
                                                      "upres_reactive_texture",
                                                      "upres_recalled_texture"};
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
    FixedList<ShaderBinding, 8> inputs = {};
    FixedList<ShaderBinding, 2> outputs = {};
    Size groups = {};  ///< To dispatch, in x and y.
};

/// Two scratch textures that outlive the frame, as indices into ShaderPlan::scratch.
struct ShaderSwap {
    int last = 0;  ///< The passes read what the last frame left in it.
    int next = 0;  ///< They write what the next frame will read.
};

/// Run the passes in order, each after the writes of those before it are visible. A plan is about 50 KB and never
/// allocates: keep one, and fill it again whenever a size or an option changes.
struct ShaderPlan {
    FixedList<ShaderPass, 35> passes = {};  ///< Enough for the noise mode from 1 pixel to max_side, with shrinking.

    /// Textures that only the passes use. Each must have at least this size, these channels and this precision.
    FixedList<ShaderImage, 33> scratch = {};

    /// After the passes, exchange the textures of each pair, and keep them. No other scratch texture need be kept.
    FixedList<ShaderSwap, 2> swaps = {};

    ShaderHistory history = {};  ///< Once the passes have run, the next frame's ShaderImages::history.
};

}  // namespace upres
