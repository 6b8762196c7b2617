// Small functions that all kernels use, built from the operations of a lane file.

using detail::max_of;
using detail::min_of;

/// Whether a kernel makes two rows at once. They can then share their taps, but it pays only with enough registers.
inline constexpr bool pairs_rows = registers >= 32;

/// Whether reciprocal() and a product take less time than a division.
inline constexpr bool divides_slowly = lanes >= 16;

/// Whether loops have a form of their own for pixels of four bytes. For narrow lanes it is not worth the time to
/// compile.
inline constexpr bool favours_quads = lanes >= 8;

/// One of upres::constants.
UPRES_INLINE Floats constant(double value) { return static_cast<float>(value); }

/// GCC otherwise loads a vector again for each use, which is slow where it spans two cache lines.
UPRES_INLINE Floats load_once(const float* from) { return evaluated_now(load(from)); }

UPRES_INLINE Mask operator>(Floats a, Floats b) { return b < a; }
UPRES_INLINE Mask operator>=(Floats a, Floats b) { return b <= a; }

UPRES_INLINE Ints magnitude_of(Ints bits) { return bits & static_cast<std::int32_t>(magnitude_bits); }
UPRES_INLINE Floats abs(Floats a) { return from_bits(magnitude_of(bits_of(a))); }
UPRES_INLINE Floats square(Floats a) { return a * a; }
UPRES_INLINE Floats clamp(Floats a, Floats low, Floats high) { return min_of(max_of(a, low), high); }
UPRES_INLINE Floats saturate(Floats a) { return clamp(a, 0.0F, 1.0F); }

/// a / b where reciprocal() serves, by the faster way.
UPRES_INLINE Floats quotient(Floats a, Floats b) { return divides_slowly ? a * reciprocal(b) : a / b; }

UPRES_INLINE Floats signed_sqrt(Floats a) {
    return from_bits(bits_of(sqrt(abs(a))) | (bits_of(a) & ~static_cast<std::int32_t>(magnitude_bits)));
}

/// Exactly `a` where the two are equal.
UPRES_INLINE Floats lerp(Floats a, Floats b, Floats share) { return mul_add(b - a, share, a); }

/// The bilinear weight of a corner of the 2x2 taps, counted row by row.
UPRES_INLINE Floats tent(int corner, Floats across, Floats down) {
    const Floats column = corner % 2 == 1 ? across : 1.0F - across;
    return column * (corner >= 2 ? down : 1.0F - down);
}

/// A weight by distance. It is never zero, so that even a far tap can fill a pixel whose other taps are holes.
UPRES_INLINE Floats spatial(Floats weight) { return max_of(weight, constant(constants::least_spatial_weight)); }

/// Calls job.run<Channels>() for a count that is known only at run time. A small job should be UPRES_INLINE: its four
/// forms then compile as this one function, which takes less time than four.
///
/// Jobs start with "a copy that no store can alias". A vector store may point anywhere as far as the compiler knows, so
/// without a local copy it would load the job's members again after each one.
template <class Job, class... Arguments>
UPRES_NOINLINE void run_with_channels(int channels, const Job& job, const Arguments&... arguments) {
    switch (channels) {
        case 1: return job.template run<1>(arguments...);
        case 2: return job.template run<2>(arguments...);
        case 3: return job.template run<3>(arguments...);
        default: return job.template run<4>(arguments...);
    }
}

/// `Type`, named so that a Tile's member of some template is compiled only when the Tile is.
template <class Type, int Lazy>
using Lazily = std::enable_if_t<Lazy == 0, Type>;

/// Specialised for each pass, with a constructor (pass, arena) that only lays out memory, and run(rect).
template <class Pass, int Lazy = 0>
class Tile;

template <class Pass>
UPRES_NOINLINE void run_tile(const Pass& pass, std::byte* scratch, std::uint64_t bytes, Rect rect) {
    UPRES_ASSERT(rect.width > 0 && rect.width <= tile_width);
    [[maybe_unused]] const FloatMode mode;
    Arena arena(scratch, bytes);
    Tile<Pass>(pass, arena).run(rect);
}
