// The operations that treat each lane by itself, each beside its scalar form.

/// The lanes of a result, to be read one by one.
struct Stored {
    std::uint32_t each[lanes];

    UPRES_INLINE Stored(Floats a) { store(each, a); }
    UPRES_INLINE Stored(Ints a) { store_ints(each, a); }
    UPRES_INLINE Stored(Mask mask) {
        for (int i = 0; i < lanes; ++i) each[i] = lane_bits(mask) >> i & 1U;
    }
};

inline void check_floats(Judge& judge, const Operands& operands, std::size_t at) {
    const Floats a = load(&operands.a[at]);
    const Floats b = load(&operands.b[at]);
    const Floats c = load(&operands.c[at]);
    EXPECT(Floats(-0.0F), -0.0F);
    EXPECT(a + b, x.f + y.f);
    EXPECT(a - b, x.f - y.f);
    EXPECT(a * b, x.f * y.f);
    EXPECT(a / b, x.f / y.f);
    EXPECT(sqrt(a), std::sqrt(x.f));
    EXPECT(mul_add(a, b, c), fused_or_not(x.f, y.f, z.f));
    EXPECT(mul_sub(a, b, c), fused_or_not(x.f, y.f, -z.f));
    EXPECT(neg_mul_add(a, b, c), fused_or_not(-x.f, y.f, z.f));
    EXPECT(evaluated_now(a), x.u);

    EXPECT(min_of(a, b), chosen(x.f < y.f, x.f, y.f));
    EXPECT(max_of(a, b), chosen(x.f > y.f, x.f, y.f));
    EXPECT_WHERE(!std::isunordered(x.f, y.f) && (x.i >= 0 || y.i >= 0), max_non_negative(a, b),
                 chosen(x.f > y.f, x.f, y.f));
    EXPECT_WHERE(!std::isunordered(x.f, y.f) && (x.i >= 0 || y.i >= 0), min_non_negative(a, b),
                 chosen(x.f < y.f, x.f, y.f));
    EXPECT_WHERE(!std::isunordered(x.f, y.f), limit_magnitude(a, b),
                 any_zero_or(std::clamp(x.f, -std::abs(y.f), std::abs(y.f))));

    // An estimate of 1 / b is lost where that is denormal, and the product where it nears either end of the range.
    EXPECT_WHERE(
        !std::isnormal(y.f) || (std::isnormal(1 / y.f) && std::isnormal(x.f / y.f * 2) && std::isnormal(x.f / y.f / 2)),
        approximate_quotient(a, b), Allowed::within(x.f / y.f, 0x1.01p-14F));

    EXPECT_WHERE(std::isnormal(y.f) && std::isnormal(0.5F / y.f), reciprocal(b), Allowed::within(1 / y.f, 0x1p-22F));

    EXPECT(a < b, x.f < y.f);
    EXPECT(a <= b, x.f <= y.f);
    EXPECT(a == b, x.f == y.f);
    EXPECT((a < b) & (b < c), x.f < y.f && y.f < z.f);
    EXPECT((a < b) | (b < c), x.f < y.f || y.f < z.f);
    EXPECT(select(a < b, b, c), x.f < y.f ? y.u : z.u);

    EXPECT(bits_of(a), x.u);
    EXPECT(is_nan(bits_of(a)), std::isnan(x.f));
    EXPECT_WHERE(x.f < 0x1p31F, nearest_ints(a), nearest_int(x.f));
    EXPECT_WHERE(std::isnormal(x.f), mantissa_of(bits_of(a)), std::scalbn(std::abs(x.f), -std::ilogb(x.f)));
}

