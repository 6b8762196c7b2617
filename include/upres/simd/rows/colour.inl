// The working form of colour, as in reference/colour.hpp.
//
// Kernels are compiled for 1 to 4 channels, and an even count ends in alpha. On opaque rows they run with one channel
// fewer. That gives the same bits, because every step is exact for an alpha of 1.

template <int Channels>
struct Colour : Pixels<Channels> {
    static constexpr int colours = Channels < 3 ? 1 : 3;
    static constexpr bool has_alpha = Channels % 2 == 0;

    using Pixels<Channels>::channel;

    static UPRES_INLINE Colour at(const float* planes) { return pixels_at<Colour>(planes); }

    static UPRES_INLINE bool is_straight(ColourEncoding encoding) {
        return has_alpha && encoding.alpha == Alpha::straight;
    }

    static UPRES_INLINE bool has_coverage(ColourEncoding encoding) {
        return has_alpha && encoding.alpha != Alpha::independent;
    }

    [[nodiscard]] UPRES_INLINE Floats alpha() const { return channel[Channels - 1]; }

    /// In RCAS with HDR, coverage is scaled to the `white` that the colour is measured against.
    [[nodiscard]] UPRES_INLINE Floats luma(ColourEncoding encoding, Floats white = 1.0F) const {
        const Floats own = mul_add(channel[0] + channel[colours - 1], 0.5F, channel[colours / 2]);
        return has_coverage(encoding) ? mul_add(alpha() - 1.0F, white, own) : own;
    }

    /// 0 under the least alpha, where straight colour would be one rounding error over another.
    [[nodiscard]] UPRES_INLINE Floats inverse_alpha() const {
        const Floats least = constant(constants::least_alpha);
        return select(alpha() < least, 0.0F, 1.0F / max_of(alpha(), least));
    }

    /// Of straight colour, with its alpha divided out.
    [[nodiscard]] UPRES_INLINE Floats brightness() const {
        Floats greatest = abs(channel[0]);
        UPRES_UNROLL
        for (int c = 1; c < colours; ++c) greatest = max_of(greatest, abs(channel[c]));
        return greatest * inverse_alpha();
    }

    UPRES_INLINE void scale(Floats factor) {
        UPRES_UNROLL
        for (int c = 0; c < colours; ++c) channel[c] = channel[c] * factor;
    }

    UPRES_INLINE void cap(Floats limit) {
        UPRES_UNROLL
        for (int c = 0; c < colours; ++c) channel[c] = min_of(channel[c], limit);
    }

    UPRES_INLINE void hold_within(Floats limit) {
        UPRES_UNROLL
        for (int c = 0; c < colours; ++c) channel[c] = clamp(channel[c], 0.0F - limit, limit);
    }

    UPRES_INLINE void to_working(ColourEncoding encoding) {
        if (is_straight(encoding)) scale(alpha());
        if (!encoding.hdr) return;
        UPRES_UNROLL
        for (int c = 0; c < colours; ++c) channel[c] = signed_sqrt(channel[c]);
        if (has_coverage(encoding)) channel[Channels - 1] = sqrt(alpha());
    }

    UPRES_INLINE void from_working(ColourEncoding encoding) {
        if (is_straight(encoding)) scale(inverse_alpha());
        if (encoding.hdr) {
            UPRES_UNROLL
            for (int c = 0; c < colours; ++c) channel[c] = channel[c] * abs(channel[c]);
            if (has_coverage(encoding)) channel[Channels - 1] = square(alpha());
            hold_within(constant(constants::hdr_limit));
        } else if (is_straight(encoding)) {
            cap(1.0F);
        }
    }

    /// No brighter than its coverage allows. HDR has no such bound.
    UPRES_INLINE void make_valid(ColourEncoding encoding) {
        if (has_coverage(encoding) && !encoding.hdr) cap(alpha());
    }
};

/// The range of a pixel's 2x2 taps. A result that is held to it cannot ring.
template <int Channels>
struct TapRange {
    Colour<Channels> least;
    Colour<Channels> greatest;
    Floats brightest;  ///< Only for HDR with straight alpha.

    static UPRES_INLINE bool limits_brightness(ColourEncoding encoding) {
        return Colour<Channels>::is_straight(encoding) && encoding.hdr;
    }

