// Picks a backend's kernel for a pass. Each backend has a class template Tile, specialised for every pass in the
// filter's own files.
#pragma once

#include "reference_tile.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

template <class Pass>
Kernel<Pass> kernel_for(Backend) {
    return reference_backend::kernel<Pass>();
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
