// Depth-aware upsampling with noisy taps, as in reference/depth_aware_noisy.hpp. A texel's planes are its depth, where
// its fog starts, whether it is valid, and the source's channels.

struct Direction {
    Floats x;
    Floats y;

    /// The unit vector at `turns` of a full circle, from 0 to 1. Half of that angle, less a quarter turn, lies near
    /// enough to 0 for short series of the sine and cosine. The double-angle formulas then give the result.
    static UPRES_INLINE Direction at(Floats turns) {
        const Floats a = mul_sub(turns, 3.14159265F, 1.57079633F);
        const Floats aa = square(a);
        Floats sine = mul_add(mul_add(aa, -2.3889859e-8F, 2.7525562e-6F), aa, -1.9840874e-4F);
        sine = a * mul_add(mul_add(mul_add(sine, aa, 8.3333310e-3F), aa, -0.16666667F), aa, 1.0F);
        Floats cosine = mul_add(mul_add(aa, -2.6051615e-7F, 2.4760495e-5F), aa, -1.3888378e-3F);
        cosine = mul_add(mul_add(mul_add(cosine, aa, 4.1666638e-2F), aa, -0.5F), aa, 1.0F);
        return {(sine - cosine) * (sine + cosine), sine * cosine * -2.0F};
    }
};

UPRES_INLINE Floats fog_in_front(Floats depth, Floats texel_depth, Floats start) {
    const Floats part = max_of(select(texel_depth < start, start - depth, depth - start), 0.0F);
    const Floats whole = max_of(abs(texel_depth - start), part);
    return select(part > 0.0F, part / max_of(whole, 1e-37F), 0.0F);
}

UPRES_INLINE Floats triangular(Floats noise) {
    const Floats centred = mul_sub(noise, 2.0F, 1.0F);
    const Floats magnitude = 1.0F - sqrt(1.0F - abs(centred));
    return select(centred < 0.0F, 0.0F - magnitude, magnitude);
}

struct NoisyRow {
    enum Plane { depth_plane, start_plane, valid_plane, first_value_plane };

    DepthRow row;
    const float* noise;
    std::int32_t* places;  ///< Four planes: where each tap is in the ring.
    float* totals;
    SignalRow out;
    NoisyWeights weights;
    Reach reach;
    int channels;
    int outputs;  ///< More than `channels` with a tint.
    bool fog_range;
    bool holes;
    const float* texels = row.texels->floats();
    int row_floats = row.texels->row_floats();
    float inverse_sigma = 1 / weights.sigma_depth;

    UPRES_NOINLINE void place_taps() const {
        const NoisyRow own = *this;  // a copy that no store can alias
        const RowRing& ring = *own.row.texels;
        const int before = own.reach.before;
        const auto top = static_cast<float>(ring.slot(own.row.base_row - before) + before);
        const auto rows = static_cast<float>(ring.rows());
        const auto stride = static_cast<float>(own.row_floats);
        const Floats scale = constant(constants::noise_scale);
        const Floats bias = constant(constants::noise_bias);
        const Floats margin = constant(constants::tap_tie_margin);
        const Floats down = margin + own.row.fraction_y;
        for (int x = 0; x < own.row.count; x += lanes) {
            const Floats across = margin + load(own.row.fractions + x);
            Direction direction = Direction::at(mul_add(load(own.noise + x), scale, bias));
            const Floats stretch = mul_add(load(own.noise + pitch + x), scale, bias);
            UPRES_UNROLL
            for (int k = 0; k < 4; ++k) {
                const Floats distance = sqrt(stretch + static_cast<float>(k)) * (own.weights.radius / 2);
                const Ints column = nearest_ints(mul_add(direction.x, distance, across));
                const Floats slot = to_floats(nearest_ints(mul_add(direction.y, distance, down))) + top;
                const Ints start = nearest_ints(select(slot < rows, slot, slot - rows) * stride);
                store_ints(own.places + k * pitch + x, add(add(start, column), load_ints(own.row.columns + x)));
                direction = {0.0F - direction.y, direction.x};
            }
        }
    }

    UPRES_NOINLINE void weigh_taps() const {
        const NoisyRow own = *this;
        for (int x = 0; x < own.row.count; x += lanes) own.filter(x);
    }

private:
    struct Tap {
        Floats depth;
        Floats valid;
        Floats weight;
    };

    [[nodiscard]] UPRES_INLINE PatchGather patch_at(int x) const {
        const int first = row.columns[x] - reach.before;
        return {places + x,
                pitch,
                first,
                row.columns[x + lanes - 1] + reach.after + 1 - first,
                reach.before + reach.after + 1,
                row_floats};
    }

