// EASU, as in reference/easu.hpp. A row takes two sweeps, as one chain would be too long for the CPU to overlap: the
// first turns each pixel's edge into the shape of its kernel, and the second weighs the taps.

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
    enum Plane { first_v, step_x, step_y, curve_x, curve_xy, curve_y, k, plane_count };

    static UPRES_INLINE void write(float* planes, const Edge& edge, Floats fraction_x, Floats fraction_y) {
        // The direction appears only as x^2, xy and y^2, which need no square root.
        const Floats slope = edge.slope();
        const Mask flat = slope < constant(constants::easu_least_gradient);
        const Floats share = select(flat, 0.0F, edge.gradient_y / slope);
        const Floats yy = share * edge.gradient_y;
        const Floats xy = share * edge.gradient_x;
        const Floats xx = 1.0F - yy;

        const Floats length = square(edge.clarity * 0.5F);
        const Floats across = square(mul_add(diagonal_stretch(lesser(xx, yy)), length, 1.0F));
        const Floats along = square(neg_mul_add(length, 0.5F, 1.0F));
        const Floats peak =
            1.0F / mul_add(length, constant(constants::easu_lobe_slope), constant(1 - constants::easu_flat_lobe));
        const Floats fall = 1.0F - peak;  // -lobe / (1 - lobe)

        // v = peak + a x^2 + 2 b xy + c y^2, at offset (x, y).
        const Floats stretch = (across - along) * fall;
        const Floats a = mul_add(stretch, xx, along * fall);
        const Floats c = mul_add(stretch, yy, along * fall);
        const Floats b = stretch * xy;
        const Floats lean_x = mul_add(a, fraction_x, b * fraction_y);
        const Floats lean_y = mul_add(c, fraction_y, b * fraction_x);
        store(planes + first_v * pitch, mul_add(lean_x, fraction_x, mul_add(lean_y, fraction_y, peak)));
        store(planes + step_x * pitch, neg_mul_add(lean_x, 2.0F, a));
        store(planes + step_y * pitch, neg_mul_add(lean_y, 2.0F, c));
        store(planes + curve_x * pitch, a + a);
        store(planes + curve_xy * pitch, b + b);
        store(planes + curve_y * pitch, c + c);
        store(planes + k * pitch, fall * -3.0F);
    }

    /// 1 / max(|x|, |y|) - 1 of a unit vector, from the lesser of x^2 and y^2.
    static UPRES_INLINE Floats diagonal_stretch(Floats minor) { return 1.0F / sqrt(1.0F - minor) - 1.0F; }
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
    UPRES_INLINE void add_ends(const float* before, const float* after, Floats v, Floats step, Floats curve) {
        const Floats outer = v - step + curve;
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
    [[nodiscard]] UPRES_INLINE Colour<Channels> mean_along_edge(const float* shape, int x) const {
        const EasuTaps& tap = *this;
        const Floats top_left = load(shape + KernelShape::first_v * pitch);
        const Floats top_step = load(shape + KernelShape::step_x * pitch);
        const Floats left_step = load(shape + KernelShape::step_y * pitch);
        const Floats curve_x = load(shape + KernelShape::curve_x * pitch);
        const Floats curve_xy = load(shape + KernelShape::curve_xy * pitch);
        const Floats curve_y = load(shape + KernelShape::curve_y * pitch);
        const Floats top_right = top_left + top_step;
        const Floats bottom_left = top_left + left_step;
        const Floats bottom_step = top_step + curve_xy;

        EasuMean<Channels> mean;
        mean.k = load(shape + KernelShape::k * pitch);
        mean.template add<true>(tap(1, 1, x), top_left);
        mean.add(tap(2, 1, x), top_right);
        mean.add_ends(tap(0, 1, x), tap(3, 1, x), top_left, top_step, curve_x);
        mean.add(tap(1, 2, x), bottom_left);
        mean.add(tap(2, 2, x), bottom_left + bottom_step);
        mean.add_ends(tap(0, 2, x), tap(3, 2, x), bottom_left, bottom_step, curve_x);
        mean.add_ends(tap(1, 0, x), tap(1, 3, x), top_left, left_step, curve_y);
        mean.add_ends(tap(2, 0, x), tap(2, 3, x), top_right, left_step + curve_xy, curve_y);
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

    template <int Channels>
    [[nodiscard]] UPRES_INLINE Colour<Channels> bilinear(int x, Floats fraction_x, Floats fraction_y) const {
        const EasuTaps& tap = *this;
        Colour<Channels> sample;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            const int at = x + c * pitch;
            sample.channel[c] = lerp(lerp(load(tap(1, 1, at)), load(tap(2, 1, at)), fraction_x),
                                     lerp(load(tap(1, 2, at)), load(tap(2, 2, at)), fraction_x), fraction_y);
        }
        return sample;
    }
};

/// One row of pixels, from rows that are already spread.
struct EasuRow {
    EasuTaps taps;
    const float* blends[4];  ///< For each row of taps, blended across: its Edge, or if mobile, luma at u - 1, u, u + 1.
    const float* fractions;
    float fraction_y;
    int count;
    ColourEncoding encoding;
    bool mobile;
    float* shapes;
    float* slopes;
    std::int32_t* vectors;  ///< Where those start that need all twelve taps.

