// What an image's channels really hold, and whether a format can hold that.
#pragma once

#include "pictures.hpp"

namespace upres::cli {

/// How many channels, from the first, say anything. Editors save grey as RGB, and add an alpha that is all 0 or all 1.
int essential_channels(const Picture& picture);

/// Without the channels that say nothing in either picture, so that the two still match.
ConstView essential_view(const Picture& picture, const Picture& partner = {});

/// How many of a result's `channels` go to `output`. Throws if one that says anything would be lost.
int channels_to_write(const Picture& source, int channels, const Output& output);

}  // namespace upres::cli
