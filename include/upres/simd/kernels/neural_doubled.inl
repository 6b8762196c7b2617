// neural at exactly 2x, with any jitter. A lane takes the four pixels of one cell, so two rows are made at once.

/// A row of cells, and where their pixels lie. Pixel i is on the right if bit 0 is set, and below if bit 1 is.
template <class Number>
struct DoubledCells {
    int count;
    float across[2];
    float down[2];
    const Number* details[4];

    /// The bilinear sample at pixel `i`. The compiler shares the steps that two pixels have in common.
    template <class Vector>
    [[nodiscard]] UPRES_INLINE Vector blend(int i, Vector a, Vector b, Vector c, Vector d) const {
        return lerp(lerp(a, b, across[i % 2]), lerp(c, d, across[i % 2]), down[i / 2]);
    }
};

struct DoubledColourRows {
    DoubledCells<float> cells;
    CellRow texels;
    int first_pixel;
    RowWriter out;
    bool upper;  ///< The first and last pair may have a row outside the tile, which gets no pixels.
    bool lower;

    template <int Channels>
    UPRES_NOINLINE void run() const {
        const DoubledColourRows own = *this;  // a copy that no store can alias
        const ColourEncoding encoding = own.texels.encoding;
        for (std::ptrdiff_t x = 0; x < own.cells.count; x += lanes) {
            Colour<Channels> taps[4];
            UPRES_UNROLL
            for (int i = 0; i < 4; ++i) taps[i].read(own.texels.texels[i / 2] + neural_lead + x + i % 2);
            const auto cell = Cell<Channels>::of(taps, encoding, own.texels.strength);
            Colour<Channels> pixels[4];
            UPRES_UNROLL
            for (int i = 0; i < 4; ++i) {
                UPRES_UNROLL
                for (int c = 0; c < Channels; ++c) {
                    pixels[i].channel[c] = own.cells.blend(i, taps[0].channel[c], taps[1].channel[c],
                                                           taps[2].channel[c], taps[3].channel[c]);
                }
                pixels[i] = cell.with_detail(pixels[i], load(own.cells.details[i] + x), encoding);
            }
            if (encoding.hdr || Colour<Channels>::is_straight(encoding)) {
                UPRES_UNROLL
                for (Colour<Channels>& colour : pixels) colour.from_working(encoding);
            }
            if (own.upper) own.out.put_pairs(own.first_pixel + 2 * x, pixels[0], pixels[1]);
            if (own.lower) own.out.below(own.upper ? 1 : 0).put_pairs(own.first_pixel + 2 * x, pixels[2], pixels[3]);
        }
    }
};

template <class Number>
class NeuralDoubler {
public:
    UPRES_NOINLINE NeuralDoubler(const NeuralPass& pass, Arena& arena)
        : pass_(pass),
          columns_(arena, pass.mapping.x, lead, 4),
          network_(pass, arena),
          jittered_(take_planes(arena, 4).template as<Number>()),
          out_(take_planes(arena, 2 * pass.source.channels)) {}

    UPRES_NOINLINE void run(Rect rect) {
        const Mapping& mapping = pass_.mapping;
        rect_ = rect;
        network_.start(rect, columns_);
        // The tile may start with the right-hand pixel of a cell, or with its lower row.
        first_pixel_ = mapping.x.at(rect.x).fraction < 0.5 ? 0 : -1;
        const int first_row = mapping.y.at(rect.y).fraction < 0.5 ? rect.y : rect.y - 1;
        const auto across = static_cast<float>(mapping.x.at(rect.x + first_pixel_).fraction);
        const auto down = static_cast<float>(mapping.y.at(first_row).fraction);
        DoubledCells<Number> cells{
            divide_up(rect.width - first_pixel_, 2), {across, across + 0.5F}, {down, down + 0.5F}, {}};
        for (int y = first_row, base = mapping.y.at(y).texel; y < rect.y + rect.height; y += 2, ++base) {
            Prefetcher<3> prefetcher;
            prefetcher.aim(1, pass_.destination, {rect.x, rect.width}, y, columns_.span().count);
            prefetcher.aim(2, pass_.destination, {rect.x, rect.width}, y + 1, columns_.span().count);
            network_.complete(base + 1, prefetcher);
            find_details(base, cells);
            write_rows(y, base, cells);
        }
    }

private:
    static constexpr int lead = neural_lead;

    /// A pixel lies at 2u + 1/2 in the detail image. Without jitter that is on a quarter, and nothing needs blending.
    void find_details(int base, DoubledCells<Number>& cells) const {
        const float x = 2 * cells.across[0] + 0.5F;
        const float y = 2 * cells.down[0] + 0.5F;
        const int left = static_cast<int>(x);
        const int top = static_cast<int>(y);
        const bool on_quarters = x == 1 && y == 1;
        const Number* quarters[3][3];
        for (int j = 0; j < (on_quarters ? 2 : 3); ++j) {
            const PlanesOf<Number> row = network_.quarters(2 * base + top + j).shifted(lead);
            quarters[j][0] = row[left & 1] + left / 2;
            quarters[j][1] = row[~left & 1] + (left + 1) / 2;
            quarters[j][2] = quarters[j][0] + 1;
        }
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) cells.details[i] = on_quarters ? quarters[i / 2][i % 2] : jittered_[i];
        if (on_quarters) return;

        const float across = x - static_cast<float>(left);
        const float down = y - static_cast<float>(top);
        Number* const to = jittered_[0];
        for (std::ptrdiff_t at = 0, count = cells.count; at < count; at += lanes_of<Number>) {
            VectorOf<Number> rows[6];
            UPRES_UNROLL
            for (int i = 0; i < 6; ++i)
                rows[i] = lerp(load(quarters[i / 2][i % 2] + at), load(quarters[i / 2][i % 2 + 1] + at), across);
            UPRES_UNROLL
            for (int i = 0; i < 4; ++i) store(to + i * pitch + at, lerp(rows[i], rows[i + 2], down));
        }
    }

    /// Those of row `y` and the next that lie in the tile.
    void write_rows(int y, int base, const DoubledCells<Number>& cells) const {
        const View& image = pass_.destination;
        const int top = max_of(y, rect_.y);
        const int end = min_of(y + 2, rect_.y + rect_.height);
        if constexpr (std::is_integral_v<Number>) {
            const PlanesOf<Number> pairs = out_.as<Number>();
            write_grey_rows(cells, network_.luma(network_.inside(base)) + lead,
                            network_.luma(network_.inside(base + 1)) + lead, pass_.strength, pairs);
            for (int row = top; row < end; ++row) {
                copy_pixels(image.pixel(rect_.x, row), image.pixel_stride,
                            pairs.from(row - y).template as<std::byte>()[0] - first_pixel_, 1, rect_.width, 1);
            }
        } else {
            const int channels = network_.channels_at(base);
            const DoubledColourRows rows{cells,
                                         CellRow::at(pass_, network_, base),
                                         first_pixel_,
                                         RowWriter::by_pixel(image, {rect_.x, rect_.width}, top,
                                                             out_.shifted(widest_lanes), channels, first_pixel_),
                                         top == y,
                                         end == y + 2};
            run_with_channels(channels, rows);
            for (int row = top; row < end; ++row) rows.out.finish(row - top);
        }
    }

    const NeuralPass& pass_;
    Columns columns_;
    DetailRows<Number> network_;
    PlanesOf<Number> jittered_;  ///< The detail of each cell's four pixels, where they lie between quarters.
    Planes out_;
    Rect rect_{};
    int first_pixel_ = 0;
};
