// What an image's channels really hold, and whether a format can hold that.
#pragma once

#include <string>

#include "files/image.hpp"

namespace upres::cli {

/// A decoded file. One that was not given has no name.
struct Picture {
    std::string name = {};
    files::Format format = files::Format::png;
    files::Image image = {};

    [[nodiscard]] ConstView view() const { return name.empty() ? ConstView{} : image.view(); }
};

/// How many channels, from the first, say anything. Editors save grey as RGB, and add an alpha that is all 0 or all 1.
int essential_channels(const Picture& picture);

/// Without the channels that say nothing in either picture, so that the two still match.
ConstView essential_view(const Picture& picture, const Picture& partner = {});

/// How many of a result's `channels` go to `output`. Throws if one that says anything would be lost.
int channels_to_write(const Picture& source, int channels, const std::string& output);

struct ValueRange {
    bool negative = false;
    bool above_one = false;
    bool holes = false;
};

ValueRange range_of(const ConstView& image);

/// Warns if a PNG cannot hold the values of `result`.
void warn_of_clipping(const ConstView& result, bool is_motion, const std::string& output);

}  // namespace upres::cli
