// temporal's second step, as temporal_weigh() in reference/temporal.hpp: from a row's evidence to its controls.

/// The network's input that is the same for all texels. It goes into the bias.
inline constexpr int temporal_ratio_input = 9;

/// Makes the network's inputs, and the next usual error.
struct Evidence {
    const float* row;
    const float* blurred;  ///< The row's planes, blurred down and times 4.
    float* inputs;
    float* usual;
    float history_scale;
    float alpha_weight;

    [[nodiscard]] UPRES_INLINE Floats soft(int plane, std::ptrdiff_t x) const {
        const float* const at = blurred + plane * pitch + x;
        return mul_add(load(at - 1) + load(at + 1), 1.0F / 16, load(at) * (1.0F / 8));
    }

    template <int Channels>
    UPRES_INLINE void run(int count) const {
        const Evidence own = *this;  // a copy that no store can alias
        for (std::ptrdiff_t x = 0; x < count; x += lanes) {
            const auto plane = [&](int index) { return own.row + index * pitch + x; };
            const auto input = [&](int index) { return own.inputs + index * pitch + x; };
            Colour<Channels> colour;
            Colour<Channels> error;
            Colour<Channels> past;
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) {
                colour.channel[c] = own.soft(TexelPlane::colour + c, x);
                if (c == colour.colours) colour.channel[c] = colour.channel[c] - 1.0F;
                error.channel[c] = own.soft(TexelPlane::error + c, x);
                past.channel[c] = colour.channel[c] - error.channel[c];
            }
            const Floats before = load(plane(TexelPlane::before)) * own.history_scale;
            const Floats variance =
                max_of(own.soft(TexelPlane::energies, x) - energy_of(colour, own.alpha_weight), 0.0F);
            const Floats past_variance =
                max_of(own.soft(TexelPlane::energies + 1, x) - energy_of(past, own.alpha_weight), 0.0F);
            const Floats spread = own.soft(TexelPlane::energies + 2, x);
            const Floats floor = mul_add(energy_of(colour, 0), constant(constants::temporal_relative_floor),
                                         constant(constants::temporal_least_energy));
            const Floats unit = reciprocal(sqrt(variance + past_variance + mul_add(before, before, spread + floor)));
            const Floats recent = sqrt(spread);
            store(input(0), sqrt(variance) * unit);
            store(input(1), sqrt(past_variance) * unit);
            store(input(2), recent * unit);
            store(input(3), before * unit);
            store(input(4), sqrt(energy_of(error, own.alpha_weight)) * unit);
            store(input(5), sqrt(load(plane(TexelPlane::energies + 2))) * unit);
            store(input(6), load(plane(TexelPlane::gap)));
            store(input(7), own.soft(TexelPlane::gap, x));
            const Floats across = load(plane(TexelPlane::motion));
            const Floats speed = sqrt(mul_add(across, across, square(load(plane(TexelPlane::motion + 1)))));
            store(input(8), quotient(speed, speed + constant(constants::temporal_slow_speed)));
            store(input(10), load(plane(TexelPlane::before + 2)));
            store(input(11), load(plane(TexelPlane::before + 3)));
            store(own.usual + x, min_of(lerp(before, recent, constant(constants::temporal_usual_rate)),
                                        constant(constants::temporal_working_limit)));
        }
    }
};

/// `Outputs` units of a layer, for two vectors at once, so that each weight is loaded once for two products.
template <int Outputs, int Inputs>
UPRES_INLINE void weigh_units(const float (*weights)[Inputs], const float* bias, const float* inputs, int stride,
                              int skipped, Floats (&sums)[Outputs][2]) {
    UPRES_UNROLL
    for (int o = 0; o < Outputs; ++o) sums[o][0] = sums[o][1] = bias[o];
    UPRES_UNROLL
    for (int i = 0; i < Inputs; ++i) {
        if (i == skipped) continue;
        const Floats both[2] = {load(inputs + i * stride), load(inputs + i * stride + lanes)};
        UPRES_UNROLL
        for (int k = 0; k < 2 * Outputs; ++k)
            sums[k / 2][k % 2] = evaluated_now(mul_add(both[k % 2], weights[k / 2][i], sums[k / 2][k % 2]));
    }
}

template <int Lazy>
class Weigher {
public:
    Weigher(const TemporalPass& pass, Arena& arena)
        : pass_(pass),
          blurred_(take_planes(arena, TexelPlane::blurred)),
          inputs_(take_planes(arena, 12)),
          hidden_(arena.take<float>(16 * 2 * lanes)),
          state_(take_planes(arena, 3)),
          reactive_(take_planes(arena, 1)) {}

