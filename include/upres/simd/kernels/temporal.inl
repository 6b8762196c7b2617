// temporal's tile. As it moves down, each row of texels is compared once and weighed once, and the rows of pixels
// between two of them follow.

template <int Lazy>
class Tile<TemporalPass, Lazy> {
public:
    static_assert(tile_width % HistoryImage::vector == 0, "a tile's last vector must not reach into the next tile");

    Tile(const TemporalPass& pass, Arena& arena)
        : pass_(pass),
          texels_(arena, 3, TexelPlane::count),
          controls_(arena, 2, 4),
          comparer_(pass, arena),
          weigher_(pass, arena),
          blender_(pass, arena) {}

    void run(Rect rect) {
        const Rect owned = texels_owned_by(rect, pass_.source.size(), pass_.destination.size());
        const Span texels = Span{owned.x - reach, owned.width + 2 * reach + 1}.inside(pass_.source.width);
        comparer_.start(texels);
        weigher_.start(texels, owned);
        blender_.start({rect.x, rect.width}, texels);

        const int end = rect.y + rect.height;
        weighed_ = min_of(inside(cell_of(rect.y)), owned.y) - 1;
        compared_ = inside(weighed_) - 1;
        for (int y = rect.y; y < end;) {
            const int top = inside(cell_of(y));
            const int bottom = inside(cell_of(y) + 1);
            const int rows = y + 1 < end && cell_of(y + 1) == cell_of(y) ? 2 : 1;
            weigh_through(bottom);
            blender_.run(y, rows, {row_of(texels_, top), row_of(texels_, bottom)},
                         {row_of(controls_, top), row_of(controls_, bottom)},
                         channels_in_use(pass_.source, texels_.is_marked(top) || texels_.is_marked(bottom)));
            y += rows;
        }
        weigh_through(owned.y + owned.height - 1);
    }

private:
    /// How far a tile's texels reach beyond those that it owns: jitter, a tap and the blur each add one.
    static constexpr int reach = 3;

    [[nodiscard]] int cell_of(int y) const { return pass_.mapping.y.at(y).texel; }
    [[nodiscard]] int inside(int row) const { return clamped(row, 0, pass_.source.height - 1); }
    static Planes row_of(const RowRing& ring, int row) { return ring[row].shifted(TexelPlane::lead); }

    void weigh_through(int last) {
        while (weighed_ < last) {
            const int y = ++weighed_;
            while (compared_ < inside(y + 1)) {
                ++compared_;
                texels_.mark(compared_, comparer_.run(compared_, row_of(texels_, compared_)));
            }
            const bool transparent =
                texels_.is_marked(inside(y - 1)) || texels_.is_marked(y) || texels_.is_marked(inside(y + 1));
            weigher_.run(y, {row_of(texels_, inside(y - 1)), row_of(texels_, y), row_of(texels_, inside(y + 1))},
                         channels_in_use(pass_.source, transparent), row_of(controls_, y));
        }
    }

    const TemporalPass& pass_;
    RowRing texels_;
    RowRing controls_;
    Comparer<Lazy> comparer_;
    Weigher<Lazy> weigher_;
    Blender<Lazy> blender_;
    int compared_ = 0;  ///< The last row that has been.
    int weighed_ = 0;
};
