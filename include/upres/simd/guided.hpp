// The guided filters' taps, for every instruction set.
#pragma once

#include "signal.hpp"

#define UPRES_KERNEL "rows/gaussian.inl"
#include "for_each_target.inl"
#define UPRES_KERNEL "rows/guided.inl"
#include "for_each_target.inl"
