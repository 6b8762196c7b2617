// How pixels are stored: the type of a channel, or the name of a whole layout.
#pragma once

#include <cstdint>

#include "detail/core/config.hpp"

namespace upres {

/// How one channel is stored. Filters see integers as 0..1.
enum class Scalar { u8, u16, f16, f32 };

UPRES_INLINE constexpr int bytes_of(Scalar scalar) {
    if (scalar == Scalar::u8) return 1;
    return scalar == Scalar::f32 ? 4 : 2;
}

UPRES_INLINE constexpr bool is_integer(Scalar scalar) { return scalar == Scalar::u8 || scalar == Scalar::u16; }

/// The stored number that stands for 1: 255, 65535, or 1 for the float types.
UPRES_INLINE constexpr float stored_one(Scalar scalar) {
    if (scalar == Scalar::u8) return 255.0F;
    return scalar == Scalar::u16 ? 65535.0F : 1.0F;
}

// clang-format off
/// A layout of pixels. Filters see its channels in RGBA order, so a source and a destination may differ in format.
/// docs/formats.md gives the names that DXGI, Vulkan and SDL use.
enum class Format {
    // Bytes, named in the order that they have in memory. An x is ignored when read, and written as 255.
    r8, rg8, rgb8, bgr8, rgba8, bgra8, argb8, abgr8, rgbx8, bgrx8, xrgb8, xbgr8,
    // Wider channels: 0..1 in 16 bits, halves, and floats.
    r16, rg16, rgb16, rgba16, r16f, rg16f, rgb16f, rgba16f, r32f, rg32f, rgb32f, rgba32f,
    // Signed, for -1..1.
    r8_snorm, rg8_snorm, rgba8_snorm, r16_snorm, rg16_snorm, rgba16_snorm,
    // Packed in one word of the CPU's own byte order.
    rgb565,      ///< R is in the high bits.
    rgb10a2,     ///< R is in the low bits.
    bgr10a2,     ///< B is in the low bits.
    r11g11b10f,  ///< Floats without a sign. R is in the low bits.
    // One channel of depth, 0..1, in a word with a stencil. Writing the depth keeps the stencil.
    d24s8,  ///< Depth is in the low 24 bits.
    s8d24,  ///< Depth is in the high 24 bits.
};
// clang-format on

namespace detail {

enum class Coding : std::uint8_t {
    scalars,       ///< Channels of the view's Scalar type, adjacent and in order.
    snorm,         ///< Signed integers, adjacent and in order.
    bytes,         ///< Three or four bytes in any order.
    fields,        ///< Unsigned integers within one word.
    small_floats,  ///< Unsigned floats within one word, each with the 5-bit exponent of a half.
};

/// What a pixel holds besides the view's channels.
enum class Spare : std::uint8_t {
    nothing,
    padding,
    stencil,
    other_channels,  ///< Those that narrowed() left out. Such a view can only be read.
};

struct PixelLayout {
    Coding coding = Coding::scalars;
    bool from_format = false;