    void start(Span texels, Rect owned) {
        texels_ = texels;
        owned_ = owned;
        const auto share = static_cast<float>(1 / std::sqrt(pass_.mapping.x.ratio() * pass_.mapping.y.ratio()));
        for (int h = 0; h < 16; ++h)
            bias_[h] = temporal_weights::hidden_bias[h] + temporal_weights::hidden[h][temporal_ratio_input] * share;
        fill(reactive_[0], texels.count + lanes, 0);
    }

    /// `rows` are row `y` and its two neighbours. It writes the four controls, and the tile's part of the next state.
    UPRES_NOINLINE void run(int y, const Planes (&rows)[3], int channels, Planes controls) const {
        const int count = texels_.count;
        const Planes blurred = blurred_.shifted(TexelPlane::lead);
        for (int p = 0; p < TexelPlane::blurred; ++p) {
            if (p >= TexelPlane::energies || p % 4 < channels)
                blur_down(rows[0][p], rows[1][p], rows[2][p], blurred[p]);
        }
        run_with_channels(channels,
                          Evidence{rows[1].first, blurred.first, inputs_.first, state_[0], pass_.history_scale,
                                   alpha_weight_of(pass_.encoding)},
                          count);
        if (!pass_.reactive.empty()) load_row(pass_.reactive, texels_, y, reactive_);
        run_network(y, rows[1][TexelPlane::known], controls.first);
        extend_texels(controls, 4, count);

        if (y < owned_.y || y >= owned_.y + owned_.height || owned_.width == 0) return;
        const Planes state[4] = {state_, rows[1].from(TexelPlane::nearness), state_.from(1), state_.from(2)};
        for (int p = 0; p < 4; ++p)
            store_row(pass_.next.state.plane(p), {owned_.x, owned_.width}, y,
                      state[p].shifted(owned_.x - texels_.first));
        extend_border(pass_.next.state, owned_.x, y, owned_.width, 4);
    }

private:
    void blur_down(const float* above, const float* row, const float* below, float* to) const {
        const std::ptrdiff_t count = texels_.count;
        for (std::ptrdiff_t x = 0; x < count; x += lanes)
            store(to + x, mul_add(load(row + x), 2.0F, load(above + x) + load(below + x)));
        to[-1] = to[0];
        to[count] = to[count - 1];
    }

    UPRES_NOINLINE void run_network(int y, const float* known, float* controls) const {
        Prefetcher<3> prefetcher;
        prefetcher.aim(0, pass_.source, texels_, y, texels_.count);
        prefetcher.aim(1, pass_.depth, texels_, y, texels_.count);
        prefetcher.aim(2, pass_.motion, texels_, y, texels_.count);
        const std::byte* const state = pass_.next.state.at(texels_.first, y + 1);
        const std::ptrdiff_t stride = pass_.next.state.plane_stride();
        constexpr int block = registers >= 32 ? 8 : 4;
        const float* const inputs = inputs_.first;
        const float* const reactive = reactive_.first;
        float* const memory = state_[1];
        float* const hidden = hidden_;
        for (std::ptrdiff_t first = 0, count = texels_.count; first < count; first += 2 * lanes) {
            for (int h = 0; h < 16; h += block) {
                Floats sums[block][2];
                weigh_units(temporal_weights::hidden + h, bias_ + h, inputs + first, pitch, temporal_ratio_input, sums);
                UPRES_UNROLL
                for (int k = 0; k < 2 * block; ++k)
                    store(hidden + (2 * h + k) * lanes, max_of(sums[k / 2][k % 2], 0.0F));
            }
            Floats sums[6][2];
            weigh_units(temporal_weights::output, temporal_weights::output_bias, hidden, 2 * lanes, -1, sums);
            UPRES_UNROLL
            for (int k = 0; k < 2; ++k) {
                const std::ptrdiff_t x = first + k * lanes;
                prefetcher.fetch(x);
                for (int p = 2 * k; p < 2 * k + 2; ++p) prefetch_past(state, p * stride + 2 * first);
                const Floats seen = load(known + x);
                const Floats allowed = neg_mul_add(saturate(load_number(reactive + x, 0.0F)), seen, seen);
                store(controls + x, neg_mul_add(square(saturate(sums[0][k])), allowed, allowed));
                store(controls + pitch + x, square(saturate(sums[1][k])));
                store(controls + 2 * pitch + x, saturate(sums[2][k]));
                store(controls + 3 * pitch + x, square(saturate(sums[3][k])));
                store(memory + x, clamp(sums[4][k], 0.0F, seen));
                store(memory + pitch + x, clamp(sums[5][k], 0.0F, seen));
            }
        }
    }

    const TemporalPass& pass_;
    Planes blurred_;
    Planes inputs_;
    float* hidden_;  ///< Two vectors of each unit.
    Planes state_;   ///< The usual error and the memory.
    Planes reactive_;
    float bias_[16] = {};
    Span texels_{};
    Rect owned_{};
};
