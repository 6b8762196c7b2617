// Which of an EXR's channels make an image together, going by their names.
#pragma once

#include <string>
#include <vector>

#include "formats.hpp"

namespace upres::files {

/// Channels of one part of a file that are read together.
struct Layer {
    std::string name;  ///< Empty for the main one.
    int part;
    std::vector<std::string> channels;
};

/// `parts` holds each part of the file with all its channels. A file's only part has no name.
Layer chosen_layer(const std::vector<Layer>& parts, const LayerChoice& choice);

/// Whether that is the last word of a name, in any case.
bool ends_in(const std::string& name, const std::string& word);

/// For an image of so many channels that was made from the `source` ones, of which there may be none.
std::vector<std::string> channel_names(std::vector<std::string> source, int channels, bool pairs_are_vectors);

}  // namespace upres::files
