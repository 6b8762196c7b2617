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
          blends_(arena, 2, pass.mobile ? 4 : 3),
          vectors_(arena.take<std::int32_t>(pitch / lanes)) {}

    void start(Span pixels) {
        pixels_ = pixels;
        columns_.start(pixels);
        for (int i = 0; i <= divide_up(pixels.count, lanes); ++i) vectors_[i] = i * lanes;
    }

    void enlarge(int y, float* result) {
        const AxisPosition position = pass_.mapping.y.at(y);
        move_to(position.texel);
        EasuRow row{{},
                    {},
                    {blends_[position.texel][0], blends_[position.texel + 1][0]},
                    columns_.fractions(),
                    pixels_.count,
                    pass_.encoding,
                    static_cast<float>(position.fraction),
                    result,
                    pass_.mobile,
                    vectors_,
                    {}};
        for (int i = 0; i < 4; ++i) {
            row.taps[i] = taps_[position.texel - 1 + i][0];
            row.columns[i] = spreading_.offset(i);
        }
        if (!pass_.mobile) {
            row.ahead.aim(0, pass_.source, columns_.span(), position.texel, pixels_.count);
            row.ahead.aim(1, pass_.destination, pixels_, y, pixels_.count);
        }
        run_with_channels(channels_in_use(pass_.source, is_transparent()), row);
    }

    [[nodiscard]] Span texels() const { return columns_.span(); }

    /// Of the rows last written. If not, their alpha was left unwritten.
    [[nodiscard]] bool is_transparent() const { return taps_.any_marked(); }

private:
    void move_to(int base_row) {
        for (int row = 0; taps_.next_missing(base_row + 2, row);) {
            add_row(row);
            if (row > base_row) blend_edges(row - 1);
        }
    }

    void add_row(int row) {
        const Span span = columns_.span();
        const bool transparent = load_working_row(pass_, span, row, texels_);
        const bool was_transparent = taps_.mark(row, transparent);
        run_with_channels(channels_in_use(pass_.source, transparent), LumaRow{pass_.encoding}, texels_[0], span.count,
                          luma_[row][0]);
        // A slot that held an opaque row still has its alpha.
        spread(columns_, spreading_, 0, channels_in_use(pass_.source, transparent || was_transparent), texels_,
               taps_[row]);
    }

    UPRES_NOINLINE void blend_edges(int row) {
        const float* const above = luma_[row - 1][0];
        const float* const luma = luma_[row][0];
        const float* const below = luma_[row + 1][0];
        float* const edges = texels_[0];
        const bool mobile = pass_.mobile;
        const int count = columns_.span().count;
        for (int x = 0; x < count; x += lanes) {
            const Floats centre = load(luma + x);
            const Differences across = Differences::of(load(luma + x - 1), centre, load(luma + x + 1));
            const Differences down = Differences::of(load(above + x), centre, load(below + x));
            store(edges + x, across.first);
            store(edges + pitch + x, down.first);
            store(edges + 2 * pitch + x, mobile ? across.second : across.clarity() + down.clarity());
            if (mobile) store(edges + 3 * pitch + x, down.second);
        }
        blend_across(columns_, mobile ? 4 : 3, texels_[0], blends_[row][0]);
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
