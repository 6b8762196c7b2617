// temporal's first step, as temporal_compare() in reference/temporal.hpp: a row of texels against the history.

/// The planes of a row of texels. Those before `blurred` go through soft(), and the pixels read those before `energies`
/// and from `nearness` to `known`.
struct TexelPlane {
    static constexpr int colour = 0;
    static constexpr int error = 4;
    static constexpr int energies = 8;  ///< Of the colour, of the history, and of the error.
    static constexpr int gap = 11;
    static constexpr int blurred = 12;
    static constexpr int nearness = 12;
    static constexpr int motion = 13;  ///< Two: back to the last frame, in destination pixels.
    static constexpr int known = 15;
    static constexpr int before = 16;  ///< The four of the state.
    static constexpr int count = 20;

    /// Rows start so far into their planes, which leaves room for the texels beyond the image's edge.
    static constexpr int lead = widest_lanes;
};

/// Repeats the first and last of `count` texels as far as any tap reaches.
inline void extend_texels(Planes row, int planes, int count) {
    extend_edges(row.shifted(-2), planes, {-2, count + 4}, count);
}

inline float ratio_of(int large, int other) { return static_cast<float>(large) / static_cast<float>(other); }

/// As energy() in the reference. `alpha_weight` is 0 for an independent alpha.
template <int Channels>
UPRES_INLINE Floats energy_of(const Colour<Channels>& colour, float alpha_weight) {
    Floats sum = square(colour.channel[0]);
    if constexpr (Channels >= 3)
        sum = mul_add(colour.channel[1], colour.channel[1], mul_add(colour.channel[2], colour.channel[2], sum)) *
              (1.0F / 3);
    return colour.has_alpha ? mul_add(square(colour.alpha()), alpha_weight, sum) : sum;
}

inline float alpha_weight_of(ColourEncoding encoding) { return encoding.alpha == Alpha::independent ? 0 : 1.0F / 3; }

/// Turns the history's samples, which are in the error's planes, into errors and energies.
struct HistoryErrors {
    float* row;
    float history_scale;
    float alpha_weight;

    template <int Channels>
    UPRES_INLINE void run(int count) const {
        const HistoryErrors own = *this;  // a copy that no store can alias
        for (float *at = own.row, *const end = at + count; at < end; at += lanes) {
            const auto plane = [at](int index) { return at + index * pitch; };
            const Mask known = load(plane(TexelPlane::known)) > 0.0F;
            auto colour = Colour<Channels>::at(plane(TexelPlane::colour));
            auto past = Colour<Channels>::at(plane(TexelPlane::error));
            past.scale(own.history_scale);
            Colour<Channels> error;
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) {
                past.channel[c] = select(known, past.channel[c], colour.channel[c]);
                error.channel[c] = colour.channel[c] - past.channel[c];
            }
            error.write(plane(TexelPlane::error));
            if (colour.has_alpha) {  // variance is the same about 1, and an opaque row can then leave alpha out
                colour.channel[Channels - 1] = colour.alpha() - 1.0F;
                past.channel[Channels - 1] = past.alpha() - 1.0F;
            }
            store(plane(TexelPlane::energies), energy_of(colour, own.alpha_weight));
            store(plane(TexelPlane::energies + 1), energy_of(past, own.alpha_weight));
            store(plane(TexelPlane::energies + 2), energy_of(error, own.alpha_weight));

            const Floats nearness = load(plane(TexelPlane::nearness));
            const Floats before = load(plane(TexelPlane::before + 1));
            const Floats gap =
                quotient((before - nearness) * constant(constants::temporal_gap_gain), before + nearness);
            store(plane(TexelPlane::gap), select(known, limit_magnitude(gap, 1.0F), 0.0F));
        }
    }
};

template <int Lazy>
class Comparer {
public:
    Comparer(const TemporalPass& pass, Arena& arena)
        : pass_(pass),
          in_result_(arena),
          in_state_(arena),
          starts_(take_planes(arena, 5)),
          to_result_{pass.mapping.x.inverse(), pass.mapping.y.inverse()} {}

    void start(Span texels) {
        texels_ = texels;
        to_state_ = map_grid({}, pass_.last.state.size, pass_.source.size());
        const int count = round_up(texels.count, lanes);
        map_columns(to_result_.x, texels.first, count, 0, starts_.as<std::int32_t>()[0], starts_[1]);
        map_columns(to_state_.x, texels.first, count, 0, starts_.as<std::int32_t>()[2], starts_[3]);
        for (int x = 0; x < count; ++x) starts_[4][x] = static_cast<float>(texels.first + x);
    }

