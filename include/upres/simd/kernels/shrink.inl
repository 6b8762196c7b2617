// One level of a guide's pyramid.

template <int Lazy>
class Tile<ShrinkPass, Lazy> {
public:
    Tile(const ShrinkPass& pass, Arena& arena)
        : pass_(pass),
          rows_(arena, pass.guide, pass.mapping, pass.destination.size(), tile_width),
          row_(take_planes(arena, pass.destination.channels)) {}

    void run(Rect rect) {
        rows_.start({rect.x, rect.width});
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            rows_.prefetcher_for(y).aim(2, pass_.destination, {rect.x, rect.width}, y, rect.width);
            rows_.make_row(y, row_);
            store_row(pass_.destination, {rect.x, rect.width}, y, row_);
        }
    }

private:
    const ShrinkPass& pass_;
    LowGuideRows rows_;
    Planes row_;
};
