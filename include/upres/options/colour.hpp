// The rules that the colour filters share.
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

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
