// RCAS, as in reference/rcas.hpp. Where that divides HDR colour by a stand-in for white, this scales the bounds
// instead.

/// A pixel and its four neighbours.
template <int Channels>
class Cross {
public:
    using Tap = Colour<Channels>;

    UPRES_INLINE Cross(const float* above, const float* middle, const float* below, ColourEncoding encoding)
        : encoding_(encoding),
          centre_(Tap::at(middle)),
          around_{Tap::at(middle - 1), Tap::at(middle + 1), Tap::at(above), Tap::at(below)} {}

    /// `sharpness` is 2^-stops.
    template <bool Hdr>
    [[nodiscard]] UPRES_INLINE Tap sharpened(float sharpness, bool denoise) const {
        Floats white = 1.0F;
        if (Hdr) {
            Floats magnitude = 0.0F;
            UPRES_UNROLL
            for (int c = 0; c < Tap::colours; ++c)
                magnitude = max_of(magnitude, max_of(greatest<Hdr>(c), 0.0F - least(c)));
            white =
                mul_add(magnitude, constant(constants::rcas_hdr_headroom), constant(constants::rcas_hdr_least_scale));
        }

        // The weight on each neighbour is -strength / 4.
        Floats strength = constant(4 * constants::rcas_strongest_weight);
        UPRES_UNROLL
        for (int c = 0; c < Tap::colours; ++c) strength = unclipped<Hdr>(c, white, strength);
        if (Tap::has_coverage(encoding_)) strength = unclipped<Hdr>(Channels - 1, 1.0F, strength);
        if (Hdr) strength = max_of(strength, 0.0F);
        if (denoise) strength = strength * denoising(white);
        strength = strength * sharpness;

        // As a correction to the centre, so that a flat area comes back exactly.
        const Floats gain = strength / (1.0F - strength);
        Tap colour;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            const Floats sum =
                (around_[0].channel[c] + around_[1].channel[c]) + (around_[2].channel[c] + around_[3].channel[c]);
            colour.channel[c] = mul_add(neg_mul_add(sum, 0.25F, centre_.channel[c]), gain, centre_.channel[c]);
            if (Hdr)
                colour.channel[c] = clamp(colour.channel[c], min_of(least(c), 0.0F), c < Tap::colours ? white : 1.0F);
        }
        if (Hdr && Tap::is_straight(encoding_)) {
            Floats brightest = centre_.brightness();
            UPRES_UNROLL
            for (const Tap& tap : around_) brightest = max_of(brightest, tap.brightness());
            const Floats limit =
                mul_add(brightest, constant(constants::rcas_hdr_headroom), constant(constants::rcas_hdr_least_scale));
            colour.hold_within(limit * colour.alpha());
        }
        return colour;
    }

private:
    template <bool Hdr>
    static UPRES_INLINE Floats larger(Floats a, Floats b) {
        return Hdr ? max_of(a, b) : max_non_negative(a, b);
    }

    template <bool Hdr>
    [[nodiscard]] UPRES_INLINE Floats greatest_around(int c) const {
        return larger<Hdr>(larger<Hdr>(around_[0].channel[c], around_[1].channel[c]),
                           larger<Hdr>(around_[2].channel[c], around_[3].channel[c]));
    }

    [[nodiscard]] UPRES_INLINE Floats least_around(int c) const {
        return min_of(min_of(around_[0].channel[c], around_[1].channel[c]),
                      min_of(around_[2].channel[c], around_[3].channel[c]));
    }

    template <bool Hdr>
    [[nodiscard]] UPRES_INLINE Floats greatest(int c) const {
        return larger<Hdr>(greatest_around<Hdr>(c), centre_.channel[c]);
    }

    [[nodiscard]] UPRES_INLINE Floats least(int c) const { return min_of(least_around(c), centre_.channel[c]); }

    /// Lowers `strength` to what keeps one channel between 0 and `white`.
    template <bool Hdr>
    [[nodiscard]] UPRES_INLINE Floats unclipped(int c, Floats white, Floats strength) const {
        const Floats least_divisor = white * constant(constants::rcas_least_divisor / 4);
        const Floats above_black = greatest_around<Hdr>(c);
        const Floats below_white = white - least_around(c);
        const Floats to_black = approximate_quotient(least(c), above_black);
        const Floats to_white = approximate_quotient(white - greatest<Hdr>(c), below_white);
        strength = select(above_black >= least_divisor, min_of(strength, to_black), strength);
        return select(below_white >= least_divisor, min_of(strength, to_white), strength);
    }

    [[nodiscard]] UPRES_INLINE Floats denoising(Floats white) const {
        const Floats own = centre_.luma(encoding_, white);
        Floats excess = 0.0F;
        Floats lowest = 0.0F;
        Floats highest = 0.0F;
        UPRES_UNROLL
        for (const Tap& tap : around_) {
            const Floats difference = tap.luma(encoding_, white) - own;
            excess = excess + difference;
            lowest = min_of(lowest, difference);
            highest = max_of(highest, difference);
        }
        return neg_mul_add(abs(excess) / max_of(highest - lowest, 1e-30F), 0.125F, 1.0F);
    }

    ColourEncoding encoding_;
    Tap centre_;
    Tap around_[4];
};

struct RcasRow {
    const float* above;
    const float* middle;  ///< With one more pixel on each side.
    const float* below;
    int count;
    float sharpness;
    bool denoise;
    ColourEncoding encoding;
    Prefetcher<2> prefetcher;
    RowWriter out;

    template <int Channels>
    UPRES_NOINLINE void run() const {
        const RcasRow row = *this;  // a copy that no store can alias
        for (std::ptrdiff_t x = 0; x < row.count; x += lanes) {
            row.prefetcher.fetch(x);
            row.out.put(x, row.sharpen<Channels>(x));
        }
    }

private:
    template <int Channels>
    [[nodiscard]] UPRES_INLINE Colour<Channels> sharpen(std::ptrdiff_t x) const {
        const Cross<Channels> cross(above + x, middle + x, below + x, encoding);
        Colour<Channels> colour;
        if (encoding.hdr) {
            colour = cross.template sharpened<true>(sharpness, denoise);
        } else {
            colour = cross.template sharpened<false>(sharpness, denoise);
            if (!colour.has_alpha && out.saturates()) return colour;
            UPRES_UNROLL
            for (Floats& channel : colour.channel) channel = saturate(channel);
            colour.make_valid(encoding);
        }
        colour.from_working(encoding);
        return colour;
    }
};
