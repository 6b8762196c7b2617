// EASU, as in reference/easu.hpp.

struct Edge {
    Floats gradient_x;
    Floats gradient_y;
    Floats clarity;

    [[nodiscard]] UPRES_INLINE Floats slope() const { return mul_add(gradient_x, gradient_x, square(gradient_y)); }
};

UPRES_INLINE Floats clarity_along(Floats before, Floats centre, Floats after) {
    const Floats contrast =
        greater(greater(abs(after - centre), abs(centre - before)), constant(constants::easu_least_contrast));
    return lesser(square((after - before) / contrast), 1.0F);
}

UPRES_INLINE Edge find_edge(Floats centre, Floats left, Floats right, Floats top, Floats bottom) {
    return {right - left, bottom - top, clarity_along(left, centre, right) + clarity_along(top, centre, bottom)};
}

/// With v = max(1 - lobe * d^2, 0) / (1 - lobe), a tap's weight is (v^2 - v) * (v^2 - v + k * v), times a factor that
/// the mean cancels. Before the max, v is a quadratic in the tap's place, so differences give all twelve.
struct KernelShape {
    Floats first_v;  ///< At the top-left inner tap.
    Floats step_x;   ///< From there to the tap on its right,
    Floats back_x;   ///< and to the one on its left.
    Floats step_y;
    Floats back_y;
    Floats twist;  ///< How much a step in x grows with each row, and one in y with each column.
    Floats k;

    static UPRES_INLINE KernelShape of(const Edge& edge, Floats fraction_x, Floats fraction_y) {
        // The direction appears only as x^2, xy and y^2, which need no square root.
        const Floats slope = edge.slope();
        const Floats share =
            select(slope >= constant(constants::easu_least_gradient), rough_quotient(edge.gradient_y, slope), 0.0F);
        const Floats yy = share * edge.gradient_y;
        const Floats xy = share * edge.gradient_x;
        const Floats xx = 1.0F - yy;

        const Floats length = square(edge.clarity);  // times 4
        const Floats across = square(mul_add(mul_sub(rough_inverse_sqrt(greater(xx, yy)), 0.25F, 0.25F), length, 1.0F));
        const Floats along = square(neg_mul_add(length, 0.125F, 1.0F));
        const Floats peak =
            1.0F / mul_add(length, constant(constants::easu_lobe_slope / 4), constant(1 - constants::easu_flat_lobe));
        const Floats fall = 1.0F - peak;  // -lobe / (1 - lobe)

        // v = peak + a x^2 + 2 b xy + c y^2, at offset (x, y).
        const Floats round = along * fall;
        const Floats stretch = mul_sub(across, fall, round);
        const Floats a = mul_add(stretch, xx, round);
        const Floats c = mul_add(stretch, yy, round);
        const Floats b = stretch * xy;
        const Floats lean_x = mul_add(a, fraction_x, b * fraction_y);
        const Floats lean_y = mul_add(c, fraction_y, b * fraction_x);
        return {mul_add(lean_x, fraction_x, mul_add(lean_y, fraction_y, peak)),
                neg_mul_add(lean_x, 2.0F, a),
                mul_add(lean_x, 2.0F, a),
                neg_mul_add(lean_y, 2.0F, c),
                mul_add(lean_y, 2.0F, c),
                b + b,
                fall * -3.0F};
    }
};

template <int Channels>
struct EasuMean {
    Floats k;
    Floats total;
    Colour<Channels> sum;

