// EASU along a row, at any ratio.

struct EasuRow {
    const float* taps[4];  ///< Where each row of taps starts,
    int columns[4];        ///< and each column, if they are spread.
    const std::int32_t* texels;
    const float* edges[2];  ///< Of the inner rows, blended across.
    const float* fractions;
    float fraction_y;
    const std::int32_t* vectors;  ///< Where those start that are wanted. One more must be in the row.
    int listed;
    ColourEncoding encoding;
    bool mobile;  ///< If so, `result` holds the bilinear sample.
    float* result;
    Lookahead<2> ahead;

    /// A shape is one long chain, so each is started a vector early, and overlaps the taps of the one before.
    template <int Channels>
    UPRES_NOINLINE void run() const {
        const EasuRow own = *this;  // a copy that no store can alias
        KernelShape first;
        find_first_shape(first);
        KernelShape shape = first;
        for (int i = 0; i < own.listed; ++i) {
            const std::ptrdiff_t x = own.vectors[i];
            const PlacedKernel kernel = PlacedKernel::of(shape, load(own.fractions + x), own.fraction_y);
            shape = own.shape_at(own.vectors[i + 1]);
            const Reader<Channels> tap{own, {own.texels, x}};
            Colour<Channels> colour[1] = {kernel.mean_of<Channels, false>(tap)};
            if (!own.mobile || own.encoding.hdr) remove_ringing(colour, tap, own.encoding);
            own.write(colour[0], x);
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

    [[nodiscard]] UPRES_INLINE Floats edge(EdgePlane plane, std::ptrdiff_t x) const {
        return lerp(load(edges[0] + x + plane * pitch), load(edges[1] + x + plane * pitch), fraction_y);
    }

    [[nodiscard]] UPRES_INLINE KernelShape shape_at(std::ptrdiff_t x) const {
        return KernelShape::of(edge(gradient_x_plane, x), edge(gradient_y_plane, x), edge(clarity_plane, x));
    }

    UPRES_NOINLINE void find_first_shape(KernelShape& shape) const { shape = shape_at(vectors[0]); }

    template <int Channels>
    UPRES_INLINE void write(Colour<Channels>& colour, std::ptrdiff_t x) const {
        if (mobile) {
            const Mask clear = is_clear_edge(load(edges[0] + x + gradient_x_plane * pitch),
                                             load(edges[0] + x + gradient_y_plane * pitch));
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) {
                colour.channel[c] = select(clear, saturate(colour.channel[c]), load(result + x + c * pitch));
            }
        } else {
            ahead.fetch(x);
        }
        colour.make_valid(encoding);
        colour.write(result + x);
    }
};
