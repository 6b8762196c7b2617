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
        const Floats greatest = greater(greater(left, right), greater(top, bottom));
        const Floats least_divisor = constant(constants::rcas_least_divisor / 4);
        const Floats to_black = rough_quotient(lesser(least, centre.channel[c]), greatest);
        const Floats to_white = rough_quotient(1.0F - greater(greatest, centre.channel[c]), 1.0F - least);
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
            colour.channel[c] = saturate(mul_add(neg_mul_add(sum, 0.25F, centre.channel[c]), gain, centre.channel[c]));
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

    template <int Channels>
    UPRES_NOINLINE void run(float* to) const {
        using Tap = Colour<Channels>;
        const RcasRow row = *this;  // a copy that no store can alias
        for (int x = 0; x < row.count; x += lanes) {
            const Cross<Channels> cross{Tap::at(row.middle + x),
                                        {Tap::at(row.middle + x - 1), Tap::at(row.middle + x + 1),
                                         Tap::at(row.above + x), Tap::at(row.below + x)}};
            Floats room = constant(4 * constants::rcas_strongest_weight);
            UPRES_UNROLL
            for (int c = 0; c < Tap::colours; ++c) room = cross.limit(c, room);
            if (Tap::has_alpha && row.encoding.alpha != Alpha::independent) room = cross.limit(Channels - 1, room);
            if (row.denoise) room = room * cross.denoising(row.encoding);

            Tap colour = cross.sharpened(room * row.sharpness);
            if (row.encoding.hdr) {
                const Floats cap = cross.highlight_cap(row.encoding);
                colour.cap(Tap::is_straight(row.encoding) ? cap * colour.alpha() : cap);
            }
            colour.make_valid(row.encoding);
            colour.write(to + x);
        }
    }
};
