#pragma once

namespace upres::detail {

/// The taps of one side window, as indices into the 3x3, row by row.
struct SideWindow {
    int count;
    int taps[6];
};

inline constexpr int side_window_count = 8;

inline constexpr SideWindow side_windows[side_window_count] = {
    {6, {0, 1, 2, 3, 4, 5}},  // top
    {6, {3, 4, 5, 6, 7, 8}},  // bottom
    {6, {0, 1, 3, 4, 6, 7}},  // left
    {6, {1, 2, 4, 5, 7, 8}},  // right
    {4, {0, 1, 3, 4}},        // top left
    {4, {1, 2, 4, 5}},        // top right
    {4, {3, 4, 6, 7}},        // bottom left
    {4, {4, 5, 7, 8}},        // bottom right
};

}  // namespace upres::detail
