// The rules that the colour filters share, and the images of their passes.
#pragma once

#include "../alpha.hpp"
#include "../detail/core/passes.hpp"
#include "images.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

template <class Check, class Images, class Options>
void check_colour(Check& check, const Images& images, const Options& options) {
    check_enlargement(check, images);
    check.same_channels("destination", images.destination.channels, "source", images.source.channels);
    check.grid(options.grid, images.source.size(), images.destination.size());
    check.enumerator("alpha", options.alpha, Alpha::independent);
}

template <class Options>
ColourImages colour_images(const CallImages& images, const Options& options) {
    const Mapping mapping = map_grid(options.grid, images.source.size(), images.destination.size());
    return {images.source,
            images.destination,
            mapping,
            {options.alpha, options.hdr},
            !is_copy(mapping, images.source.size(), images.destination.size())};
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
