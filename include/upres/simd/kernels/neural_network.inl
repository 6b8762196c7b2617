// The network of reference/neural.hpp, a row of texels at a time. mirrored_weights.hpp explains parities.
//
// In floats, its input is whole luma, where the reference has half. With no biases, that only doubles the detail. For
// the same reason it can also run in 16-bit integers; see neural_grey.inl.

template <class Number>
struct NeuralLayers {
    using Vector = VectorOf<Number>;
    using Three = Pixels<3, Number>;
    using Four = Pixels<4, Number>;

    /// The first two layers. Writes four planes: the parities of the features.
    static UPRES_NOINLINE void find_features(const Number* above, const Number* middle, const Number* below, int count,
                                             Number* features, const Prefetcher<3>& prefetcher) {
        const Prefetcher<3> own = prefetcher;  // a copy that no store can alias
        const auto& weights = weights_for<Number>();
        for (std::ptrdiff_t x = 0; x < count; x += lanes_of<Number>) {
            own.fetch(x);
            if (lanes_of < Number >> widest_lanes) own.fetch(x + widest_lanes);
            const LumaPatch luma(above + x, middle + x, below + x);
            const Four first = limited(luma.filtered(weights.first[0]), luma.filtered(weights.first[2]));
            const Four second = limited(luma.filtered(weights.first[1]), luma.filtered(weights.first[3]));
            Four mixed[2];
            UPRES_UNROLL
            for (int i = 0; i < 8; ++i) {
                const auto& mix = weights.mix[i / 4];
                mixed[i / 4].channel[i % 4] =
                    mul_add(first.channel[i % 4], mix[0][i % 4], second.channel[i % 4] * mix[1][i % 4]);
            }
            limited(hadamard(mixed[0]), hadamard(mixed[1])).write(features + x);
        }
    }

    /// The planes of partial sums that add_feature_row() carries from each row to the next.
    static constexpr int pending_planes = 8;

    /// The last layer. A row of features adds to the detail of three rows, so it is read once, and its sums for the two
    /// later rows wait in `pending`. That completes the row above, whose four quarters it writes to `detail`.
    static UPRES_NOINLINE void add_feature_row(const Number* features, const Number* luma, int count, Number* pending,
                                               Number* detail) {
        const auto& weights = weights_for<Number>();
        for (std::ptrdiff_t x = 0; x < count; x += lanes_of<Number>) {
            Number* const for_above = pending + x;
            Number* const for_own = for_above + 4 * pitch;
            // By TapPart in y, then parity. The middle row's sums start from what the row above added to this one.
            Four sums[3] = {pixels_at<Four>(for_own)};
            UPRES_UNROLL
            for (int input = 0; input <= luma_input; ++input) {
                const Three parts = parts_across(input < 4 ? features + input * pitch + x : luma + x);
                UPRES_UNROLL
                for (int i = 0; i < 9; ++i) {
                    const int down = i / 3;
                    const int across = i % 3;
                    const int odd = (across == difference_part ? 1 : 0) + (down == difference_part ? 2 : 0);
                    Vector& sum = sums[down].channel[input % 4 ^ odd];
                    sum = mul_add(parts.channel[across], weights.last[input][down][across], sum);
                }
            }
            Four complete = pixels_at<Four>(for_above);
            UPRES_UNROLL
            for (int k = 0; k < 4; ++k) {
                const Vector even = sums[sum_part].channel[k];
                const Vector odd = sums[difference_part].channel[k];
                complete.channel[k] = complete.channel[k] + (even + odd);
                store(for_own + k * pitch, even - odd);
            }
            sums[middle_part].write(for_above);
            hadamard(complete).write(detail + x);
        }
    }

private:
    /// Turns four mirrors into their parities, or parities into mirrors. The weights hold the factor of 4 between them.
    static UPRES_INLINE Four hadamard(const Four& four) {
        const auto& [a, b, c, d] = four.channel;
        return {{(a + b) + (c + d), (a - b) + (c - d), (a + b) - (c + d), (a - b) - (c - d)}};
    }

