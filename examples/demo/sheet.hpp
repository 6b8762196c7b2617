// Lays results out side by side, enlarged and labelled.
#pragma once

#include "trials.hpp"

namespace demo {

/// `size` pixels around `spot`, each drawn as a square of `zoom` pixels.
Picture enlarged(const Picture& picture, glm::vec2 spot, upres::Size size, int zoom);

/// The mean of each square of `ratio` pixels.
Picture shrunk(const Picture& picture, int ratio);

/// With a line of text above it, cut off at the picture's width.
Picture labelled(const Picture& picture, const std::string& text);

Picture side_by_side(const std::vector<Picture>& pictures);
Picture stacked(const std::vector<Picture>& pictures);

/// A column for each result and one for the truth: the whole frame, then each spot enlarged.
Picture comparison_sheet(const Trial& trial);

}  // namespace demo
