#include "channels.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "command.hpp"
#include "files/streams.hpp"

namespace upres::cli {
namespace {

using files::FileFormat;
using files::value_at;

template <class Test>
bool all_pixels(const ConstView& image, Test test) {
    for (int y = 0; y < image.height; ++y) {
        for (int x = 0; x < image.width; ++x) {
            if (!test(x, y)) return false;
        }
    }
    return true;
}

bool has_unused_alpha(const Picture& picture) {
    if (!has_alpha(picture)) return false;
    const ConstView alpha = picture.view().narrowed(picture.view().channels - 1, 1);
    const float first = value_at(alpha, 0, 0, 0);
    return (first == 0 || first == 1) &&
           all_pixels(alpha, [&](int x, int y) { return value_at(alpha, x, y, 0) == first; });
}

/// By bytes, so that NaN equals NaN.
bool is_grey(const ConstView& rgb) {
    const auto step = static_cast<std::size_t>(bytes_of(rgb.scalar));
    return all_pixels(
        rgb, [&](int x, int y) { return std::memcmp(rgb.pixel(x, y), rgb.pixel(x, y) + step, 2 * step) == 0; });
}

bool is_padded_motion(const ConstView& image) {
    return image.channels == 3 && all_pixels(image, [&](int x, int y) {
               const float third = value_at(image, x, y, 2);
               return third == 0 || std::isnan(third);
           });
}

}  // namespace

bool has_alpha(const Picture& picture) {
    // Of the files with four channels, only an EXR can say that the last is no alpha.
    const int channels = picture.view().channels;
    if (channels == 4 && picture.description.format != FileFormat::exr) return true;
    return (channels == 2 || channels == 4) && !picture.description.pairs_are_vectors;
}

int essential_channels(const Picture& picture) {
    if (picture.name.empty()) return 0;
    const int channels = picture.view().channels - (has_unused_alpha(picture) ? 1 : 0);
    return channels == 3 && is_grey(picture.view()) ? 1 : channels;
}

ConstView essential_view(const Picture& picture, const Picture& partner) {
    const ConstView view = picture.view();
    if (view.empty()) return view;
    const int channels = std::max(essential_channels(picture), essential_channels(partner));
    return channels < view.channels && channels != 2 ? view.narrowed(0, channels) : view;
}

ConstView grey_view(const Picture& picture, const std::string& content) {
    const ConstView view = essential_view(picture);
    if (view.channels <= 1) return view;
    throw files::Error(picture.name + " has " + std::to_string(view.channels) + " channels that differ: " + content +
                       " must be grey");
}

std::string formats_that_hold(int channels, Scalar scalar) {
    if (is_integer(scalar)) return ".png or .exr";
    if (channels == 2) return ".exr or .flo";
    return channels == 4 ? ".exr or .npy" : ".exr or .pfm";
}

int channels_to_write(const Picture& source, int channels, const Output& output, bool is_motion) {
    const FileFormat format = output.format;
    const std::string name = files::output_name(output.name);
    const auto refusal = [&](const std::string& reason) {
        return files::Error(name + " cannot be written: " + reason + ", so use " +
                            formats_that_hold(channels, source.view().scalar));
    };
    const std::string gives = ", but " + source.name + " gives " + std::to_string(channels);
    if (format == FileFormat::flo && channels != 2) {
        if (channels == 3 && is_padded_motion(source.view())) return 2;
        // Blender's Vector pass has the motion to the next frame in its Z and W.
        if (channels != 4 || has_alpha(source)) throw refusal("a .flo holds 2 channels" + gives);
        if (!is_motion) throw refusal("a .flo holds 2 channels" + gives + " (--motion takes the first two)");
        print_warning(name + " gets the first 2 of the 4 channels of " + source.name + ": .exr or .npy holds all");
        return 2;
    }
    if (format != FileFormat::pfm && format != FileFormat::jpeg) return channels;
    const std::string holder = format == FileFormat::pfm ? "a PFM" : "a JPEG";
    if (channels % 2 == 0 && has_alpha(source)) {
        if (has_unused_alpha(source)) return channels - 1;
        throw refusal(holder + " cannot hold the alpha of " + source.name);
    }
    if (channels == 4 || (channels == 2 && format == FileFormat::jpeg)) {
        throw refusal(holder + " holds 1 or 3 channels" + gives);
    }
    return channels;
}

}  // namespace upres::cli