    /// The limiter of each mirror, as parities.
    static UPRES_INLINE Four limited(const Four& values, const Four& bounds) {
        Four result;
        UPRES_UNROLL
        for (int g = 0; g < 4; ++g) result.channel[g] = limit_magnitude(values.channel[g], bounds.channel[g]);
        return hadamard(result);
    }

    /// By TapPart.
    static UPRES_INLINE Three parts_of(Vector before, Vector middle, Vector after) {
        return {{middle, before + after, after - before}};
    }

    static UPRES_INLINE Three parts_across(const Number* middle) {
        if constexpr (std::is_integral_v<Number>) {
            return parts_of(load(middle - 1), load(middle), load(middle + 1));
        } else {
            return parts_of(load_once(middle - 1), load(middle), load_once(middle + 1));
        }
    }

    /// The 3x3 lumas around a vector of texels.
    class LumaPatch {
    public:
        UPRES_INLINE LumaPatch(const Number* above, const Number* middle, const Number* below) {
            const Three rows[3] = {parts_across(above), parts_across(middle), parts_across(below)};
            UPRES_UNROLL
            for (int x = 0; x < 3; ++x) {
                const Three column = parts_of(rows[0].channel[x], rows[1].channel[x], rows[2].channel[x]);
                UPRES_UNROLL
                for (int y = 0; y < 3; ++y) parts_[y][x] = column.channel[y];
            }
            // Every filter sums to zero, so the centre can be taken from the other taps, and then needs no product.
            take_centre<1>(parts_[middle_part][sum_part]);
            take_centre<1>(parts_[sum_part][middle_part]);
            take_centre<2>(parts_[sum_part][sum_part]);
        }

        /// The four mirrors of a filter of the first layer.
        template <class Weight>
        [[nodiscard]] UPRES_INLINE Four filtered(const Weight (&weights)[3][3]) const {
            constexpr TapPart mid = middle_part, sum = sum_part, odd = difference_part;
            const Vector even =
                mul_add(parts_[sum][sum], weights[sum][sum],
                        mul_add(parts_[mid][sum], weights[mid][sum], parts_[sum][mid] * weights[sum][mid]));
            const Vector odd_x = mul_add(parts_[sum][odd], weights[sum][odd], parts_[mid][odd] * weights[mid][odd]);
            const Vector odd_y = mul_add(parts_[odd][sum], weights[odd][sum], parts_[odd][mid] * weights[odd][mid]);
            // hadamard(), with the one product that is odd both ways fused into its first step.
            const Vector same = mul_add(parts_[odd][odd], weights[odd][odd], even);
            const Vector crossed = neg_mul_add(parts_[odd][odd], weights[odd][odd], even);
            return {
                {same + (odd_x + odd_y), crossed - (odd_x - odd_y), crossed + (odd_x - odd_y), same - (odd_x + odd_y)}};
        }

    private:
        /// From each tap of a part that sums 2^Doublings of them.
        template <int Doublings>
        UPRES_INLINE void take_centre(Vector& part) const {
            if constexpr (std::is_integral_v<Number>) {
                part = part - shift_left(parts_[middle_part][middle_part], Doublings);
            } else {
                part = neg_mul_add(parts_[middle_part][middle_part], 2.0F * Doublings, part);
            }
        }

        Vector parts_[3][3];
    };
};

/// Writes a row's working colour and then its luma. Returns whether it has any transparency.
inline bool load_texels(const NeuralPass& pass, Span span, int y, Planes to) {
    return load_colour_row(pass, true, span, y, to, to[pass.source.channels]);
}

/// The texels ahead of a tile's first cell that the network needs.
inline constexpr int neural_lead = 3;

/// Streams the source through the network, for a tile that moves down. It keeps the last two rows that are complete.
template <class Number>
class DetailRows {
public:
    using Row = PlanesOf<Number>;

    DetailRows(const NeuralPass& pass, Arena& arena)
        : pass_(pass),
          luma_plane_(std::is_integral_v<Number> ? 0 : pass.source.channels),
          texels_(arena, 4, luma_plane_ + 1),
          features_(take_planes(arena, 4).template as<Number>()),
          pending_(take_planes(arena, Layers::pending_planes).template as<Number>()),
          details_(arena, 2, 4) {}

