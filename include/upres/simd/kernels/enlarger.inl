// Drives EASU's rows from the top of a tile down. Each of its three forms reads a source row once, and finds the edge
// at each texel once. Their enlarge() may write one pixel before `result`, and two vectors past its end.

/// The source rows under a row of pixels.
template <int Lazy>
struct EasuTexels {
    const FsrPass& pass;
    Columns columns;
    RowRing colours;
    RowRing luma;
    TapRows taps;
    std::int32_t* vectors;  ///< The first pixel of each vector to filter.
    int lead;               ///< Texels ahead of the first inner column. One is needed, and a whole vector aligns it.

    UPRES_NOINLINE EasuTexels(const FsrPass& of, Arena& arena, int lead_texels)
        : pass(of),
          columns(arena, of.mapping.x, lead_texels, 2),
          colours(arena, rows_kept(of), of.source.channels),
          luma(arena, 3, 1),
          taps(arena, of.mapping.x, -1, 4, of.source.channels,
               of.source.channels % 2 == 0 ? of.source.channels - 1 : -1),
          vectors(arena.take<std::int32_t>(pitch / lanes)),
          lead(lead_texels) {}

    void start(Span pixels) {
        columns.start(pixels);
        for (int i = 0; i < divide_up(pixels.count, lanes); ++i) vectors[i] = i * lanes;
    }

    /// Reads on towards the taps around row `base`. Each call that returns true gives an inner `row` that is new, and
    /// writes the planes of its edges to `ring`: MobilePlanes or EdgePlanes.
    UPRES_NOINLINE bool next_inner(int base, int& row, const RowRing& ring) {
        for (int y = 0; taps.next_missing(base, y);) {
            colours.mark(y, load_colour_row(pass, true, columns.span(), y, colours[y], luma[y][0]));
            taps.add(columns, colours, y);
            if (y <= base) continue;
            row = y - 1;
            find_edges(luma[row - 1][0], luma[row][0], luma[y][0], ring[row][0]);
            return true;
        }
        return false;
    }

    [[nodiscard]] int channels() const { return channels_in_use(pass.source, taps.any_marked()); }

    [[nodiscard]] Prefetcher<2> prefetcher_for(Span pixels, int y, int base) const {
        Prefetcher<2> prefetcher;
        prefetcher.aim(0, pass.source, columns.span(), base, pixels.count);
        prefetcher.aim(1, pass.destination, pixels, y, pixels.count);
        return prefetcher;
    }

    /// Runs the twelve taps on the first `listed` of `vectors`.
    void filter(AxisPosition position, const RowRing& edges, int listed, float* result,
                const Prefetcher<2>& prefetcher) {
        const int base = position.texel;
        const float* const* const at = taps.around(columns, colours, base).at;
        EasuRow row{{at[0], at[4], at[8], at[12]},
                    {},
                    columns.texels(),
                    {edges[base][0], edges[base + 1][0]},
                    columns.fractions(),
                    position.share(),
                    vectors,
                    listed,
                    pass.encoding,
                    pass.mobile,
                    result,
                    prefetcher};
        for (int i = 0; i < 4; ++i) row.columns[i] = static_cast<int>(at[i] - at[0]);
        run_with_channels(channels(), row);
    }

private:
    /// Once a row is spread, only mobile EASU's bilinear sample reads it again.
    static int rows_kept(const FsrPass& pass) {
        if (!must_spread) return 4;
        return pass.mobile ? 3 : 1;
    }

    void find_edges(const float* above, const float* middle, const float* below, float* to) const {
        const bool mobile = pass.mobile;
        for (int x = lead, count = columns.span().count; x < count; x += lanes) {
            const Floats centre = load(middle + x);
            const Differences across = Differences::of(load(middle + x - 1), centre, load(middle + x + 1));
            const Differences down = Differences::of(load(above + x), centre, load(below + x));
            if (mobile) {
                Pixels<mobile_planes>{{across.first, down.first, across.second, down.second}}.write(to + x);
            } else {
                write_edge(across, down, to + x);
            }
        }
    }
};

/// At any ratio.
template <int Lazy>
struct FullEasu {
    RowRing at_texels;
    RowRing edges;  ///< Blended across.

    explicit FullEasu(Arena& arena) : at_texels(arena, 1, edge_planes), edges(arena, 2, edge_planes) {}

    void enlarge(EasuTexels<Lazy>& texels, Span pixels, int y, float* result) const {
        const AxisPosition position = texels.pass.mapping.y.at(y);
        for (int row = 0; texels.next_inner(position.texel, row, at_texels);)
            blend_across(texels.columns, edge_planes, at_texels[row][0], edges[row][0]);
        texels.filter(position, edges, divide_up(pixels.count, lanes), result,
                      texels.prefetcher_for(pixels, y, position.texel));
    }
};

/// At exactly 2x. For grey and for narrow lanes, this form is not worth the time to compile.
template <int Lazy>
struct DoubledEasu {
    RowRing edges;

    explicit DoubledEasu(Arena& arena) : edges(arena, 2, edge_planes) {}

    static bool serves(const FsrPass& pass) {
        return !must_spread && !pass.mobile && pass.source.channels >= 3 && is_doubling(pass.mapping.x) &&
               is_doubling(pass.mapping.y);
    }

    void enlarge(EasuTexels<Lazy>& texels, Span pixels, int y, float* result) const {
        const AxisPosition position = texels.pass.mapping.y.at(y);
        for (int row = 0; texels.next_inner(position.texel, row, edges);) continue;
        const int step = position.fraction < 0.5 ? 1 : -1;
        const int nearest = step > 0 ? position.texel : position.texel + 1;
        const int early = texels.columns.fractions()[0] < 0.5F ? 0 : 1;  // a pair starts with its left pixel
        DoubledRow row{{},
                       {edges[nearest][0] + texels.lead, edges[nearest + step][0] + texels.lead},
                       static_cast<float>(step),
                       divide_up(pixels.count + early, 2),
                       texels.pass.encoding,
                       result - early,
                       texels.prefetcher_for(pixels, y, position.texel)};
        for (int j = 0; j < 4; ++j) row.taps[j] = texels.colours[nearest + (j - 1) * step][0] + texels.lead;
        if constexpr (!must_spread) texels.channels() == 3 ? row.run<3>() : row.run<4>();
    }
};

/// The bilinear sample, and the twelve taps only for the vectors that hold an edge.
template <int Lazy>
struct MobileEasu {
    RowRing differences;
    RowRing edges;  ///< Of the listed vectors, in turn.
    EdgeSearch search;

    explicit MobileEasu(Arena& arena) : differences(arena, 2, mobile_planes), edges(arena, 1, edge_planes) {}

    void enlarge(EasuTexels<Lazy>& texels, int y, float* result) {
        const AxisPosition position = texels.pass.mapping.y.at(y);
        const int base = position.texel;
        for (int row = 0; texels.next_inner(base, row, differences);)
            search.add_row(texels.columns, row, differences[row][0]);
        const BilinearColours sample{texels.colours[base][0], texels.colours[base + 1][0], position.share(),
                                     texels.pass.encoding};
        run_with_channels(texels.channels(), sample, texels.columns, result);
        const int listed = search.run(texels.columns, differences[base][0], differences[base + 1][0], position.share(),
                                      edges[base][0], texels.vectors);
        texels.filter(position, edges, listed, result, {});
    }
};
