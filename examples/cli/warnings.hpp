// Results that are likely not what was meant. Each warning names its cure, and clean input gets none.
#pragma once

#include "pictures.hpp"
#include "traits.hpp"

namespace upres::cli {

/// Of colour that is clamped, holes that are not marked, and a guide of the wrong shape.
void warn_of_source(const Traits& traits, const Guides& guides, const Picture& source);

/// If a guide's values are far larger or smaller than the filter expects.
void warn_of_guide_range(const Traits& traits, const Picture& guide);

/// If a PNG or JPEG cannot hold the values of `result`.
void warn_of_clipping(const ConstView& result, const Output& output);

/// If `result` has a magnitude over `limit`, which `holder` cannot hold.
void warn_of_overflow(const ConstView& result, float limit, const std::string& output, const std::string& holder,
                      const std::string& cure);

}  // namespace upres::cli
