// How a kernel reads its taps. Either it gathers them from the source's rows, or each source row is first spread to the
// tile's width, and a tap is a plain load. Gathering is faster where it takes one permute, unless there are very many
// taps.

inline constexpr bool must_spread = !RowGather::permutes;

/// Reads taps for one vector of pixels.
template <bool Spread = must_spread>
class TapReader {
public:
    UPRES_INLINE TapReader(const std::int32_t* texels, std::ptrdiff_t x) : pick_(texels + x), x_(x) {}

    /// `tap` is one of Taps::at, plus `pitch` for each plane.
    UPRES_INLINE Floats operator()(const float* tap) const { return Spread ? load(tap + x_) : pick_.nearby(tap); }

private:
    RowGather pick_;
    std::ptrdiff_t x_;
};

/// The taps of a row of pixels, row by row.
struct Taps {
    const float* const* at;
    const std::int32_t* texels;  ///< For a TapReader.
    int count;
    bool holes;  ///< Whether any may be a hole.
};

/// The sum of the first `count` taps times their weights. Pass a constant, so that the loop unrolls and the weights
/// stay in registers.
template <class Reader>
UPRES_INLINE Floats weighted_sum(const Floats* weights, const Reader& read, const float* const* taps, int plane,
                                 int count) {
    Floats sum = weights[0] * read(taps[0] + plane * pitch);
    UPRES_UNROLL
    for (int i = 1; i < count; ++i) sum = mul_add(weights[i], read(taps[i] + plane * pitch), sum);
    return sum;
}

/// Gives each pixel a copy of its texel, in every plane but the one that is `skipped`.
UPRES_NOINLINE inline void spread(const Columns& columns, const Spreading& spreading, Planes from, Planes to,
                                  int skipped = -1) {
    const std::int32_t* const texels = columns.texels();
    const int count = columns.count() + spreading.shift;
    for (int copy = 0; copy < spreading.copies; ++copy) {
        const float* const first = from[0] + spreading.first_tap + copy;
        float* const target = to[copy * spreading.planes];
        for (int x = 0, planes = spreading.planes; x < count; x += lanes) {
            const RowGather pick(texels + x);
            for (int p = 0; p < planes; ++p) {
                if (p != skipped) store(target + p * pitch + x, pick.nearby(first + p * pitch));
            }
        }
    }
}

/// `side` by `side` taps for each pixel, from a ring of source rows.
class TapRows {
public:
    /// The taps start at `first_tap` from floor(u) and floor(v). `steady_plane`, which is alpha or validity, is all
    /// ones in every unmarked row, so it is spread only when a mark comes or goes.
    TapRows(Arena& arena, const Axis& axis, int first_tap, int side, int planes, int steady_plane,
            bool spreads = must_spread)
        : steady_plane_(steady_plane),
          spreads_(spreads),
          spreading_(axis, first_tap, side, planes),
          rows_(arena, side, spreads ? spreading_.copies * planes : 0),
          at_(arena.take<const float*>(side * side)) {}

    /// As RowRing::next_missing(), for the rows of taps around `base_row`. Call add() for each row that it gives.
    bool next_missing(int base_row, int& row) {
        return rows_.next_missing(base_row + spreading_.first_tap + rows_.rows() - 1, row);
    }

    /// Unless rows are spread, the taps point into `texels`, which must then keep the row for as long as they need it.
    void add(const Columns& columns, const RowRing& texels, int row) {
        const bool was_marked = rows_.mark(row, texels.is_marked(row));
        moved_ = true;
        const int skipped = was_marked || texels.is_marked(row) ? -1 : steady_plane_;
        if (spreads_) spread(columns, spreading_, texels[row], rows_[row], skipped);
    }

    /// The taps of the pixels whose floor(v) is `base_row`. It first adds any row that is missing.
    UPRES_NOINLINE Taps around(const Columns& columns, const RowRing& texels, int base_row) {
        const int side = rows_.rows();
        for (int row = 0; next_missing(base_row, row);) add(columns, texels, row);
        for (int i = 0; moved_ && i < side; ++i) {
            const int offset = spreads_ ? spreading_.offset(i) : spreading_.first_tap + i;
            const RowRing& ring = spreads_ ? rows_ : texels;
            for (int j = 0; j < side; ++j) at_[j * side + i] = ring[base_row + spreading_.first_tap + j][0] + offset;
        }
        moved_ = false;
        return {at_, columns.texels(), side * side, any_marked()};
    }

    [[nodiscard]] bool any_marked() const { return rows_.any_marked(); }

private:
    int steady_plane_;
    bool spreads_;
    bool moved_ = false;
    Spreading spreading_;
    RowRing rows_;  ///< With no planes, unless it spreads.
    const float** at_;
};
