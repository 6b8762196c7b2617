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

/// Column and row in the 4x4 of each tap, in an order that needs few registers.
inline constexpr int easu_taps[12][2] = {{1, 1}, {0, 1}, {3, 1}, {1, 0}, {1, 3}, {2, 1},
                                         {2, 0}, {2, 3}, {1, 2}, {2, 2}, {0, 2}, {3, 2}};

/// With v = max(1 - lobe * d^2, 0) / (1 - lobe), a tap's weight is (v^2 - v) * (v^2 - v + k * v), times a factor that
/// the mean cancels. Before the max, v = peak + a x^2 + 2 b xy + c y^2 at the tap's offset (x, y).
struct KernelShape {
    Floats peak;
    Floats a;
    Floats b;
    Floats c;

    static UPRES_INLINE KernelShape of(const Edge& edge) {
        // The direction appears only as x^2, xy and y^2, which need no square root.
        const Floats slope = edge.slope();
        const Floats share = select(slope >= constant(constants::easu_least_gradient), edge.gradient_y / slope, 0.0F);
        const Floats yy = share * edge.gradient_y;
        const Floats xy = share * edge.gradient_x;
        const Floats xx = 1.0F - yy;

        const Floats length = square(edge.clarity);  // times 4
        const Floats across = square(mul_add(0.25F / sqrt(greater(xx, yy)) - 0.25F, length, 1.0F));
        const Floats along = square(neg_mul_add(length, 0.125F, 1.0F));
        const Floats peak =
            1.0F / mul_add(length, constant(constants::easu_lobe_slope / 4), constant(1 - constants::easu_flat_lobe));
        const Floats fall = 1.0F - peak;  // -lobe / (1 - lobe)
        const Floats round = along * fall;
        const Floats stretch = mul_sub(across, fall, round);
        return {peak, mul_add(stretch, xx, round), stretch * xy, mul_add(stretch, yy, round)};
    }
};

/// A shape at its pixel's place among the taps. As v is a quadratic, differences give it at all twelve.
struct PlacedKernel {
    Floats first_v;  ///< At the top-left inner tap.
    Floats step_x;   ///< From there to the tap on its right,
    Floats back_x;   ///< and to the one on its left.
    Floats step_y;
    Floats back_y;
    Floats twist;  ///< How much a step in x grows with each row, and one in y with each column.
    Floats k;

    static UPRES_INLINE PlacedKernel of(const KernelShape& shape, Floats fraction_x, Floats fraction_y) {
        const Floats lean_x = mul_add(shape.a, fraction_x, shape.b * fraction_y);
        const Floats lean_y = mul_add(shape.c, fraction_y, shape.b * fraction_x);
        return {mul_add(lean_x, fraction_x, mul_add(lean_y, fraction_y, shape.peak)),
                neg_mul_add(lean_x, 2.0F, shape.a),
                mul_add(lean_x, 2.0F, shape.a),
                neg_mul_add(lean_y, 2.0F, shape.c),
                mul_add(lean_y, 2.0F, shape.c),
                shape.b + shape.b,
                mul_sub(shape.peak, 3.0F, 3.0F)};
    }

    /// v at easu_taps[tap], from v at the taps before it. The two ends of a line are three steps of its middle apart.
    [[nodiscard]] UPRES_INLINE Floats v_at(int tap, const Floats (&v)[12]) const {
        switch (tap) {
            case 0: return first_v;
            case 1: return v[0] + back_x;
            case 2: return mul_add(step_x, 3.0F, v[1]);
            case 3: return v[0] + back_y;
            case 4: return mul_add(step_y, 3.0F, v[3]);
            case 5: return v[0] + step_x;
            case 6: return v[5] + (back_y - twist);
            case 7: return mul_add(step_y + twist, 3.0F, v[6]);
            case 8: return v[0] + step_y;
            case 9: return v[8] + (step_x + twist);
            case 10: return v[8] + (back_x - twist);
            default: return mul_add(step_x + twist, 3.0F, v[10]);
        }
    }

