// Feeds EASU: reads each source row once, and does its texels' work once.

struct LumaRow {
    ColourEncoding encoding;

    template <int Channels>
    UPRES_NOINLINE void run(const float* row, int count, float* luma) const {
        const ColourEncoding own = encoding;
        for (int x = 0; x < count; x += lanes) store(luma + x, Colour<Channels>::at(row + x).luma(own));
    }
};

/// Enlarges a tile's rows from the top down.
template <int Lazy>
class Enlarger {
public:
    Enlarger(const ColourPass& pass, Arena& arena)
        : pass_(pass),
          columns_(arena, pass.mapping.x, 1, 2),
          spreading_(pass.mapping.x, -1, 4, pass.source.channels),
          texels_(take_planes(arena, 4)),
          taps_(arena, 4, spreading_.copies * spreading_.planes),
          luma_(arena, 3, 1),
          blends_(arena, pass.mobile ? 4 : 2, 3),
          vectors_(arena.take<std::int32_t>(pitch / lanes)) {}

    void start(Span pixels) {
        pixels_ = pixels;
        columns_.start(pixels);
        for (int i = 0; i <= divide_up(pixels.count, lanes); ++i) vectors_[i] = i * lanes;
    }

    /// Writes row `y` to `first`, and perhaps the next one to `second`, unless that is null. Returns how many.
    int enlarge(int y, float* first, float* second) {
        const AxisPosition position = pass_.mapping.y.at(y);
        const AxisPosition next = pass_.mapping.y.at(y + 1);
        const bool pair = pairs_rows && pass_.source.channels >= 3 && second != nullptr && next.texel == position.texel;
        move_to(position.texel);
        EasuRows rows{{},
                      {},
                      {},
                      columns_.fractions(),
                      pixels_.count,
                      pass_.encoding,
                      {static_cast<float>(position.fraction), static_cast<float>(next.fraction)},
                      {first, pair ? second : nullptr},
                      pass_.mobile,
                      vectors_,
                      {}};
        for (int i = 0; i < 4; ++i) {
            rows.taps[i] = taps_[position.texel - 1 + i][0];
            rows.columns[i] = spreading_.offset(i);
            rows.blends[i] = blends_[position.texel - 1 + i][0];
        }
        if (!pass_.mobile) {
            rows.ahead.aim(0, pass_.source, columns_.span(), position.texel, pixels_.count);
            rows.ahead.aim(1, pass_.destination, pixels_, y, pixels_.count);
            if (pair) rows.ahead.aim(2, pass_.destination, pixels_, y + 1, pixels_.count);
        }
        run_with_channels(channels_in_use(pass_.source, is_transparent()), rows);
        return pair ? 2 : 1;
    }

    [[nodiscard]] Span texels() const { return columns_.span(); }

    /// Of the rows last written. If not, their alpha was left unwritten.
    [[nodiscard]] bool is_transparent() const { return taps_.any_marked(); }

private:
    void move_to(int base_row) {
        for (int row = 0; taps_.next_missing(base_row + 2, row);) {
            add_row(row);
            if (!pass_.mobile && row > base_row) blend_edges(row - 1);
        }
    }

    void add_row(int row) {
        const Span span = columns_.span();
        const bool transparent = load_working_row(pass_, span, row, texels_);
        const bool was_transparent = taps_.mark(row, transparent);
        run_with_channels(channels_in_use(pass_.source, transparent), LumaRow{pass_.encoding}, texels_[0], span.count,
                          luma_[row][0]);
        // A slot that held an opaque row still has its alpha.
        spread(columns_, spreading_, channels_in_use(pass_.source, transparent || was_transparent), texels_,
               taps_[row]);
        if (!pass_.mobile) return;
        const Planes shifted_lumas{luma_[row][0] - 1, 1};
        blend_across(columns_, 3, shifted_lumas, blends_[row]);
    }

    UPRES_NOINLINE void blend_edges(int row) {
        const float* const above = luma_[row - 1][0];
        const float* const luma = luma_[row][0];
        const float* const below = luma_[row + 1][0];
        float* const edges = texels_[0];
        const int count = columns_.span().count;
        for (int x = 0; x < count; x += lanes) {
            const Edge edge =
                find_edge(load(luma + x), load(luma + x - 1), load(luma + x + 1), load(above + x), load(below + x));
            store(edges + x, edge.gradient_x);
            store(edges + pitch + x, edge.gradient_y);
            store(edges + 2 * pitch + x, edge.clarity);
        }
        blend_across(columns_, 3, texels_, blends_[row]);
    }

    const ColourPass& pass_;
    Columns columns_;
    Spreading spreading_;
    Planes texels_;
    RowRing taps_;
    RowRing luma_;
    RowRing blends_;
    std::int32_t* vectors_;
    Span pixels_{};
};
