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
    RowWriter out[2];

    template <int Channels>
    UPRES_NOINLINE void run() const {
        const DoubledColourRows own = *this;  // a copy that no store can alias
        const ColourEncoding encoding = own.texels.encoding;
        for (std::ptrdiff_t x = 0; x < own.cells.count; x += lanes) {
            Colour<Channels> taps[4];
            own.texels.read_taps(x, taps);
            const Cell<Channels> cell = own.texels.cell_of(x, taps);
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
            own.out[0].put_pairs(own.first_pixel + 2 * x, pixels[0], pixels[1]);
            own.out[1].put_pairs(own.first_pixel + 2 * x, pixels[2], pixels[3]);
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
        for (int y = first_row; y < rect.y + rect.height; y += 2) {
            const int base = mapping.y.at(y).texel;
            Prefetcher<3> prefetcher;
            prefetcher.aim(1, pass_.destination, {rect.x, rect.width}, y, columns_.span().count);
            prefetcher.aim(2, pass_.destination, {rect.x, rect.width}, y + 1, columns_.span().count);
            for (int row = 0; network_.next_missing(base + 1, row, prefetcher);) continue;
            find_details(base, cells);
            write_rows(y, base, cells);
        }
    }

private:
    static constexpr int lead = neural_lead<Number>;

    /// A pixel lies at 2u + 1/2 in the detail image. Without jitter that is on a quarter, and nothing needs blending.
    UPRES_NOINLINE void find_details(int base, DoubledCells<Number>& cells) const {
        const float x = 2 * cells.across[0] + 0.5F;
        const float y = 2 * cells.down[0] + 0.5F;
        const int left = static_cast<int>(x);
        const int top = static_cast<int>(y);
        const Number* quarters[3][3];
        for (int j = 0; j < 3; ++j) {
            const PlanesOf<Number> row = network_.quarters(2 * base + top + j).shifted(lead);
            for (int i = 0; i < 3; ++i) quarters[j][i] = row[(left + i) % 2] + (left + i) / 2;
        }
        const bool on_quarters = x == 1 && y == 1;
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

    /// Row `y` and the next. The first and last pair may have a row outside the tile, which gets no pixels.
    void write_rows(int y, int base, const DoubledCells<Number>& cells) const {
        const View& image = pass_.destination;
        const auto row_of = [&](int i) { return clamped(y + i, rect_.y, rect_.y + rect_.height - 1); };
        const auto span_of = [&](int i) { return Span{rect_.x, row_of(i) == y + i ? rect_.width : 0}; };
        if constexpr (std::is_integral_v<Number>) {
            const PlanesOf<Number> pairs = out_.as<Number>();
            write_grey_rows(cells, network_.luma(network_.inside(base)) + lead,
                            network_.luma(network_.inside(base + 1)) + lead, pass_.strength, pairs);
            for (int i = 0; i < 2; ++i) {
                copy_pixels(image.pixel(rect_.x, row_of(i)), image.pixel_stride,
                            pairs.from(i).template as<std::byte>()[0] - first_pixel_, 1, span_of(i).count, 1);
            }
        } else {
            const int channels = network_.channels_at(base);
            const auto writer = [&](int i) {
                const Planes scratch = out_.from(i * pass_.source.channels).shifted(widest_lanes);
                return RowWriter::by_pixel(image, span_of(i), row_of(i), scratch, channels, first_pixel_);
            };
            const DoubledColourRows rows{
                cells, CellRow::at(pass_, network_, base), first_pixel_, {writer(0), writer(1)}};
            run_with_channels(channels, rows);
            for (const RowWriter& out : rows.out) out.finish();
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
