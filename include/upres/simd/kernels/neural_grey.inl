// Bytes of grey, such as a plane of video, go through neural's 2x form as 16-bit integers, which fill twice the lanes.
//
// Rounding then errs by about a tenth of a level. Floats, 16 bits and HDR need more digits than that, and so does
// straight alpha, which divides the error by the coverage. Opaque colour must match colour that has such an alpha.

/// A level of grey is 2^5 steps, which leaves room for four times white. No sum in the network exceeds that, and no
/// detail reaches white itself, so it still fits at twice the strength.
inline constexpr std::uint8_t grey_fraction_bits = 5;

/// What such a picture is filtered in.
using GreyNumber = std::conditional_t<has_shorts, std::int16_t, float>;

inline bool is_grey_bytes(const ConstView& image) {
    return image.channels == 1 && image.scalar == Scalar::u8 && image.layout.coding == Coding::scalars;
}

/// As the overload for floats. Grey is never transparent.
template <class Number>
UPRES_NOINLINE bool load_texels(const NeuralPass& pass, Span span, int y, PlanesOf<Number> to) {
    const ConstView& image = pass.source;
    const Span inside = span.inside(image.width);
    std::byte staged[pitch] = {};
    copy_pixels(staged, 1, image.pixel(inside.first, clamped(y, 0, image.height - 1)), image.pixel_stride, inside.count,
                1);
    Number* const texels = to[0] + span.lead();
    for (int x = 0; x < inside.count; x += lanes_of<Number>)
        store(texels + x, shift_left(VectorOf<Number>::of_bytes(staged + x), grey_fraction_bits));
    extend_edges(to, 1, span, image.width);
    return false;
}

/// Two rows of bytes. With one channel, a cell's share of the detail is all of it.
template <class Cells, class Number>
UPRES_NOINLINE void write_grey_rows(const Cells& cells, const Number* top, const Number* bottom, float strength,
                                    PlanesOf<Number> to) {
    using Vector = VectorOf<Number>;
    const Cells own = cells;  // a copy that no store can alias
    for (std::ptrdiff_t x = 0; x < own.count; x += lanes_of<Number>) {
        const Vector taps[4] = {load(top + x), load(top + x + 1), load(bottom + x), load(bottom + x + 1)};
        const Vector least = min_of(min_of(taps[0], taps[1]), min_of(taps[2], taps[3]));
        const Vector greatest = max_of(max_of(taps[0], taps[1]), max_of(taps[2], taps[3]));
        Vector levels[4];
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) {
            const Vector detail = load(own.details[i] + x);
            const Vector grey =
                mul_add(detail + detail, strength / 2, own.blend(i, taps[0], taps[1], taps[2], taps[3]));
            levels[i] = min_of(max_of(grey, least), greatest) * (1.0F / (1 << grey_fraction_bits));
        }
        // Every set with Shorts is little-endian, so the right-hand pixel of a pair is its high byte.
        store(to[0] + x, levels[0] + shift_left(levels[1], 8));
        store(to[1] + x, levels[2] + shift_left(levels[3], 8));
    }
}
