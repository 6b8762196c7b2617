// The tile of easu, rcas and fsr. EASU or the source fills a ring of rows, which RCAS reads, or which is written as it
// is.

template <int Lazy>
class Tile<FsrPass, Lazy> {
public:
    UPRES_NOINLINE Tile(const FsrPass& pass, Arena& arena)
        : pass_(pass),
          border_(pass.sharpen ? 1 : 0),
          form_(form_of(pass)),
          texels_(pass, pass.enlarge ? arena : no_memory_, form_ == doubled ? lanes : 1),
          full_(form_ == any_ratio ? arena : no_memory_),
          doubled_(form_ == doubled ? arena : no_memory_),
          mobile_(form_ == mobile ? arena : no_memory_),
          ring_(arena, pass.sharpen ? 3 : 1, pass.source.channels) {}

    void run(Rect rect) {
        pixels_ = {rect.x, rect.width};
        bordered_ = {rect.x - border_, rect.width + 2 * border_};
        if (pass_.enlarge) texels_.start(bordered_);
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
    enum Form { none, any_ratio, doubled, mobile };

    static Form form_of(const FsrPass& pass) {
        if (!pass.enlarge) return none;
        if (pass.mobile) return mobile;
        return DoubledEasu<Lazy>::serves(pass) ? doubled : any_ratio;
    }

    /// RCAS reads a border of one pixel. The left one lies just before ring_row(), so that the tile's own pixels are
    /// aligned.
    [[nodiscard]] Planes ring_row(int y) const { return ring_[y].shifted(widest_lanes); }
    [[nodiscard]] Planes bordered_row(int y) const { return ring_row(y).shifted(-border_); }

    void read_row(int y) { ring_.mark(y, load_colour_row(pass_, pass_.sharpen, bordered_, y, bordered_row(y))); }

    void enlarge_row(int y) {
        const Planes row = bordered_row(y);
        const int inside = clamped(y, 0, pass_.destination.height - 1);
        if (form_ == any_ratio) full_.enlarge(texels_, bordered_, inside, row[0]);
        if (form_ == doubled) doubled_.enlarge(texels_, bordered_, inside, row[0]);
        if (form_ == mobile) mobile_.enlarge(texels_, inside, row[0]);
        const bool transparent = texels_.taps.any_marked();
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
            row.prefetcher.aim(0, pass_.source, pass_.enlarge ? texels_.columns.span() : pixels_,
                               pass_.mapping.y.at(y).texel, pixels_.count);
            row.prefetcher.aim(1, pass_.destination, pixels_, y, pixels_.count);
        }
        run_with_channels(channels, row);
        row.out.finish();
        ring_.mark(y - 1, transparent);  // its alpha may have been overwritten
    }

    const FsrPass& pass_;
    int border_;
    Form form_;
    Arena no_memory_;  ///< For the forms that will not be used.
    EasuTexels<Lazy> texels_;
    FullEasu<Lazy> full_;
    DoubledEasu<Lazy> doubled_;
    MobileEasu<Lazy> mobile_;
    RowRing ring_;
    Span pixels_{};
    Span bordered_{};
};
