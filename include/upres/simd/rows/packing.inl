// From planar floats to pixels as they are stored. For integers, values must be under 8e6 in magnitude.

/// Stores vectors of pixels in one format.
class Packer {
public:
    /// It takes no pixels for a format that goes_through_floats().
    UPRES_NOINLINE explicit Packer(const View& image)
        : scalar_(goes_through_floats(image) ? Scalar::f32 : image.scalar),
          channels_(goes_through_floats(image) ? 0 : image.channels),
          byte_count_(has_byte_pixels(image) ? image.pixel_bytes() : 0) {
        if (byte_count_ == 0) return;
        order_ = 0x03030303;  // a byte that is not red, green or blue takes the fourth channel
        for (int c = 0; c < 3; ++c) order_ -= (3 - c) << 8 * byte_place(image, c);
    }

    [[nodiscard]] UPRES_INLINE bool packs_bytes() const { return byte_count_ != 0; }
    [[nodiscard]] UPRES_INLINE bool saturates() const { return is_integer(scalar_); }

    UPRES_INLINE void assume_quads() {
        scalar_ = Scalar::u8;
        byte_count_ = 4;
    }

    /// Whether put() takes so many channels. Other cases are too rare to compile into every kernel.
    [[nodiscard]] UPRES_INLINE bool takes(int given) const {
        return given >= 3 ? packs_bytes() || channels_ == 4 : given == channels_;
    }

    /// For a format that does not pack bytes. A missing alpha is stored as opaque.
    template <int Channels>
    UPRES_INLINE void put(std::byte* to, const Pixels<Channels>& pixels) const {
        if constexpr (Channels < 3) {
            put_scalars(to, pixels);
        } else {
            const Floats* const from = pixels.channel;
            put_scalars(to, Pixels<4>{{from[0], from[1], from[2], Channels == 4 ? from[Channels - 1] : 1.0F}});
        }
    }

    /// For a format that has exactly these channels, and not in byte pixels.
    template <int Channels>
    UPRES_INLINE void put_scalars(std::byte* to, const Pixels<Channels>& pixels) const {
        Pixels<Channels> interleaved = pixels;
        if constexpr (Channels > 1) zip(interleaved.channel);
        UPRES_UNROLL
        for (int i = 0; i < Channels; ++i) {
            const Floats values = interleaved.channel[i];
            if (scalar_ == Scalar::f32) {
                store(to + 4 * i * lanes, values);
            } else if (scalar_ == Scalar::f16) {
                store_halves(to + 2 * i * lanes, values);
            } else if (Channels >= 3 || scalar_ == Scalar::u16) {
                store_u16(to + 2 * i * lanes, nearest_ints(saturate(values) * 65535.0F));
            } else {
                store_u8(to + i * lanes, nearest_ints(saturate(values) * 255.0F));
            }
        }
    }

    template <int Channels>
    [[nodiscard]] UPRES_INLINE Ints to_bytes(const Pixels<Channels>& pixels) const {
        Ints levels[4] = {255, 255, 255, 255};
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) levels[c] = nearest_ints(pixels.channel[c] * 255.0F);
        if (Channels == 4)
            levels[3] = levels[3] | (channels_ == 4 ? 0 : 255);  // alpha is dropped, and padding is all ones
        return pack_bytes(levels, order_);
    }

    [[nodiscard]] UPRES_INLINE bool packs_grey_bytes() const { return channels_ == 1 && scalar_ == Scalar::u8; }

    /// Interleaves two vectors of grey bytes, such as a plane of video.
    static UPRES_INLINE void put_grey_pairs(std::byte* to, Floats even, Floats odd) {
        const Ints first = nearest_ints(saturate(even) * 255.0F);
        const Ints second = nearest_ints(saturate(odd) * 255.0F);
        store_u16(to, is_little_endian() ? first | shift_left(second, 8) : second | shift_left(first, 8));
    }

    UPRES_INLINE void put_bytes(std::byte* to, Ints pixels) const {
        if (byte_count_ == 4) return store_ints(to, pixels);
        store_triples(to, pixels);
    }

private:
    Scalar scalar_;
    int channels_;    ///< 0 if no kernel writes this format itself.
    int byte_count_;  ///< Of a pixel if has_byte_pixels(), and otherwise 0.
    std::int32_t order_ = rgba_order;
};

/// Packs whole vectors from planes, for run_with_channels() with the image's channels.
struct PlanePacking {
    Packer packer;
    int pixel_bytes;
    int given;  ///< One plane fewer than the image has channels leaves it opaque.