    static UPRES_INLINE TapRange of(const Colour<Channels> (&taps)[4], ColourEncoding encoding) {
        TapRange range;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            range.least.channel[c] =
                min_of(min_of(taps[0].channel[c], taps[1].channel[c]), min_of(taps[2].channel[c], taps[3].channel[c]));
            range.greatest.channel[c] =
                max_of(max_of(taps[0].channel[c], taps[1].channel[c]), max_of(taps[2].channel[c], taps[3].channel[c]));
        }
        range.brightest = 0.0F;
        if (limits_brightness(encoding)) {
            UPRES_UNROLL
            for (const Colour<Channels>& tap : taps) range.brightest = max_of(range.brightest, tap.brightness());
        }
        return range;
    }

    UPRES_INLINE void hold(Colour<Channels>& colour, ColourEncoding encoding) const {
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            colour.channel[c] = clamp(colour.channel[c], least.channel[c], greatest.channel[c]);
        }
        if (limits_brightness(encoding)) colour.hold_within(brightest * colour.alpha());
    }
};

/// Converts a row in place, from the working form.
struct StoredColours {
    ColourEncoding encoding;

    template <int Channels>
    UPRES_INLINE void run(float* row, int count) const {
        const ColourEncoding own = encoding;
        if (!Colour<Channels>::is_straight(own) && !own.hdr) return;
        for (int x = 0; x < count; x += lanes) {
            auto colour = Colour<Channels>::at(row + x);
            colour.from_working(own);
            colour.write(row + x);
        }
    }
};

/// The channels that a kernel must filter.
inline int channels_in_use(const ConstView& image, bool transparent) {
    return transparent || image.channels % 2 == 1 ? image.channels : image.channels - 1;
}

/// From whole vectors of packed pixels, clamped to their range.
struct ColourUnpacking {
    Unpacking unpacking;
    ColourEncoding encoding;
    bool to_working;
    std::ptrdiff_t to_luma;  ///< From the first plane to one for luma, or 0.
    bool* transparent;

    [[nodiscard]] Reading reading() const { return unpacking.reading(); }

    template <int Channels>
    UPRES_INLINE void run(const std::byte* from, int count, Planes planes) const {
        ColourUnpacking own = *this;  // a copy that no store can alias
        if (!favours_quads || Channels < 4 || !own.unpacking.reads_bytes() || own.encoding.hdr)
            return own.unpack<Channels>(from, count, planes);
        own.unpack<Channels>(from, count, planes);  // the commonest case gets a loop with no branches for the others
    }

private:
    template <int Channels>
    UPRES_INLINE void unpack(const std::byte* from, int count, Planes planes) const {
        const std::ptrdiff_t step = unpacking.vector_bytes();
        Floats least_alpha = 1.0F;
        for (float *to = planes.first, *const end = to + count; to < end; to += lanes, from += step) {
            Colour<Channels> colour;
            unpacking.load_pixels(from, colour.channel);
            if (colour.has_alpha && encoding.hdr) colour.channel[Channels - 1] = saturate(colour.alpha());
            if (colour.has_alpha) least_alpha = min_of(least_alpha, colour.alpha());
            if (to_working) colour.to_working(encoding);
            colour.write(to);
            if (to_luma != 0) store(to + to_luma, colour.luma(encoding));
        }
        if (any(least_alpha < 1.0F)) *transparent = true;
    }
};

/// Reads a row, clamped to its range and if `to_working` in the working form. `luma` may be null. Returns whether the
/// row has any transparency.
inline bool load_colour_row(const ColourImages& pass, bool to_working, Span span, int y, Planes row,
                            float* luma = nullptr) {
    const float high = pass.encoding.hdr ? static_cast<float>(constants::hdr_limit) : 1;
    const Reading reading = Reading::clamped_to(pass.encoding.hdr ? -high : 0, high);
    bool transparent = false;
    unpack_row(
        pass.source, span, y,
        ColourUnpacking{
            {pass.source, reading}, pass.encoding, to_working, luma != nullptr ? luma - row.first : 0, &transparent},
        row);
    if (luma != nullptr) extend_edges({luma}, 1, span, pass.source.width);
    return transparent;
}
