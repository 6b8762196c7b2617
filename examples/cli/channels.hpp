// What an image's channels really hold, and whether a format can hold that.
#pragma once

#include "pictures.hpp"

namespace upres::cli {

bool has_alpha(const Picture& picture);

/// How many channels, from the first, say anything. Editors save grey as RGB, and add an alpha that is all 0 or all 1.
int essential_channels(const Picture& picture);

/// Without the channels that say nothing in either picture, so that the two still match.
ConstView essential_view(const Picture& picture, const Picture& partner = {});

/// The one channel of depth or of a mask, which `content` names. Throws if the picture has several that differ.
ConstView grey_view(const Picture& picture, const std::string& content);

/// Extensions to advise, such as ".exr or .pfm", which lose nothing of such an image.
std::string formats_that_hold(int channels, Scalar scalar);

/// How many of a result's `channels` go to `output`. Throws if one that says anything would be lost.
int channels_to_write(const Picture& source, int channels, const Output& output, bool is_motion = false);

}  // namespace upres::cli
