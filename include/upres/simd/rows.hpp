// Lanes and row handling for every instruction set: what all kernels stand on.
#pragma once

#include "lanes/avx2.hpp"
#include "lanes/avx512.hpp"
#include "lanes/neon.hpp"
#include "lanes/portable.hpp"
#include "lanes/sse2.hpp"
#include "layout.hpp"
#include "prefetcher.hpp"

#define UPRES_KERNEL "rows/math.inl"
#include "for_each_target.inl"
#define UPRES_KERNEL "rows/unpacking.inl"
#include "for_each_target.inl"
#define UPRES_KERNEL "rows/planes.inl"
#include "for_each_target.inl"
#define UPRES_KERNEL "rows/packing.inl"
#include "for_each_target.inl"
#define UPRES_KERNEL "rows/writer.inl"
#include "for_each_target.inl"
#define UPRES_KERNEL "rows/taps.inl"
#include "for_each_target.inl"
