// The tile of easu, rcas and fsr. EASU or the source fills a ring of rows, which RCAS reads, or which is written as it
// is.

template <int Lazy>
class Tile<FsrPass, Lazy> {
public:
    UPRES_NOINLINE Tile(const FsrPass& pass, Arena& arena)
        : pass_(pass),
          border_(pass.sharpen ? 1 : 0),
          enlarger_(pass, pass.enlarge ? arena : no_memory_),
          ring_(arena, pass.sharpen ? 3 : 1, pass.source.channels) {}

    void run(Rect rect) {
        pixels_ = {rect.x, rect.width};
        bordered_ = {rect.x - border_, rect.width + 2 * border_};
        if (pass_.enlarge) enlarger_.start(bordered_);
        for (int y = rect.y, next = y - border_; y < rect.y + rect.height; ++y) {
            for (; next <= y + border_; ++next) pass_.enlarge ? enlarge_row(next) : read_row(next);
            if (pass_.sharpen) {
                sharpen(y);
            } else {
                write_row(y);
            }
        }
    }

private:
    /// RCAS reads a border of one pixel. The left one lies just before ring_row(), so that the tile's own pixels are
    /// aligned.
    [[nodiscard]] Planes ring_row(int y) const { return ring_[y].shifted(widest_lanes); }
    [[nodiscard]] Planes bordered_row(int y) const { return ring_row(y).shifted(-border_); }

    void read_row(int y) { ring_.mark(y, load_colour_row(pass_, pass_.sharpen, bordered_, y, bordered_row(y))); }

    void enlarge_row(int y) {
        const Planes row = bordered_row(y);
        enlarger_.enlarge(clamped(y, 0, pass_.destination.height - 1), row[0]);
        const bool transparent = enlarger_.is_transparent();
        if (ring_.mark(y, transparent) && !transparent) make_opaque(row);
        extend_edges(row, pass_.source.channels, bordered_, pass_.destination.width);
    }

    /// Kernels leave the alpha of an opaque row unwritten.
    void make_opaque(Planes row) const {
        if (pass_.source.channels % 2 == 0) fill(row[pass_.source.channels - 1], bordered_.count, 1);
    }

    void write_row(int y) const {
        if (pass_.enlarge) {
            run_with_channels(channels_in_use(pass_.source, ring_.is_marked(y)), StoredColours{pass_.encoding},
                              ring_row(y)[0], pixels_.count);
        }
        store_row(pass_.destination, pixels_, y, ring_row(y), pass_.source.channels);
    }

    /// Results that cannot go straight to the destination wait in the row above, which no later row reads.
    void sharpen(int y) {
        const bool transparent = ring_.is_marked(y - 1) || ring_.is_marked(y) || ring_.is_marked(y + 1);
        const int channels = channels_in_use(pass_.source, transparent);
        RcasRow row{ring_row(y - 1)[0],
                    ring_row(y)[0],
                    ring_row(y + 1)[0],
                    pixels_.count,
                    pass_.sharpness,
                    pass_.denoise,
                    pass_.encoding,
                    {},
                    RowWriter::by_pixel(pass_.destination, pixels_, y, ring_row(y - 1), channels)};
        if (!pass_.enlarge || pass_.mobile) {  // otherwise EASU has fetched them
            row.prefetcher.aim(0, pass_.source, pass_.enlarge ? enlarger_.texels() : pixels_,
                               pass_.mapping.y.at(y).texel, pixels_.count);
            row.prefetcher.aim(1, pass_.destination, pixels_, y, pixels_.count);
        }
        run_with_channels(channels, row);
        row.out.finish();
        ring_.mark(y - 1, transparent);  // its alpha may have been overwritten
    }

    const FsrPass& pass_;
    int border_;
    Arena no_memory_;  ///< For an enlarger that will not be used.
    Enlarger<Lazy> enlarger_;
    RowRing ring_;
    Span pixels_{};
    Span bordered_{};
};
