// From texels and their detail to rows of pixels, as with_detail() in reference/neural.hpp.

/// What all the pixels between the same 2x2 texels have in common.
template <int Channels>
struct Cell {
    TapRange<Channels> range;
    Colour<Channels> share;  ///< Of the detail, with the strength in it.

    static UPRES_INLINE Cell of(const Colour<Channels> (&taps)[4], ColourEncoding encoding, float strength) {
        Cell cell{TapRange<Channels>::of(taps, encoding), {}};
        Colour<Channels> falling;
        Colour<Channels> rising;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            falling.channel[c] = taps[0].channel[c] - taps[3].channel[c];
            rising.channel[c] = taps[1].channel[c] - taps[2].channel[c];
        }
        const Step down = Step::of(falling, encoding);
        const Step up = Step::of(rising, encoding);
        const Floats even = cell.evenness(encoding);
        Floats guard = constant(constants::neural_least_contrast);
        if constexpr (Channels >= 3) {
            const Floats weight = even * constant(constants::neural_chroma_guard);
            guard = mul_add(mul_add(down.green, down.green, square(up.green)), weight * 0.75F, guard);
            guard = mul_add(mul_add(down.warmth, down.warmth, square(up.warmth)), weight * 0.5F, guard);
            if (cell.share.has_coverage(encoding)) guard = mul_add(down.by_coverage + up.by_coverage, weight, guard);
        }
        // The detail is twice the reference's.
        const Floats scale = strength / 2 / mul_add(down.luma, down.luma, mul_add(up.luma, up.luma, guard));
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            const Floats along = mul_add(rising.channel[c], up.luma, c < cell.share.colours ? guard * even : 0.0F);
            cell.share.channel[c] = mul_add(falling.channel[c], down.luma, along) * scale;
        }
        return cell;
    }

    [[nodiscard]] UPRES_INLINE Colour<Channels> with_detail(Colour<Channels> colour, Floats detail,
                                                            ColourEncoding encoding) const {
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) colour.channel[c] = mul_add(share.channel[c], detail, colour.channel[c]);
        range.hold(colour, encoding);
        colour.make_valid(encoding);
        return colour;
    }

private:
    /// A difference of colours. Its channels' squared distances from `luma` add up to 3/4 green^2 + 1/2 warmth^2 +
    /// by_coverage, which takes fewer operations than that sum.
    struct Step {
        Floats luma;  ///< As neural_luma().
        Floats green;
        Floats warmth;
        Floats by_coverage;

        static UPRES_INLINE Step of(const Colour<Channels>& colour, ColourEncoding encoding) {
            Step step{colour.channel[0], 0.0F, 0.0F, 0.0F};
            if constexpr (Channels >= 3) {
                step.green = neg_mul_add(colour.channel[0] + colour.channel[2], 0.5F, colour.channel[1]);
                step.warmth = colour.channel[0] - colour.channel[2];
                step.luma = neg_mul_add(step.green, 0.5F, colour.channel[1]);
            }
            if (!colour.has_coverage(encoding)) return step;
            const Floats shift = colour.alpha() * 0.5F;
            return {step.luma + shift, step.green, step.warmth, shift * mul_add(shift, 3.0F, step.green)};
        }
    };

    [[nodiscard]] UPRES_INLINE Floats evenness(ColourEncoding encoding) const {
        if (!share.has_coverage(encoding)) return 1.0F;
        const Floats uneven = max_of(range.greatest.alpha() * constant(constants::neural_uneven_alpha), 1e-30F);
        return max_of(1.0F - (range.greatest.alpha() - range.least.alpha()) / uneven, 0.0F);
    }
};

/// Two rows of texels.
struct CellRow {
    const float* texels[2];
    ColourEncoding encoding;
    float strength;

    /// Row `base` and the next.
    template <class Number>
    static CellRow at(const NeuralPass& pass, const DetailRows<Number>& network, int base) {
        return {{network.texels(network.inside(base))[0], network.texels(network.inside(base + 1))[0]},
                pass.encoding,
                pass.strength};
    }
};