    /// Also starts `columns`, which must reach two texels past those whose detail is wanted.
    void start(Rect tile, Columns& columns) {
        // Beyond the source's last column nothing changes, and the network needs that column's neighbours.
        columns.start({tile.x, tile.width}, pass_.source.width);
        span_ = columns.span();
        next_ = inside(pass_.mapping.y.at(tile.y).texel) - 1;
        Prefetcher<1>::fetch_first_rows(pass_.source, span_, next_ - 1);
        Prefetcher<1>::fetch_first_rows(pass_.destination, {tile.x, tile.width}, tile.y);
    }

    /// Completes the rows up to `last`.
    void complete(int last, Prefetcher<3>& prefetcher) {
        while (next_ <= inside(last) + 1) feed(next_++, prefetcher);
    }

    /// The nearest row that the source has, and the nearest that the detail image has.
    [[nodiscard]] int inside(int row) const { return clamped(row, 0, pass_.source.height - 1); }
    [[nodiscard]] int fine_inside(int row) const { return clamped(row, 0, 2 * pass_.source.height - 1); }

    /// A row's working colour. The margin lets a kernel read one texel to the left.
    [[nodiscard]] Row texels(int row) const { return slot<4>(texels_, row).shifted(widest_lanes); }
    [[nodiscard]] const Number* luma(int row) const { return texels(row)[luma_plane_]; }
    [[nodiscard]] bool is_transparent(int row) const { return texels_.is_marked(inside(row)); }

    /// The channels to filter between row `base` and the next.
    [[nodiscard]] int channels_at(int base) const {
        return channels_in_use(pass_.source, is_transparent(base) || is_transparent(base + 1));
    }

    /// The left quarters and the right ones of a row of the detail image, which has twice the source's rows.
    [[nodiscard]] Row quarters(int fine_row) const {
        const int row = fine_inside(fine_row);
        return slot<2>(details_, row >> 1).from((row & 1) * 2);
    }

private:
    using Layers = NeuralLayers<Number>;

    /// ring[row], in far fewer steps for a ring of 2 or 4 rows. A narrow tile has little else to do for each row.
    template <unsigned Rows>
    static Row slot(const RowRing& ring, int row) {
        return Planes{ring.floats() + static_cast<int>(static_cast<unsigned>(row) % Rows) * ring.row_floats()}
            .as<Number>();
    }

    /// Features are clamped at the source's edges, like every other layer, so an edge row is fed in twice.
    void feed(int row, Prefetcher<3>& prefetcher) {
        const int own = inside(row);
        const Row features = features_.shifted(lanes_of<Number>);
        const Row detail = slot<2>(details_, row - 1);
        for (int y = 0; texels_.next_missing(own + 1, y);) texels_.mark(y, load_texels(pass_, span_, y, texels(y)));
        prefetcher.aim(0, pass_.source, span_, own, span_.count);
        Layers::find_features(luma(own - 1), luma(own), luma(own + 1), span_.count, features[0], prefetcher);
        extend_edges(features, 4, span_, pass_.source.width);
        Layers::add_feature_row(features[0], luma(own), span_.count, pending_[0], detail[0]);
        if (span_.first < 0 || span_.first + span_.count > pass_.source.width) extend_quarters(detail);
    }

    /// Past the source's edge, both sides of a texel repeat the outermost quarter.
    void extend_quarters(Row detail) const {
        const int lead = span_.lead();
        const int end = lead + span_.inside(pass_.source.width).count;
        for (int p = 0; p < 4; ++p) {
            for (int x = 0; x < lead; ++x) detail[p][x] = detail[p & 2][lead];
            for (int x = end; x < span_.count; ++x) detail[p][x] = detail[p | 1][end - 1];
        }
    }

    const NeuralPass& pass_;
    int luma_plane_;  ///< It follows the colour. Integers are for grey, which is its own luma.
    RowRing texels_;
    Row features_;
    Row pending_;
    RowRing details_;
    Span span_{};
    int next_ = 0;  ///< The row of features to feed in next.
};
