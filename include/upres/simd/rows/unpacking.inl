// From pixels as they are stored to planar floats. packing.inl goes the other way.

/// Four channels are two rounds of pairs. These are templates, so that a lane file's own way takes their place.
UPRES_LAZY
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

UPRES_LAZY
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
    float scale = 1;         ///< Multiplies unsigned integers, once they are 0..1,
    bool as_levels = false;  ///< unless they are to stay as they are stored.
    bool clamps = false;     ///< Whether all other numbers are clamped to `low`..`high`, with NaN as 0.
    float low = 0;
    float high = 0;

    static Reading levels() { return {1, true}; }
    static Reading clamped_to(float least, float greatest) { return {1, false, true, least, greatest}; }
};

/// Whether pixels are three or four bytes, so that a vector of them fits in one Ints.
inline bool has_byte_pixels(const ConstView& image) {
    return image.layout.coding == Coding::bytes ||
           (image.layout.coding == Coding::scalars && image.scalar == Scalar::u8 && image.channels >= 3);
}

/// The byte that holds a channel of such a pixel.
inline int byte_place(const ConstView& image, int channel) {
    return image.layout.coding == Coding::bytes ? image.layout.place[channel] : channel;
}

/// Signed and packed formats are too rare to compile into every kernel. They are converted to floats, and from them, in
/// a sweep of their own.
inline bool goes_through_floats(const ConstView& image) {
    return image.layout.coding != Coding::scalars && image.layout.coding != Coding::bytes;
}

/// That sweep, for whole vectors. Signed channels stay interleaved, and the fields of a word become a vector each.
UPRES_NOINLINE inline void decode_to_floats(const ConstView& image, Reading reading, const std::byte* from, int count,
                                            float* to) {
    const PixelLayout layout = image.layout;
    const int channels = image.channels;
    if (layout.coding == Coding::snorm) {
        const int sign = 1 << (layout.bits[0] - 1);
        for (int i = 0; i < count * channels; i += lanes) {
            const Ints code = layout.bits[0] == 8 ? load_u8(from + i) : load_u16(from + 2 * i);
            const Floats level = to_floats(code & (sign - 1)) - to_floats(code & sign);
            store(to + i, max_of(level / static_cast<float>(sign - 1), -1.0F));
        }
        return;
    }
    for (int c = 0; c < channels; ++c) {
        const float one = reading.as_levels ? 1 : level_of_one(image.scalar, layout, c) / reading.scale;
        for (int x = 0; x < count; x += lanes) {
            const Ints words = layout.bytes == 2 ? load_u16(from + 2 * x) : load_ints(from + 4 * x);
            const Ints field = shift_right(words, layout.place[c]) & ((1 << layout.bits[c]) - 1);
            float* const values = to + x * channels + c * lanes;
            if (layout.coding == Coding::fields) {
                store(values, to_floats(field) / one);
            } else {
                store_u16(values, shift_left(field, static_cast<std::uint8_t>(small_float_shift(layout, c))));
                store(values, load_halves(values));
            }
        }
    }
}

/// Loads vectors of pixels in one format, or as decode_to_floats() left them.
class Unpacking {
public:
    UPRES_NOINLINE Unpacking(const ConstView& image, Reading reading)
        : reading_(reading),
          scalar_(goes_through_floats(image) ? Scalar::f32 : image.scalar),
          unit_(reading.as_levels ? 1 : reading.scale / stored_one(image.scalar)),
          pixel_bytes_(goes_through_floats(image) ? 4 * image.channels : image.pixel_bytes()),
          has_byte_pixels_(has_byte_pixels(image)),
          interleaved_(!goes_through_floats(image) || image.layout.coding == Coding::snorm),
          places_{byte_place(image, 0), byte_place(image, 1), byte_place(image, 2), byte_place(image, 3)} {}

    [[nodiscard]] UPRES_INLINE Reading reading() const { return reading_; }
    [[nodiscard]] UPRES_INLINE bool reads_bytes() const { return has_byte_pixels_; }
    [[nodiscard]] UPRES_INLINE std::ptrdiff_t vector_bytes() const { return lanes * pixel_bytes_; }

    /// For run_with_channels().
    template <int Channels>
    UPRES_INLINE void run(const std::byte* from, int count, Planes planes) const {
        const Unpacking own = *this;  // copies that no store can alias
        const Planes to = planes;
        for (int x = 0; x < count; x += lanes, from += own.vector_bytes()) {
            Floats values[Channels];
            own.load_pixels(from, values);
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) store(to[c] + x, values[c]);
        }
    }

    template <int Channels>
    UPRES_INLINE void load_pixels(const std::byte* from, Floats (&values)[Channels]) const {
        if (Channels > 1 && has_byte_pixels_) {
            const Ints pixels = Channels == 4 || pixel_bytes_ == 4 ? load_ints(from) : load_triples(from);
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) values[c] = to_floats(byte_of(pixels, places_[c])) * unit_;
            return;
        }
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) values[c] = load_scalars<Channels>(from, c * lanes);
        if constexpr (Channels > 1) {
            if (interleaved_) unzip(values);
        }
    }

private:
    template <int Channels>
    [[nodiscard]] UPRES_INLINE Floats load_scalars(const std::byte* from, int first) const {
        if (is_integer(scalar_)) {
            return to_floats(Channels < 3 && scalar_ == Scalar::u8 ? load_u8(from + first)
                                                                   : load_u16(from + 2 * first)) *
                   unit_;
        }
        const Ints bits = scalar_ == Scalar::f32 ? load_ints(from + 4 * first) : bits_of(load_halves(from + 2 * first));
        return reading_.clamps ? clamp(number_or(bits, 0.0F), reading_.low, reading_.high) : from_bits(bits);
    }

    Reading reading_;
    Scalar scalar_;
    float unit_;
    int pixel_bytes_;
    bool has_byte_pixels_;
    bool interleaved_;
    int places_[4];
};