    UPRES_INLINE void filter(int x) const {
        row.prefetcher.fetch(x);
        const Floats depth = load(row.depths + x);
        PatchGather patch = patch_at(x);
        Floats depths[4];
        Floats fetched[4] = {1.0F, 1.0F, 1.0F, 1.0F};
        patch(texels + depth_plane * pitch, depths);
        if (holes) patch(texels + valid_plane * pitch, fetched);
        Tap taps[4];
        Floats least_gap = constant(constants::greatest_gap);
        UPRES_UNROLL
        for (int k = 0; k < 4; ++k) {
            const Floats gap = depth_gap(depth, depths[k]);
            taps[k] = {depths[k], fetched[k], approximate_quotient(fetched[k], depth_penalty(gap, inverse_sigma))};
            least_gap = select(taps[k].valid > 0.0F, min_of(least_gap, gap), least_gap);
        }
        if (weights.classic) weigh_classically(depth, taps);

        const Floats total = (taps[0].weight + taps[1].weight) + (taps[2].weight + taps[3].weight);
        const Floats scale = 1.0F / max_of(total, 1e-37F);
        UPRES_UNROLL
        for (int k = 0; k < 4; ++k) taps[k].weight = taps[k].weight * scale;
        const Mask stranded = (least_gap > constant(constants::rescue_gap)) & (total > 0.0F);
        if (!weights.classic && any(stranded)) {
            rescue(stranded, x, taps);
            patch = patch_at(x);
        }

        if (fog_range) {
            patch(texels + start_plane * pitch, fetched);
            UPRES_UNROLL
            for (int k = 0; k < 4; ++k)
                taps[k].weight = taps[k].weight * fog_in_front(depth, taps[k].depth, fetched[k]);
        }
        for (int c = 0; c < channels; ++c) {
            patch(texels + (first_value_plane + c) * pitch, fetched);
            Floats mean = 0.0F;
            UPRES_UNROLL
            for (int k = 0; k < 4; ++k) mean = mul_add(taps[k].weight, fetched[k], mean);
            for (int output = c; output < outputs; output += channels) out.put(output, x, mean);
        }
        if (holes) store(totals + x, total);
    }

    UPRES_INLINE void weigh_classically(Floats depth, Tap (&taps)[4]) const {
        Floats nearest = constant(constants::greatest_depth);
        Floats farthest = 0.0F;
        Floats sum = 0.0F;
        Floats members = 0.0F;
        UPRES_UNROLL
        for (const Tap& tap : taps) {
            nearest = select(tap.valid > 0.0F, min_of(nearest, tap.depth), nearest);
            farthest = max_of(farthest, tap.depth * tap.valid);
            sum = mul_add(tap.depth, tap.valid, sum);
            members = members + tap.valid;
        }
        const Mask flat = (farthest - nearest) * members < sum * constant(constants::classic_flat_spread);
        const float greatest =
            min_of(weights.classic_scale, 1e20F) * static_cast<float>(constants::classic_greatest_difference);
        UPRES_UNROLL
        for (Tap& tap : taps) {
            const Floats difference = min_of(abs(depth - tap.depth), greatest) / weights.classic_scale;
            tap.weight =
                select(flat, tap.valid, tap.valid / (difference + constant(constants::classic_difference_floor)));
        }
    }

    /// A rescued pixel's first tap moves to the texel found, and takes all the weight.
    UPRES_INLINE void rescue(Mask stranded, int x, Tap (&taps)[4]) const {
        std::int32_t found[lanes];
        const Mask rescued = row.rescue(stranded, x, found);
        store_ints(places + x, select_ints(rescued, load_ints(found), load_ints(places + x)));
        if (fog_range) taps[0].depth = row.fetch(depth_plane, places + x);
        UPRES_UNROLL
        for (int k = 0; k < 4; ++k) taps[k].weight = select(rescued, k == 0 ? 1.0F : 0.0F, taps[k].weight);
    }
};

template <int Lazy>
class Tile<NoisyPass, Lazy> {
public:
    Tile(const NoisyPass& pass, Arena& arena)
        : pass_(pass),
          channels_(pass.packed ? 1 : pass.source.view.channels),
          columns_(arena, pass.mapping.x, pass.reach.before, pass.reach.after),
          low_depth_(arena, pass.low_depth, pass.packed ? ConstView{} : pass.depth, pass.mapping,
                     pass.source.view.size(), columns_.longest_span()),
          texels_(arena, pass.reach.before + pass.reach.after + 1, NoisyRow::first_value_plane + channels_),
          depths_(take_planes(arena, 1)),
          noise_(take_planes(arena, 4)),
          places_(arena.take<std::int32_t>(4 * pitch)),
          totals_(take_planes(arena, 1)),
          out_(take_planes(arena, pass.destination.view.channels)) {}

