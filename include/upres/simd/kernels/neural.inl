// neural's tile. DetailRows runs the network on each source row once, and the rows of pixels between two of them
// follow.

/// For any ratio.
template <int Lazy>
class NeuralEnlarger {
public:
    UPRES_NOINLINE NeuralEnlarger(const NeuralPass& pass, Arena& arena)
        : pass_(pass),
          columns_(arena, pass.mapping.x, neural_lead, 4),
          quarters_(arena),
          network_(pass, arena),
          details_(take_planes(arena, 2 * NeuralRows::most)),
          out_(take_planes(arena, pass.source.channels * NeuralRows::most)) {}

    void run(Rect rect) {
        if (!pass_.enlarge) return copy(rect);
        network_.start(rect, columns_);
        quarters_.start(columns_);
        for (int y = rect.y; y < rect.y + rect.height;) y += run_rows({rect.x, rect.width}, y, rect.y + rect.height);
    }

private:
    void copy(Rect rect) const {
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            load_colour_row(pass_, false, {rect.x, rect.width}, y, out_);
            store_row(pass_.destination, {rect.x, rect.width}, y, out_, pass_.source.channels);
        }
    }

    /// Writes row `y`, and some more before `end` if they lie between the same texels. Returns how many.
    int run_rows(Span pixels, int y, int end) {
        AxisPosition position = pass_.mapping.y.at(y);
        const int base = position.texel;
        Prefetcher<3> prefetcher;
        network_.complete(base + 1, prefetcher);
        const int channels = network_.channels_at(base);
        NeuralRows group{CellRow::at(pass_, network_, base),
                         columns_.texels(),
                         columns_.fractions(),
                         quarters_,
                         details_[0],
                         pixels.count,
                         RowWriter::by_pixel(pass_.destination, pixels, y, out_, channels)};
        for (int& row = group.rows; row < group.most && y + row < end && position.texel == base;) {
            group.down[row] = position.share();
            group.prefetcher.aim(row, pass_.destination, pixels, y + row, pixels.count);
            blend_quarters(position, details_[2 * row]);
            position = pass_.mapping.y.at(y + ++row);
        }
        run_with_channels(channels, group);
        for (int row = 0; row < group.rows; ++row) group.out.finish(row);
        return group.rows;
    }

    /// A row of pixels lies at 2v + 1/2 in the detail image.
    UPRES_NOINLINE void blend_quarters(AxisPosition position, float* to) const {
        const double place = 2 * position.fraction + 0.5;
        const int row = 2 * position.texel + static_cast<int>(place);
        const Floats down = static_cast<float>(place - static_cast<int>(place));
        const float* const top = network_.quarters(row)[0];
        const float* const bottom = network_.quarters(row + 1)[0];
        for (std::ptrdiff_t x = 0, count = columns_.span().count; x < count; x += lanes) {
            store(to + x, lerp(load(top + x), load(bottom + x), down));
            store(to + pitch + x, lerp(load(top + pitch + x), load(bottom + pitch + x), down));
        }
    }

    const NeuralPass& pass_;
    Columns columns_;
    QuarterColumns quarters_;
    DetailRows<Lazily<float, Lazy>> network_;
    Planes details_;
    Planes out_;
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