/// Where each pixel lies in a row of the detail image: between the left quarter of one texel and the right quarter of
/// that one or the one before. Either index rises by at most 1 from a pixel to the next.
struct QuarterColumns {
    std::int32_t* lefts;
    std::int32_t* rights;
    float* right_shares;

    explicit QuarterColumns(Arena& arena)
        : lefts(arena.take<std::int32_t>(pitch)),
          rights(arena.take<std::int32_t>(pitch)),
          right_shares(arena.take<float>(pitch)) {}

    void start(const Columns& columns) const {
        const int last = columns.texels()[columns.count() - 1];
        for (int x = 0, column = 0; x < round_up(columns.count(), lanes); ++x) {
            const float place = 2 * columns.fractions()[x] + 0.5F;
            const int whole = static_cast<int>(place);
            // Pixels that were held at the last column must not step backwards.
            column = max_of(2 * min_of(columns.texels()[x], last) + whole, column);
            lefts[x] = (column + 1) / 2;
            rights[x] = column / 2;
            right_shares[x] = whole == 1 ? 2 - place : place - static_cast<float>(whole);
        }
    }
};

/// The rows of pixels between two rows of texels, at any ratio. Each pixel works out its cell afresh, in registers.
/// That takes less time than to store the cells, and to spread their many planes to the tile's width.
struct NeuralRows {
    static constexpr int most = 4;

    CellRow cells;
    const std::int32_t* texels;
    const float* fractions;
    QuarterColumns quarters;
    const float* details;  ///< For each row, its left quarters and its right ones, already blended downwards.
    int count;
    RowWriter out;
    int rows = 0;
    float down[most] = {};
    Prefetcher<most> prefetcher = {};

    template <int Channels>
    UPRES_INLINE void run() const {
        if constexpr (favours_quads && Channels == 3) {
            if (out.writes_quads() && !cells.encoding.hdr) return run_as<3, true>();
        }
        run_as<Channels, false>();
    }

    template <int Channels, bool Quads>
    UPRES_NOINLINE void run_as() const {
        NeuralRows own = *this;  // a copy that no store can alias
        if (Quads) own.out = own.out.for_quads();
        const ColourEncoding encoding{own.cells.encoding.alpha, own.cells.encoding.hdr && !Quads};
        for (std::ptrdiff_t x = 0; x < own.count; x += lanes) {
            own.prefetcher.fetch(x);
            const RowGather pick(own.texels + x);
            Colour<Channels> taps[4];
            Colour<Channels> blends[2];
            UPRES_UNROLL
            for (int i = 0; i < 2 * Channels; ++i) {
                Floats both[2];
                const float* const plane = own.cells.texels[i % 2] + i / 2 * pitch;
                if constexpr (must_spread) {
                    pick.pairs(plane, both);
                } else {  // pairs() would branch here, and the compiler would copy much of the loop
                    both[0] = pick.nearby(plane);
                    both[1] = pick.nearby(plane + 1);
                }
                taps[i % 2 * 2].channel[i / 2] = both[0];
                taps[i % 2 * 2 + 1].channel[i / 2] = both[1];
                blends[i % 2].channel[i / 2] = lerp(both[0], both[1], load(own.fractions + x));
            }
            const auto cell = Cell<Channels>::of(taps, encoding, own.cells.strength);
            const RowGather left(own.quarters.lefts + x);
            const RowGather right(own.quarters.rights + x);
            for (int row = 0; row < own.rows; ++row) {
                const float* const halves = own.details + 2 * row * pitch;
                const Floats detail =
                    lerp(left.nearby(halves), right.nearby(halves + pitch), load(own.quarters.right_shares + x));
                Colour<Channels> colour;
                UPRES_UNROLL
                for (int c = 0; c < Channels; ++c)
                    colour.channel[c] = lerp(blends[0].channel[c], blends[1].channel[c], down[row]);
                colour = cell.with_detail(colour, detail, encoding);
                colour.from_working(encoding);
                own.out.below(row).put(x, colour);
            }
        }
    }
};
