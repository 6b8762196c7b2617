// The 2x2 tent: the baseline, for signals that are smooth or have no guide.
//
// options/bilinear.hpp describes the options.
#pragma once

#include "detail/run/fitting.hpp"
#include "options/bilinear.hpp"

#if !defined(UPRES_COMPILED)
#include "detail/run/tiles/bilinear.hpp"
#endif

namespace upres {

inline namespace UPRES_FLAGS {

/// Enlarges 1 to 4 channels of anything, all alike: alpha has no meaning here. The destination has the source's
/// channels, and any size.
UPRES_LAZY
CallStatus bilinear(const ConstView& source, const View& destination, const BilinearOptions& options = {},
                    const Execution& execution = {}) {
    detail::Validator check{execution};
    detail::check_call(check, detail::CallImages{source, destination}, options);
    if (!check.ok()) return check.status();

    const detail::BilinearPass pass{detail::signal_input(source, options.holes),
                                    detail::signal_output(destination, source, options),
                                    detail::map_fitted(options.grid, source.size(), destination.size())};
    const Size size = destination.size();
    const bool only_shrinks =
        source.size() != size && detail::is_copy(pass.mapping, detail::fitted_size(source.size(), size), size);
    if (only_shrinks && !options.motion && !detail::may_have_holes(pass.source)) {  // the average is then the result
        const detail::AveragePass average{pass.source, detail::AveragePass::Kind::signal, 0,          0,
                                          size,        {0, 0, size.width, size.height},   destination};
        return detail::execute_pass(execution, size, average);
    }
    return detail::execute_fitted(execution, source.size(), size, pass, 1);
}

}  // namespace UPRES_FLAGS
}  // namespace upres