    // The rest goes unused with Coding::scalars.
    std::uint8_t bytes = 0;
    std::uint8_t place[4] = {};  ///< Of each channel: its byte with Coding::bytes, and its lowest bit within a word.
    std::uint8_t bits[4] = {};
    Spare spare = Spare::nothing;
};

/// The stored number that stands for 1 in a channel.
UPRES_INLINE constexpr float level_of_one(Scalar scalar, const PixelLayout& layout, int channel) {
    if (layout.coding != Coding::fields) return stored_one(scalar);
    return static_cast<float>((1U << layout.bits[channel]) - 1);
}

/// Keeps `count` channels from `first` on, and returns by how many bytes that moves the start of a pixel.
UPRES_INLINE int narrow_layout(PixelLayout& layout, Scalar scalar, int first, int count) {
    if (layout.coding == Coding::scalars) return first * bytes_of(scalar);
    if (layout.coding == Coding::snorm) {
        layout.bytes = static_cast<std::uint8_t>(count * layout.bits[0] / 8);
        return first * layout.bits[0] / 8;
    }
    int lowest = layout.place[first];
    int highest = lowest;
    bool in_order = true;
    for (int c = 0; c < count; ++c) {
        layout.place[c] = layout.place[first + c];
        layout.bits[c] = layout.bits[first + c];
        in_order = in_order && layout.place[c] == layout.place[0] + c;
        if (layout.place[c] < lowest) lowest = layout.place[c];
        if (layout.place[c] > highest) highest = layout.place[c];
    }
    // Bytes that lie together can be a pixel of their own. Anything else stays part of the whole pixel.
    if (layout.coding != Coding::bytes || !(in_order || (count == 3 && highest - lowest == 2))) {
        layout.spare = Spare::other_channels;
        return 0;
    }
    for (int c = 0; c < count; ++c) layout.place[c] = static_cast<std::uint8_t>(layout.place[c] - lowest);
    layout.coding = in_order ? Coding::scalars : Coding::bytes;
    layout.bytes = static_cast<std::uint8_t>(count);
    layout.spare = Spare::nothing;
    return lowest;
}

struct FormatTraits {
    const char* name;
    Scalar scalar;  ///< For the rules that depend on one. Signed formats count as floats, and packed unsigned ones as
                    ///< integers.
    int channels;
    PixelLayout layout;
};

namespace format_rows {

constexpr FormatTraits scalars(const char* name, Scalar scalar, int channels) {
    return {name, scalar, channels, {Coding::scalars, true, static_cast<std::uint8_t>(channels * bytes_of(scalar))}};
}

constexpr FormatTraits snorm(const char* name, std::uint8_t bits, int channels) {
    return {name,
            Scalar::f32,
            channels,
            {Coding::snorm, true, static_cast<std::uint8_t>(channels * bits / 8), {}, {bits, bits, bits, bits}}};
}

/// The name spells the order of the bytes.
constexpr FormatTraits reordered(const char* name) {
    FormatTraits traits{name, Scalar::u8, 0, {Coding::bytes, true, 0, {}, {8, 8, 8, 8}}};
    for (PixelLayout& layout = traits.layout; name[layout.bytes] != '8'; ++layout.bytes) {
        for (int c = 0; c < 4; ++c) {
            if (name[layout.bytes] == "rgba"[c]) layout.place[c] = layout.bytes;
        }
        if (name[layout.bytes] == 'x') layout.spare = Spare::padding;
        traits.channels += name[layout.bytes] == 'x' ? 0 : 1;
    }
    return traits;
}

/// In the order of Format.
inline constexpr FormatTraits table[] = {
    scalars("r8", Scalar::u8, 1),
    scalars("rg8", Scalar::u8, 2),
    scalars("rgb8", Scalar::u8, 3),
    reordered("bgr8"),
    scalars("rgba8", Scalar::u8, 4),
    reordered("bgra8"),
    reordered("argb8"),
    reordered("abgr8"),
    reordered("rgbx8"),
    reordered("bgrx8"),
    reordered("xrgb8"),
    reordered("xbgr8"),
    scalars("r16", Scalar::u16, 1),
    scalars("rg16", Scalar::u16, 2),
    scalars("rgb16", Scalar::u16, 3),
    scalars("rgba16", Scalar::u16, 4),
    scalars("r16f", Scalar::f16, 1),
    scalars("rg16f", Scalar::f16, 2),
    scalars("rgb16f", Scalar::f16, 3),
    scalars("rgba16f", Scalar::f16, 4),
    scalars("r32f", Scalar::f32, 1),
    scalars("rg32f", Scalar::f32, 2),
    scalars("rgb32f", Scalar::f32, 3),
    scalars("rgba32f", Scalar::f32, 4),
    snorm("r8_snorm", 8, 1),
    snorm("rg8_snorm", 8, 2),
    snorm("rgba8_snorm", 8, 4),
    snorm("r16_snorm", 16, 1),
    snorm("rg16_snorm", 16, 2),
    snorm("rgba16_snorm", 16, 4),
    {"rgb565", Scalar::u8, 3, {Coding::fields, true, 2, {11, 5, 0}, {5, 6, 5}}},
    {"rgb10a2", Scalar::u16, 4, {Coding::fields, true, 4, {0, 10, 20, 30}, {10, 10, 10, 2}}},
    {"bgr10a2", Scalar::u16, 4, {Coding::fields, true, 4, {20, 10, 0, 30}, {10, 10, 10, 2}}},
    {"r11g11b10f", Scalar::f16, 3, {Coding::small_floats, true, 4, {0, 11, 22}, {11, 11, 10}}},
    {"d24s8", Scalar::u16, 1, {Coding::fields, true, 4, {0}, {24}, Spare::stencil}},
    {"s8d24", Scalar::u16, 1, {Coding::fields, true, 4, {8}, {24}, Spare::stencil}},
};

}  // namespace format_rows
}  // namespace detail

inline constexpr int format_count = static_cast<int>(Format::s8d24) + 1;

namespace detail {

static_assert(sizeof format_rows::table == format_count * sizeof(FormatTraits));

/// A value that is no Format has no channels.
UPRES_INLINE constexpr FormatTraits traits_of(Format format) {
    if (static_cast<unsigned>(format) >= unsigned{format_count}) return {"unknown", Scalar::u8, 0, {}};
    return format_rows::table[static_cast<int>(format)];
}

}  // namespace detail

UPRES_INLINE constexpr const char* name_of(Format format) { return detail::traits_of(format).name; }

/// Of a whole pixel.
UPRES_INLINE constexpr int bytes_of(Format format) { return detail::traits_of(format).layout.bytes; }

}  // namespace upres
