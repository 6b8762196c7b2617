// temporal's third step, as temporal_blend() in reference/temporal.hpp, for one or two rows of pixels that lie between
// the same two rows of texels.

UPRES_INLINE Floats bump(Floats distance) {
    return square(
        max_of(neg_mul_add(square(distance),
                           constant(1 / (constants::temporal_bump_radius * constants::temporal_bump_radius)), 1.0F),
               0.0F));
}

/// What one row of pixels has of its own.
struct BlendedRow {
    float fraction;
    float bumps[2];
    std::byte* history;
    RowWriter out;
    Prefetcher<1> prefetcher;
};

/// Reads the 2x2 texels around a vector of pixels.
struct CellReader {
    RowGather pick;
    Floats across;
    Floats down[2];  ///< For each row of pixels.

    UPRES_INLINE void read(const float* const (&rows)[2], int plane, Floats (&taps)[4]) const {
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) taps[i] = pick.nearby(rows[i / 2] + plane * pitch + i % 2);
    }

    template <int Rows>
    UPRES_INLINE void blend(const Floats (&taps)[4], Floats (&samples)[Rows]) const {
        const Floats top = lerp(taps[0], taps[1], across);
        const Floats rise = lerp(taps[2], taps[3], across) - top;
        UPRES_UNROLL
        for (int r = 0; r < Rows; ++r) samples[r] = mul_add(rise, down[r], top);
    }

    template <int Rows>
    UPRES_INLINE void sample(const float* const (&rows)[2], int plane, Floats (&samples)[Rows]) const {
        Floats taps[4];
        read(rows, plane, taps);
        blend(taps, samples);
    }
};

template <int Rows>
struct Blend {
    const float* texels[2];
    const float* controls[2];
    const std::int32_t* columns;
    const float* shapes;  ///< For each pixel: its fraction, and the bumps of its left and right taps.
    const float* past;
    const float* inside;
    std::ptrdiff_t plane_stride;
    float history_scale;
    ColourEncoding encoding;
    const BlendedRow* rows;

    template <int Channels>
    UPRES_NOINLINE void run(int count) const {
        const Blend own = *this;  // a copy that no store can alias
        for (std::ptrdiff_t x = 0; x < count; x += lanes) {
            const CellReader cell{
                RowGather(own.columns + x), load(own.shapes + x), {own.rows[0].fraction, own.rows[Rows - 1].fraction}};
            Colour<Channels> colours[Rows];
            own.blend(cell, x, colours);
            UPRES_UNROLL
            for (int r = 0; r < Rows; ++r) {
                colours[r].make_valid(own.encoding);
                UPRES_UNROLL
                for (int c = 0; c < Channels; ++c) {
                    std::byte* const to = own.rows[r].history + c * own.plane_stride + 2 * x;
                    store_halves(to, colours[r].channel[c]);
                    prefetch_past(to, 16 * own.plane_stride);
                }
                own.rows[r].prefetcher.fetch(x);
                if (TapRange<Channels>::limits_brightness(own.encoding)) own.guard(cell, colours[r]);
                colours[r].from_working(own.encoding);
                own.rows[r].out.put(x, colours[r]);
            }
        }
    }

private:
    template <int Channels>
    UPRES_INLINE void blend(const CellReader& cell, std::ptrdiff_t x, Colour<Channels> (&colours)[Rows]) const {
        Floats trust[Rows];
        Floats gain[Rows];
        Floats limit[Rows];
        Floats feedback[Rows];
        cell.sample(controls, 0, trust);
        cell.sample(controls, 1, gain);
        cell.sample(controls, 2, limit);
        cell.sample(controls, 3, feedback);
        const Floats left = load(shapes + pitch + x);
        const Floats right = load(shapes + 2 * pitch + x);

        // The last two lines of the formula, as a weight for the past and one for each tap.
        Floats kept[Rows];
        Floats weights[Rows][4];
        UPRES_UNROLL
        for (int r = 0; r < Rows; ++r) {
            const Floats believed = trust[r] * load(inside + r * pitch + x);
            const Floats gained = believed * gain[r];
            const Floats lower = neg_mul_add(believed, cell.down[r], cell.down[r]);
            const Floats tents[2] = {1.0F - believed - lower, lower};
            const Floats bumps[2] = {gained * rows[r].bumps[0], gained * rows[r].bumps[1]};
            kept[r] = neg_mul_add(bumps[0] + bumps[1], left + right, believed);
            UPRES_UNROLL
            for (int i = 0; i < 4; ++i)
                weights[r][i] = mul_add(bumps[i / 2], i % 2 == 0 ? left : right,
                                        tents[i / 2] * (i % 2 == 0 ? 1.0F - cell.across : cell.across));
        }

        const float high = encoding.hdr ? static_cast<float>(constants::temporal_working_limit) : 1;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            const bool is_alpha = c == Colour<Channels>::colours;
            Floats errors[Rows];
            Floats taps[4];
            cell.sample(texels, TexelPlane::error + c, errors);
            cell.read(texels, TexelPlane::colour + c, taps);
            const Floats least = min_of(min_of(taps[0], taps[1]), min_of(taps[2], taps[3]));
            const Floats greatest = max_of(max_of(taps[0], taps[1]), max_of(taps[2], taps[3]));
            UPRES_UNROLL
            for (int r = 0; r < Rows; ++r) {
                Floats sum = taps[0] * weights[r][0];
                UPRES_UNROLL
                for (int i = 1; i < 4; ++i) sum = mul_add(taps[i], weights[r][i], sum);
                const Floats last = load(past + (4 * r + c) * pitch + x);
                const Floats corrected = mul_add(errors[r], feedback[r], is_alpha ? last : last * history_scale);
                sum = mul_add(lerp(corrected, clamp(corrected, least, greatest), limit[r]), kept[r], sum);
                colours[r].channel[c] = clamp(sum, min_of(least, 0.0F), is_alpha ? 1 : high);
            }
        }
    }

    /// As in temporal_output().
    template <int Channels>
    UPRES_INLINE void guard(const CellReader& cell, Colour<Channels>& colour) const {
        Floats brightest = 0.0F;
        for (int i = 0; i < 4; ++i) {
            Colour<Channels> tap;
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) tap.channel[c] = cell.pick.nearby(texels[i / 2] + c * pitch + i % 2);
            brightest = max_of(brightest, tap.brightness());
        }
        const Mask faint = colour.alpha() < constant(constants::temporal_opaque_alpha);
        colour.hold_within(select(faint, brightest * colour.alpha(), largest_half));
    }
};

