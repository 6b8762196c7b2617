// For lanes that have no instructions to take a float apart.

/// From the bits, so that -ffast-math cannot assume it away.
UPRES_INLINE Mask is_nan(Ints bits) {
    return is_greater(bits & static_cast<std::int32_t>(magnitude_bits), static_cast<std::int32_t>(infinity_bits));
}

/// The digits, as a number from 1 to 2.
UPRES_INLINE Floats mantissa_of(Ints bits) { return from_bits((bits & 0x7fffff) | bits_of(1.0F)); }