    template <int Channels>
    void run(float* to) const {
        const int edged = mobile ? sample_flat_pixels<Channels>(to) : divide_up(count, lanes);
        if (mobile) {
            shape_mobile_kernels(edged);
        } else {
            shape_kernels();
        }
        weigh_taps<Channels>(edged, to);
    }

private:
    [[nodiscard]] UPRES_INLINE Floats blend(int row, int plane, int x) const {
        return lerp(load(blends[row] + plane * pitch + x), load(blends[row + 1] + plane * pitch + x), fraction_y);
    }

    [[nodiscard]] UPRES_INLINE Edge mobile_edge(int x) const {
        return find_edge(blend(1, 1, x), blend(1, 0, x), blend(1, 2, x), blend(0, 1, x), blend(2, 1, x));
    }

    UPRES_NOINLINE void shape_kernels() const {
        const EasuRow row = *this;  // a copy that no store can alias
        for (int x = 0; x < row.count; x += lanes) {
            const Edge edge{row.blend(1, 0, x), row.blend(1, 1, x), row.blend(1, 2, x)};
            KernelShape::write(row.shapes + x, edge, load(row.fractions + x), row.fraction_y);
        }
    }

    UPRES_NOINLINE void shape_mobile_kernels(int edged) const {
        const EasuRow row = *this;
        for (int i = 0; i < edged; ++i) {
            const int x = row.vectors[i];
            KernelShape::write(row.shapes + x, row.mobile_edge(x), load(row.fractions + x), row.fraction_y);
        }
    }

    /// Writes the bilinear sample everywhere, and lists the vectors that have an edge, with no branch to mispredict.
    template <int Channels>
    UPRES_NOINLINE int sample_flat_pixels(float* to) const {
        const EasuRow row = *this;
        int edged = 0;
        for (int x = 0; x < row.count; x += lanes) {
            auto sample = row.taps.bilinear<Channels>(x, load(row.fractions + x), row.fraction_y);
            sample.make_valid(row.encoding);
            sample.write(to + x);
            const Floats slope = row.mobile_edge(x).slope();
            store(row.slopes + x, slope);
            row.vectors[edged] = x;
            edged += any(slope >= constant(constants::easu_mobile_least_gradient)) ? 1 : 0;
        }
        return edged;
    }

    template <int Channels>
    UPRES_NOINLINE void weigh_taps(int edged, float* to) const {
        const EasuRow row = *this;
        for (int i = 0; i < edged; ++i) {
            const int x = row.mobile ? row.vectors[i] : i * lanes;
            auto colour = row.taps.mean_along_edge<Channels>(row.shapes + x, x);
            if (row.mobile && !row.encoding.hdr) {
                UPRES_UNROLL
                for (int c = 0; c < Channels; ++c) colour.channel[c] = saturate(colour.channel[c]);
            } else {
                row.taps.remove_ringing(colour, x, row.encoding);
            }
            colour.make_valid(row.encoding);
            if (row.mobile) {
                const Mask flat = load(row.slopes + x) < constant(constants::easu_mobile_least_gradient);
                UPRES_UNROLL
                for (int c = 0; c < Channels; ++c) {
                    colour.channel[c] = select(flat, load(to + c * pitch + x), colour.channel[c]);
                }
            }
            colour.write(to + x);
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
          blends_(arena, pass.mobile ? 4 : 2, 3),
          shapes_(take_planes(arena, KernelShape::plane_count + 1)),
          vectors_(arena.take<std::int32_t>(pitch)) {}

    void start(Span pixels) { columns_.start(pixels); }

    /// Returns whether the row has transparency. If not, its alpha is left unwritten.
    bool enlarge(int y, Planes to) {
        const AxisPosition position = pass_.mapping.y.at(y);
        if (position.texel != base_row_) move_to(position.texel);
        row_.fraction_y = static_cast<float>(position.fraction);
        run_with_channels(channels_in_use(pass_.source, taps_.any_marked()), row_, to[0]);
        return taps_.any_marked();
    }

private:
    void move_to(int base_row) {
        const int first = base_row - 1;
        for (int row = 0; taps_.next_missing(base_row + 2, row);) {
            add_row(row);
            if (pass_.mobile) {
                blend_luma(row);
            } else if (row >= first + 2) {
                blend_edges(row - 1);
            }
        }
        base_row_ = base_row;
        row_ = {{},
                {},
                columns_.fractions(),
                0,
                columns_.count(),
                pass_.encoding,
                pass_.mobile,
                shapes_[0],
                shapes_[KernelShape::plane_count],
                vectors_};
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
        spread(columns_, spreading_, channels_in_use(pass_.source, transparent || was_transparent), texels_,
               taps_[row]);
    }

    void blend_luma(int row) {
        const Planes shifted_copies{luma_[row][0] - 1, 1};
        blend_across(columns_, 3, shifted_copies, blends_[row]);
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
    Planes shapes_;
    std::int32_t* vectors_;
    int base_row_ = -2 * max_side;
    EasuRow row_{};
};
