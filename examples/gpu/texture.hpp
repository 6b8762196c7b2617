// A texture's contents in memory, in the three formats that every API can both read and write.
#pragma once

#include <upres/shaders/plan.hpp>
#include <vector>

namespace upres::gpu {

/// RGBA8, RGBA16F or RGBA32F, tightly packed. An engine would take fewer channels where an image has them.
struct Texture {
    Size size = {};
    Scalar scalar = Scalar::f32;
    std::vector<std::byte> bytes = {};

    Texture() = default;

    /// Zeros. OpenGL ES has no 16-bit UNORM, so floats stand in for u16.
    Texture(Size extent, Scalar wanted);

    /// The texels and channels that `image` names.
    [[nodiscard]] View view_of(const ShaderImage& image);
};

/// Between views of one size and as many channels, in any scalar types.
void convert(const ConstView& from, const View& to);

/// Throws if a device whose textures have at most `longest` texels on a side cannot hold this one.
void require_fit(Size size, int longest);

}  // namespace upres::gpu
