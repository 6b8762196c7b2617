#include "metadata.hpp"

#include <zlib.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "formats.hpp"

namespace upres::files {
namespace {

/// Whether one scale gives both sides, each rounded to a whole pixel.
bool keeps_shape(Size from, PerAxis factor) {
    return std::abs(factor.x - factor.y) <= 0.5 / from.width + 0.5 / from.height;
}

}  // namespace

void Metadata::set_density(PerAxis pixels, double unit_in_inches) {
    if (!(pixels.x > 0 && pixels.y > 0)) return;
    pixel_aspect = pixels.y / pixels.x;
    if (unit_in_inches > 0) density = {pixels.x / unit_in_inches, pixels.y / unit_in_inches};
}

std::array<std::uint32_t, 2> Metadata::whole_density(double unit_in_inches, double most) const {
    const auto whole = [&](double pixels) {
        return static_cast<std::uint32_t>(std::clamp(std::round(pixels), 1.0, most));
    };
    if (density.x > 0) return {whole(density.x * unit_in_inches), whole(density.y * unit_in_inches)};
    constexpr double larger = 55440;  // fits a JPEG, and is divided by 1 to 12, so the usual aspects are exact
    const std::uint32_t x = whole(larger / std::max(pixel_aspect, 1.0));
    const std::uint32_t y = whole(larger * std::min(pixel_aspect, 1.0));
    return {x / std::gcd(x, y), y / std::gcd(x, y)};
}

PerAxis Resizing::grown(PerAxis density) const {
    if (swaps_sides(orientation)) std::swap(density.x, density.y);
    return {density.x * factor.x, density.y * factor.y};
}

Metadata carried(const Description& source, int source_channels, const ConstView& result) {
    const Size size = upright(source.stored_size, source.orientation);
    const PerAxis factor{1.0 * result.width / size.width, 1.0 * result.height / size.height};
    const Resizing resizing{source.orientation, factor, result.size()};

    Metadata metadata = source.metadata;
    metadata.exif = resized_exif(std::move(metadata.exif), resizing);
    metadata.density = resizing.grown(metadata.density);
    // Square pixels stay square: to give their picture another shape is to stretch it.
    double& aspect = metadata.pixel_aspect;
    if (swaps_sides(source.orientation)) aspect = 1 / aspect;
    if (aspect != 1 && !keeps_shape(size, factor)) aspect *= factor.y / factor.x;

    if ((source_channels < 3) != (result.channels < 3)) {  // a profile is for grey or for colour
        std::vector<ColourChunk>& chunks = metadata.colour_chunks;
        const auto is_profile = [](const ColourChunk& chunk) { return chunk.type == "iCCP"; };
        chunks.erase(std::remove_if(chunks.begin(), chunks.end(), is_profile), chunks.end());
    }
    return metadata;
}

std::string profile_in(const std::vector<ColourChunk>& chunks) {
    constexpr std::size_t largest = std::size_t{1} << 24U;  // a little more than a JPEG can hold
    for (const auto& [type, body] : chunks) {
        const std::size_t name_end = body.find('\0');  // a byte for the method of compression follows it
        if (type != "iCCP" || name_end == std::string::npos || name_end + 2 > body.size()) continue;
        const std::string_view deflated = std::string_view(body).substr(name_end + 2);
        for (std::string profile(largest / 4096, '\0');; profile.resize(8 * profile.size())) {
            auto length = static_cast<uLong>(profile.size());
            const int status =
                uncompress(reinterpret_cast<Bytef*>(profile.data()), &length,
                           reinterpret_cast<const Bytef*>(deflated.data()), static_cast<uLong>(deflated.size()));
            if (status == Z_MEM_ERROR) throw std::bad_alloc();
            if (status != Z_BUF_ERROR) return profile.substr(0, status == Z_OK ? length : 0);
            if (profile.size() >= largest) return profile;
        }
    }
    return {};
}

ColourChunk profile_chunk(std::string_view profile) {
    const auto profile_bytes = static_cast<uLong>(profile.size());
    uLong length = compressBound(profile_bytes);
    std::string deflated(length, '\0');
    if (compress(reinterpret_cast<Bytef*>(deflated.data()), &length, reinterpret_cast<const Bytef*>(profile.data()),
                 profile_bytes) != Z_OK) {
        throw std::bad_alloc();
    }
    return {"iCCP", std::string("ICC profile") + '\0' + '\0' + deflated.substr(0, length)};
}

}  // namespace upres::files
