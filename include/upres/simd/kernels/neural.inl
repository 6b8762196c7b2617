// neural's tile. DetailRows runs the network on each source row once, and the rows of pixels between two of them
// follow.

template <int Lazy>
class Tile<NeuralPass, Lazy> {
public:
    UPRES_NOINLINE Tile(const NeuralPass& pass, Arena& arena)
        : pass_(pass),
          channels_(pass.source.channels),
          doubles_(pass.mapping.x.ratio() == 2 && pass.mapping.y.ratio() == 2 &&
                   pass.mapping.x.at(pass.destination.width - 1).texel <= pass.source.width),
          columns_(arena, pass.mapping.x, lead, 4),
          network_(pass, arena),
          out_(take_planes(arena, doubles_ ? 2 * channels_ : channels_)),
          jittered_(take_planes(arena, doubles_ ? 4 : 0)),
          blends_(arena, 2, doubles_ ? 0 : channels_ + 2),
          cells_(take_planes(arena, doubles_ ? 0 : 2 * cell_planes())),
          fine_row_(take_planes(arena, doubles_ ? 0 : 2)),
          fine_columns_(arena.take<std::int32_t>(doubles_ ? 0 : pitch)),
          fine_fractions_(take_planes(arena, doubles_ ? 0 : 1)) {}

    void run(Rect rect) {
        pixels_ = {rect.x, rect.width};
        if (!pass_.enlarge) return copy(rect);

        // Beyond the source's last column nothing changes, and the network needs that column's neighbours.
        columns_.start(pixels_, pass_.source.width);
        network_.start(columns_.span(), inside(pass_.mapping.y.at(rect.y).texel));
        if (doubles_) return run_doubled(rect.y, rect.y + rect.height);
        map_fine_columns();
        for (int y = rect.y; y < rect.y + rect.height; ++y) run_row(y);
    }

private:
    /// Texels ahead of the first cell. The network needs three, and a whole vector keeps the cells aligned.
    static constexpr int lead = max_of(lanes, 3);

    [[nodiscard]] int cell_planes() const { return 3 * channels_ + 1; }
    [[nodiscard]] int inside(int row) const { return clamped(row, 0, pass_.source.height - 1); }
    [[nodiscard]] int fine_inside(int row) const { return clamped(row, 0, 2 * pass_.source.height - 1); }

    /// For the pixels between row `base` and the next.
    [[nodiscard]] int channels_at(int base) const {
        return channels_in_use(pass_.source,
                               network_.is_transparent(inside(base)) || network_.is_transparent(inside(base + 1)));
    }

    [[nodiscard]] CellRow cells_at(int base) const {
        const int top = inside(base);
        const int bottom = inside(base + 1);
        return {{network_.texels(top)[0] + lead, network_.texels(bottom)[0] + lead},
                {network_.luma(top) + lead, network_.luma(bottom) + lead},
                pass_.encoding,
                pass_.strength};
    }