    template <bool First = false>
    UPRES_INLINE void add(const float* tap, Floats unclamped) {
        const Floats v = greater(unclamped, 0.0F);
        const Floats root = mul_sub(v, v, v);
        const Floats weight = root * mul_add(k, v, root);
        total = First ? weight : total + weight;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            const Floats texel = load(tap + c * pitch);
            sum.channel[c] = First ? weight * texel : mul_add(weight, texel, sum.channel[c]);
        }
    }

    /// The two outer taps of a line whose inner taps have `v` and `v + step`.
    UPRES_INLINE void add_ends(const float* before, const float* after, Floats v, Floats step, Floats back) {
        const Floats outer = v + back;
        add(before, outer);
        add(after, mul_add(step, 3.0F, outer));
    }

    [[nodiscard]] UPRES_INLINE Colour<Channels> value() const {
        Colour<Channels> mean = sum;
        mean.scale(1.0F / total);
        if (mean.has_alpha) mean.channel[Channels - 1] = sum.alpha() / total;  // exactly 1 where opaque
        return mean;
    }
};

/// The 4x4 taps of a row of pixels.
struct EasuTaps {
    const float* rows[4];
    int columns[4];

    UPRES_INLINE const float* operator()(int column, int row, int x) const { return rows[row] + x + columns[column]; }

    template <int Channels>
    [[nodiscard]] UPRES_INLINE Colour<Channels> mean_along_edge(const KernelShape& shape, int x) const {
        const EasuTaps& tap = *this;
        const Floats top_left = shape.first_v;
        const Floats top_right = top_left + shape.step_x;
        const Floats bottom_left = top_left + shape.step_y;
        const Floats bottom_step = shape.step_x + shape.twist;

        EasuMean<Channels> mean;
        mean.k = shape.k;
        mean.template add<true>(tap(1, 1, x), top_left);
        mean.add_ends(tap(0, 1, x), tap(3, 1, x), top_left, shape.step_x, shape.back_x);
        mean.add_ends(tap(1, 0, x), tap(1, 3, x), top_left, shape.step_y, shape.back_y);
        mean.add(tap(2, 1, x), top_right);
        mean.add_ends(tap(2, 0, x), tap(2, 3, x), top_right, shape.step_y + shape.twist, shape.back_y - shape.twist);
        mean.add(tap(1, 2, x), bottom_left);
        mean.add(tap(2, 2, x), bottom_left + bottom_step);
        mean.add_ends(tap(0, 2, x), tap(3, 2, x), bottom_left, bottom_step, shape.back_x - shape.twist);
        return mean.value();
    }

    template <int Channels>
    UPRES_INLINE void remove_ringing(Colour<Channels>& colour, int x, ColourEncoding encoding) const {
        const EasuTaps& tap = *this;
        const Colour<Channels> inner[4] = {colour.at(tap(1, 1, x)), colour.at(tap(2, 1, x)), colour.at(tap(1, 2, x)),
                                           colour.at(tap(2, 2, x))};
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            const Floats a = inner[0].channel[c];
            const Floats b = inner[1].channel[c];
            const Floats d = inner[2].channel[c];
            const Floats e = inner[3].channel[c];
            colour.channel[c] =
                clamp(colour.channel[c], lesser(lesser(a, b), lesser(d, e)), greater(greater(a, b), greater(d, e)));
        }
        if (!encoding.hdr || !colour.is_straight(encoding)) return;
        const Floats upper = greater(inner[0].brightness(encoding), inner[1].brightness(encoding));
        const Floats lower = greater(inner[2].brightness(encoding), inner[3].brightness(encoding));
        colour.cap(greater(upper, lower) * colour.alpha());
    }
};

/// One row of pixels, from rows that are already spread.
struct EasuRow {
    /// What a row of `blends` holds if mobile: luma at u - 1, u and u + 1, and the colour at u.
    enum MobilePlane { left_luma, centre_luma, right_luma, first_colour };

    EasuTaps taps;
    const float* blends[4];  ///< For each row of taps, blended across. Unless mobile, the three numbers of an Edge.
    const float* fractions;
    float fraction_y;
    int count;
    ColourEncoding encoding;
    bool mobile;
    std::int32_t* vectors;  ///< Where those start that need all twelve taps, if mobile.
    Lookahead<2> ahead;

