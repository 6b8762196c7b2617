// The 2x2 tent: the baseline, for signals that are smooth or have no guide.
#pragma once

#include "detail/core/signal.hpp"
#include "detail/run/schedule.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/bilinear.hpp"
#endif

namespace upres {

struct BilinearOptions {
    Grid grid = {};
    Holes holes = {};
    bool motion = false;  ///< Channels 0 and 1 are vectors in pixels, and grow by the ratio in x and in y.
};

inline namespace UPRES_FLAGS {

/// Enlarges 1 to 4 channels of anything, all alike: alpha has no meaning here. The destination has the source's
/// channels, and is any size from the source's up.
UPRES_LAZY
Status bilinear(const ConstView& source, const View& destination, const BilinearOptions& options = {},
                const Execution& execution = {}) {
    detail::Validator check;
    check.enlargement(source, destination);
    check.same_channels("destination", destination.channels, "source", source.channels);
    check.signal(options, source.channels, source.size(), destination.size());
    if (!check.ok()) return check.status();

    const detail::BilinearPass pass{detail::signal_input(source, options.holes),
                                    detail::signal_output(destination, source, options),
                                    detail::map_grid(options.grid, source.size(), destination.size())};
    return detail::execute_pass(execution, destination.size(), pass);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
