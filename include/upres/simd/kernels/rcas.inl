// RCAS, as in reference/rcas.hpp.

/// A pixel and its four neighbours.
template <int Channels>
struct Cross {
    Colour<Channels> centre;
    Colour<Channels> around[4];

    [[nodiscard]] UPRES_INLINE Floats greatest_around(int c) const {
        return max_non_negative(max_non_negative(around[0].channel[c], around[1].channel[c]),
                                max_non_negative(around[2].channel[c], around[3].channel[c]));
    }

    [[nodiscard]] UPRES_INLINE Floats greatest(int c) const {
        return max_non_negative(greatest_around(c), centre.channel[c]);
    }

    /// Lowers `room` to what keeps one channel within 0..1. The weight on the neighbours is -room / 4.
    [[nodiscard]] UPRES_INLINE Floats limit(int c, Floats room) const {
        const Floats least = min_of(min_of(around[0].channel[c], around[1].channel[c]),
                                    min_of(around[2].channel[c], around[3].channel[c]));
        const Floats least_divisor = constant(constants::rcas_least_divisor / 4);
        const Floats to_black = approximate_quotient(min_of(least, centre.channel[c]), greatest_around(c));
        const Floats to_white = approximate_quotient(1.0F - greatest(c), 1.0F - least);
        room = select(greatest_around(c) >= least_divisor, min_of(room, to_black), room);
        return select(1.0F - least >= least_divisor, min_of(room, to_white), room);
    }

    [[nodiscard]] UPRES_INLINE Floats denoising(ColourEncoding encoding) const {
        const Floats own = centre.luma(encoding);
        Floats excess = 0.0F;
        Floats least = 0.0F;
        Floats greatest = 0.0F;
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) {
            const Floats difference = around[i].luma(encoding) - own;
            excess = excess + difference;
            least = min_of(least, difference);
            greatest = max_of(greatest, difference);
        }
        return neg_mul_add(abs(excess) / max_of(greatest - least, 1e-30F), 0.125F, 1.0F);
    }

    /// Twice the brightest tap, as the tone map has it.
    [[nodiscard]] UPRES_INLINE Floats highlight_cap(ColourEncoding encoding) const {
        Floats brightest = 0.0F;
        if (centre.is_straight(encoding)) {
            brightest = centre.brightness(encoding);
            UPRES_UNROLL
            for (int i = 0; i < 4; ++i) brightest = max_of(brightest, around[i].brightness(encoding));
        } else {
            UPRES_UNROLL
            for (int c = 0; c < centre.colours; ++c) brightest = max_of(brightest, greatest(c));
        }
        return (brightest + brightest) / (brightest + 1.0F);
    }

    /// As a correction to the centre, so that a flat area comes back exactly.
    [[nodiscard]] UPRES_INLINE Colour<Channels> sharpened(Floats strength) const {
        const Floats gain = strength / (1.0F - strength);
        Colour<Channels> colour;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            const Floats sum =
                (around[0].channel[c] + around[1].channel[c]) + (around[2].channel[c] + around[3].channel[c]);
            colour.channel[c] = mul_add(neg_mul_add(sum, 0.25F, centre.channel[c]), gain, centre.channel[c]);
        }
        return colour;
    }
};

/// Whether RcasRow writes such an image itself. Rarer formats are not worth the time to compile.
inline bool rcas_writes(const View& image) {
    return image.scalar == Scalar::u8 ? image.channels >= 3 : image.channels == 4 && !must_spread;
}

struct RcasRow {
    const float* above;
    const float* middle;  ///< With one more pixel on each side.
    const float* below;
    int count;
    float sharpness;
    bool denoise;
    ColourEncoding encoding;
    Prefetcher<2> prefetcher;
    float* planes;        ///< The result, in its stored form,
    std::byte* bytes;     ///< unless this is a direct_row() that it writes,
    Scalar scalar;        ///< in this type
    int stored_channels;  ///< and with so many channels.

    template <int Channels>
    UPRES_NOINLINE void run() const {
        const RcasRow row = *this;  // a copy that no store can alias
        const std::ptrdiff_t last = row.bytes != nullptr ? row.count - lanes : row.count;
        const std::ptrdiff_t pixel_bytes = row.stored_channels * bytes_of(row.scalar);
        for (std::ptrdiff_t next = 0; next < row.count; next += lanes) {
            const std::ptrdiff_t x = min_of(next, last);
            row.prefetcher.fetch(next);
            const Colour<Channels> colour = row.sharpen<Channels>(x);
            if (Channels < 3 || row.bytes == nullptr) {
                colour.write(row.planes + x);
            } else if constexpr (Channels >= 3) {
                Floats rgba[4] = {colour.channel[0], colour.channel[1], colour.channel[2],
                                  Channels == 4 ? colour.alpha() : 1.0F};
                if (must_spread || row.scalar == Scalar::u8) {
                    store_byte_pixels(row.bytes + pixel_bytes * x, row.stored_channels, rgba);
                } else {
                    store_pixels(row.bytes + pixel_bytes * x, row.scalar, rgba);
                }
            }
        }
    }

private:
    template <int Channels>
    [[nodiscard]] UPRES_INLINE Colour<Channels> sharpen(std::ptrdiff_t x) const {
        using Tap = Colour<Channels>;
        const Cross<Channels> cross{
            Tap::at(middle + x),
            {Tap::at(middle + x - 1), Tap::at(middle + x + 1), Tap::at(above + x), Tap::at(below + x)}};
        Floats room = constant(4 * constants::rcas_strongest_weight);
        UPRES_UNROLL
        for (int c = 0; c < Tap::colours; ++c) room = cross.limit(c, room);
        if (Tap::has_alpha && encoding.alpha != Alpha::independent) room = cross.limit(Channels - 1, room);
        if (denoise) room = room * cross.denoising(encoding);

        Tap colour = cross.sharpened(room * sharpness);
        if (Channels == 3 && is_integer(scalar) && !encoding.hdr) return colour;  // packing saturates
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) colour.channel[c] = saturate(colour.channel[c]);
        if (encoding.hdr) {
            const Floats cap = cross.highlight_cap(encoding);
            colour.cap(Tap::is_straight(encoding) ? cap * colour.alpha() : cap);
        }
        colour.make_valid(encoding);
        colour.from_working(encoding);
        return colour;
    }
};
