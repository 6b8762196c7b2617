// From texels and their detail to rows of pixels, as with_detail() in reference/neural.hpp.

/// What all the pixels between the same 2x2 texels have in common.
template <int Channels>
struct Cell {
    TapRange<Channels> range;
    Colour<Channels> share;  ///< Of the detail, with the strength in it.

    /// The planes that write() fills.
    static constexpr int planes = 3 * Channels + (Colour<Channels>::has_alpha ? 1 : 0);

    UPRES_INLINE void write(float* to) const {
        range.least.write(to);
        range.greatest.write(to + Channels * pitch);
        share.write(to + 2 * Channels * pitch);
        if (share.has_alpha) store(to + 3 * Channels * pitch, range.brightest);
    }

    UPRES_INLINE void read(const float* from) {
        range.least.read(from);
        range.greatest.read(from + Channels * pitch);
        share.read(from + 2 * Channels * pitch);
        range.brightest = share.has_alpha ? load(from + 3 * Channels * pitch) : 0.0F;
    }

    [[nodiscard]] UPRES_INLINE Colour<Channels> with_detail(Colour<Channels> colour, Floats detail,
                                                            ColourEncoding encoding) const {
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) colour.channel[c] = mul_add(share.channel[c], detail, colour.channel[c]);
        range.hold(colour, encoding);
        colour.make_valid(encoding);
        return colour;
    }
};

/// Two rows of texels, and the cells between them.
struct CellRow {
    const float* texels[2];
    const float* lumas[2];
    ColourEncoding encoding;
    float strength;

    /// Between row `base` and the next.
    template <class Number>
    static CellRow at(const NeuralPass& pass, const DetailRows<Number>& network, int base) {
        const int top = network.inside(base);
        const int bottom = network.inside(base + 1);
        constexpr int lead = neural_lead<Number>;
        return {{network.texels(top)[0] + lead, network.texels(bottom)[0] + lead},
                {network.luma(top) + lead, network.luma(bottom) + lead},
                pass.encoding,
                pass.strength};
    }

    template <int Channels>
    UPRES_INLINE void read_taps(std::ptrdiff_t x, Colour<Channels> (&taps)[4]) const {
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) taps[i].read(texels[i / 2] + x + i % 2);
    }

    /// Luma and detail are both twice the reference's. So luma's slopes are halved, and so is the strength.
    template <int Channels>
    [[nodiscard]] UPRES_INLINE Cell<Channels> cell_of(std::ptrdiff_t x, const Colour<Channels> (&taps)[4]) const {
        Cell<Channels> cell{TapRange<Channels>::of(taps, encoding), {}};
        const Floats falling = (load(lumas[0] + x) - load(lumas[1] + x + 1)) * 0.5F;
        const Floats rising = (load(lumas[0] + x + 1) - load(lumas[1] + x)) * 0.5F;
        Floats chroma = 0.0F;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            const Floats own_falling = taps[0].channel[c] - taps[3].channel[c];
            const Floats own_rising = taps[1].channel[c] - taps[2].channel[c];
            cell.share.channel[c] = mul_add(own_falling, falling, own_rising * rising);
            if (Channels < 3 || c == 3) continue;
            chroma = mul_add(own_falling - falling, own_falling - falling, chroma);
            chroma = mul_add(own_rising - rising, own_rising - rising, chroma);
        }
        Floats even = 1.0F;
        if (cell.share.has_coverage(encoding)) {
            const Floats greatest = cell.range.greatest.alpha();
            const Floats uneven = max_of(greatest * constant(constants::neural_uneven_alpha), 1e-30F);
            even = max_of(1.0F - (greatest - cell.range.least.alpha()) / uneven, 0.0F);
        }
        const Floats guard = mul_add(chroma * even, constant(constants::neural_chroma_guard),
                                     constant(constants::neural_least_contrast));
        const Floats scale = strength / 2 / mul_add(falling, falling, mul_add(rising, rising, guard));
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            Floats& share = cell.share.channel[c];
            share = (c < cell.share.colours ? mul_add(guard, even, share) : share) * scale;
        }
        return cell;
    }

    /// Writes `count` cells as planes, and returns in `planes` how many those are.
    template <int Channels>
    UPRES_INLINE void run(int count, float* to, int* planes) const {
        const CellRow own = *this;  // a copy that no store can alias
        for (std::ptrdiff_t x = 0; x < count; x += lanes) {
            Colour<Channels> taps[4];
            own.read_taps(x, taps);
            own.cell_of(x, taps).write(to + x);
        }
        *planes = Cell<Channels>::planes;
    }
};

/// A row of pixels at any ratio. Its inputs have all been brought to the tile's width, so it only blends downwards.
struct NeuralRow {
    const float* colours[2];
    float fraction;
    const float* details[2];
    float detail_fraction;
    const float* cells;
    int count;
    ColourEncoding encoding;
    RowWriter out;
    Prefetcher<1> prefetcher;

    template <int Channels>
    UPRES_NOINLINE void run() const {
        const NeuralRow own = *this;  // a copy that no store can alias
        for (std::ptrdiff_t x = 0; x < own.count; x += lanes) {
            own.prefetcher.fetch(x);
            Colour<Channels> colour;
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) {
                colour.channel[c] =
                    lerp(load(own.colours[0] + c * pitch + x), load(own.colours[1] + c * pitch + x), own.fraction);
            }
            const Floats detail = lerp(load(own.details[0] + x), load(own.details[1] + x), own.detail_fraction);
            colour = pixels_at<Cell<Channels>>(own.cells + x).with_detail(colour, detail, own.encoding);
            colour.from_working(own.encoding);
            own.out.put(x, colour);
        }
    }
};
