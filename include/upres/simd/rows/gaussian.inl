// Gaussian weights, which are most of the bilateral filters' work.
//
// A weight is 2^e. Read as an integer, a float is nearly 2^23 times its own logarithm, so e is kept multiplied by 2^23
// and biased. Rounding it to an integer then puts the whole part of e in a float's exponent field, and the fraction in
// its mantissa, where a short polynomial corrects it. The bias also makes the integer negative. A very small weight
// then saturates to the least integer, whose exponent field is 0, so no clamp is needed.

/// One unit of e.
inline constexpr float octave = 0x1p23F;

/// What a squared distance is multiplied by to give e.
UPRES_INLINE float falloff_of(float sigma) { return -0.72134752F * octave / (sigma * sigma); }

class Exp2 {
public:
    /// What to add to e before each of the two functions. The second also cancels a factor of 13.107 in its polynomial.
    static constexpr float accurate_bias = -129 * octave;
    static constexpr float fast_bias = -132.712275F * octave;

    UPRES_INLINE explicit Exp2(Floats biased_exponent) : bits_(nearest_ints(biased_exponent)) {}

    /// 2^e, with a relative error under 1e-5.
    [[nodiscard]] UPRES_INLINE Floats accurate() const {
        const Floats x = mantissa_of(bits_) - 1.0F;
        return whole() * mul_add(mul_add(mul_add(mul_add(x, 0.01353417F, 0.05201146F), x, 0.24144275F), x, 0.69300384F),
                                 x, 1.00000259F);
    }

    /// 2^e + floor, with a relative error under 1.1e-4, which is enough for the weights of a mean. It is the whole
    /// power times m^3 + 6.104 m + 6.004, where m is the mantissa. Read as a float, the bits are already -m times that
    /// power, which saves a multiply.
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
