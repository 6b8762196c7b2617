// The network of reference/neural.hpp, a row of texels at a time. mirrored_weights.hpp explains parities.
//
// Its input is whole luma, where the reference has half. With no biases, that only doubles the detail.

/// Turns four mirrors into their parities, or parities into mirrors. The weights hold the factor of 4 between the two.
UPRES_INLINE Pixels<4> hadamard(Floats a, Floats b, Floats c, Floats d) {
    return {{(a + b) + (c + d), (a - b) + (c - d), (a + b) - (c + d), (a - b) - (c - d)}};
}

UPRES_INLINE Pixels<4> hadamard(const Pixels<4>& four) {
    return hadamard(four.channel[0], four.channel[1], four.channel[2], four.channel[3]);
}

/// The limiter of each mirror, as parities.
UPRES_INLINE Pixels<4> limited(const Pixels<4>& values, const Pixels<4>& bounds) {
    Pixels<4> result;
    UPRES_UNROLL
    for (int g = 0; g < 4; ++g) result.channel[g] = limit_magnitude(values.channel[g], bounds.channel[g]);
    return hadamard(result);
}

/// By TapPart.
UPRES_INLINE Pixels<3> parts_of(Floats before, Floats middle, Floats after) {
    return {{middle, before + after, after - before}};
}

UPRES_INLINE Pixels<3> parts_across(const float* middle) {
    return parts_of(load(middle - 1), load(middle), load(middle + 1));
}

/// The 3x3 lumas around a vector of texels.
class LumaPatch {
public:
    UPRES_INLINE LumaPatch(const float* above, const float* middle, const float* below) {
        const Pixels<3> rows[3] = {parts_across(above), parts_across(middle), parts_across(below)};
        UPRES_UNROLL
        for (int x = 0; x < 3; ++x) {
            const Pixels<3> column = parts_of(rows[0].channel[x], rows[1].channel[x], rows[2].channel[x]);
            UPRES_UNROLL
            for (int y = 0; y < 3; ++y) parts_[y][x] = column.channel[y];
        }
        // Every filter sums to zero, so the centre can be taken from the other taps, and then needs no product.
        const Floats centre = parts_[middle_part][middle_part];
        parts_[middle_part][sum_part] = neg_mul_add(centre, 2.0F, parts_[middle_part][sum_part]);
        parts_[sum_part][middle_part] = neg_mul_add(centre, 2.0F, parts_[sum_part][middle_part]);
        parts_[sum_part][sum_part] = neg_mul_add(centre, 4.0F, parts_[sum_part][sum_part]);
    }

    /// The four mirrors of filter `m` of the first layer.
    [[nodiscard]] UPRES_INLINE Pixels<4> filtered(int m) const {
        const auto& weights = mirrored_weights.first[m];
        constexpr TapPart mid = middle_part, sum = sum_part, odd = difference_part;
        const Floats even = mul_add(parts_[sum][sum], weights[sum][sum],
                                    mul_add(parts_[mid][sum], weights[mid][sum], parts_[sum][mid] * weights[sum][mid]));
        const Floats odd_x = mul_add(parts_[sum][odd], weights[sum][odd], parts_[mid][odd] * weights[mid][odd]);
        const Floats odd_y = mul_add(parts_[odd][sum], weights[odd][sum], parts_[odd][mid] * weights[odd][mid]);
        // hadamard(), with the one product that is odd both ways fused into its first step.
        const Floats same = mul_add(parts_[odd][odd], weights[odd][odd], even);
        const Floats crossed = neg_mul_add(parts_[odd][odd], weights[odd][odd], even);
        return {{same + (odd_x + odd_y), crossed - (odd_x - odd_y), crossed + (odd_x - odd_y), same - (odd_x + odd_y)}};
    }

private:
    Floats parts_[3][3];
};

/// The first two layers. Writes four planes: the parities of the features.
UPRES_LAZY
UPRES_NOINLINE void find_features(const float* above, const float* middle, const float* below, int count,
                                  float* features, const Prefetcher<3>& prefetcher) {
    const Prefetcher<3> own = prefetcher;  // a copy that no store can alias
    for (std::ptrdiff_t x = 0; x < count; x += lanes) {
        own.fetch(x);
        const LumaPatch luma(above + x, middle + x, below + x);
        const Pixels<4> first = limited(luma.filtered(0), luma.filtered(2));
        const Pixels<4> second = limited(luma.filtered(1), luma.filtered(3));
        Pixels<4> mixed[2];
        UPRES_UNROLL
        for (int i = 0; i < 8; ++i) {
            const auto& weights = mirrored_weights.mix[i / 4];
            mixed[i / 4].channel[i % 4] =
                mul_add(first.channel[i % 4], weights[0][i % 4], second.channel[i % 4] * weights[1][i % 4]);
        }
        limited(hadamard(mixed[0]), hadamard(mixed[1])).write(features + x);
    }
}

/// The planes of partial sums that add_feature_row() carries from each row to the next.
inline constexpr int pending_planes = 8;