template <int Lazy>
class Blender {
public:
    Blender(const TemporalPass& pass, Arena& arena)
        : pass_(pass),
          columns_(arena.take<std::int32_t>(pitch)),
          indices_(arena.take<std::int32_t>(pitch)),
          shapes_(take_planes(arena, 3)),
          motion_(take_planes(arena, 2)),
          places_(arena),
          inside_(take_planes(arena, 2)),
          past_(take_planes(arena, 8)),
          out_(take_planes(arena, 8)) {}

    void start(Span pixels, Span texels) {
        pixels_ = pixels;
        texel_count_ = texels.count;
        const int count = round_up(pixels.count, lanes);
        map_columns(pass_.mapping.x, pixels.first, count, texels.first, columns_, shapes_[0]);
        for (int x = 0; x < count; ++x) {
            columns_[x] = min_of(columns_[x], columns_[pixels.count - 1]);
            indices_[x] = pixels.first + x;
        }
        const Floats ratio = constant(pass_.mapping.x.ratio());
        for (int x = 0; x < count; x += lanes) {
            store(shapes_[1] + x, bump(load(shapes_[0] + x) * ratio));
            store(shapes_[2] + x, bump((1.0F - load(shapes_[0] + x)) * ratio));
        }
    }

    /// Rows `y` to `y + row_count - 1`, between two rows of `texels` and their `controls`.
    UPRES_NOINLINE void run(int y, int row_count, const Planes (&texels)[2], const Planes (&controls)[2],
                            int channels) const {
        pick_motion(texels[0].first, texels[1].first);
        locate(y, row_count, channels);
        if (pass_.has_history) row_count == 2 ? fetch<2>(channels) : fetch<1>(channels);

        const HistoryImage& next = pass_.next.result;
        const BlendedRow rows[2] = {row_at(y, out_, channels), row_at(y + row_count - 1, out_.from(4), channels)};
        row_count == 2 ? blend<2>(texels, controls, rows, channels) : blend<1>(texels, controls, rows, channels);
        const int planes = pass_.next.opaque ? channels : next.planes;
        for (int r = 0; r < row_count; ++r) {
            rows[r].out.finish();
            for (int x = 0; planes > channels && x < pixels_.count; x += lanes)
                store_halves(next.at(pixels_.first + x, y + r, channels), 1.0F);
            finish_result(pass_, pixels_.first, y + r, pixels_.count, planes);
        }
    }

private:
    template <int Rows>
    void blend(const Planes (&texels)[2], const Planes (&controls)[2], const BlendedRow* rows, int channels) const {
        const Blend<Rows> job{{texels[0].first, texels[1].first},
                              {controls[0].first, controls[1].first},
                              columns_,
                              shapes_.first,
                              past_.first,
                              inside_.first,
                              pass_.next.result.plane_stride(),
                              pass_.history_scale,
                              pass_.encoding,
                              rows};
        run_with_channels(channels, job, pixels_.count);
    }

