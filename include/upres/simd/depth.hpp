// What the depth-aware filters share, for every instruction set.
#pragma once

#include "signal.hpp"

#define UPRES_KERNEL "rows/depth.inl"
#include "for_each_target.inl"
