// The working form of colour, as in reference/colour.hpp.
//
// Kernels are compiled for 1 to 4 channels; an even count ends in alpha. Where rows are opaque they run with one
// channel fewer, and leave the same bits: every step is exact for an alpha of 1.

UPRES_INLINE bool is_bounded_by_alpha(ColourEncoding encoding) {
    return encoding.alpha == Alpha::straight || (encoding.alpha == Alpha::premultiplied && !encoding.hdr);
}

template <int Channels>
struct Colour {
    static constexpr int colours = Channels < 3 ? 1 : 3;
    static constexpr bool has_alpha = Channels % 2 == 0;

    Floats channel[Channels];

    static UPRES_INLINE Colour at(const float* planes) {
        Colour colour;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) colour.channel[c] = load(planes + c * pitch);
        return colour;
    }

    UPRES_INLINE void write(float* planes) const {
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) store(planes + c * pitch, channel[c]);
    }

    [[nodiscard]] UPRES_INLINE Floats alpha() const { return channel[Channels - 1]; }

    [[nodiscard]] UPRES_INLINE Floats brightest_channel() const {
        if constexpr (colours == 1) {
            return channel[0];
        } else {
            return greater(greater(channel[0], channel[1]), channel[2]);
        }
    }

    [[nodiscard]] UPRES_INLINE Floats luma(ColourEncoding encoding) const {
        const Floats own = mul_add(channel[0] + channel[colours - 1], 0.5F, channel[colours / 2]);
        return has_alpha && encoding.alpha != Alpha::independent ? own + (alpha() - 1.0F) : own;
    }

    static UPRES_INLINE bool is_straight(ColourEncoding encoding) {
        return has_alpha && encoding.alpha == Alpha::straight;
    }

    /// Colour is at most alpha, so where that is 0 the result is too.
    [[nodiscard]] UPRES_INLINE Floats inverse_alpha() const { return 1.0F / greater(alpha(), 1e-30F); }

    [[nodiscard]] UPRES_INLINE Floats brightness(ColourEncoding encoding) const {
        return is_straight(encoding) ? brightest_channel() * inverse_alpha() : brightest_channel();
    }

    UPRES_INLINE void scale(Floats factor) {
        UPRES_UNROLL
        for (int c = 0; c < colours; ++c) channel[c] = channel[c] * factor;
    }

    [[nodiscard]] UPRES_INLINE Colour towards(const Colour& other, Floats share) const {
        Colour blend;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) blend.channel[c] = lerp(channel[c], other.channel[c], share);
        return blend;
    }

    UPRES_INLINE void cap(Floats limit) {
        UPRES_UNROLL
        for (int c = 0; c < colours; ++c) channel[c] = lesser(channel[c], limit);
    }

    UPRES_INLINE void to_working(ColourEncoding encoding) {
        if (encoding.hdr) scale(1.0F / (brightest_channel() + 1.0F));
        if (is_straight(encoding)) scale(alpha());
    }

    UPRES_INLINE void from_working(ColourEncoding encoding) {
        if (is_straight(encoding)) scale(inverse_alpha());
        if (encoding.hdr) scale(1.0F / greater(1.0F - brightest_channel(), constant(1 / (1 + constants::hdr_limit))));
        if (encoding.hdr || is_straight(encoding)) cap(encoding.hdr ? constant(constants::hdr_limit) : 1.0F);
    }

    UPRES_INLINE void make_valid(ColourEncoding encoding) {
        if (has_alpha && is_bounded_by_alpha(encoding)) cap(alpha());
    }
};

/// Converts a row in place, to the working form or from it.
struct ColourConversion {
    ColourEncoding encoding;
    bool to_working;

    template <int Channels>
    UPRES_NOINLINE void run(float* row, int count) const {
        const ColourConversion own = *this;
        if (!Colour<Channels>::is_straight(encoding) && !encoding.hdr) return;
        for (int x = 0; x < count; x += lanes) {
            auto colour = Colour<Channels>::at(row + x);
            if (own.to_working) {
                colour.to_working(own.encoding);
            } else {
                colour.from_working(own.encoding);
            }
            colour.write(row + x);
        }
    }
};

inline int colour_channels(const ConstView& image) { return image.channels < 3 ? 1 : 3; }

/// The channels that a kernel must filter.
inline int channels_in_use(const ConstView& image, bool transparent) {
    return transparent ? image.channels : colour_channels(image);
}

/// Reads a row, clamped to its range. Returns whether it has any transparency.
inline bool load_colour_row(const ColourPass& pass, Span span, int y, Planes row) {
    const int colours = colour_channels(pass.source);
    const bool has_alpha = pass.source.channels > colours;
    load_clamped_row(pass.source, span, y, 0, pass.encoding.hdr ? static_cast<float>(constants::hdr_limit) : 1, row);
    if (!has_alpha) return false;
    if (pass.encoding.hdr) sanitise(row.from(colours), 1, span.count, 0, 1);

    float* const alpha = row[colours];
    store(alpha + span.count, 1.0F);
    Floats least = 1.0F;
    for (int x = 0; x < span.count; x += lanes) least = lesser(least, load(alpha + x));
    return any(least < 1.0F);
}

inline bool load_working_row(const ColourPass& pass, Span span, int y, Planes row) {
    const bool transparent = load_colour_row(pass, span, y, row);
    run_with_channels(channels_in_use(pass.source, transparent), ColourConversion{pass.encoding, true}, row[0],
                      span.count);
    return transparent;
}