    void run(Rect rect) {
        const Span span{rect.x, rect.width};
        columns_.start(span);
        low_depth_.start(columns_.span());
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            const AxisPosition position = pass_.mapping.y.at(y);
            for (int row = 0; texels_.next_missing(position.texel + pass_.reach.after, row);) add_row(row);
            load_row(pass_.depth, span, y, depths_);
            linearise(depths_[0], span.count, pass_.decoding);
            load_noise(span, y, 0, 2);

            const NoisyRow row{
                {&texels_, columns_.texels(), columns_.fractions(), position.share(), position.texel, span.count,
                 NoisyRow::valid_plane, depths_[0], prefetcher_for(pass_, span, y, columns_.span(), position.texel)},
                noise_[0],
                places_,
                totals_[0],
                {pass_.destination, span, y, out_},
                pass_.weights,
                pass_.reach,
                channels_,
                pass_.destination.view.channels,
                !pass_.low_start.empty(),
                texels_.any_marked()};
            row.place_taps();
            row.weigh_taps();
            if (pass_.dither) dither(row.out, span, y);
            for (int x = 0; row.holes && x < span.count; x += lanes) row.out.put_holes(x, load(totals_[0] + x));
            row.out.finish();
        }
    }

private:
    void add_row(int row) {
        const Planes planes = texels_[row];
        const Span span = columns_.span();
        if (pass_.packed) {
            unpack_row(row, planes);
            texels_.mark(row, false);
        } else {
            texels_.mark(row, load_signal_row(pass_.source, span, row, planes.from(NoisyRow::valid_plane)));
            low_depth_.make_row(row, planes);
            linearise(planes[NoisyRow::depth_plane], span.count, pass_.decoding);
        }
        if (pass_.low_start.empty()) return;
        load_row(pass_.low_start, span, row, planes.from(NoisyRow::start_plane));
        linearise(planes[NoisyRow::start_plane], span.count, pass_.decoding);
    }

    void unpack_row(int row, Planes planes) const {
        load_row(pass_.source.view, columns_.span(), row, Reading::levels(), planes);
        for (int x = 0; x < columns_.span().count; x += lanes) {
            const Floats intensity = square(load(planes[0] + x)) * (headroom / (255 * 255));
            const Floats steps =
                mul_add(mul_add(load(planes[1] + x), 256.0F, load(planes[2] + x)), 256.0F, load(planes[3] + x));
            const Floats depth = steps / constant(constants::packed_depth_steps) * pass_.decoding.far_plane;
            store(planes[NoisyRow::depth_plane] + x, max_of(depth, constant(constants::least_depth)));
            store(planes[NoisyRow::valid_plane] + x, 1.0F);
            store(planes[NoisyRow::first_value_plane] + x, intensity);
        }
    }

    /// Reads one period of the tile, and repeats it along the row.
    void load_noise(Span span, int y, int shift, int planes) const {
        const ConstView& tile = pass_.noise;
        const int row = (y + pass_.noise_y + shift) % tile.height;
        const int first = (span.first + pass_.noise_x + shift) % tile.width;
        const int count =
            round_up(span.count, lanes);  // lanes past the row's end read taps too, so their noise must be in range
        const int period = min_of(tile.width, count);
        const int head = min_of(tile.width - first, period);
        load_row(tile, {first, head}, row, noise_);
        if (head < period) load_row(tile, {0, period - head}, row, noise_.shifted(head));
        sanitise(noise_, planes, period, 0, 1);
        for (int p = 0; p < planes; ++p) {
            for (int done = period; done < count; done *= 2) {
                std::memcpy(noise_[p] + done, noise_[p],
                            sizeof(float) * static_cast<std::size_t>(min_of(done, count - done)));
            }
        }
    }

    void dither(const SignalRow& out, Span span, int y) const {
        const int channels = pass_.destination.view.channels;
        load_noise(span, y, constants::dither_shift, channels);
        for (int c = 0; c < channels; ++c) {
            float* const row = out.planes()[c];
            const float level = 1 / level_of_one(pass_.destination.view.scalar, pass_.destination.view.layout, c);
            for (int x = 0; x < span.count; x += lanes) {
                store(row + x, mul_add(triangular(load(noise_[c] + x)), level, load(row + x)));
            }
        }
    }

    const NoisyPass& pass_;
    int channels_;
    Columns columns_;
    LowRows low_depth_;
    RowRing texels_;
    Planes depths_;
    Planes noise_;
    std::int32_t* places_;
    Planes totals_;
    Planes out_;
};