    template <int Channels>
    UPRES_INLINE void run(Planes planes, int count, std::byte* to) const {
        const PlanePacking own = *this;  // a copy that no store can alias
        for (int x = 0; x < count; x += lanes, to += lanes * own.pixel_bytes) {
            Pixels<Channels> pixels;
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c)
                pixels.channel[c] = c + 1 < Channels || c < own.given ? load(planes[c] + x) : 1.0F;
            if (Channels >= 3 && own.packer.packs_bytes()) {
                own.packer.put_bytes(to, own.packer.to_bytes(pixels));
            } else {
                own.packer.put_scalars(to, pixels);
            }
        }
    }
};

/// Packs whole vectors from `given` planes into signed integers. A pixel takes `stride` bytes: 1, 2, 4 or 8.
UPRES_NOINLINE inline void encode_snorm(const View& image, Planes from, int given, int count, std::byte* to,
                                        int stride) {
    const int bits = image.layout.bits[0];
    const int channels = image.channels;
    const int one = (1 << (bits - 1)) - 1;
    for (int x = 0; x < count; x += lanes, to += lanes * stride) {
        Ints words[2] = {0, 0};
        UPRES_UNROLL
        for (int c = 0; c < 4; ++c) {
            if (c == channels) break;
            Ints code = one;
            if (c < given) {
                code = nearest_ints(clamp(load_number(from[c] + x, 0.0F), -1.0F, 1.0F) * static_cast<float>(one));
            }
            const int place = is_little_endian() ? c * bits % 32 : 8 * min_of(stride, 4) - bits - c * bits % 32;
            code = shift_left(code & (2 * one + 1), static_cast<std::uint8_t>(place));
            if (c < 2 || bits == 8) {
                words[0] = words[0] | code;
            } else {
                words[1] = words[1] | code;
            }
        }
        if (stride == 8) {
            Floats both[2] = {from_bits(words[0]), from_bits(words[1])};
            zip(both);
            store(to, both[0]);
            store(to + 4 * lanes, both[1]);
        } else if (stride == 4) {
            store_ints(to, words[0]);
        } else {
            stride == 2 ? store_u16(to, words[0]) : store_u8(to, words[0]);
        }
    }
}

/// As small_float_code(), and all ones for NaN.
UPRES_INLINE Ints small_float_codes(Ints bits, int mantissa) {
    constexpr float least_normal = 0x1p-14F;
    const auto dropped = static_cast<std::uint8_t>(23 - mantissa);
    const Floats value = from_bits(bits);
    // Up to the least normal number, a code counts equal steps. From there it goes on as the float's own bits do.
    const Ints denormal = nearest_ints(clamp(value, 0.0F, least_normal) * static_cast<float>(1 << (14 + mantissa)));
    const Floats large = clamp(value, least_normal, static_cast<float>(65536 - (32768 >> mantissa)));
    const Ints beyond = shift_right(add(bits_of(large), (1 << (dropped - 1)) - (113 << 23)), dropped);
    return select_ints(is_nan(bits), (32 << mantissa) - 1, add(denormal, beyond));
}

/// Packs whole vectors from `given` planes into words. A stencil is kept from the words that are there.
UPRES_NOINLINE inline void encode_words(const View& image, Planes from, int given, int count, std::byte* to) {
    const PixelLayout layout = image.layout;
    const int channels = min_of(given, image.channels);
    const auto field_mask = [&](int c) {
        return static_cast<std::int32_t>(((1U << layout.bits[c]) - 1) << layout.place[c]);
    };
    const Ints opaque = channels < image.channels ? field_mask(channels) : 0;
    const Ints stencil = ~field_mask(0);
    float ones[4] = {};
    for (int c = 0; c < channels; ++c) ones[c] = level_of_one(image.scalar, layout, c);
    for (int x = 0; x < count; x += lanes) {
        Ints words = layout.spare == Spare::stencil ? load_ints(to + 4 * x) & stencil : opaque;
        UPRES_UNROLL
        for (int c = 0; c < 4; ++c) {
            if (c == channels) break;
            const Ints field = layout.coding == Coding::fields
                                   ? nearest_ints(saturate(load(from[c] + x)) * ones[c])
                                   : small_float_codes(load_ints(from[c] + x), layout.bits[c] - 5);
            words = words | shift_left(field, layout.place[c]);
        }
        layout.bytes == 2 ? store_u16(to + 2 * x, words) : store_ints(to + 4 * x, words);
    }
}
