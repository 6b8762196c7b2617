// Feeds EASU: reads each source row once, and does its texels' work once.

/// Enlarges a tile's rows from the top down.
template <int Lazy>
class Enlarger {
public:
    Enlarger(const ColourPass& pass, Arena& arena)
        : pass_(pass),
          columns_(arena, pass.mapping.x, 1, 2),

          texels_(arena,
                  !must_spread  ? 4
                  : pass.mobile ? 3
                                : 1,
                  pass.source.channels),
          luma_(arena, 3, 1),
          taps_(arena, pass.mapping.x, -1, 4, pass.source.channels,
                pass.source.channels % 2 == 0 ? pass.source.channels - 1 : -1),
          edges_(arena, pass.mobile ? 1 : 2, edge_planes),
          differences_(arena, pass.mobile ? 2 : 1, mobile_planes),
          vectors_(arena.take<std::int32_t>(pitch / lanes)) {}

    void start(Span pixels) {
        pixels_ = pixels;
        columns_.start(pixels);
        for (int i = 0; i <= divide_up(pixels.count, lanes); ++i) vectors_[i] = i * lanes;
    }

    void enlarge(int y, float* result) {
        const AxisPosition position = pass_.mapping.y.at(y);
        const int base = position.texel;
        for (int row = 0; taps_.next_missing(base, row);) {
            texels_.mark(row, load_colour_row(pass_, columns_.span(), row, texels_[row], luma_[row][0]));
            taps_.add(columns_, texels_, row);
            if (row > base) find_edges(row - 1);
        }
        const float* const* const at = taps_.around(columns_, texels_, base).at;
        EasuRow row{{at[0], at[4], at[8], at[12]},
                    {},
                    columns_.texels(),
                    {edges_[base][0], edges_[base + 1][0]},
                    columns_.fractions(),
                    static_cast<float>(position.fraction),
                    vectors_,
                    divide_up(pixels_.count, lanes),
                    pass_.encoding,
                    pass_.mobile,
                    result,
                    {}};
        for (int i = 0; i < 4; ++i) row.columns[i] = static_cast<int>(at[i] - at[0]);
        const int channels = channels_in_use(pass_.source, is_transparent());
        if (pass_.mobile) {
            run_with_channels(channels,
                              BilinearColours{texels_[base][0], texels_[base + 1][0], row.fraction_y, pass_.encoding},
                              columns_, result);
            row.listed = search_.run(columns_, differences_[base][0], differences_[base + 1][0], row.fraction_y,
                                     edges_[base][0], vectors_);
        } else {
            row.ahead.aim(0, pass_.source, columns_.span(), base, pixels_.count);
            row.ahead.aim(1, pass_.destination, pixels_, y, pixels_.count);
        }
        run_with_channels(channels, row);
    }

    [[nodiscard]] Span texels() const { return columns_.span(); }

    /// Of the row last written. If not, its alpha was left unwritten.
    [[nodiscard]] bool is_transparent() const { return taps_.any_marked(); }

private:
    UPRES_NOINLINE void find_edges(int row) {
        const float* const above = luma_[row - 1][0];
        const float* const luma = luma_[row][0];
        const float* const below = luma_[row + 1][0];
        float* const to = differences_[row][0];
        const bool mobile = pass_.mobile;
        for (int x = 0, count = columns_.span().count; x < count; x += lanes) {
            const Floats centre = load(luma + x);
            const Differences across = Differences::of(load(luma + x - 1), centre, load(luma + x + 1));
            const Differences down = Differences::of(load(above + x), centre, load(below + x));
            if (mobile) {
                Colour<mobile_planes>{{across.first, down.first, across.second, down.second}}.write(to + x);
            } else {
                write_edge(across, down, to + x);
            }
        }
        if (mobile) return search_.add_row(columns_, row, to);
        blend_across(columns_, edge_planes, to, edges_[row][0]);
    }

    const ColourPass& pass_;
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
