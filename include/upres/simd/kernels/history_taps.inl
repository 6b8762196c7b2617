// How a vector of samples reads its taps from a history, where each lane may have moved its own way.
//
// Neighbours mostly share one whole offset, or a few. The lanes that share one are a *run*, whose taps are plain loads.
// Where there are many runs, each lane reads for itself. Both ways give the same bits.

/// One coordinate of a vector of samples.
struct HistoryPlace {
    Ints whole;
    Floats fraction;

    /// `base` + `offset`, on an axis of `size` pixels. The whole part is held to where its taps stay in the border.
    static UPRES_INLINE HistoryPlace at(Ints base, Floats offset, int size) {
        // Rounding errors around a motion of zero would split a vector into runs, so they are taken as 0.
        const Ints step = nearest_ints(offset - (0.5F - 0x1p-15F));
        Ints whole = add(base, step);
        whole = select_ints(is_greater(whole, size - 1), size - 1, whole);
        return {select_ints(is_greater(whole, -2), whole, -2), saturate(offset - to_floats(step))};
    }
};

UPRES_INLINE void prefetch_past(const void* address, std::ptrdiff_t offset) {
    prefetch(reinterpret_cast<std::uintptr_t>(address) + static_cast<std::uintptr_t>(offset));
}

/// A history holds no NaN or infinity. Lanes that convert halves by hand have a shorter way for that, which takes this
/// one's place.
UPRES_LAZY
UPRES_INLINE Floats load_finite_halves(const void* from) { return load_halves(from); }

struct RunTaps {
    const std::byte* first;

    /// Two neighbours in a row, from `offset` bytes past each lane's own pixel.
    UPRES_INLINE void read(std::ptrdiff_t offset, Floats (&taps)[2]) const {
        taps[0] = load_finite_halves(first + offset);
        taps[1] = load_finite_halves(first + offset + 2);
    }

    UPRES_INLINE void expect(std::ptrdiff_t offset) const { prefetch_past(first, offset); }
};

class LaneTaps {
public:
    UPRES_INLINE LaneTaps(const HistoryImage& image, const std::int32_t* columns, const std::int32_t* rows) {
        const std::byte* const origin = image.at(0, 0);
        const std::ptrdiff_t stride = image.row_stride();
        UPRES_UNROLL
        for (int i = 0; i < lanes; ++i) pixels_[i] = origin + rows[i] * stride + std::ptrdiff_t{2} * columns[i];
    }

    UPRES_INLINE void read(std::ptrdiff_t offset, Floats (&taps)[2]) const {
        std::uint32_t pairs[lanes];
        UPRES_UNROLL
        for (int i = 0; i < lanes; ++i) pairs[i] = read_as<std::uint32_t>(pixels_[i] + offset);
        taps[0] = load_finite_halves(pairs);
        taps[1] = load_finite_halves(reinterpret_cast<const std::byte*>(pairs) + 2 * lanes);
        unzip(taps);
    }
    UPRES_INLINE void expect(std::ptrdiff_t /*offset*/) const {}

private:
    const std::byte* pixels_[lanes];
};

template <class Job>
UPRES_NOINLINE void read_by_lanes(const HistoryImage& image, const std::int32_t* columns, const std::int32_t* rows,
                                  std::ptrdiff_t x, const Job& job) {
    job(LaneTaps(image, columns + x, rows + x), x, job.wanted(x));
}

/// Calls job(taps, x, mask) until each lane of job.wanted(x) has been in a mask.
template <class Job>
UPRES_INLINE void read_history(const HistoryImage& image, const std::int32_t* columns, const std::int32_t* rows,
                               std::ptrdiff_t x, const Job& job) {
    constexpr int most_runs = 2 + lanes / 4;
    static constexpr std::int32_t back[widest_lanes] = {0,  -1, -2,  -3,  -4,  -5,  -6,  -7,
                                                        -8, -9, -10, -11, -12, -13, -14, -15};
    const Floats starts = to_floats(add(load_ints(columns + x), load_ints(back)));
    const Floats levels = to_floats(load_ints(rows + x));
    const Mask wanted = job.wanted(x);
    Mask masks[most_runs];
    const std::byte* firsts[most_runs];
    int runs = 0;
    for (unsigned left = lane_bits(wanted); left != 0; ++runs) {
        if (runs == most_runs) return read_by_lanes(image, columns, rows, x, job);
        const int lane = lowest_bit(left);
        const int start = columns[x + lane] - lane;
        masks[runs] = wanted & (starts == to_floats(start)) & (levels == to_floats(rows[x + lane]));
        firsts[runs] = image.at(start, rows[x + lane]);
        left &= ~lane_bits(masks[runs]);
    }
    for (int i = 0; i < runs; ++i) job(RunTaps{firsts[i]}, x, masks[i]);
}

/// Where a row of samples lies in a history.
struct HistoryPlaces {
    std::int32_t* columns;
    std::int32_t* rows;
    Planes fractions;

