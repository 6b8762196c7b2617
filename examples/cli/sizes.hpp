// The size of a job's output, and the rules between the sizes of its inputs.
#pragma once

#include "pictures.hpp"

namespace upres::cli {

/// Throws files::Error if the picture that `flag` gave, if any, has another size than the file named `other`.
void require_size(const char* flag, const Picture& picture, const std::string& other, Size size);

/// What --scale or --size asks for. A side that has to be rounded becomes a multiple of its step.
Size scaled_size(const Job& job, const std::string& name, Size source, Size steps = {1, 1});

/// For an input of this name and size. Throws files::Error if the sizes do not go together.
Size output_size(const Job& job, const Guides& guides, const std::string& name, Size source);

}  // namespace upres::cli