    [[nodiscard]] UPRES_INLINE Floats weight_of(Floats unclamped) const {
        const Floats v = greater(unclamped, 0.0F);
        const Floats root = mul_sub(v, v, v);
        return root * mul_add(k, v, root);
    }
};

/// One or two rows of pixels that lie between the same source rows.
struct EasuRows {
    /// What a row of `blends` holds if mobile: luma at u - 1, u and u + 1. Otherwise, the three numbers of an Edge.
    enum MobilePlane { left_luma, centre_luma, right_luma };

    const float* taps[4];    ///< Spread rows,
    int columns[4];          ///< and where each column of taps starts in one.
    const float* blends[4];  ///< For each row of taps, three planes blended across.
    const float* fractions;
    int count;
    ColourEncoding encoding;
    float fraction_y[2];
    float* results[2];  ///< The second is null for one row.
    bool mobile;
    std::int32_t* vectors;  ///< Where those start that get all twelve taps: every one, unless mobile.
    Lookahead<3> ahead;

    template <int Channels>
    void run() const {
        // Grey is rare and cheap, and not worth the time to compile twice.
        if constexpr (pairs_rows && Channels >= 3) {
            if (results[1] != nullptr) return run_rows<Channels, 2>();
        }
        run_rows<Channels, 1>();
    }

private:
    template <int Channels, int Rows>
    void run_rows() const {
        enlarge<Channels, Rows>(mobile ? sample_and_list_edges<Channels, Rows>() : divide_up(count, lanes));
    }

    /// A shape is one long chain, so each is started a vector early, and overlaps the taps of the one before.
    template <int Channels, int Rows>
    UPRES_NOINLINE void enlarge(int listed) const {
        const EasuRows own = *this;  // a copy that no store can alias
        KernelShape shapes[Rows] = {};
        for (int i = 0, x = 0; i <= listed; x = own.vectors[i++]) {
            PlacedKernel kernels[Rows];
            UPRES_UNROLL
            for (int r = 0; r < Rows; ++r) {
                kernels[r] = PlacedKernel::of(shapes[r], load(own.fractions + x), own.fraction_y[r]);
                shapes[r] = KernelShape::of(own.edge_at(own.vectors[i], r));
            }
            if (i == 0) continue;
            Colour<Channels> colours[Rows];
            own.mean_along_edge(kernels, x, colours);
            if (!own.mobile || own.encoding.hdr) own.remove_ringing(colours, x);
            UPRES_UNROLL
            for (int r = 0; r < Rows; ++r) own.write(colours[r], x, r);
            own.ahead.fetch(x);
        }
    }

