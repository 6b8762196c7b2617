// EASU along a row at exactly 2x, where a lane takes both pixels between two texels. Taps are then plain loads, and the
// two share their clamp. Each pixel reads its taps in the direction that puts it a quarter of a texel from the first
// inner one, in x and in y, so all pixels have the same offsets.

struct DoubledRow {
    const float* taps[4];   ///< Rows of texels, from the first inner column, in the order that puts the nearest second.
    const float* edges[2];  ///< The same, of the nearest row and the other inner one.
    float direction;        ///< 1 if that order is downwards, or -1.
    int pairs;
    ColourEncoding encoding;
    float* result;
    Prefetcher<2> prefetcher;

    template <int Channels>
    UPRES_NOINLINE void run() const {
        const DoubledRow own = *this;  // a copy that no store can alias
        for (std::ptrdiff_t first = 0; first < own.pairs; first += shape_batch / 2) {
            const std::ptrdiff_t end = min_of<std::ptrdiff_t>(first + shape_batch / 2, own.pairs);
            KernelShape shapes[shape_batch / lanes];
            find_shapes(first, end, shapes);
            const KernelShape* shape = shapes;
            for (std::ptrdiff_t x = first; x < end; x += lanes) {
                Colour<Channels> both[2];
                Colour<Channels> inner[4];  // each is used three times
                UPRES_UNROLL
                for (int i = 0; pairs_rows && i < 4 * Channels; ++i)
                    inner[i % 4].channel[i / 4] = load_once(own.taps[1 + i % 4 / 2] + x + i % 2 + i / 4 * pitch);
                UPRES_UNROLL
                for (std::ptrdiff_t right = 0; right < 2; ++right) {
                    both[right] = PlacedKernel::at_quarter(*shape++).mean_of<Channels, true>(
                        Reader<Channels>{own, inner, x + right, 1 - 2 * right});
                }
                const auto range = inner_range<Channels>(Reader<Channels>{own, inner, x, 1}, own.encoding);
                range.hold(both[0], own.encoding);
                range.hold(both[1], own.encoding);
                own.write(both, x);
                own.prefetcher.fetch(2 * x);
                own.prefetcher.fetch(2 * x + lanes);
            }
        }
    }

private:
    template <int Channels>
    struct Reader {
        const DoubledRow& row;
        const Colour<Channels>* inner;  ///< The 2x2 taps, if there are registers for them.
        std::ptrdiff_t nearest;
        std::ptrdiff_t step;

        UPRES_INLINE Colour<Channels> operator()(int i, int j) const {
            if (pairs_rows && i % 3 != 0 && j % 3 != 0) return inner[2 * (j - 1) + (step > 0 ? i - 1 : 2 - i)];
            return Colour<Channels>::at(row.taps[j] + (nearest + (i - 1) * step));
        }
    };

    /// Left pixels and right ones take turns.
    UPRES_NOINLINE void find_shapes(std::ptrdiff_t first, std::ptrdiff_t end, KernelShape* shapes) const {
        const DoubledRow own = *this;
        for (std::ptrdiff_t x = first; x < end; x += lanes) {
            Pixels<edge_planes> columns[2];
            UPRES_UNROLL
            for (int i = 0; i < 2 * edge_planes; ++i) {
                const std::ptrdiff_t at = x + i % 2 + i / 2 * pitch;
                columns[i % 2].channel[i / 2] = mul_add(load(own.edges[0] + at), 3.0F, load(own.edges[1] + at));
            }
            UPRES_UNROLL
            for (int right = 0; right < 2; ++right) {
                // The bilinear blend times 16, which makes its weights whole numbers.
                Floats edge[edge_planes];
                UPRES_UNROLL
                for (int p = 0; p < edge_planes; ++p)
                    edge[p] = mul_add(columns[right].channel[p], 3.0F, columns[1 - right].channel[p]);
                KernelShape shape =
                    KernelShape::of(edge[gradient_x_plane], edge[gradient_y_plane], edge[clarity_plane], 16);
                shape.b = shape.b * (right == 0 ? own.direction : -own.direction);
                *shapes++ = shape;
            }
        }
    }

    template <int Channels>
    UPRES_INLINE void write(Colour<Channels> (&both)[2], std::ptrdiff_t x) const {
        both[0].make_valid(encoding);
        both[1].make_valid(encoding);
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            Floats pixels[2] = {both[0].channel[c], both[1].channel[c]};
            zip(pixels);
            store(result + 2 * x + c * pitch, pixels[0]);
            store(result + 2 * x + c * pitch + lanes, pixels[1]);
        }
    }
};
