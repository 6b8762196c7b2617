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
            return max_of(max_of(channel[0], channel[1]), channel[2]);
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
    [[nodiscard]] UPRES_INLINE Floats inverse_alpha() const { return 1.0F / max_of(alpha(), 1e-30F); }

    [[nodiscard]] UPRES_INLINE Floats brightness(ColourEncoding encoding) const {
        return is_straight(encoding) ? brightest_channel() * inverse_alpha() : brightest_channel();
    }

    UPRES_INLINE void scale(Floats factor) {
        UPRES_UNROLL
        for (int c = 0; c < colours; ++c) channel[c] = channel[c] * factor;
    }

    /// Unlike lerp() it reads each colour once, and it too is exact where they are equal.
    [[nodiscard]] UPRES_INLINE Colour quarter_way_to(const Colour& other) const {
        Colour blend;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) blend.channel[c] = mul_add(channel[c], 0.75F, other.channel[c] * 0.25F);
        return blend;
    }

    UPRES_INLINE void cap(Floats limit) {
        UPRES_UNROLL
        for (int c = 0; c < colours; ++c) channel[c] = min_of(channel[c], limit);
    }

    UPRES_INLINE void to_working(ColourEncoding encoding) {
        if (encoding.hdr) scale(1.0F / (brightest_channel() + 1.0F));
        if (is_straight(encoding)) scale(alpha());
    }

    UPRES_INLINE void from_working(ColourEncoding encoding) {
        if (is_straight(encoding)) scale(inverse_alpha());
        if (encoding.hdr) scale(1.0F / max_of(1.0F - brightest_channel(), constant(1 / (1 + constants::hdr_limit))));
        if (encoding.hdr || is_straight(encoding)) cap(encoding.hdr ? constant(constants::hdr_limit) : 1.0F);
    }

    UPRES_INLINE void make_valid(ColourEncoding encoding) {
        if (has_alpha && is_bounded_by_alpha(encoding)) cap(alpha());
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

    template <int Channels>
    UPRES_INLINE void run(const std::byte* from, int count, Planes planes) const {
        const ColourUnpacking own = *this;  // a copy that no store can alias
        const std::ptrdiff_t step = lanes * Channels * bytes_of(own.unpacking.scalar);
        Floats least_alpha = 1.0F;
        for (float *to = planes.first, *const end = to + count; to < end; to += lanes, from += step) {
            Colour<Channels> colour;
            own.unpacking.load_pixels(from, colour.channel);
            if (colour.has_alpha && own.encoding.hdr) colour.channel[Channels - 1] = min_of(colour.alpha(), 1.0F);
            if (colour.has_alpha) least_alpha = min_of(least_alpha, colour.alpha());
            if (own.to_working) colour.to_working(own.encoding);
            colour.write(to);
            if (own.to_luma != 0) store(to + own.to_luma, colour.luma(own.encoding));
        }
        if (any(least_alpha < 1.0F)) *transparent = true;
    }
};

/// Reads a row in the working form, unless the pass only copies. `luma` may be null. Returns whether the row has any
/// transparency.
inline bool load_colour_row(const ColourPass& pass, Span span, int y, Planes row, float* luma) {
    const Reading reading{1 / stored_one(pass.source.scalar), true, 0,
                          pass.encoding.hdr ? static_cast<float>(constants::hdr_limit) : 1};
    bool transparent = false;
    unpack_row(pass.source, span, y,
               ColourUnpacking{{pass.source.scalar, reading},
                               pass.encoding,
                               pass.enlarge || pass.sharpen,
                               luma != nullptr ? luma - row.first : 0,
                               &transparent},
               row);
    if (luma != nullptr) extend_edges({luma}, 1, span, pass.source.width);
    return transparent;
}
