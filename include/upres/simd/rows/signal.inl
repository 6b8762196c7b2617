// Reading and writing a signal that may have holes, and its bilinear sample.

/// Values are filtered this much smaller, so that no weighted sum overflows. A power of two changes no digit.
inline constexpr float headroom = 1.0F / 4096;

/// Plane 0 becomes 1 for a texel and 0 for a hole, and the values follow, 0 in a hole. Returns whether any is one.
UPRES_NOINLINE inline bool load_signal_row(const SignalInput& input, Span span, int y, Planes to) {
    const Planes values = to.from(1);
    const int channels = input.view.channels;
    if (!may_have_holes(input)) {
        load_row(input.view, span, y, {headroom}, values);
        fill(to[0], span.count, 1);
        return false;
    }

    load_row(input.view, span, y, Reading::levels(), values);
    float units[4] = {};
    for (int c = 0; c < channels; ++c) units[c] = headroom / level_of_one(input.view.scalar, input.view.layout, c);
    const Ints largest = magnitude_of(bits_of(input.largest));
    const Floats invalid = input.invalid;
    const Floats least_normal = constant(constants::least_normal_float);
    const bool has_invalid = input.has_invalid;
    Floats least_valid = 1.0F;
    for (int x = 0; x < span.count; x += lanes) {
        Mask hole = is_greater(0, 0);
        for (int c = 0; c < channels; ++c) {
            const Ints bits = load_ints(values[c] + x);
            hole = hole | is_greater(magnitude_of(bits), largest);
            if (has_invalid) hole = hole | (abs(from_bits(select_ints(hole, 0, bits)) - invalid) < least_normal);
        }
        for (int c = 0; c < channels; ++c) {
            store(values[c] + x, from_bits(select_ints(hole, 0, load_ints(values[c] + x))) * units[c]);
        }
        store(to[0] + x, select(hole, 0.0F, 1.0F));
        if (x + lanes <= span.count) least_valid = select(hole, 0.0F, least_valid);
    }
    bool holes = any(least_valid < 1.0F);
    for (int x = span.count - span.count % lanes; x < span.count; ++x) holes = holes || to[0][x] == 0;
    return holes;
}

/// A RowWriter for a signal. It undoes the headroom, scales motion and tint, and keeps values finite.
class SignalRow {
public:
    SignalRow(const SignalOutput& output, const RowWriter& writer) : output_(output), writer_(writer) {
        for (int c = 0; c < 4; ++c) scales_[c] = output.scale[c] / headroom;
        if (output.view.scalar == Scalar::f16) limit_ = largest_half;
        if (is_integer(output.view.scalar)) limit_ = 2;
    }

    /// For a kernel that calls put() for each channel.
    SignalRow(const SignalOutput& output, Span pixels, int y, Planes scratch)
        : SignalRow(output, RowWriter::by_plane(output.view, pixels, y, scratch)) {}

    [[nodiscard]] UPRES_INLINE const RowWriter& writer() const { return writer_; }
    [[nodiscard]] UPRES_INLINE Planes planes() const { return writer_.planes(); }

    [[nodiscard]] UPRES_INLINE Floats finished(int c, Floats value) const {
        return clamp(value * scales_[c], -limit_, limit_);
    }

    UPRES_INLINE void put(int c, int x, Floats value) const { store(planes()[c] + x, finished(c, value)); }

    /// Overwrites the pixels that no tap gave any weight to.
    UPRES_INLINE void put_holes(int x, Floats total_weight) const {
        for (int c = 0; c < output_.view.channels; ++c) {
            std::uint32_t bits = output_.hole_bits[c];
            if ((bits & magnitude_bits) < infinity_bits) {
                bits = bit_cast<std::uint32_t>(clamped(bit_cast<float>(bits), -limit_, limit_));
            }
            float* const at = planes()[c] + x;
            store_ints(at, select_ints(total_weight > 0.0F, load_ints(at), static_cast<std::int32_t>(bits)));
        }
    }

    void finish() const { writer_.finish(); }

private:
    const SignalOutput& output_;
    RowWriter writer_;
    float scales_[4] = {};
    float limit_ = largest_float;
};

/// Leaves holes out of four bilinear weights, and returns their sum. If that leaves none, the other taps count alike.
UPRES_INLINE Floats without_holes(Floats (&tents)[4], const Floats (&valid)[4]) {
    const Mask starved =
        mul_add(tents[0], valid[0], tents[1] * valid[1]) + mul_add(tents[2], valid[2], tents[3] * valid[3]) <
        constant(constants::least_spatial_weight);
    UPRES_UNROLL
    for (int i = 0; i < 4; ++i) tents[i] = select(starved, 1.0F, tents[i]) * valid[i];
    return (tents[0] + tents[1]) + (tents[2] + tents[3]);
}

/// A bilinear sample for each pixel of a row, over the texels that are no holes.
struct BilinearSampling {
    const float* corners[4];
    const std::int32_t* texels;
    const float* fractions;
    float fraction_y;
    int count;
    bool holes;
    int planes;
    int valid_plane;  ///< The planes before it are a guide's, from which `origin` is subtracted.
    const float* origin;

    UPRES_NOINLINE void run(float* to) const {
        const BilinearSampling own = *this;  // a copy that no store can alias
        for (int x = 0; x < own.count; x += lanes) {
            const TapReader<> read(own.texels, x);
            const Floats fraction_x = load(own.fractions + x);
            for (int p = 0; p < own.planes; ++p) {
                const Floats top = lerp(own.texel(read, 0, p, x), own.texel(read, 1, p, x), fraction_x);
                const Floats bottom = lerp(own.texel(read, 2, p, x), own.texel(read, 3, p, x), fraction_x);
                store(to + p * pitch + x, lerp(top, bottom, own.fraction_y));
            }
            if (own.holes) own.skip_holes(read, x, to);
        }
    }

private:
    [[nodiscard]] UPRES_INLINE Floats texel(const TapReader<>& read, int corner, int plane, int x) const {
        const Floats value = read(corners[corner] + plane * pitch);
        return plane < valid_plane ? value - load(origin + plane * pitch + x) : value;
    }

    /// It changes only the pixels that have a hole among their taps. The others must keep the bits that they would have
    /// in a tile with no holes.
    UPRES_INLINE void skip_holes(const TapReader<>& read, int x, float* to) const {
        const Floats fraction_x = load(fractions + x);
        Floats weights[4];
        Floats valid[4];
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) {
            valid[i] = texel(read, i, valid_plane, x);
            weights[i] = tent(i, fraction_x, fraction_y);
        }
        const Mask touched = valid[0] * valid[1] * valid[2] * valid[3] == 0.0F;
        if (!any(touched)) return;
        const Floats total = without_holes(weights, valid);
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) weights[i] = weights[i] / max_of(total, 1e-37F);
        for (int p = 0; p < planes; ++p) {
            Floats mean = 0.0F;
            UPRES_UNROLL
            for (int i = 0; i < 4; ++i) mean = mul_add(weights[i], texel(read, i, p, x), mean);
            if (p == valid_plane) mean = select(total > 0.0F, 1.0F, 0.0F);
            store(to + p * pitch + x, select(touched, mean, load(to + p * pitch + x)));
        }
    }
};