/// The last layer. A row of features adds to the detail of three rows, so it is read once, and its sums for the two
/// later rows wait in `pending`. That completes the row above, whose four quarters it writes to `detail`.
UPRES_LAZY
UPRES_NOINLINE void add_feature_row(const float* features, const float* luma, int count, float* pending,
                                    float* detail) {
    for (std::ptrdiff_t x = 0; x < count; x += lanes) {
        float* const for_above = pending + x;
        float* const for_own = for_above + 4 * pitch;
        // By TapPart in y, then parity. The middle row's sums start from what the row above added to this one.
        Pixels<4> sums[3] = {pixels_at<Pixels<4>>(for_own)};
        UPRES_UNROLL
        for (int input = 0; input <= MirroredWeights::luma_input; ++input) {
            const Pixels<3> parts = parts_across(input < 4 ? features + input * pitch + x : luma + x);
            UPRES_UNROLL
            for (int i = 0; i < 9; ++i) {
                const int down = i / 3;
                const int across = i % 3;
                const int parity = input % 4 ^ (across == difference_part ? 1 : 0) ^ (down == difference_part ? 2 : 0);
                Floats& sum = sums[down].channel[parity];
                sum = mul_add(parts.channel[across], mirrored_weights.last[input][down][across], sum);
            }
        }
        Pixels<4> complete = pixels_at<Pixels<4>>(for_above);
        UPRES_UNROLL
        for (int k = 0; k < 4; ++k) {
            complete.channel[k] = complete.channel[k] + (sums[sum_part].channel[k] + sums[difference_part].channel[k]);
            store(for_own + k * pitch, sums[sum_part].channel[k] - sums[difference_part].channel[k]);
        }
        sums[middle_part].write(for_above);
        hadamard(complete).write(detail + x);
    }
}

/// Streams the source through the network, for a tile that moves down. It keeps the last two rows that are complete.
class DetailRows {
public:
    DetailRows(const NeuralPass& pass, Arena& arena)
        : pass_(pass),
          channels_(pass.source.channels),
          texels_(arena, 4, channels_ + 1),
          features_(take_planes(arena, 4)),
          pending_(take_planes(arena, pending_planes)),
          details_(arena, 2, 4) {}

    /// `span` reaches two texels past those whose detail is wanted, and `first_row` is inside the source.
    void start(Span span, int first_row) {
        span_ = span;
        first_row_ = first_row;
        next_ = first_row - 1;
    }

    /// Completes one more row, and returns which, unless row `last` is complete already.
    bool next_missing(int last, int& row, Prefetcher<3>& prefetcher) {
        while (next_ <= last + 1) {
            row = next_ - 1;
            feed(next_++, prefetcher);
            if (row >= first_row_) return true;
        }
        return false;
    }

    /// A row's working colour, and its luma in the next plane. The margin lets a kernel read one texel to the left.
    [[nodiscard]] Planes texels(int row) const { return texels_[row].shifted(widest_lanes); }
    [[nodiscard]] const float* luma(int row) const { return texels(row)[channels_]; }
    [[nodiscard]] bool is_transparent(int row) const { return texels_.is_marked(row); }

    /// The left quarters and the right ones of a row of the detail image, which has twice the source's rows.
    [[nodiscard]] Planes quarters(int fine_row) const { return details_[fine_row / 2].from(fine_row % 2 * 2); }

private:
    /// Features are clamped at the source's edges, like every other layer, so an edge row is fed in twice.
    void feed(int row, Prefetcher<3>& prefetcher) {
        const int inside = clamped(row, 0, pass_.source.height - 1);
        const Planes features = features_.shifted(widest_lanes);
        for (int y = 0; texels_.next_missing(inside + 1, y);) {
            texels_.mark(y, load_colour_row(pass_, true, span_, y, texels(y), texels(y)[channels_]));
        }
        prefetcher.aim(0, pass_.source, span_, inside, span_.count);
        find_features(luma(inside - 1), luma(inside), luma(inside + 1), span_.count, features[0], prefetcher);
        extend_edges(features, 4, span_, pass_.source.width);
        add_feature_row(features[0], luma(inside), span_.count, pending_[0], details_[row - 1][0]);
        extend_quarters(details_[row - 1]);
    }

    /// Past the source's edge, both sides of a texel repeat the outermost quarter.
    void extend_quarters(Planes detail) const {
        const int lead = span_.lead();
        const int end = lead + span_.inside(pass_.source.width).count;
        for (int p = 0; p < 4; ++p) {
            for (int x = 0; x < lead; ++x) detail[p][x] = detail[p & 2][lead];
            for (int x = end; x < span_.count; ++x) detail[p][x] = detail[p | 1][end - 1];
        }
    }

    const NeuralPass& pass_;
    int channels_;
    RowRing texels_;
    Planes features_;
    Planes pending_;
    RowRing details_;
    Span span_{};
    int first_row_ = 0;
    int next_ = 0;  ///< The row of features to feed in next.
};
