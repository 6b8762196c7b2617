// Eight floats that behave as one, by the vector extension of GCC and Clang.
#pragma once

#include <cmath>
#include <cstring>

namespace trainer {

constexpr int lane_count = 8;
using Lanes = float __attribute__((vector_size(4 * lane_count)));
using Integers = int __attribute__((vector_size(4 * lane_count)));  // A comparison gives -1 where it holds, else 0.

inline Lanes all(float value) { return Lanes{} + value; }
inline Lanes where(Integers holds, Lanes value) { return holds ? value : Lanes{}; }
inline Lanes least(Lanes a, Lanes b) { return a < b ? a : b; }
inline Lanes greatest(Lanes a, Lanes b) { return a > b ? a : b; }
inline Lanes clamped(Lanes value, float low, float high) { return least(greatest(value, all(low)), all(high)); }
inline Lanes magnitude(Lanes value) { return greatest(value, -value); }
inline Lanes sign(Lanes value) { return value < 0 ? all(-1) : all(1); }
inline Integers truncated(Lanes value) { return __builtin_convertvector(value, Integers); }

inline Lanes rounded_down(Lanes value) {
    const Lanes whole = __builtin_convertvector(truncated(value), Lanes);
    return whole > value ? whole - 1 : whole;
}

inline Lanes root(Lanes value) {
    for (int lane = 0; lane < lane_count; ++lane) value[lane] = std::sqrt(value[lane]);
    return value;
}

inline float total(Lanes value) {
    value += __builtin_shufflevector(value, value, 4, 5, 6, 7, 0, 1, 2, 3);
    value += __builtin_shufflevector(value, value, 2, 3, 0, 1, 6, 7, 4, 5);
    return value[0] + value[1];
}

inline Lanes loaded(const float* first) {
    Lanes value;
    std::memcpy(&value, first, sizeof value);
    return value;
}

}  // namespace trainer
