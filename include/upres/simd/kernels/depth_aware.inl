// Depth-aware upsampling, as in reference/depth_aware.hpp. A texel's planes are its depth, its normal if there is one,
// whether it is valid, and the source's channels.
//
// But for the classic form, depth is kept as 1 / z. The test for a plane needs that, and two depths have the same gap
// either way.

/// In place, from stored channels to three planes of a unit vector.
UPRES_NOINLINE inline void decode_normals(Planes row, int count, const NormalInput& input) {
    constexpr auto limit = static_cast<float>(constants::guide_limit);
    if (!is_integer(input.view.scalar)) sanitise(row, input.view.channels, count, -limit, limit);
    const Floats scale = input.biased ? 2.0F : 1.0F;
    const Floats bias = input.biased ? -1.0F : 0.0F;
    const bool octahedral = input.view.channels == 2;
    for (int i = 0; i < count; i += lanes) {
        Floats x = mul_add(load(row[0] + i), scale, bias);
        Floats y = mul_add(load(row[1] + i), scale, bias);
        const Floats z = octahedral ? 1.0F - abs(x) - abs(y) : mul_add(load(row[2] + i), scale, bias);
        if (octahedral) {
            const Floats fold = min_of(z, 0.0F);
            x = select(x < 0.0F, x - fold, x + fold);
            y = select(y < 0.0F, y - fold, y + fold);
        }
        const Floats length_squared = mul_add(x, x, mul_add(y, y, square(z)));
        const Floats unit = 1.0F / sqrt(max_of(length_squared, constant(constants::least_normal_length_squared)));
        store(row[0] + i, x * unit);
        store(row[1] + i, y * unit);
        store(row[2] + i, z * unit);
    }
}

/// Raises four cosines to a whole power, by repeated squaring.
UPRES_INLINE void raise(Floats (&bases)[4], int power) {
    for (; power % 2 == 0; power /= 2) {
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) bases[i] = square(bases[i]);
    }
    Floats squares[4] = {bases[0], bases[1], bases[2], bases[3]};
    for (power /= 2; power > 0; power /= 2) {
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) {
            squares[i] = square(squares[i]);
            if (power % 2 == 1) bases[i] = bases[i] * squares[i];
        }
    }
}

struct DepthAwareRow {
    DepthRow row;
    const float* taps[4];
    bool holes;
    SignalRow out;
    DepthWeights weights;
    int channels;
    float inverse_sigma = 1 / weights.sigma_depth;

    template <bool Normals>
    UPRES_NOINLINE void run() const {
        const DepthAwareRow own = *this;  // a copy that no store can alias
        for (int x = 0; x < own.row.count; x += lanes) own.filter<Normals>(x);
    }

private:
    template <bool Normals>
    UPRES_INLINE void filter(int x) const {
        constexpr int valid_plane = Normals ? 4 : 1;
        row.prefetcher.fetch(x);
        const TapReader<> read(row.columns, x);
        const Floats fraction = load(row.fractions + x);
        const Floats depth = load(row.depths + x);

        Floats tents[4];
        Floats tap_depths[4];
        Floats plane = 0.0F;
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) {
            tents[i] = tent(i, fraction, row.fraction_y);
            tap_depths[i] = read(taps[i]);
            plane = mul_add(tents[i], tap_depths[i], plane);
        }
        // All the weights wait for this division, so it starts first, and the normals are weighed meanwhile.
        const Floats plane_gap = evaluated_now(depth_gap(depth, plane) * constant(constants::plane_gap_factor));
        Floats tap_weights[4];
        if (Normals) weigh_by_normal(read, x, tap_weights);