    [[nodiscard]] BlendedRow row_at(int y, Planes scratch, int channels) const {
        const auto fraction = static_cast<float>(pass_.mapping.y.at(y).fraction);
        const auto ratio = static_cast<float>(pass_.mapping.y.ratio());
        float bumps[2][lanes];
        store(bumps[0], bump(fraction * ratio));
        store(bumps[1], bump((1 - fraction) * ratio));
        Prefetcher<1> prefetcher;
        prefetcher.aim(0, pass_.destination, pixels_, y, pixels_.count);
        return {fraction,
                {bumps[0][0], bumps[1][0]},
                pass_.next.result.at(pixels_.first, y),
                RowWriter::by_pixel(pass_.destination, pixels_, y, scratch, channels),
                prefetcher};
    }

    /// For each cell of 2x2 texels, the motion of the closest.
    UPRES_NOINLINE void pick_motion(const float* top, const float* bottom) const {
        float* const to = motion_[0] + TexelPlane::lead;
        for (std::ptrdiff_t x = -2, count = texel_count_; x <= count; x += lanes) {
            auto closest = pixels_at<Pixels<3>>(top + TexelPlane::nearness * pitch + x);
            UPRES_UNROLL
            for (int i = 1; i < 4; ++i) {
                const auto tap =
                    pixels_at<Pixels<3>>((i < 2 ? top : bottom) + TexelPlane::nearness * pitch + x + i % 2);
                const Mask closer = tap.channel[0] > closest.channel[0];
                UPRES_UNROLL
                for (int c = 0; c < 3; ++c) closest.channel[c] = select(closer, tap.channel[c], closest.channel[c]);
            }
            store(to + x, closest.channel[1]);
            store(to + pitch + x, closest.channel[2]);
        }
    }

    /// Finds each pixel's place in the last result, and clears the planes for its sample.
    UPRES_NOINLINE void locate(int y, int row_count, int channels) const {
        const Size size = pass_.destination.size();
        const HistoryPlaces places = places_;  // copies that no store can alias
        const float* const motion = motion_[0] + TexelPlane::lead;
        const std::int32_t* const columns = columns_;
        const std::int32_t* const indices = indices_;
        float* const inside = inside_.first;
        float* const past = past_.first;
        for (std::ptrdiff_t x = 0, count = pixels_.count; x < count; x += lanes) {
            const RowGather pick(columns + x);
            const Floats across = pick.nearby(motion);
            const Floats down = pick.nearby(motion + pitch);
            places.write(x, HistoryPlace::at(load_ints(indices + x), across, size.width),
                         HistoryPlace::at(y, down, size.height));
            const Floats least = -0.5F - to_floats(load_ints(indices + x));
            const Mask within = (across >= least) & (across <= least + static_cast<float>(size.width));
            UPRES_UNROLL
            for (int r = 0; r < 2; ++r) {
                const float top = -0.5F - static_cast<float>(y + r);
                const Mask found = within & (down >= top) & (down <= top + static_cast<float>(size.height));
                store(inside + r * pitch + x, select(found, r < row_count ? 1.0F : 0.0F, 0.0F));
                for (int c = 0; c < channels; ++c) store(past + (4 * r + c) * pitch + x, 0.0F);
            }
        }
    }

    template <int Rows>
    UPRES_NOINLINE void fetch(int channels) const {
        const HistoryImage last = pass_.last.result;  // copies that no store can alias
        const HistoryPlaces places = places_;
        const SplineHistory<Rows> spline{last.plane_stride(),    last.row_stride(), channels,
                                         places.fractions.first, inside_.first,     past_.first};
        for (std::ptrdiff_t x = 0, count = pixels_.count; x < count; x += lanes)
            read_history(last, places.columns, places.rows, x, spline);
    }

    const TemporalPass& pass_;
    std::int32_t* columns_;  ///< For each pixel: floor(u) among the tile's texels,
    std::int32_t* indices_;  ///< and its own x.
    Planes shapes_;
    Planes motion_;
    HistoryPlaces places_;
    Planes inside_;
    Planes past_;
    Planes out_;
    Span pixels_{};
    int texel_count_ = 0;
};
