// What the command does about alpha before and after a filter.
#pragma once

#include <functional>
#include <upres/upres.hpp>

namespace upres::cli {

/// The filters blacken a pixel whose coverage is 0. But a texture keeps colour there on purpose, since a GPU's
/// sampler blends it in. This gives such pixels of `result` the colour of `source`, as `enlarge` makes it without
/// alpha.
void keep_hidden_colour(const ConstView& source, const View& result, Alpha alpha,
                        const std::function<void(const ConstView&, const View&)>& enlarge);

/// From straight to premultiplied colour, or back, in place. The last channel is alpha.
void convert_alpha(const View& image, Alpha to);

}  // namespace upres::cli
