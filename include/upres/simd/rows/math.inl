// The words that kernels are written in, made from what a lane file gives.

using detail::greater;
using detail::lesser;

/// Two rows at once share their taps, and give the CPU two chains to overlap, but need the registers.
inline constexpr bool pairs_rows = registers >= 32;

/// One of upres::constants.
UPRES_INLINE Floats constant(double value) { return static_cast<float>(value); }

UPRES_INLINE Mask operator>(Floats a, Floats b) { return b < a; }
UPRES_INLINE Mask operator>=(Floats a, Floats b) { return b <= a; }

UPRES_INLINE Ints magnitude_of(Ints bits) { return bits & static_cast<std::int32_t>(magnitude_bits); }
UPRES_INLINE Floats abs(Floats a) { return from_bits(magnitude_of(bits_of(a))); }
UPRES_INLINE Floats square(Floats a) { return a * a; }
UPRES_INLINE Floats clamp(Floats a, Floats low, Floats high) { return lesser(greater(a, low), high); }
UPRES_INLINE Floats saturate(Floats a) { return clamp(a, 0.0F, 1.0F); }

/// Exactly `a` where the two are equal.
UPRES_INLINE Floats lerp(Floats a, Floats b, Floats share) { return mul_add(b - a, share, a); }

/// What gaussian() takes in place of sigma.
UPRES_INLINE float falloff_of(float sigma) { return -0.72134752F / (sigma * sigma); }

/// exp(-distance^2 / (2 sigma^2)), within 3e-6 of itself.
UPRES_INLINE Floats gaussian(Floats distance_squared, Floats falloff) {
    const Exponent exponent(distance_squared * falloff);
    const Floats x = exponent.rest();
    return exponent.scale(mul_add(
        mul_add(mul_add(mul_add(x, 0.01353417F, 0.05201146F), x, 0.24144275F), x, 0.69300384F), x, 1.00000259F));
}

/// What rough_exp2() gives for 0. A mean cancels the factor, and leaving it in saves a multiplication.
inline constexpr float rough_one = 12.816484F;

/// rough_one times two to a power of at most 0, within 8e-5 of itself, which is enough for the weights of a mean.
UPRES_INLINE Floats rough_exp2(Floats power) {
    const Exponent exponent(power);
    const Floats x = exponent.rest();
    return exponent.scale(mul_add(mul_add(x + 2.8973864F, x, 8.9181391F), x, 12.815525F));
}

/// Never zero, so that any tap which is no hole can fill a pixel.
UPRES_INLINE Floats spatial(Floats weight) { return greater(weight, constant(constants::least_spatial_weight)); }

/// Calls Job::run<Channels>() for a count that is known only now.
template <class Job, class... Arguments>
void run_with_channels(int channels, const Job& job, const Arguments&... arguments) {
    switch (channels) {
        case 1: return job.template run<1>(arguments...);
        case 2: return job.template run<2>(arguments...);
        case 3: return job.template run<3>(arguments...);
        default: return job.template run<4>(arguments...);
    }
}

/// Specialised for each pass, with a constructor (pass, arena) that only lays out memory, and run(rect).
template <class Pass, int Lazy = 0>
class Tile;

template <class Pass>
UPRES_NOINLINE void lay_out(const Pass& pass, Arena& arena) {
    const Tile<Pass> measured(pass, arena);
}

template <class Pass>
UPRES_NOINLINE void run_tile(const Pass& pass, Arena scratch, Rect rect) {
    [[maybe_unused]] const FloatMode mode;
    Tile<Pass>(pass, scratch).run(rect);
}