        Floats total = 0.0F;
        Floats least_gap = constant(constants::greatest_gap);
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) {
            const Floats tap_depth = tap_depths[i];
            Floats weight = tents[i] + constant(constants::bilinear_floor);
            if (Normals) weight = weight * tap_weights[i];
            Floats gap = depth_gap(depth, tap_depth);
            gap = select(gap < constant(constants::plane_greatest_gap), min_of(gap, plane_gap), gap);
            if (holes) {
                const Mask valid = read(taps[i] + valid_plane * pitch) > 0.0F;
                weight = select(valid, weight, 0.0F);
                gap = select(valid, gap, constant(constants::greatest_gap));
            }
            tap_weights[i] = approximate_quotient(
                weight, weights.classic ? classic_penalty(depth, tap_depth) : depth_penalty(gap, inverse_sigma));
            total = total + tap_weights[i];
            least_gap = min_of(least_gap, gap);
        }
        const Floats scale = 1.0F / max_of(total, 1e-37F);
        for (int c = 0; c < channels; ++c) {
            out.put(c, x, weighted_sum(tap_weights, read, taps, valid_plane + 1 + c, 4) * scale);
        }
        if (holes) out.put_holes(x, total);

        const Mask stranded = (least_gap > constant(constants::rescue_gap)) & (total > 0.0F);
        if (!weights.classic && any(stranded)) rescue(stranded, x);
    }

    static UPRES_INLINE Floats classic_penalty(Floats depth, Floats tap_depth) {
        return min_of(abs(depth - tap_depth), constant(constants::classic_greatest_difference)) + 1.0F;
    }

    UPRES_INLINE void weigh_by_normal(const TapReader<>& read, int x, Floats (&parallel)[4]) const {
        const float* const own = row.depths + x;
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) {
            const float* const tap = taps[i];
            const Floats xy =
                mul_add(load(own + pitch), read(tap + pitch), load(own + 2 * pitch) * read(tap + 2 * pitch));
            parallel[i] = max_of(mul_add(load(own + 3 * pitch), read(tap + 3 * pitch), xy), 0.0F);
        }
        raise(parallel, weights.normal_power);
        const Floats floor = constant(weights.classic ? constants::classic_normal_floor : constants::normal_floor);
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) parallel[i] = parallel[i] + floor;
    }

    UPRES_INLINE void rescue(Mask stranded, int x) const {
        std::int32_t places[lanes];
        const Mask rescued = row.rescue(stranded, x, places);
        for (int c = 0; c < channels; ++c) {
            float* const at = out.planes()[c] + x;
            const Floats value = out.finished(c, row.fetch(row.valid_plane + 1 + c, places));
            store_ints(at, select_ints(rescued, bits_of(value), load_ints(at)));
        }
    }
};

template <int Lazy>
class Tile<DepthAwarePass, Lazy> {
public:
    Tile(const DepthAwarePass& pass, Arena& arena)
        : pass_(pass),
          valid_plane_(pass.normals.view.empty() ? 1 : 4),
          columns_(arena, pass.mapping.x, 1, 2),
          low_depth_(arena, pass.low_depth, pass.depth, pass.mapping, pass.source.view.size(), columns_.longest_span()),
          low_normals_(arena, pass.low_normals.view, pass.normals.view, pass.mapping, pass.source.view.size(),
                       columns_.longest_span()),
          texels_(arena, 4, valid_plane_ + 1 + pass.source.view.channels),
          taps_(arena, pass.mapping.x, 0, 2, valid_plane_ + 1 + pass.source.view.channels, valid_plane_),
          pixels_(take_planes(arena, valid_plane_)),
          out_(take_planes(arena, pass.destination.view.channels)) {}

    void run(Rect rect) {
        const Span span{rect.x, rect.width};
        columns_.start(span);
        low_depth_.start(columns_.span());
        low_normals_.start(columns_.span());
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            const AxisPosition position = pass_.mapping.y.at(y);
            for (int row = 0; texels_.next_missing(position.texel + 2, row);) add_row(row);
            const Taps taps = taps_.around(columns_, texels_, position.texel);
            load_row(pass_.depth, span, y, pixels_);
            linearise(pixels_[0], span.count, pass_.decoding, !pass_.weights.classic);

            DepthAwareRow row{
                {&texels_, columns_.texels(), columns_.fractions(), position.share(), position.texel, span.count,
                 valid_plane_, pixels_[0], prefetcher_for(pass_, span, y, columns_.span(), position.texel)},
                {taps.at[0], taps.at[1], taps.at[2], taps.at[3]},
                taps.holes,
                {pass_.destination, span, y, out_},
                pass_.weights,
                pass_.source.view.channels};
            if (pass_.normals.view.empty()) {
                row.run<false>();
            } else {
                load_row(pass_.normals.view, span, y, pixels_.from(1));
                decode_normals(pixels_.from(1), span.count, pass_.normals);
                row.row.prefetcher.aim(4, pass_.normals.view, span, y, span.count);
                row.row.prefetcher.aim(5, pass_.low_normals.view, columns_.span(), position.texel, span.count);
                row.run<true>();
            }
            row.out.finish();
        }
    }

private:
    void add_row(int row) {
        const Planes planes = texels_[row];
        const Span span = columns_.span();
        texels_.mark(row, load_signal_row(pass_.source, span, row, planes.from(valid_plane_)));
        low_depth_.make_row(row, planes);
        linearise(planes[0], span.count, pass_.decoding, !pass_.weights.classic);
        if (pass_.normals.view.empty()) return;
        low_normals_.make_row(row, planes.from(1));
        decode_normals(planes.from(1), span.count, pass_.low_normals.view.empty() ? pass_.normals : pass_.low_normals);
    }

    const DepthAwarePass& pass_;
    int valid_plane_;
    Columns columns_;
    LowRows low_depth_;
    LowRows low_normals_;
    RowRing texels_;
    TapRows taps_;
    Planes pixels_;
    Planes out_;
};
