// RCAS, as in reference/rcas.hpp. Where that divides HDR colour by a stand-in for white, this scales the bounds
// instead.
//
// Each loop has two forms. The plain one, without HDR or denoising, is done with a channel's taps before it loads the
// next's, so that they fit in 16 registers. It also knows that no tap is negative.

/// One channel of a pixel and its four neighbours.
template <bool Plain>
struct CrossChannel {
    Floats centre;
    Floats excess;  ///< Of the centre over the mean of its neighbours.
    Floats least_around;
    Floats greatest_around;

    static UPRES_INLINE Floats smaller(Floats a, Floats b) { return Plain ? min_non_negative(a, b) : min_of(a, b); }
    static UPRES_INLINE Floats larger(Floats a, Floats b) { return Plain ? max_non_negative(a, b) : max_of(a, b); }

    static UPRES_INLINE CrossChannel of(Floats own, Floats a, Floats b, Floats c, Floats d) {
        return {own, evaluated_now(neg_mul_add((a + b) + (c + d), 0.25F, own)), smaller(smaller(a, b), smaller(c, d)),
                larger(larger(a, b), larger(c, d))};
    }

    [[nodiscard]] UPRES_INLINE Floats least() const { return smaller(least_around, centre); }
    [[nodiscard]] UPRES_INLINE Floats greatest() const { return larger(greatest_around, centre); }

    /// Lowers `strength` to what keeps the channel between 0 and `white`.
    [[nodiscard]] UPRES_INLINE Floats unclipped(Floats strength, Floats white) const {
        const Floats least_divisor = white * constant(constants::rcas_least_divisor / 4);
        const Floats below_white = white - least_around;
        const Floats to_black = approximate_quotient(least(), greatest_around);
        const Floats to_white = approximate_quotient(white - greatest(), below_white);
        return smaller(strength, smaller(select(greatest_around >= least_divisor, to_black, 1.0F),
                                         select(below_white >= least_divisor, to_white, 1.0F)));
    }
};

struct RcasRow {
    const float* above;
    const float* middle;  ///< With one more pixel on each side.
    const float* below;
    int count;
    float sharpness;  ///< 2^-stops.
    bool denoise;
    ColourEncoding encoding;
    Prefetcher<2> prefetcher;
    RowWriter out;

    template <int Channels>
    UPRES_INLINE void run() const {
        if (encoding.hdr || denoise) return run_as<Channels, false>();
        if constexpr (favours_quads && Channels == 3) {
            if (out.writes_quads()) return run_as<3, true, true>();
        }
        run_as<Channels, true>();
    }

private:
    /// The weight on each neighbour is -strength / 4, and this is the limit of strength.
    static constexpr float strongest = 4 * constants::rcas_strongest_weight;

    template <int Channels, bool Plain>
    struct Limit {
        CrossChannel<Plain> crosses[Channels];
        Floats white;
        Floats strength;
    };

    /// A pixel takes two divisions in turn. So each vector is finished a turn late, and the CPU works on two at once.
    /// To save a branch, the plain form's first turn writes to the margin before the row.
    template <int Channels, bool Plain, bool Quads = false>
    UPRES_NOINLINE void run_as() const {
        RcasRow own = *this;  // a copy that no store can alias
        own.encoding.hdr = own.encoding.hdr && !Plain;
        if (Quads) own.out = own.out.for_quads();
        const Floats bluntness = 1 / sharpness;
        Limit<Channels, Plain> last{};
        for (std::ptrdiff_t x = 0; x < own.count + lanes; x += lanes) {
            own.prefetcher.fetch(x);
            const Limit<Channels, Plain> next = own.limit_at<Channels, Plain>(x);
            const Floats gain = last.strength / (bluntness - last.strength);
            if (Plain || x > 0) own.out.put(x - lanes, own.sharpened(x - lanes, last, gain));
            last = next;
        }
    }