    /// Returns whether the row, or the history, has any transparency.
    UPRES_NOINLINE bool run(int y, Planes row) const {
        const int count = texels_.count;
        const bool transparent =
            load_colour_row(pass_, true, texels_, y, row) || (pass_.has_history && !pass_.last.opaque);
        const int channels = channels_in_use(pass_.source, transparent);
        if (pass_.depth.empty()) {
            fill(row[TexelPlane::nearness], count, 1);
        } else {
            load_row(pass_.depth, texels_, y, row.from(TexelPlane::nearness));
            linearise(row[TexelPlane::nearness], count, pass_.decoding);
        }
        if (pass_.motion.empty()) {
            for (int axis = 0; axis < 2; ++axis) fill(row[TexelPlane::motion + axis], count, 0);
        } else {
            load_row(pass_.motion, texels_, y, row.from(TexelPlane::motion));
        }
        locate(y, row.first);
        if (pass_.has_history) fetch(row, channels);
        run_with_channels(channels, HistoryErrors{row.first, pass_.history_scale, alpha_weight_of(pass_.encoding)},
                          count);
        extend_texels(row, TexelPlane::energies, count);
        extend_texels(row.from(TexelPlane::nearness), 3, count);
        return transparent;
    }

private:
    /// Finishes nearness and motion, finds each texel's place in both images, and clears the planes for their samples.
    UPRES_NOINLINE void locate(int y, float* row) const {
        const Size source = pass_.source.size();
        const Size result = pass_.destination.size();
        const Size state = pass_.last.state.size;
        const Float2 jitter = pass_.jitter;
        const Float2 scale = pass_.motion_scale;
        const Float2 ratio{ratio_of(result.width, source.width), ratio_of(result.height, source.height)};
        const Float2 resized{ratio_of(state.width, source.width), ratio_of(state.height, source.height)};
        const AxisPosition result_row = to_result_.y.at(y);
        const AxisPosition state_row = to_state_.y.at(y);
        const float known = pass_.has_history ? 1 : 0;
        const HistoryPlaces in_result = in_result_;  // copies that no store can alias
        const HistoryPlaces in_state = in_state_;
        const float* const starts = starts_.first;
        for (std::ptrdiff_t x = 0, count = texels_.count; x < count; x += lanes) {
            const auto plane = [&](int index) { return row + index * pitch + x; };
            const Floats depth = clamp(load(plane(TexelPlane::nearness)), constant(constants::temporal_least_depth),
                                       constant(constants::temporal_greatest_depth));
            store(plane(TexelPlane::nearness), 1.0F / sqrt(sqrt(depth)));

            Floats back_x = load(plane(TexelPlane::motion)) * -scale.x;
            Floats back_y = load(plane(TexelPlane::motion + 1)) * -scale.y;
            const Ints greatest = bits_of(constant(constants::temporal_greatest_motion));
            const Mask wild = is_greater(magnitude_of(bits_of(back_x)), greatest) |
                              is_greater(magnitude_of(bits_of(back_y)), greatest);
            back_x = from_bits(select_ints(wild, 0, bits_of(back_x)));
            back_y = from_bits(select_ints(wild, 0, bits_of(back_y)));
            const Floats pixels_x = back_x * ratio.x;
            const Floats pixels_y = back_y * ratio.y;
            store(plane(TexelPlane::motion), pixels_x);
            store(plane(TexelPlane::motion + 1), pixels_y);
            in_result.write(
                x, HistoryPlace::at(load_ints(starts + x), load(starts + pitch + x) + pixels_x, result.width),
                HistoryPlace::at(result_row.texel, static_cast<float>(result_row.fraction) + pixels_y, result.height));

            back_x = back_x - jitter.x;
            back_y = back_y - jitter.y;
            in_state.write(
                x,
                HistoryPlace::at(load_ints(starts + 2 * pitch + x),
                                 mul_add(back_x, resized.x, load(starts + 3 * pitch + x)), state.width),
                HistoryPlace::at(state_row.texel, mul_add(back_y, resized.y, static_cast<float>(state_row.fraction)),
                                 state.height));
            const Floats column = load(starts + 4 * pitch + x);
            const Mask inside = (back_x > -1.0F - column) & (back_x < static_cast<float>(source.width) - column) &
                                (back_y > static_cast<float>(-1 - y)) &
                                (back_y < static_cast<float>(source.height - y));
            store(plane(TexelPlane::known), select(inside, known, 0.0F));
            UPRES_UNROLL
            for (int c = 0; c < 4; ++c) {
                store(plane(TexelPlane::error + c), 0.0F);
                store(plane(TexelPlane::before + c), 0.0F);
            }
        }
    }

    UPRES_NOINLINE void fetch(Planes row, int channels) const {
        const Generation last = pass_.last;  // copies that no store can alias
        const HistoryPlaces in_result = in_result_;
        const HistoryPlaces in_state = in_state_;
        const float* const known = row[TexelPlane::known];
        const LinearHistory result{
            last.result.plane_stride(), last.result.row_stride(), channels, in_result.fractions.first, known,
            row[TexelPlane::error]};
        const LinearHistory state{
            last.state.plane_stride(), last.state.row_stride(), 4, in_state.fractions.first, known,
            row[TexelPlane::before]};
        for (std::ptrdiff_t x = 0, count = texels_.count; x < count; x += lanes) {
            // Neighbouring texels are not neighbours in the result, so they make no runs there.
            read_by_lanes(last.result, in_result.columns, in_result.rows, x, result);
            read_history(last.state, in_state.columns, in_state.rows, x, state);
        }
    }

    const TemporalPass& pass_;
    HistoryPlaces in_result_;
    HistoryPlaces in_state_;
    Planes starts_;  ///< Without motion: a texel's column and fraction in the result and in the state, and its index.
    Mapping to_result_;
    Mapping to_state_{};
    Span texels_{};
};
