// The colour filters' tile. RCAS reads a ring of three rows, which EASU or the source fills.

template <int Lazy>
class Tile<ColourPass, Lazy> {
public:
    Tile(const ColourPass& pass, Arena& arena)
        : pass_(pass),
          enlarger_(pass, arena),
          result_(take_planes(arena, pass.source.channels)),
          ring_(arena, 3, pass.source.channels) {}

    void run(Rect rect) {
        pixels_ = {rect.x, rect.width};
        bordered_ = {rect.x - 1, rect.width + 2};
        if (pass_.enlarge) enlarger_.start(pass_.sharpen ? bordered_ : pixels_);
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            if (pass_.sharpen) {
                sharpen(y);
                continue;
            }
            if (pass_.enlarge) {
                enlarge(y);
            } else {
                load_colour_row(pass_, pixels_, y, result_);
            }
            store_row(pass_.destination, pixels_, y, result_);
        }
    }

private:
    /// The border's first pixel lies before the plane, so that the others are aligned.
    [[nodiscard]] Planes ring_row(int y) const { return ring_[y].shifted(widest_lanes); }

    void enlarge(int y) {
        const bool transparent = enlarger_.enlarge(y, result_);
        keep_alpha(transparent);
        run_with_channels(channels_in_use(pass_.source, transparent), ColourConversion{pass_.encoding, false},
                          result_[0], pixels_.count);
    }

    void sharpen(int y) {
        for (int row = 0; ring_.next_missing(y + 1, row);) add_row(row);
        RcasRow row{ring_row(y - 1)[0],
                    ring_row(y)[0],
                    ring_row(y + 1)[0],
                    pixels_.count,
                    pass_.sharpness,
                    pass_.denoise,
                    pass_.encoding,
                    {},
                    result_[0],
                    byte_row(pass_.destination, pixels_, y),
                    pass_.destination.channels};
        if (!pass_.enlarge) {
            row.ahead.aim(0, pass_.source, pixels_, y, pixels_.count);
            row.ahead.aim(1, pass_.destination, pixels_, y, pixels_.count);
        }
        run_with_channels(channels_in_use(pass_.source, ring_.any_marked()), row);
        if (row.bytes != nullptr) return;
        keep_alpha(ring_.any_marked());
        store_row(pass_.destination, pixels_, y, result_);
    }

    void add_row(int y) {
        const Planes row = ring_row(y).shifted(-1);
        if (!pass_.enlarge) {
            ring_.mark(y, load_working_row(pass_, bordered_, y, row));
            return;
        }
        const bool transparent = enlarger_.enlarge(clamped(y, 0, pass_.destination.height - 1), row);
        if (ring_.mark(y, transparent) && !transparent) make_opaque(row, bordered_.count);
        extend_edges(row, pass_.source.channels, bordered_, pass_.destination.width);
    }

    void make_opaque(Planes row, int count) const {
        if (pass_.source.channels % 2 == 0) fill(row[pass_.source.channels - 1], count, 1);
    }

    /// Kernels leave the alpha of an opaque row unwritten.
    void keep_alpha(bool transparent) {
        if (result_was_transparent_ && !transparent) make_opaque(result_, pixels_.count);
        result_was_transparent_ = transparent;
    }

    const ColourPass& pass_;
    Enlarger<Lazy> enlarger_;
    Planes result_;
    RowRing ring_;
    Span pixels_{};
    Span bordered_{};
    bool result_was_transparent_ = true;
};
