// What the colour filters share, for every instruction set.
#pragma once

#include "rows.hpp"

#define UPRES_KERNEL "rows/colour.inl"
#include "for_each_target.inl"