    template <int Channels, bool Plain>
    [[nodiscard]] UPRES_INLINE Limit<Channels, Plain> limit_at(std::ptrdiff_t x) const {
        using Tap = Colour<Channels>;
        Limit<Channels, Plain> limit;
        auto& crosses = limit.crosses;
        Floats strength = strongest;
        Floats magnitude = 0.0F;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            const std::ptrdiff_t at = x + c * pitch;
            crosses[c] = crosses[c].of(load_once(middle + at), load_once(middle + at - 1), load_once(middle + at + 1),
                                       load_once(above + at), load_once(below + at));
            if (c == Tap::colours) {
                if (Tap::has_coverage(encoding)) strength = crosses[c].unclipped(strength, 1.0F);
            } else if (Plain) {
                strength = evaluated_now(crosses[c].unclipped(strength, 1.0F));
            } else {
                magnitude = max_of(magnitude, max_of(crosses[c].greatest(), 0.0F - crosses[c].least()));
            }
        }
        const Floats white = encoding.hdr ? with_headroom(magnitude) : 1.0F;
        if (!Plain) {
            UPRES_UNROLL
            for (int c = 0; c < Tap::colours; ++c) strength = crosses[c].unclipped(strength, white);
            strength = max_of(strength, 0.0F);
            if (denoise) strength = strength * denoising<Channels>(x, white);
        }
        limit.white = white;
        limit.strength = strength;
        return limit;
    }

    /// As a correction to the centre, so that a flat area comes back exactly.
    template <int Channels, bool Plain>
    [[nodiscard]] UPRES_INLINE Colour<Channels> sharpened(std::ptrdiff_t x, const Limit<Channels, Plain>& limit,
                                                          Floats gain) const {
        using Tap = Colour<Channels>;
        const auto& crosses = limit.crosses;
        const Floats white = Plain ? 1.0F : limit.white;
        Tap colour;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c)
            colour.channel[c] = mul_add(crosses[c].excess, gain, load(middle + x + c * pitch));
        if (Plain && !Tap::has_alpha && out.saturates()) return colour;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            const Floats black = Plain ? 0.0F : min_of(crosses[c].least(), 0.0F);
            colour.channel[c] = clamp(colour.channel[c], black, c < Tap::colours ? white : 1.0F);
        }
        if (encoding.hdr && Tap::is_straight(encoding))
            colour.hold_within(with_headroom(brightest<Channels>(x)) * colour.alpha());
        colour.make_valid(encoding);
        colour.from_working(encoding);
        return colour;
    }

    static UPRES_INLINE Floats with_headroom(Floats light) {
        return mul_add(light, constant(constants::rcas_hdr_headroom), constant(constants::rcas_hdr_least_scale));
    }

    /// The centre is tap 0.
    template <int Channels>
    [[nodiscard]] UPRES_INLINE Colour<Channels> tap(std::ptrdiff_t x, int i) const {
        const float* const rows[5] = {middle, middle - 1, middle + 1, above, below};
        return Colour<Channels>::at(rows[i] + x);
    }

    template <int Channels>
    [[nodiscard]] UPRES_INLINE Floats brightest(std::ptrdiff_t x) const {
        Floats greatest = 0.0F;
        for (int i = 0; i < 5; ++i) greatest = max_of(greatest, tap<Channels>(x, i).brightness());
        return greatest;
    }

    template <int Channels>
    [[nodiscard]] UPRES_INLINE Floats denoising(std::ptrdiff_t x, Floats white) const {
        const Floats own = tap<Channels>(x, 0).luma(encoding, white);
        Floats excess = 0.0F;
        Floats lowest = 0.0F;
        Floats highest = 0.0F;
        for (int i = 1; i < 5; ++i) {
            const Floats difference = tap<Channels>(x, i).luma(encoding, white) - own;
            excess = excess + difference;
            lowest = min_of(lowest, difference);
            highest = max_of(highest, difference);
        }
        return neg_mul_add(abs(excess) / max_of(highest - lowest, 1e-30F), 0.125F, 1.0F);
    }
};
