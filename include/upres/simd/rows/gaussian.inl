// Gaussian weights, which are most of the bilateral filters' work.
//
// An exponent is kept as the bits that its power of two would have if floats were logarithmic. Rounded to an int, its
// exponent field is then the whole power, and its mantissa the rest. With the sign bit set, one that is too small
// saturates to a power of 0, and needs no clamp.

inline constexpr float octave = 0x1p23F;

/// The exponent of a squared distance of 1.
UPRES_INLINE float falloff_of(float sigma) { return -0.72134752F * octave / (sigma * sigma); }

class Exp2 {
public:
    /// What to add to an exponent for exact(), and for fast_plus(), whose polynomial is 13.107 times too large.
    static constexpr float accurate_bias = -129 * octave;
    static constexpr float fast_bias = -132.712275F * octave;

    UPRES_INLINE explicit Exp2(Floats biased_exponent) : bits_(nearest_ints(biased_exponent)) {}

    /// Within 1e-5 of itself.
    [[nodiscard]] UPRES_INLINE Floats accurate() const {
        const Floats x = mantissa_of(bits_) - 1.0F;
        return whole() * mul_add(mul_add(mul_add(mul_add(x, 0.01353417F, 0.05201146F), x, 0.24144275F), x, 0.69300384F),
                                 x, 1.00000259F);
    }

    /// Within 1.1e-4 of itself, which is enough for the weights of a mean. The cubic in the mantissa needs no square
    /// term, and the bits themselves are minus the mantissa times the whole power.
    [[nodiscard]] UPRES_INLINE Floats fast_plus(Floats floor) const {
        const Floats mantissa = mantissa_of(bits_);
        return neg_mul_add(mul_add(mantissa, mantissa, 6.1039574F), from_bits(bits_),
                           mul_add(whole(), 6.0037534F, floor));
    }

private:
    [[nodiscard]] UPRES_INLINE Floats whole() const {
        return from_bits(bits_ & static_cast<std::int32_t>(infinity_bits));
    }

    Ints bits_;
};

/// exp(-distance^2 / (2 sigma^2)).
UPRES_INLINE Floats gaussian(Floats distance_squared, Floats falloff) {
    return Exp2(mul_add(distance_squared, falloff, Exp2::accurate_bias)).accurate();
}