inline void check_ints(Judge& judge, const Operands& operands, std::size_t at) {
    const Ints a = load_ints(&operands.a[at]);
    const Ints b = load_ints(&operands.b[at]);
    const Ints c = load_ints(&operands.c[at]);
    EXPECT(Ints(-5), -5);
    EXPECT(add(a, b), x.u + y.u);
    EXPECT(subtract(a, b), x.u - y.u);
    EXPECT(a & b, x.u & y.u);
    EXPECT(a | b, x.u | y.u);
    EXPECT(is_greater(a, b), x.i > y.i);
    EXPECT(select_ints(is_greater(a, b), b, c), x.i > y.i ? y.u : z.u);
    EXPECT(to_floats(a), static_cast<float>(x.i));
    EXPECT(from_bits(a), x.u);
    EXPECT(is_nan(a), std::isnan(x.f));
    for (const unsigned char by : {std::uint8_t{0}, std::uint8_t{1}, std::uint8_t{13}, std::uint8_t{31}}) {
        EXPECT(shift_left(a, by), x.u << by);
        EXPECT(shift_right(a, by), x.u >> by);
    }
    for (int channel = 0; channel < 4; ++channel) EXPECT(byte_of(a, channel), byte_at(x.u, channel));
    EXPECT(pack_bytes({a, b, c, add(a, b)}), clamped_bytes({x, y, z, x.u + y.u}));
    EXPECT(pack_bytes({a, b, c, add(a, b)}, 0x02010003), clamped_bytes({x.u + y.u, x, y, z}));
    EXPECT(pack_bytes({a, b, c, add(a, b)}, 0x03000102), clamped_bytes({z, y, x, x.u + y.u}));
}

/// `first` picks the operands. A template, as only some instruction sets have Shorts.
template <class Short>
void check_shorts(Judge& judge, int first) {
    constexpr int count = 2 * lanes;
    constexpr int values[] = {0,    1,     -1,     2,     -2,     3,     255,    256, -256,
                              8160, 16384, -16384, 12345, -23456, 32767, -32767, 77};
    constexpr int kinds = static_cast<int>(std::size(values));
    Short x[count];
    Short y[count];
    for (int i = 0; i < count; ++i) {
        x[i] = static_cast<Short>(values[(first + i) % kinds]);
        y[i] = static_cast<Short>(values[(first / kinds + 2 * i) % kinds]);
    }
    const auto a = load(x);
    const auto b = load(y);
    const int steps = values[first / kinds % kinds];
    const Fraction factor = static_cast<float>(steps) / 32768;
    const auto product = [steps](int value) { return static_cast<int>(std::floor(value / 32768.0 * steps + 0.5)); };
    Unaligned bytes(count);
    std::memcpy(bytes.data(), x, count);

    EXPECT_SHORTS(a + b, x[i] + y[i]);
    EXPECT_SHORTS(a - b, x[i] - y[i]);
    EXPECT_SHORTS(min_of(a, b), std::min(x[i], y[i]));
    EXPECT_SHORTS(max_of(a, b), std::max(x[i], y[i]));
    EXPECT_SHORTS(limit_magnitude(a, b), std::clamp<int>(x[i], -std::abs(y[i]), std::abs(y[i])));
    EXPECT_SHORTS(shift_left(a, 5), x[i] * 32);
    EXPECT_SHORTS(a * factor, product(x[i]));
    EXPECT_SHORTS(a * 1.0F, std::floor(x[i] * (32767 / 32768.0) + 0.5));
    EXPECT_SHORTS(mul_add(a, factor, b), y[i] + product(x[i]));
    EXPECT_SHORTS(neg_mul_add(a, factor, b), y[i] - product(x[i]));
    EXPECT_SHORTS(lerp(a, b, factor), x[i] + product(static_cast<Short>(y[i] - x[i])));
    EXPECT_SHORTS(decltype(a)::of_bytes(bytes.data()), bytes.at<std::uint8_t>(i));
}

inline void check_masks(Judge& judge) {
    for (unsigned bits = 0; bits < 1U << lanes; ++bits) {
        std::uint32_t each[lanes];
        for (int i = 0; i < lanes; ++i) each[i] = bits >> i & 1U;
        const Mask mask = is_greater(load_ints(each), 0);
        judge.compare("lane_bits", lane_bits(mask), bits);
        judge.compare("any", any(mask) ? 1 : 0, bits != 0, bits);
    }
}

inline void check_arithmetic(Judge& judge) {
    const Operands floats = float_operands();
    const Operands ints = int_operands();
    for (std::size_t at = 0; at < floats.a.size(); at += lanes) check_floats(judge, floats, at);
    for (std::size_t at = 0; at < ints.a.size(); at += lanes) check_ints(judge, ints, at);
    check_masks(judge);
    if constexpr (has_shorts) {
        for (int first = 0; first < 1000; ++first) check_shorts<std::int16_t>(judge, first);
    }
}
