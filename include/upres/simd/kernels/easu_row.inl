// EASU along a row, at any ratio.

struct EasuRow {
    const float* taps[4];  ///< Where each row of taps starts,
    int columns[4];        ///< and each column, if they are spread.
    const std::int32_t* texels;
    const float* edges[2];  ///< The EdgePlanes of the two inner rows, blended across, for each listed vector in turn.
    const float* fractions;
    float fraction_y;
    /// The first pixel of each vector to filter. Mobile EASU lists only those on an edge.
    const std::int32_t* vectors;
    int listed;
    ColourEncoding encoding;
    bool mobile;  ///< If so, `result` holds the bilinear sample.
    float* result;
    Prefetcher<2> prefetcher;

    template <int Channels>
    UPRES_NOINLINE void run() const {
        const EasuRow own = *this;  // a copy that no store can alias
        const std::int32_t* next = own.vectors;
        for (std::ptrdiff_t first = 0; first < own.listed * lanes; first += shape_batch) {
            const std::ptrdiff_t end = min_of<std::ptrdiff_t>(first + shape_batch, own.listed * lanes);
            KernelShape shapes[shape_batch / lanes];
            find_shapes(first, end, shapes);
            const KernelShape* shape = shapes;
            for (std::ptrdiff_t at = first; at < end; at += lanes) {
                const std::ptrdiff_t x = *next++;
                const PlacedKernel kernel = PlacedKernel::of(*shape++, load(own.fractions + x), own.fraction_y);
                const Reader<Channels> tap{own, {own.texels, x}};
                Colour<Channels> colour = kernel.mean_of<Channels, false>(tap);
                if (!own.mobile || own.encoding.hdr)
                    inner_range<Channels>(tap, own.encoding).hold(colour, own.encoding);
                own.write(colour, at, x);
            }
        }
    }

private:
    template <int Channels>
    struct Reader {
        const EasuRow& row;
        TapReader<> read;

        UPRES_INLINE Colour<Channels> operator()(int i, int j) const {
            const float* const tap = row.taps[j] + (must_spread ? row.columns[i] : i);
            Colour<Channels> texel;
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) texel.channel[c] = read(tap + c * pitch);
            return texel;
        }
    };

    /// `at` is a place among the listed pixels, and not a column.
    [[nodiscard]] UPRES_INLINE Floats edge(EdgePlane plane, std::ptrdiff_t at) const {
        const Floats top = load(edges[0] + at + plane * pitch);
        return mobile ? top : lerp(top, load(edges[1] + at + plane * pitch), fraction_y);
    }

    UPRES_NOINLINE void find_shapes(std::ptrdiff_t first, std::ptrdiff_t end, KernelShape* shapes) const {
        const EasuRow own = *this;
        for (std::ptrdiff_t at = first; at < end; at += lanes) {
            *shapes++ = KernelShape::of(own.edge(gradient_x_plane, at), own.edge(gradient_y_plane, at),
                                        own.edge(clarity_plane, at));
        }
    }

    template <int Channels>
    UPRES_INLINE void write(Colour<Channels>& colour, std::ptrdiff_t at, std::ptrdiff_t x) const {
        if (mobile) {
            const Mask clear = is_clear_edge(edge(gradient_x_plane, at), edge(gradient_y_plane, at));
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) {
                const Floats filtered = encoding.hdr ? colour.channel[c] : saturate(colour.channel[c]);
                colour.channel[c] = select(clear, filtered, load(result + x + c * pitch));
            }
        } else {
            prefetcher.fetch(x);
        }
        colour.make_valid(encoding);
        colour.write(result + x);
    }
};
