// Drives EASU's rows. It reads each source row once, and finds the edge at each texel once.

/// Enlarges a tile's rows from the top down.
template <int Lazy>
class Enlarger {
public:
    Enlarger(const FsrPass& pass, Arena& arena)
        : pass_(pass),
          doubles_(!must_spread && pass.source.channels >= 3 && is_doubling(pass.mapping.x) &&
                   is_doubling(pass.mapping.y)),
          columns_(arena, pass.mapping.x, lead(), 2),
          texels_(arena, texel_rows(pass), pass.source.channels),
          luma_(arena, 3, 1),
          taps_(arena, pass.mapping.x, -1, 4, pass.source.channels,
                pass.source.channels % 2 == 0 ? pass.source.channels - 1 : -1),
          edges_(arena, pass.mobile ? 1 : 2, doubles_ && !pass.mobile ? 0 : edge_planes),
          differences_(arena, pass.mobile || doubles_ ? 2 : 1, mobile_planes),
          vectors_(arena.take<std::int32_t>(pitch / lanes)) {}

    void start(Span pixels) {
        pixels_ = pixels;
        columns_.start(pixels);
        for (int i = 0; i < divide_up(pixels.count, lanes); ++i) vectors_[i] = i * lanes;
    }

    /// It may write one pixel before `result`, and two vectors past its end.
    void enlarge(int y, float* result) {
        const AxisPosition position = pass_.mapping.y.at(y);
        const int base = position.texel;
        for (int row = 0; taps_.next_missing(base, row);) {
            texels_.mark(row, load_colour_row(pass_, true, columns_.span(), row, texels_[row], luma_[row][0]));
            taps_.add(columns_, texels_, row);
            if (row > base) find_edges(row - 1);
        }
        Prefetcher<2> prefetcher;
        if (!pass_.mobile) {
            prefetcher.aim(0, pass_.source, columns_.span(), base, pixels_.count);
            prefetcher.aim(1, pass_.destination, pixels_, y, pixels_.count);
        }
        const auto fraction = position.share();
        if (doubles_) {
            run_doubled(base, fraction, result, prefetcher);
        } else if (pass_.mobile) {
            run_with_channels(channels(),
                              BilinearColours{texels_[base][0], texels_[base + 1][0], fraction, pass_.encoding},
                              columns_, result);
        }
        if (!doubles_ || pass_.mobile) run_listed(base, fraction, result, prefetcher);
    }

    [[nodiscard]] Span texels() const { return columns_.span(); }

    /// Whether the last row has any transparency. If it has none, its alpha was left unwritten.
    [[nodiscard]] bool is_transparent() const { return taps_.any_marked(); }

private:
    /// Texels ahead of the first inner column. One is needed, and a whole vector aligns that column.
    [[nodiscard]] int lead() const { return doubles_ ? lanes : 1; }

    /// Once a row is spread, only mobile EASU's bilinear sample reads it again.
    static int texel_rows(const FsrPass& pass) {
        if (!must_spread) return 4;
        return pass.mobile ? 3 : 1;
    }

    [[nodiscard]] int channels() const { return channels_in_use(pass_.source, is_transparent()); }

    void run_listed(int base, float fraction, float* result, const Prefetcher<2>& prefetcher) {
        const float* const* const at = taps_.around(columns_, texels_, base).at;
        const int listed = pass_.mobile ? search_.run(columns_, differences_[base][0], differences_[base + 1][0],
                                                      fraction, edges_[base][0], vectors_)
                                        : divide_up(pixels_.count, lanes);
        EasuRow row{{at[0], at[4], at[8], at[12]},
                    {},
                    columns_.texels(),
                    {edges_[base][0], edges_[base + 1][0]},
                    columns_.fractions(),
                    fraction,
                    vectors_,
                    listed,
                    pass_.encoding,
                    pass_.mobile,
                    result,
                    prefetcher};
        for (int i = 0; i < 4; ++i) row.columns[i] = static_cast<int>(at[i] - at[0]);
        run_with_channels(channels(), row);
    }

    void run_doubled(int base, float fraction, float* result, const Prefetcher<2>& prefetcher) const {
        if constexpr (!must_spread) {
            const int step = fraction < 0.5F ? 1 : -1;
            const int nearest = step > 0 ? base : base + 1;
            const int early = columns_.fractions()[0] < 0.5F ? 0 : 1;  // a pair starts with its left pixel
            DoubledRow row{{},
                           {differences_[nearest][0] + lanes, differences_[nearest + step][0] + lanes},
                           static_cast<float>(step),
                           divide_up(pixels_.count + early, 2),
                           pass_.encoding,
                           result - early,
                           prefetcher};
            for (int j = 0; j < 4; ++j) row.taps[j] = texels_[nearest + (j - 1) * step][0] + lanes;
            if (pass_.mobile) return channels() == 3 ? row.sample<3>() : row.sample<4>();
            return channels() == 3 ? row.run<3>() : row.run<4>();
        }
    }

    UPRES_NOINLINE void find_edges(int row) {
        const float* const above = luma_[row - 1][0];
        const float* const luma = luma_[row][0];
        const float* const below = luma_[row + 1][0];
        float* const to = differences_[row][0];
        const bool mobile = pass_.mobile;
        for (int x = lead(), count = columns_.span().count; x < count; x += lanes) {
            const Floats centre = load(luma + x);
            const Differences across = Differences::of(load(luma + x - 1), centre, load(luma + x + 1));
            const Differences down = Differences::of(load(above + x), centre, load(below + x));
            if (mobile) {
                Pixels<mobile_planes>{{across.first, down.first, across.second, down.second}}.write(to + x);
            } else {
                write_edge(across, down, to + x);
            }
        }
        if (mobile) return search_.add_row(columns_, row, to);
        if (!doubles_) blend_across(columns_, edge_planes, to, edges_[row][0]);
    }

    const FsrPass& pass_;
    bool doubles_;  ///< Whether DoubledRow serves. For grey and for narrow lanes, it is not worth the time to compile.
    Columns columns_;
    RowRing texels_;
    RowRing luma_;
    TapRows taps_;
    RowRing edges_;  ///< Blended across.
    RowRing differences_;
    EdgeSearch search_;
    std::int32_t* vectors_;
    Span pixels_{};
};
