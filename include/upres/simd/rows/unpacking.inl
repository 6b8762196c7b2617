// From pixels as they are stored to planar floats. packing.inl goes the other way.

/// Four channels are two rounds of pairs.
UPRES_INLINE void unzip(Floats (&vectors)[4]) {
    Floats first[2] = {vectors[0], vectors[1]};
    Floats second[2] = {vectors[2], vectors[3]};
    unzip(first);
    unzip(second);
    UPRES_UNROLL
    for (int odd = 0; odd < 2; ++odd) {
        Floats both[2] = {first[odd], second[odd]};
        unzip(both);
        vectors[odd] = both[0];
        vectors[odd + 2] = both[1];
    }
}

UPRES_INLINE void zip(Floats (&vectors)[4]) {
    Floats even[2] = {vectors[0], vectors[2]};
    Floats odd[2] = {vectors[1], vectors[3]};
    zip(even);
    zip(odd);
    UPRES_UNROLL
    for (int part = 0; part < 2; ++part) {
        Floats both[2] = {even[part], odd[part]};
        zip(both);
        vectors[2 * part] = both[0];
        vectors[2 * part + 1] = both[1];
    }
}

UPRES_INLINE Floats number_or(Ints bits, Floats nan_as) {
    return from_bits(select_ints(is_nan(bits), bits_of(nan_as), bits));
}

UPRES_INLINE Floats load_number(const float* from, Floats nan_as) { return number_or(load_ints(from), nan_as); }

/// What becomes of stored numbers.
struct Reading {
    float unit;           ///< Multiplies integers.
    bool clamps = false;  ///< Whether floats are clamped to `low` and `high`, with NaN as 0.
    float low = 0;
    float high = 0;
};

/// From whole vectors of packed pixels.
struct Unpacking {
    Scalar scalar;
    Reading reading;

    template <int Channels>
    UPRES_INLINE void run(const std::byte* from, int count, Planes planes) const {
        const Unpacking own = *this;  // copies that no store can alias
        const Planes to = planes;
        for (int x = 0; x < count; x += lanes) {
            Floats values[Channels];
            own.load_pixels(from + x * Channels * bytes_of(own.scalar), values);
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) store(to[c] + x, values[c]);
        }
    }

    template <int Channels>
    UPRES_INLINE void load_pixels(const std::byte* from, Floats (&values)[Channels]) const {
        if (Channels >= 3 && scalar == Scalar::u8) {
            const Ints pixels = Channels == 4 ? load_ints(from) : load_triples(from);
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) values[c] = to_floats(byte_of(pixels, c)) * reading.unit;
            return;
        }
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) values[c] = load_scalars(from, c * lanes);
        if constexpr (Channels > 1) unzip(values);
    }

private:
    [[nodiscard]] UPRES_INLINE Floats load_scalars(const std::byte* from, int first) const {
        if (is_integer(scalar)) {
            return to_floats(scalar == Scalar::u8 ? load_u8(from + first) : load_u16(from + 2 * first)) * reading.unit;
        }
        const Ints bits = scalar == Scalar::f32 ? load_ints(from + 4 * first) : bits_of(load_halves(from + 2 * first));
        return reading.clamps ? clamp(number_or(bits, 0.0F), reading.low, reading.high) : from_bits(bits);
    }
};