    template <int Channels>
    UPRES_INLINE void write(Colour<Channels>& colour, int x, int r) const {
        if (mobile) {
            const Mask clear = is_clear(mobile_edge(x, r));
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) {
                colour.channel[c] = select(clear, saturate(colour.channel[c]), load(results[r] + c * pitch + x));
            }
        }
        colour.make_valid(encoding);
        colour.write(results[r] + x);
    }

    [[nodiscard]] UPRES_INLINE Edge edge_at(int x, int r) const {
        if (mobile) return mobile_edge(x, r);
        return {blend(1, 0, x, r), blend(1, 1, x, r), blend(1, 2, x, r)};
    }

    /// Writes the bilinear sample everywhere, and lists the vectors that have an edge, with no branch to mispredict.
    template <int Channels, int Rows>
    [[nodiscard]] UPRES_NOINLINE int sample_and_list_edges() const {
        const EasuRows own = *this;
        int found = 0;
        for (int x = 0; x < own.count; x += lanes) {
            const Floats fraction = load(own.fractions + x);
            const auto top = own.tap<Channels>(1, 1, x).towards(own.tap<Channels>(2, 1, x), fraction);
            const auto bottom = own.tap<Channels>(1, 2, x).towards(own.tap<Channels>(2, 2, x), fraction);
            Mask clear = is_clear(own.mobile_edge(x, 0));
            if (Rows == 2) clear = clear | is_clear(own.mobile_edge(x, 1));
            UPRES_UNROLL
            for (int r = 0; r < Rows; ++r) {
                Colour<Channels> sample = top.towards(bottom, own.fraction_y[r]);
                sample.make_valid(own.encoding);
                sample.write(own.results[r] + x);
            }
            own.vectors[found] = x;
            found += any(clear) ? 1 : 0;
        }
        return found;
    }

    template <int Channels>
    [[nodiscard]] UPRES_INLINE Colour<Channels> tap(int column, int row, int x) const {
        return Colour<Channels>::at(taps[row] + x + columns[column]);
    }

    [[nodiscard]] UPRES_INLINE Floats blend(int row, int plane, int x, int r) const {
        return lerp(load(blends[row] + plane * pitch + x), load(blends[row + 1] + plane * pitch + x), fraction_y[r]);
    }

    [[nodiscard]] UPRES_INLINE Edge mobile_edge(int x, int r) const {
        return find_edge(blend(1, centre_luma, x, r), blend(1, left_luma, x, r), blend(1, right_luma, x, r),
                         blend(0, centre_luma, x, r), blend(2, centre_luma, x, r));
    }

    static UPRES_INLINE Mask is_clear(const Edge& edge) {
        return edge.slope() >= constant(constants::easu_mobile_least_gradient);
    }

    template <int Channels, int Rows>
    UPRES_INLINE void mean_along_edge(const PlacedKernel (&kernels)[Rows], int x,
                                      Colour<Channels> (&means)[Rows]) const {
        Floats totals[Rows];
        Floats v[Rows][12];
        UPRES_UNROLL
        for (int i = 0; i < 12; ++i) {
            const auto texel = tap<Channels>(easu_taps[i][0], easu_taps[i][1], x);
            UPRES_UNROLL
            for (int r = 0; r < Rows; ++r) {
                v[r][i] = kernels[r].v_at(i, v[r]);
                const Floats weight = kernels[r].weight_of(v[r][i]);
                totals[r] = i == 0 ? weight : totals[r] + weight;
                UPRES_UNROLL
                for (int c = 0; c < Channels; ++c) {
                    Floats& sum = means[r].channel[c];
                    sum = i == 0 ? weight * texel.channel[c] : mul_add(weight, texel.channel[c], sum);
                }
            }
        }
        UPRES_UNROLL
        for (int r = 0; r < Rows; ++r) {
            means[r].scale(1.0F / totals[r]);
            // A true division leaves alpha exactly 1 where the taps are opaque.
            if (means[r].has_alpha) means[r].channel[Channels - 1] = means[r].alpha() / totals[r];
        }
    }

    /// Clamps to the inner 2x2.
    template <int Channels, int Rows>
    UPRES_INLINE void remove_ringing(Colour<Channels> (&colours)[Rows], int x) const {
        const Colour<Channels> inner[4] = {tap<Channels>(1, 1, x), tap<Channels>(2, 1, x), tap<Channels>(1, 2, x),
                                           tap<Channels>(2, 2, x)};
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            const Floats least = lesser(lesser(inner[0].channel[c], inner[1].channel[c]),
                                        lesser(inner[2].channel[c], inner[3].channel[c]));
            const Floats greatest = greater(greater(inner[0].channel[c], inner[1].channel[c]),
                                            greater(inner[2].channel[c], inner[3].channel[c]));
            UPRES_UNROLL
            for (int r = 0; r < Rows; ++r) colours[r].channel[c] = clamp(colours[r].channel[c], least, greatest);
        }
        if (!encoding.hdr || !Colour<Channels>::is_straight(encoding)) return;
        const Floats upper = greater(inner[0].brightness(encoding), inner[1].brightness(encoding));
        const Floats lower = greater(inner[2].brightness(encoding), inner[3].brightness(encoding));
        UPRES_UNROLL
        for (int r = 0; r < Rows; ++r) colours[r].cap(greater(upper, lower) * colours[r].alpha());
    }
};
