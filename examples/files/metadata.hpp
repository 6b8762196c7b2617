// What a file says of its picture, and how that passes to a resized one.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "image.hpp"

namespace upres::files {

/// A PNG chunk that says what the pixels' values mean, such as gAMA or iCCP.
struct ColourChunk {
    std::string type;
    std::string body;
};

/// A number for each axis.
struct PerAxis {
    double x = 0;
    double y = 0;
};

inline constexpr double metres_an_inch = 0.0254;

/// Each format writes the parts that it has a place for.
struct Metadata {
    std::vector<ColourChunk> colour_chunks = {};              ///< A JPEG's profile is among them, as iCCP.
    std::string exif = {};                                    ///< A TIFF structure, or empty.
    PerAxis density = {};                                     ///< Pixels an inch, or 0 if that is not known.
    double pixel_aspect = 1;                                  ///< A pixel's width over its height.
    std::optional<std::array<float, 8>> chromaticities = {};  ///< An EXR's: x and y of red, green, blue and white.
    std::vector<std::string> channel_names = {};              ///< An EXR's, in full and in the image's order.

    /// From pixels a unit of length. A unit of 0 inches is an unknown one, which tells only the aspect.
    void set_density(PerAxis pixels, double unit_in_inches);

    /// Pixels a unit along x and y, from 1 to `most`. If the density is not known, they give only the aspect.
    [[nodiscard]] std::array<std::uint32_t, 2> whole_density(double unit_in_inches, double most) const;
};

/// How a picture as it was stored became a result: it was turned upright, and then resized.
struct Resizing {
    int orientation;
    PerAxis factor;
    Size result;

    /// A stored density, for the result to keep its size on paper.
    [[nodiscard]] PerAxis grown(PerAxis density) const;
};

/// The ICC profile of an iCCP chunk. It is empty if there is none, or a broken one, which viewers pass over too.
std::string profile_in(const std::vector<ColourChunk>& chunks);
ColourChunk profile_chunk(std::string_view profile);

// Like a viewer, these pass over what is broken in an EXIF block.

inline constexpr std::string_view exif_signature{"Exif\0\0", 6};
inline constexpr std::string_view icc_signature{"ICC_PROFILE\0", 12};

/// Without the signature that a JPEG puts before it. Empty if it is no TIFF structure.
std::string_view tiff_of(std::string_view exif);

/// 1 to 8.
int exif_orientation(std::string_view exif);

/// Pixels an inch, or 0.
PerAxis exif_density(std::string_view tiff);

/// With the result's orientation, density and size. A thumbnail that would now lie on its side is unlinked.
std::string resized_exif(std::string tiff, const Resizing& resizing);

}  // namespace upres::files
