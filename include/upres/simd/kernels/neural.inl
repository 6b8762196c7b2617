// neural's tile. DetailRows runs the network on each source row once, and the rows of pixels between two of them
// follow.

/// For any ratio, a row at a time.
template <int Lazy>
class NeuralEnlarger {
public:
    UPRES_NOINLINE NeuralEnlarger(const NeuralPass& pass, Arena& arena)
        : pass_(pass),
          channels_(pass.source.channels),
          columns_(arena, pass.mapping.x, lead, 4),
          network_(pass, arena),
          out_(take_planes(arena, channels_)),
          blends_(arena, 2, channels_ + 2),
          cells_(take_planes(arena, 2 * cell_planes())),
          fine_row_(take_planes(arena, 2)),
          fine_columns_(arena.take<std::int32_t>(pitch)),
          fine_fractions_(take_planes(arena, 1)) {}

    void run(Rect rect) {
        pixels_ = {rect.x, rect.width};
        if (!pass_.enlarge) return copy(rect);
        network_.start(rect, columns_);
        map_fine_columns();
        for (int y = rect.y; y < rect.y + rect.height; ++y) run_row(y);
    }

private:
    static constexpr int lead = neural_lead<float>;

    [[nodiscard]] int cell_planes() const { return 3 * channels_ + 1; }

    void copy(Rect rect) const {
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            load_colour_row(pass_, false, pixels_, y, out_);
            store_row(pass_.destination, pixels_, y, out_, channels_);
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
        for (int row = 0; network_.next_missing(base + 1, row, prefetcher);) blend_row(row);

        const int channels = network_.channels_at(base);
        const Planes spread_cells = cells_.from(cell_planes());
        if (base != cell_row_) {
            int planes = 0;
            run_with_channels(channels, CellRow::at(pass_, network_, base), columns_.span().count - lead,
                              cells_[0] + lead, &planes);
            spread(columns_, Spreading(pass_.mapping.x, 0, 1, planes), cells_, spread_cells);
            cell_row_ = base;
        }

        const double place = 2 * position.fraction + 0.5;
        const auto detail = [&](int below) {
            const int row = network_.fine_inside(2 * base + static_cast<int>(place) + below);
            return blends_[row / 2][channels_ + row % 2];
        };
        NeuralRow row{{blends_[network_.inside(base)][0], blends_[network_.inside(base + 1)][0]},
                      position.share(),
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
    Columns columns_;
    DetailRows<Lazily<float, Lazy>> network_;
    Planes out_;
    RowRing blends_;
    Planes cells_;     ///< For each texel, and then spread to each pixel.
    Planes fine_row_;  ///< One row of the detail image, which takes two planes.
    std::int32_t* fine_columns_;
    Planes fine_fractions_;
    int cell_row_ = no_row;
    Span pixels_{};
};

/// Picks one of three forms. The other two take no memory.
template <int Lazy>
class Tile<NeuralPass, Lazy> {
public:
    Tile(const NeuralPass& pass, Arena& arena)
        : form_(form_of(pass)),
          enlarger_(pass, form_ == any_ratio ? arena : no_memory_),
          doubler_(pass, form_ == doubled ? arena : no_memory_),
          grey_doubler_(pass, form_ == doubled_grey ? arena : no_memory_) {}

    void run(Rect rect) {
        if (form_ == any_ratio) return enlarger_.run(rect);
        return form_ == doubled ? doubler_.run(rect) : grey_doubler_.run(rect);
    }

private:
    enum Form { any_ratio, doubled, doubled_grey };

    static Form form_of(const NeuralPass& pass) {
        const Mapping& mapping = pass.mapping;
        const bool overhangs = mapping.x.at(pass.destination.width - 1).texel > pass.source.width;
        if (mapping.x.ratio() != 2 || mapping.y.ratio() != 2 || overhangs) return any_ratio;
        const bool is_grey = is_grey_bytes(pass.source) && is_grey_bytes(pass.destination) && !pass.encoding.hdr;
        return is_grey ? doubled_grey : doubled;
    }

    Form form_;
    Arena no_memory_;
    NeuralEnlarger<Lazy> enlarger_;
    NeuralDoubler<Lazily<float, Lazy>> doubler_;
    NeuralDoubler<Lazily<GreyNumber, Lazy>> grey_doubler_;
};
