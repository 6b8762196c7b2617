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
};

/// One channel of the 2x2 texels around a vector of pixels, blended across.
struct ChannelCell {
    Floats top;
    Floats rise;
    Floats bumped[2];
    Floats least;
    Floats greatest;
};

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
    int row_count;
    const BlendedRow* rows;

    template <int Channels>
    UPRES_NOINLINE void run(int count) const {
        const Blend own = *this;  // a copy that no store can alias
        for (std::ptrdiff_t x = 0; x < count; x += lanes) {
            const RowGather pick(own.columns + x);
            const Floats fraction = load(own.shapes + x);
            const Floats left = load(own.shapes + pitch + x);
            const Floats right = load(own.shapes + 2 * pitch + x);
            ChannelCell cells[Channels];
            Colour<Channels> taps[4];
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) {
                Floats top[2];
                Floats bottom[2];
                pick.pairs(own.texels[0] + c * pitch, top);
                pick.pairs(own.texels[1] + c * pitch, bottom);
                cells[c].top = lerp(top[0], top[1], fraction);
                cells[c].rise = lerp(bottom[0], bottom[1], fraction) - cells[c].top;
                cells[c].bumped[0] = mul_add(top[0], left, top[1] * right);
                cells[c].bumped[1] = mul_add(bottom[0], left, bottom[1] * right);
                cells[c].least = min_of(min_of(top[0], top[1]), min_of(bottom[0], bottom[1]));
                cells[c].greatest = max_of(max_of(top[0], top[1]), max_of(bottom[0], bottom[1]));
                UPRES_UNROLL
                for (int i = 0; i < 4; ++i) taps[i].channel[c] = i < 2 ? top[i] : bottom[i - 2];
            }
            const Floats brightest = TapRange<Channels>::of(taps, own.encoding).brightest;
            for (int r = 0; r < own.row_count; ++r) {
                Colour<Channels> colour = own.blended(cells, x, r, left + right);
                UPRES_UNROLL
                for (int c = 0; c < Channels; ++c)
                    store_halves(own.rows[r].history + c * own.plane_stride + 2 * x, colour.channel[c]);
                if (TapRange<Channels>::limits_brightness(own.encoding)) {
                    const Mask faint = colour.alpha() < constant(constants::temporal_opaque_alpha);
                    colour.hold_within(select(faint, brightest * colour.alpha(), largest_half));
                }
                colour.from_working(own.encoding);
                own.rows[r].out.put(x, colour);
            }
        }
    }

private:
    template <int Channels>
    [[nodiscard]] UPRES_INLINE Colour<Channels> blended(const ChannelCell (&cells)[Channels], std::ptrdiff_t x, int r,
                                                        Floats both_bumps) const {
        const BlendedRow& row = rows[r];
        const LinearSampler sample(columns, shapes, x);
        const Floats down = row.fraction;
        const Floats trust = sample(controls[0], controls[1], down) * load(inside + r * pitch + x);
        const Floats gain = sample(controls[0] + pitch, controls[1] + pitch, down);
        const Floats limit = sample(controls[0] + 2 * pitch, controls[1] + 2 * pitch, down);
        const Floats feedback = sample(controls[0] + 3 * pitch, controls[1] + 3 * pitch, down);
        const Floats gains[2] = {gain * row.bumps[0], gain * row.bumps[1]};
        const Floats kept = neg_mul_add(gains[0] + gains[1], both_bumps, 1.0F);
        Colour<Channels> colour = Colour<Channels>::at(past + 4 * r * pitch + x);
        colour.scale(history_scale);
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            const ChannelCell& cell = cells[c];
            const int error = (TexelPlane::error + c) * pitch;
            Floats value = mul_add(sample(texels[0] + error, texels[1] + error, down), feedback, colour.channel[c]);
            value = lerp(value, clamp(value, cell.least, cell.greatest), limit);
            value = mul_add(cell.bumped[0], gains[0], mul_add(cell.bumped[1], gains[1], value * kept));
            value = lerp(mul_add(cell.rise, down, cell.top), value, trust);
            colour.channel[c] = encoding.hdr && c < colour.colours ? clamp(value, min_of(cell.least, 0.0F),
                                                                           constant(constants::temporal_working_limit))
                                                                   : saturate(value);
        }
        colour.make_valid(encoding);
        return colour;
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
        if (pass_.has_history) fetch(row_count, channels);

        const HistoryImage& next = pass_.next.result;
        const BlendedRow rows[2] = {row_at(y, out_, channels), row_at(y + row_count - 1, out_.from(4), channels)};
        run_with_channels(channels,
                          Blend{{texels[0].first, texels[1].first},
                                {controls[0].first, controls[1].first},
                                columns_,
                                shapes_.first,
                                past_.first,
                                inside_.first,
                                next.plane_stride(),
                                pass_.history_scale,
                                pass_.encoding,
                                row_count,
                                rows},
                          pixels_.count);
        const int planes = pass_.next.opaque ? channels : next.planes;
        for (int r = 0; r < row_count; ++r) {
            rows[r].out.finish();
            for (int x = 0; planes > channels && x < pixels_.count; x += lanes)
                store_halves(next.at(pixels_.first + x, y + r, channels), 1.0F);
            finish_result(pass_, pixels_.first, y + r, pixels_.count, planes);
        }
    }

private:
    [[nodiscard]] BlendedRow row_at(int y, Planes scratch, int channels) const {
        const auto fraction = static_cast<float>(pass_.mapping.y.at(y).fraction);
        const auto ratio = static_cast<float>(pass_.mapping.y.ratio());
        float bumps[2][lanes];
        store(bumps[0], bump(fraction * ratio));
        store(bumps[1], bump((1 - fraction) * ratio));
        return {fraction,
                {bumps[0][0], bumps[1][0]},
                pass_.next.result.at(pixels_.first, y),
                RowWriter::by_pixel(pass_.destination, pixels_, y, scratch, channels)};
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

    UPRES_NOINLINE void fetch(int row_count, int channels) const {
        const HistoryImage last = pass_.last.result;  // copies that no store can alias
        const HistoryPlaces places = places_;
        const SplineHistory spline{last.plane_stride(),    last.row_stride(), channels,   row_count == 2,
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
