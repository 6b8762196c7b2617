// RCAS, as in reference/rcas.hpp.

/// A pixel and its four neighbours.
template <int Channels>
struct Cross {
    Colour<Channels> centre;
    Colour<Channels> around[4];

    /// Lowers `room` to what keeps one channel within 0..1. The weight on the neighbours is -room / 4.
    [[nodiscard]] UPRES_INLINE Floats limit(int c, Floats room) const {
        const Floats left = around[0].channel[c];
        const Floats right = around[1].channel[c];
        const Floats top = around[2].channel[c];
        const Floats bottom = around[3].channel[c];
        const Floats least = lesser(lesser(left, right), lesser(top, bottom));
        const Floats greatest = greater_level(greater_level(left, right), greater_level(top, bottom));
        const Floats least_divisor = constant(constants::rcas_least_divisor / 4);
        const Floats to_black = rough_quotient(lesser(least, centre.channel[c]), greatest);
        const Floats to_white = rough_quotient(1.0F - greater_level(greatest, centre.channel[c]), 1.0F - least);
        room = select(greatest >= least_divisor, lesser(room, to_black), room);
        return select(1.0F - least >= least_divisor, lesser(room, to_white), room);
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
            least = lesser(least, difference);
            greatest = greater(greatest, difference);
        }
        return neg_mul_add(abs(excess) / greater(greatest - least, 1e-30F), 0.125F, 1.0F);
    }

    /// Twice the brightest tap, as the tone map has it.
    [[nodiscard]] UPRES_INLINE Floats highlight_cap(ColourEncoding encoding) const {
        Floats brightest = centre.brightness(encoding);
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) brightest = greater(brightest, around[i].brightness(encoding));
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

struct RcasRow {
    const float* above;
    const float* middle;  ///< With one more pixel on each side.
    const float* below;
    int count;
    float sharpness;
    bool denoise;
    ColourEncoding encoding;
    Lookahead<2> ahead;
    float* planes;      ///< The result, in its stored form,
    std::byte* bytes;   ///< unless this is a direct_row() of bytes,
    int byte_channels;  ///< with so many channels.

    template <int Channels>
    UPRES_NOINLINE void run() const {
        const RcasRow row = *this;  // a copy that no store can alias
        for (int next = 0; next < row.count; next += lanes) {
            const int x = row.bytes != nullptr ? lesser(next, row.count - lanes) : next;
            row.ahead.fetch(next);
            const Colour<Channels> colour = row.sharpen<Channels>(x);
            if (Channels < 3 || row.bytes == nullptr) {
                colour.write(row.planes + x);
            } else if constexpr (Channels >= 3) {
                store_byte_pixels(
                    row.bytes + row.byte_channels * x, row.byte_channels,
                    {colour.channel[0], colour.channel[1], colour.channel[2], Channels == 4 ? colour.alpha() : 1.0F});
            }
        }
    }

private:
    template <int Channels>
    [[nodiscard]] UPRES_INLINE Colour<Channels> sharpen(int x) const {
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
        if (Channels == 3 && bytes != nullptr && !encoding.hdr) return colour;  // packing saturates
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
