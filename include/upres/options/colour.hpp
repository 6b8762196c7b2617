// The rules that the colour filters share, and the images of their passes.
#pragma once

#include "../alpha.hpp"
#include "../detail/core/passes.hpp"
#include "images.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

template <class Check, class Images>
void check_colour_channels(Check& check, const Images& images, Alpha alpha) {
    // A Format says plainly whether it has alpha. Between bare counts of channels, a difference is more likely a
    // mistake.
    const int read = images.source.channels;
    const int written = images.destination.channels;
    const bool named = layout_of(images.source).from_format || layout_of(images.destination).from_format;
    if (!named || (read < 3) != (written < 3)) check.same_channels("destination", written, "source", read);
    check.enumerator("alpha", alpha, Alpha::independent);
}

template <class Check, class Images, class Options>
void check_colour(Check& check, const Images& images, const Options& options) {
    check_source_and_destination(check, images, options.grid);
    check_colour_channels(check, images, options.alpha);
}

template <class Options>
ColourImages colour_images(const CallImages& images, const Options& options) {
    const Size size = images.destination.size();
    const Mapping mapping = map_fitted(options.grid, images.source.size(), size);
    const bool enlarge = !is_copy(mapping, fitted_size(images.source.size(), size), size);
    return {images.source, images.destination, mapping, {options.alpha, options.hdr}, enlarge};
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
