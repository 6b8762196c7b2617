// The size of a job's output, and the rules between the sizes of its inputs.
#pragma once

#include "pictures.hpp"

namespace upres::cli {

/// For an input of this name and size. Throws files::Error if the sizes do not go together.
Size output_size(const Job& job, const Guides& guides, const std::string& name, Size source);

}  // namespace upres::cli