    void copy(Rect rect) const {
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            load_colour_row(pass_, false, pixels_, y, out_);
            store_row(pass_.destination, pixels_, y, out_, channels_);
        }
    }

    void run_doubled(int top, int end) {
        const int first_pixel = pass_.mapping.x.at(pixels_.first).fraction < 0.5 ? 0 : -1;
        const int first_row = pass_.mapping.y.at(top).fraction < 0.5 ? top : top - 1;
        const auto across = static_cast<float>(pass_.mapping.x.at(pixels_.first + first_pixel).fraction);
        const auto down = static_cast<float>(pass_.mapping.y.at(first_row).fraction);
        for (int y = first_row; y < end; y += 2) {
            const int base = pass_.mapping.y.at(y).texel;
            Prefetcher<3> prefetcher;
            prefetcher.aim(1, pass_.destination, pixels_, y, columns_.span().count);
            prefetcher.aim(2, pass_.destination, pixels_, y + 1, columns_.span().count);
            for (int row = 0; network_.next_missing(inside(base + 1), row, prefetcher);) continue;

            const int channels = channels_at(base);
            // The first and last pair may have a row outside the tile. That one gets a writer of no pixels.
            const auto writer = [&](int i) {
                const bool wanted = y + i >= top && y + i < end;
                return RowWriter::by_pixel(pass_.destination, {pixels_.first, wanted ? pixels_.count : 0},
                                           wanted ? y + i : top, out_.from(i * channels_).shifted(widest_lanes),
                                           channels, first_pixel);
            };
            DoubledNeuralRows rows{cells_at(base), {across, across + 0.5F}, {down, down + 0.5F}, {},
                                   first_pixel,    pixels_.count,           {writer(0), writer(1)}};
            find_details(base, 2 * across + 0.5F, 2 * down + 0.5F, rows.details);
            run_with_channels(channels, rows);
            rows.out[0].finish();
            rows.out[1].finish();
        }
    }

    /// The detail of each cell's four pixels. The first lies at `x` and `y` in the detail image, counted from the
    /// cell's first quarter. Without jitter, every pixel lies on a quarter, and nothing needs blending.
    UPRES_NOINLINE void find_details(int base, float x, float y, const float* (&details)[4]) const {
        const int left = static_cast<int>(x);
        const int top = static_cast<int>(y);
        const float* quarters[3][3];
        for (int i = 0; i < 9; ++i) {
            const int column = left + i % 3;
            quarters[i / 3][i % 3] =
                network_.quarters(fine_inside(2 * base + top + i / 3))[column % 2] + lead + column / 2;
        }
        const bool on_quarters = x == 1 && y == 1;
        for (int i = 0; i < 4; ++i) details[i] = on_quarters ? quarters[i / 2][i % 2] : jittered_[i];
        if (!on_quarters) {
            blend_quarters(quarters, x - static_cast<float>(left), y - static_cast<float>(top),
                           columns_.span().count - lead, jittered_[0]);
        }
    }

    /// Where each pixel lies in a row of the detail image: at 2u + 1/2.
    void map_fine_columns() {
        const int last = columns_.texels()[pixels_.count - 1];
        for (int x = 0; x < round_up(pixels_.count, lanes); ++x) {
            const float place = 2 * columns_.fractions()[x] + 0.5F;
            // Pixels that were held at the last column must not step backwards, as a RowGather's indices ascend.
            const int column = 2 * min_of(columns_.texels()[x], last) + static_cast<int>(place);
            fine_columns_[x] = x > 0 ? max_of(column, fine_columns_[x - 1]) : column;
            fine_fractions_[0][x] = place - static_cast<float>(static_cast<int>(place));
        }
    }

    /// A row of `blends_` holds a source row's colour and its two rows of detail, each blended across.
    void blend_row(int row) {
        const Planes blends = blends_[row];
        const bool transparent = network_.is_transparent(row);
        blend_across(columns_, channels_in_use(pass_.source, transparent), network_.texels(row)[0], blends[0]);
        if (blends_.mark(row, transparent) && !transparent && channels_ % 2 == 0)
            fill(blends[channels_ - 1], pixels_.count, 1);
        interleave(network_.quarters(2 * row));
        blend_fine_row(blends[channels_]);
        interleave(network_.quarters(2 * row + 1));
        blend_fine_row(blends[channels_ + 1]);
    }

    UPRES_NOINLINE void interleave(Planes quarters) const {
        float* const to = fine_row_[0];
        for (std::ptrdiff_t x = 0, count = columns_.span().count; x < count; x += lanes) {
            Floats both[2] = {load(quarters[0] + x), load(quarters[1] + x)};
            zip(both);
            store(to + 2 * x, both[0]);
            store(to + 2 * x + lanes, both[1]);
        }
    }

    UPRES_NOINLINE void blend_fine_row(float* to) const {
        const float* const fine = fine_row_[0];
        const float* const fractions = fine_fractions_[0];
        const std::int32_t* const columns = fine_columns_;
        for (std::ptrdiff_t x = 0, count = pixels_.count; x < count; x += lanes) {
            const RowGather gather(columns + x);
            store(to + x, lerp(gather(fine), gather(fine + 1), load(fractions + x)));
        }
    }

    void run_row(int y) {
        const AxisPosition position = pass_.mapping.y.at(y);
        const int base = position.texel;
        Prefetcher<3> prefetcher;
        for (int row = 0; network_.next_missing(inside(base + 1), row, prefetcher);) blend_row(row);

        const int channels = channels_at(base);
        const Planes spread_cells = cells_.from(cell_planes());
        if (base != cell_row_) {
            int planes = 0;
            run_with_channels(channels, cells_at(base), columns_.span().count - lead, cells_[0] + lead, &planes);
            spread(columns_, Spreading(pass_.mapping.x, 0, 1, planes), cells_, spread_cells);
            cell_row_ = base;
        }

        const double place = 2 * position.fraction + 0.5;
        const auto detail = [&](int below) {
            const int row = fine_inside(2 * base + static_cast<int>(place) + below);
            return blends_[row / 2][channels_ + row % 2];
        };
        NeuralRow row{{blends_[inside(base)][0], blends_[inside(base + 1)][0]},
                      static_cast<float>(position.fraction),
                      {detail(0), detail(1)},
                      static_cast<float>(place - static_cast<int>(place)),
                      spread_cells[0],
                      pixels_.count,
                      pass_.encoding,
                      RowWriter::by_pixel(pass_.destination, pixels_, y, out_, channels),
                      {}};
        row.prefetcher.aim(0, pass_.destination, pixels_, y, pixels_.count);
        run_with_channels(channels, row);
        row.out.finish();
    }

    const NeuralPass& pass_;
    int channels_;
    bool doubles_;  ///< Whether DoubledNeuralRows serves. The members after `jittered_` are for the other ratios.
    Columns columns_;
    DetailRows network_;
    Planes out_;
    Planes jittered_;  ///< The detail of each cell's four pixels, where they lie between quarters.
    RowRing blends_;
    Planes cells_;     ///< For each texel, and then spread to each pixel.
    Planes fine_row_;  ///< One row of the detail image, which takes two planes.
    std::int32_t* fine_columns_;
    Planes fine_fractions_;
    int cell_row_ = no_row;
    Span pixels_{};
};
