// For lanes that have no half-precision conversions. No float here is denormal, as those are flushed.

inline constexpr std::int32_t half_exponent_shift = (127 - 15) << 23;

UPRES_INLINE Floats load_halves(const void* from) {
    const Ints bits = load_u16(from);
    const Ints magnitude = bits & 0x7fff;
    const Ints shift = select_ints(is_greater(magnitude, 0x7bff), 2 * half_exponent_shift, half_exponent_shift);
    const Ints normal = add(shift_left(magnitude, 13), shift);
    const Ints denormal = bits_of(to_floats(magnitude) * 0x1p-24F);
    return from_bits(select_ints(is_greater(magnitude, 0x3ff), normal, denormal) | shift_left(bits & 0x8000, 16));
}

UPRES_INLINE void store_halves(void* to, Floats a) {
    const Ints magnitude = bits_of(a) & 0x7fffffff;
    const Ints to_even = add(shift_right(magnitude, 13) & 1, 0xfff - half_exponent_shift);
    const Ints normal = shift_right(add(magnitude, to_even), 13);
    const Ints denormal =
        bits_of(from_bits(magnitude) + 0.5F) & 0xffff;  // adding 0.5 rounds to the step of a denormal half
    Ints bits = select_ints(is_greater(magnitude, 0x387fffff), normal, denormal);
    bits = select_ints(is_greater(magnitude, 0x477fefff), 0x7c00, bits);
    bits = select_ints(is_greater(magnitude, 0x7f800000), 0x7e00, bits);
    store_u16(to, bits | (shift_right(bits_of(a), 16) & 0x8000));
}

UPRES_INLINE Floats load_finite_halves(const void* from) {
    const Ints bits = load_u16(from);
    const Floats as_normal = from_bits(add(shift_left(bits & 0x7fff, 13), half_exponent_shift));
    // A denormal has no leading 1, and twice the step. For a normal number, that correction gives the greater value.
    const Floats magnitude = min_of(as_normal, as_normal + (as_normal - 0x1p-14F));
    return from_bits(bits_of(magnitude) | shift_left(bits & 0x8000, 16));
}
