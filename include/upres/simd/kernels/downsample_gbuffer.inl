// Picks each texel's pixel, as in reference/downsample_gbuffer.hpp. The planes are the depth, then the normal's
// channels.

template <int Lazy>
class Tile<DownsamplePass, Lazy> {
public:
    Tile(const DownsamplePass& pass, Arena& arena)
        : pass_(pass),
          planes_(1 + pass.high.normals.channels),
          depth_(arena, pass.high.depth, pass.mapping, pass.depth.size(), tile_width, false),
          normals_(arena, pass.high.normals, pass.mapping, pass.depth.size(), tile_width, false),
          first_columns_(pass.mapping.x.footprints().rounded()),
          candidates_(arena, first_columns_, divide_up(first_columns_.step, first_columns_.divisor),
                      min_of(tile_width, pass.depth.width)),
          row_(candidates_.take_wide(arena, pass.pick == DepthPick::point ? 0 : planes_)),
          ends_(arena.take<std::int32_t>(pitch)),
          best_(take_planes(arena, planes_)),
          signs_(take_planes(arena, 1)) {}

    void run(Rect rect) {
        const Span span{rect.x, rect.width};
        const bool has_normals = planes_ > 1;
        depth_.start(span);
        normals_.start(span);
        candidates_.start(span);
        map_columns(first_columns_, span.first + 1, round_up(span.count, lanes), candidates_.span().first, ends_,
                    nullptr);
        // The least of depth times sign wins. The signs start at an even texel, and an odd row reads them from the
        // second.
        for (int x = 0; x < pitch; ++x) {
            const bool nearest = pass_.pick == DepthPick::checkerboard ? x % 2 == 0 : pass_.pick == DepthPick::nearest;
            signs_[0][x] = nearest == (pass_.decoding.kind == DepthKind::reversed) ? -1.0F : 1.0F;
        }

        const Axis first_rows = pass_.mapping.y.footprints().rounded();
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            depth_.prefetcher_for(y).aim(2, pass_.depth, span, y, span.count);
            if (has_normals) normals_.prefetcher_for(y).aim(2, pass_.normals, span, y, span.count);
            depth_.make_row(y, best_);
            if (has_normals) normals_.make_row(y, best_.from(1));
            for (int row = first_rows.at(y).texel; pass_.pick != DepthPick::point && row < first_rows.at(y + 1).texel;
                 ++row) {
                load_row(pass_.high.depth, candidates_.span(), row, row_);
                if (has_normals) load_row(pass_.high.normals, candidates_.span(), row, row_.from(1));
                keep_better(span.count, signs_[0] + (rect.x + y) % 2);
            }
            write(pass_.high.depth, pass_.depth, span, y, best_);
            if (has_normals) write(pass_.high.normals, pass_.normals, span, y, best_.from(1));
        }
    }

private:
    /// A stored depth as a finite number that can be compared.
    [[nodiscard]] UPRES_INLINE Floats number(Floats stored) const {
        const Floats depth =
            clamp(number_or(bits_of(stored), stored_far(pass_.decoding)), -largest_float, largest_float);
        return pass_.decoding.kind == DepthKind::linear ? abs(depth) : depth;
    }

    UPRES_NOINLINE void keep_better(int count, const float* signs) const {
        for (int x = 0; x < count; x += lanes) {
            const RowGather pick(candidates_.pixels() + x);
            const Floats sign = load(signs + x);
            for (int i = 0; i < candidates_.length(); ++i) {
                const Mask inside = is_greater(load_ints(ends_ + x), add(load_ints(candidates_.pixels() + x), i));
                const Mask better = inside & (number(pick(row_[0] + i)) * sign < number(load(best_[0] + x)) * sign);
                for (int p = 0; p < planes_; ++p) {
                    store_ints(best_[p] + x, select_ints(better, bits_of(pick(row_[p] + i)), load_ints(best_[p] + x)));
                }
            }
        }
    }

    static void write(const ConstView& from, const View& to, Span span, int y, Planes row) {
        if (is_integer(to.scalar) && !is_integer(from.scalar)) sanitise(row, to.channels, span.count, 0, 1);
        store_row(to, span, y, row);
    }

    const DownsamplePass& pass_;
    int planes_;
    Shrinker depth_;
    Shrinker normals_;
    Axis first_columns_;
    Footprints candidates_;
    Planes row_;
    std::int32_t* ends_;
    Planes best_;
    Planes signs_;
};