    template <int Channels>
    void run(float* to) const {
        if (mobile) return weigh_edged_vectors<Channels>(sample_all_vectors<Channels>(to), to);
        weigh_all_vectors<Channels>(to);
    }

private:
    [[nodiscard]] UPRES_INLINE Floats blend(int row, int plane, int x) const {
        return lerp(load(blends[row] + plane * pitch + x), load(blends[row + 1] + plane * pitch + x), fraction_y);
    }

    [[nodiscard]] UPRES_INLINE KernelShape shape_at(int x) const {
        return KernelShape::of({blend(1, 0, x), blend(1, 1, x), blend(1, 2, x)}, load(fractions + x), fraction_y);
    }

    [[nodiscard]] UPRES_INLINE Edge mobile_edge(int x) const {
        return find_edge(blend(1, centre_luma, x), blend(1, left_luma, x), blend(1, right_luma, x),
                         blend(0, centre_luma, x), blend(2, centre_luma, x));
    }

    static UPRES_INLINE Mask is_clear(const Edge& edge) {
        return edge.slope() >= constant(constants::easu_mobile_least_gradient);
    }

    /// A shape is one long chain, so each is started a vector early, and overlaps the taps of the one before.
    template <int Channels>
    UPRES_NOINLINE void weigh_all_vectors(float* to) const {
        const EasuRow row = *this;  // a copy that no store can alias
        KernelShape next = row.shape_at(0);
        for (int x = 0; x < row.count; x += lanes) {
            const KernelShape shape = next;
            next = row.shape_at(x + lanes);
            row.ahead.fetch(x);
            auto colour = row.taps.mean_along_edge<Channels>(shape, x);
            row.taps.remove_ringing(colour, x, row.encoding);
            colour.make_valid(row.encoding);
            colour.write(to + x);
        }
    }

    /// Writes the bilinear sample everywhere, and lists the vectors that have an edge, with no branch to mispredict.
    template <int Channels>
    UPRES_NOINLINE int sample_all_vectors(float* to) const {
        const EasuRow row = *this;
        int edged = 0;
        for (int x = 0; x < row.count; x += lanes) {
            row.ahead.fetch(x);
            Colour<Channels> sample;
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) sample.channel[c] = row.blend(1, first_colour + c, x);
            sample.make_valid(row.encoding);
            sample.write(to + x);
            row.vectors[edged] = x;
            edged += any(is_clear(row.mobile_edge(x))) ? 1 : 0;
        }
        row.vectors[edged] = 0;
        return edged;
    }

    template <int Channels>
    UPRES_NOINLINE void weigh_edged_vectors(int edged, float* to) const {
        const EasuRow row = *this;
        KernelShape next{};
        Mask next_clear{};
        for (int i = -1; i < edged; ++i) {
            const KernelShape shape = next;
            const Mask clear = next_clear;
            const Edge edge = row.mobile_edge(row.vectors[i + 1]);
            next = KernelShape::of(edge, load(row.fractions + row.vectors[i + 1]), row.fraction_y);
            next_clear = is_clear(edge);
            if (i < 0) continue;

            const int x = row.vectors[i];
            auto colour = row.taps.mean_along_edge<Channels>(shape, x);
            if (row.encoding.hdr) row.taps.remove_ringing(colour, x, row.encoding);
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) colour.channel[c] = saturate(colour.channel[c]);
            colour.make_valid(row.encoding);
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) {
                store(to + c * pitch + x, select(clear, colour.channel[c], load(to + c * pitch + x)));
            }
        }
    }
};

struct LumaRow {
    ColourEncoding encoding;

    template <int Channels>
    UPRES_NOINLINE void run(const float* row, int count, float* luma) const {
        const ColourEncoding own = encoding;
        for (int x = 0; x < count; x += lanes) store(luma + x, Colour<Channels>::at(row + x).luma(own));
    }
};