    explicit HistoryPlaces(Arena& arena)
        : columns(arena.take<std::int32_t>(pitch)),
          rows(arena.take<std::int32_t>(pitch)),
          fractions(take_planes(arena, 2)) {}

    UPRES_INLINE void write(std::ptrdiff_t x, const HistoryPlace& across, const HistoryPlace& down) const {
        store_ints(columns + x, across.whole);
        store_ints(rows + x, down.whole);
        store(fractions.first + x, across.fraction);
        store(fractions.first + pitch + x, down.fraction);
    }
};

/// Bilinear samples of a history's first `planes`, where `known` is not 0. Elsewhere `to` keeps what it has.
struct LinearHistory {
    std::ptrdiff_t plane_stride;
    std::ptrdiff_t row_stride;
    int planes;
    const float* fractions;
    const float* known;
    float* to;

    [[nodiscard]] UPRES_INLINE Mask wanted(std::ptrdiff_t x) const { return load(known + x) > 0.0F; }

    template <class Reader>
    UPRES_INLINE void operator()(const Reader& reader, std::ptrdiff_t x, Mask mask) const {
        const Floats across = load(fractions + x);
        const Floats down = load(fractions + pitch + x);
        for (int p = 0; p < planes; ++p) {
            Floats top[2];
            Floats bottom[2];
            reader.expect(p * plane_stride + 3 * row_stride);
            reader.read(p * plane_stride, top);
            reader.read(p * plane_stride + row_stride, bottom);
            const Floats blend = lerp(lerp(top[0], top[1], across), lerp(bottom[0], bottom[1], across), down);
            store(to + p * pitch + x, select(mask, blend, load(to + p * pitch + x)));
        }
    }
};

/// The weights of the six taps around a fraction, as spline36() in reference/temporal.hpp. In this factored form they
/// are exactly 0 and 1 at a fraction of 0.
UPRES_INLINE void spline_weights(Floats fraction, Floats (&weights)[6]) {
    const Floats distances[2] = {fraction, 1.0F - fraction};
    const Floats product = distances[0] * distances[1];
    UPRES_UNROLL
    for (int side = 0; side < 2; ++side) {
        const Floats lobe = mul_add(distances[side], 6.0F / 11, -156.0F / 209) * product;
        weights[2 + side] = mul_add(mul_add(distances[side], -13.0F / 11, 206.0F / 209), product, distances[1 - side]);
        weights[1 + 3 * side] = lobe;
        weights[5 * side] = lobe * (-1.0F / 6);
    }
}

/// spline36 samples for one or two rows of pixels that have the same motion. The two share five of their six rows of
/// taps, and each of those is filtered across only once.
template <int Rows>
struct SplineHistory {
    std::ptrdiff_t plane_stride;
    std::ptrdiff_t row_stride;
    int planes;
    const float* fractions;
    const float* inside;  ///< For each row of pixels, 1 where the sample is in the image and otherwise 0.
    float* to;            ///< Four planes for each row of pixels.

    [[nodiscard]] UPRES_INLINE Mask wanted(std::ptrdiff_t x) const {
        return load(inside + x) + load(inside + pitch + x) > 0.0F;
    }

    template <class Reader>
    UPRES_INLINE void operator()(const Reader& reader, std::ptrdiff_t x, Mask mask) const {
        Floats across[6];
        Floats down[6];
        spline_weights(load(fractions + x), across);
        spline_weights(load(fractions + pitch + x), down);
        for (int p = 0; p < planes; ++p) {
            const std::ptrdiff_t corner = p * plane_stride - 2 * row_stride - 4;
            reader.expect(corner + 12 * row_stride);
            reader.expect(corner + 13 * row_stride);
            // A pair of columns at a time, so that the rows' sums do not wait for each other.
            Floats sums[7] = {0.0F, 0.0F, 0.0F, 0.0F, 0.0F, 0.0F, 0.0F};
            UPRES_UNROLL
            for (int i = 0; i < 6; i += 2) {
                UPRES_UNROLL
                for (int row = 0; row < 5 + Rows; ++row) {
                    Floats taps[2];
                    reader.read(corner + row * row_stride + 2 * i, taps);
                    sums[row] = evaluated_now(mul_add(
                        taps[1], across[i + 1], i == 0 ? taps[0] * across[0] : mul_add(taps[0], across[i], sums[row])));
                }
            }
            UPRES_UNROLL
            for (int r = 0; r < Rows; ++r) {
                const Floats upper = mul_add(sums[r], down[0], mul_add(sums[r + 1], down[1], sums[r + 2] * down[2]));
                const Floats lower =
                    mul_add(sums[r + 5], down[5], mul_add(sums[r + 4], down[4], sums[r + 3] * down[3]));
                float* const plane = to + (4 * r + p) * pitch + x;
                store(plane, select(mask, upper + lower, load(plane)));
            }
        }
    }
};
