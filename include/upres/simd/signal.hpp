// Rows with holes, and low-resolution rows derived from full-size ones, for every instruction set.
#pragma once

#include "rows.hpp"

#define UPRES_KERNEL "rows/signal.inl"
#include "for_each_target.inl"
#define UPRES_KERNEL "rows/shrinking.inl"
#include "for_each_target.inl"