/// Enlarges a tile's rows from the top down, and does the work of each source texel once.
template <int Lazy>
class Enlarger {
public:
    Enlarger(const ColourPass& pass, Arena& arena)
        : pass_(pass),
          columns_(arena, pass.mapping.x, 1, 2),
          spreading_(pass.mapping.x, -1, 4, pass.source.channels),
          texels_(take_planes(arena, 4)),
          taps_(arena, 4, spreading_.copies * spreading_.planes),
          luma_(arena, 3, 1),
          blends_(arena, pass.mobile ? 4 : 2, pass.mobile ? EasuRow::first_colour + pass.source.channels : 3),
          vectors_(arena.take<std::int32_t>(pitch)) {}

    void start(Span pixels) {
        pixels_ = pixels;
        columns_.start(pixels);
    }

    /// Returns whether the row has transparency. If not, its alpha is left unwritten.
    bool enlarge(int y, Planes to) {
        const AxisPosition position = pass_.mapping.y.at(y);
        if (position.texel != base_row_) move_to(position.texel);
        row_.fraction_y = static_cast<float>(position.fraction);
        row_.ahead.aim(0, pass_.source, columns_.span(), position.texel, pixels_.count);
        row_.ahead.aim(1, pass_.destination, pixels_, y, pixels_.count);
        run_with_channels(channels_in_use(pass_.source, taps_.any_marked()), row_, to[0]);
        return taps_.any_marked();
    }

private:
    void move_to(int base_row) {
        const int first = base_row - 1;
        for (int row = 0; taps_.next_missing(base_row + 2, row);) {
            add_row(row);
            if (!pass_.mobile && row >= first + 2) blend_edges(row - 1);
        }
        base_row_ = base_row;
        row_ = {{}, {}, columns_.fractions(), 0, columns_.count(), pass_.encoding, pass_.mobile, vectors_, {}};
        for (int i = 0; i < 4; ++i) {
            row_.taps.rows[i] = taps_[first + i][0];
            row_.taps.columns[i] = spreading_.offset(i);
            row_.blends[i] = blends_[first + i][0];
        }
    }

    void add_row(int row) {
        const Span span = columns_.span();
        const bool transparent = load_working_row(pass_, span, row, texels_);
        const bool was_transparent = taps_.mark(row, transparent);
        run_with_channels(channels_in_use(pass_.source, transparent), LumaRow{pass_.encoding}, texels_[0], span.count,
                          luma_[row][0]);
        // A slot that held an opaque row still has its alpha.
        const int changed = channels_in_use(pass_.source, transparent || was_transparent);
        spread(columns_, spreading_, changed, texels_, taps_[row]);
        if (!pass_.mobile) return;
        const Planes shifted_lumas{luma_[row][0] - 1, 1};
        blend_across(columns_, 3, shifted_lumas, blends_[row]);
        blend_across(columns_, changed, texels_, blends_[row].from(EasuRow::first_colour));
    }

    UPRES_NOINLINE void blend_edges(int row) {
        const float* const above = luma_[row - 1][0];
        const float* const luma = luma_[row][0];
        const float* const below = luma_[row + 1][0];
        float* const edges = texels_[0];
        const int count = columns_.span().count;
        for (int x = 0; x < count; x += lanes) {
            const Edge edge =
                find_edge(load(luma + x), load(luma + x - 1), load(luma + x + 1), load(above + x), load(below + x));
            store(edges + x, edge.gradient_x);
            store(edges + pitch + x, edge.gradient_y);
            store(edges + 2 * pitch + x, edge.clarity);
        }
        blend_across(columns_, 3, texels_, blends_[row]);
    }

    const ColourPass& pass_;
    Columns columns_;
    Spreading spreading_;
    Planes texels_;
    RowRing taps_;
    RowRing luma_;
    RowRing blends_;
    std::int32_t* vectors_;
    Span pixels_{};
    int base_row_ = -2 * max_side;
    EasuRow row_{};
};
