// NEON as MSVC has it, where all vectors of one size are the same type. For Clang, with -flax-vector-conversions=all.
#pragma once

#include <arm_neon.h>

#define float32x4_t int32x4_t
#define uint32x4_t int32x4_t
#define int16x8_t int32x4_t
#define uint16x8_t int32x4_t
#define int8x16_t int32x4_t
#define uint8x16_t int32x4_t
#define uint8x8_t uint16x4_t
#define int16x4_t uint16x4_t
