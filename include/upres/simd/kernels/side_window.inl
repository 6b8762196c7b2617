// One side-window step, as in reference/side_window.hpp.

/// Writes a plane for each window: the guide's variance there, plus its floor. It sums the differences between pairs of
/// taps, which unlike a sum of squares loses no digits when the guide is far from 0.
struct Variances {
    const float* const* taps;
    int count;

    template <int GuideChannels>
    UPRES_NOINLINE void run(float* to) const {
        const float* at[9];
        for (int i = 0; i < 9; ++i) at[i] = taps[i];
        for (int x = 0; x < count; x += lanes) {
            Floats valid[9];
            Floats apart[9][9];
            GuideTexel<GuideChannels> guides[9];
            UPRES_UNROLL
            for (int i = 0; i < 9; ++i) {
                valid[i] = load(at[i] + GuideChannels * pitch + x);
                guides[i].read(at[i] + x);
                UPRES_UNROLL
                for (int j = 0; j < i; ++j) {
                    apart[i][j] = (guides[i] - guides[j]).length_squared() * (valid[i] * valid[j]);
                }
            }
            UPRES_UNROLL
            for (int w = 0; w < side_window_count; ++w) {
                const SideWindow& window = side_windows[w];
                Floats members = 0.0F;
                Floats sum = 0.0F;
                UPRES_UNROLL
                for (int i = 0; i < window.count; ++i) {
                    members = members + valid[window.taps[i]];
                    UPRES_UNROLL
                    for (int j = 0; j < i; ++j) sum = sum + apart[window.taps[i]][window.taps[j]];
                }
                const Floats pairs = max_of(mul_sub(members, members, members), 1.0F);
                store(to + w * pitch + x, sum / pairs + constant(constants::window_least_variance));
            }
        }
    }
};

UPRES_INLINE void order(Floats& low, Floats& high) {
    const Floats first = low;
    low = min_of(first, high);
    high = max_of(first, high);
}

/// The median of the `members` valid taps in a window. Holes are largest_float, and sort last.
UPRES_INLINE Floats median_of(const Floats (&taps)[9], const SideWindow& window, Floats members) {
    Floats sorted[6];
    UPRES_UNROLL
    for (int i = 0; i < 6; ++i) sorted[i] = i < window.count ? taps[window.taps[i]] : largest_float;
    constexpr int network[12][2] = {{0, 5}, {1, 3}, {2, 4}, {1, 2}, {3, 4}, {0, 3},
                                    {2, 5}, {0, 1}, {2, 3}, {4, 5}, {1, 2}, {3, 4}};
    UPRES_UNROLL
    for (int i = 0; i < 12; ++i) order(sorted[network[i][0]], sorted[network[i][1]]);
    const Floats lower = select(members > 4.0F, sorted[2], select(members > 2.0F, sorted[1], sorted[0]));
    const Floats upper = select(members > 3.0F, select(members > 5.0F, sorted[3], sorted[2]),
                                select(members > 1.0F, sorted[1], sorted[0]));
    return select(members > 0.0F, mul_add(lower, 0.5F, upper * 0.5F), 0.0F);
}

/// A window's *miss* is the squared distance between its estimate of the guide and the pixel's own. This is the miss of
/// a window that has only holes.
inline constexpr float no_estimate = 1e30F;

/// Turns each window's miss into its share of the result, and returns their sum: 0 if all taps are holes.
UPRES_INLINE Floats share_among_best(Floats (&misses)[side_window_count]) {
    Floats least = misses[0];
    UPRES_UNROLL
    for (int w = 1; w < side_window_count; ++w) least = min_non_negative(least, misses[w]);
    const Floats steepness =
        1.0F / mul_add(least, constant(constants::window_tie_share), constant(constants::window_tie_margin));
    const Floats best = select(least < no_estimate, 1.0F, 0.0F);
    Floats total = 0.0F;
    UPRES_UNROLL
    for (int w = 0; w < side_window_count; ++w) {
        misses[w] = max_non_negative(neg_mul_add(misses[w] - least, steepness, best), 0.0F);
        total = total + misses[w];
    }
    return total;
}

UPRES_INLINE Floats shared_mean(const Floats* estimates, const Floats* shares, Floats total) {
    Floats sum = estimates[0] * shares[0];
    UPRES_UNROLL
    for (int w = 1; w < side_window_count; ++w) sum = mul_add(estimates[w], shares[w], sum);
    return sum / max_of(total, 1.0F);
}

/// Moves the windows' result towards the bilinear sample where the guide is flat. The 2x2 taps of that sample are the
/// centre of the 3x3, and its neighbours on the sides where the pixel lies.
class FlatGuideBlend {
public:
    /// `unlike` is each tap's squared mismatch. Unless `wanted`, the blend changes nothing.
    UPRES_INLINE FlatGuideBlend(const GuidedRow& row, const TapReader<>& read, int x, const Floats (&unlike)[9],
                                int valid_plane, bool wanted)
        : read_(read), wanted_(wanted) {
        const bool up = row.fraction_y < 0.5F;
        const Floats offset_x = load(row.fractions + x) - 0.5F;
        rows_[0] = row.taps.at + 3;
        rows_[1] = row.taps.at + (up ? 0 : 6);
        left_ = offset_x < 0.0F;

        Floats columns[3];
        UPRES_UNROLL
        for (int i = 0; i < 3; ++i) columns[i] = max_of(unlike[3 + i], up ? unlike[i] : unlike[6 + i]);
        const Floats greatest = max_of(columns[1], select(left_, columns[0], columns[2]));
        const Floats relative = greatest * constant(1 / constants::window_flat_mismatch);

        const Floats across = abs(offset_x);
        const Floats down = abs(row.fraction_y - 0.5F);
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) weights_[i] = tent(i, across, down);
        Floats valid[4] = {1.0F, 1.0F, 1.0F, 1.0F};
        if (row.taps.holes) {
            UPRES_UNROLL
            for (int i = 0; i < 4; ++i) valid[i] = tap(i, valid_plane);
        }
        const Floats total = without_holes(weights_, valid);
        const Floats flatness = select(total > 0.0F, 1.0F / mul_add(relative, relative, 1.0F), 0.0F);
        const Floats scale = flatness / max_of(total, 1e-37F);
        kept_ = select(total > 0.0F, square(relative) * flatness, 1.0F);
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) weights_[i] = weights_[i] * scale;
    }

    UPRES_INLINE Floats operator()(Floats best, int plane) const {
        if (!wanted_) return best;
        Floats moved = best * kept_;  // no differences: those would lose a small value beside a vast one
        UPRES_UNROLL
        for (int i = 0; i < 4; ++i) moved = mul_add(tap(i, plane), weights_[i], moved);
        return moved;
    }

private:
    /// Odd taps are beside the centre column, and the last two above or below the centre row.
    [[nodiscard]] UPRES_INLINE Floats tap(int i, int plane) const {
        const float* const* const row = rows_[i / 2];
        if (i % 2 == 0) return read_(row[1] + plane * pitch);
        return select(left_, read_(row[0] + plane * pitch), read_(row[2] + plane * pitch));
    }

    const TapReader<>& read_;
    bool wanted_;
    const float* const* rows_[2];
    Mask left_;
    Floats kept_;
    Floats weights_[4];  ///< They add up to the guide's flatness, or to 0 if all four taps are holes.
};

/// Each window's weighted sums, not yet divided by its total. Dividing them all afterwards keeps the CPU from waiting
/// for each window in turn.
template <int GuideChannels>
struct WindowSums {
    Floats totals[side_window_count];
    GuideTexel<GuideChannels> mismatches[side_window_count];
    Floats values[4][side_window_count];

    /// As share_among_best(), but each share is also divided by its window's total.
    UPRES_INLINE Floats share(Floats (&shares)[side_window_count]) const {
        Floats scales[side_window_count];
        UPRES_UNROLL
        for (int w = 0; w < side_window_count; ++w)
            scales[w] = evaluated_now(reciprocal(max_non_negative(totals[w], 1e-37F)));
        UPRES_UNROLL
        for (int w = 0; w < side_window_count; ++w) {
            GuideTexel<GuideChannels> mean;
            UPRES_UNROLL
            for (int c = 0; c < GuideChannels; ++c) mean.channel[c] = mismatches[w].channel[c] * scales[w];
            shares[w] = select(totals[w] > 0.0F, mean.length_squared(), no_estimate);
        }
        const Floats total = share_among_best(shares);
        UPRES_UNROLL
        for (int w = 0; w < side_window_count; ++w) shares[w] = shares[w] * scales[w];
        return total;
    }
};

struct SideWindowRow {
    GuidedRow row;
    SignalRow out;
    WindowKernel kernel;
    bool classic;
    int channels;
    const float* variances;  ///< A plane for each window, read as a tap is.

    /// The kernels that are weighted means.
    template <int GuideChannels>
    UPRES_NOINLINE void run() const {
        const SideWindowRow own = *this;  // a copy that no store can alias
        for (int x = 0; x < own.row.count; x += lanes) {
            Neighbourhood<GuideChannels> taps;
            const TapReader<> read(own.row.taps.texels, x);
            Floats own_weights[9];
            own.compare(taps, read, x, own_weights);
            own.row.prefetcher.fetch(x);
            WindowSums<GuideChannels> sums;
            UPRES_UNROLL
            for (int w = 0; w < side_window_count; ++w) own.add_window(taps, read, own_weights, w, sums);
            Floats shares[side_window_count];
            const Floats total = sums.share(shares);
            const FlatGuideBlend blend(own.row, read, x, taps.unlike, GuideChannels,
                                       own.kernel == WindowKernel::adaptive && !own.classic);
            for (int c = 0; c < own.channels; ++c) {
                own.out.put(c, x, blend(shared_mean(sums.values[c], shares, total), GuideChannels + 1 + c));
            }
            if (own.row.taps.holes) own.out.put_holes(x, total);
        }
    }

    UPRES_NOINLINE void run_median(int guide_channels) const {
        for (int x = 0; x < row.count; x += lanes) {
            Floats members[side_window_count] = {};
            Floats shares[side_window_count] = {};
            Floats medians[side_window_count];
            for (int w = 0; w < side_window_count; ++w) {
                for (int i = 0; i < side_windows[w].count; ++i) {
                    members[w] = members[w] + TapReader<>(row.taps.texels, x)(row.taps.at[side_windows[w].taps[i]] +
                                                                              guide_channels * pitch);
                }
                shares[w] = select(members[w] > 0.0F, 0.0F, no_estimate);
            }
            for (int c = 0; c < guide_channels; ++c) {
                find_medians(c, guide_channels, x, members, medians);
                for (int w = 0; w < side_window_count; ++w) shares[w] = mul_add(medians[w], medians[w], shares[w]);
            }
            const Floats total = share_among_best(shares);
            for (int c = 0; c < channels; ++c) {
                find_medians(guide_channels + 1 + c, guide_channels, x, members, medians);
                out.put(c, x, shared_mean(medians, shares, total));
            }
            if (row.taps.holes) out.put_holes(x, total);
        }
    }

private:
    template <int GuideChannels>
    struct Neighbourhood {
        GuideTexel<GuideChannels> mismatch[9];
        Floats unlike[9];  ///< The mismatch, squared.
        Floats across[3];  ///< The squared distance of each column,
        float down[3];     ///< and each row.
    };

    /// Whether taps have weights of their own, besides the adaptive kernel's.
    [[nodiscard]] UPRES_INLINE bool is_weighted() const { return row.taps.holes || kernel != WindowKernel::adaptive; }

    template <int GuideChannels>
    UPRES_INLINE void compare(Neighbourhood<GuideChannels>& taps, const TapReader<>& read, int x,
                              Floats (&own_weights)[9]) const {
        const auto guide = pixels_at<GuideTexel<GuideChannels>>(row.guide + x);
        const Floats centre_x = classic ? 1.0F : load(row.fractions + x) + row.first_offset;
        const float centre_y = classic ? 1.0F : row.fraction_y + row.first_offset;
        UPRES_UNROLL
        for (int i = 0; i < 3; ++i) {
            const auto place = static_cast<float>(i);
            taps.across[i] = square(place - centre_x);
            taps.down[i] = (place - centre_y) * (place - centre_y);
        }
        for (int i = 0; is_weighted() && i < 9; ++i) {
            own_weights[i] = read(row.taps.at[i] + GuideChannels * pitch);
            if (kernel != WindowKernel::gaussian) continue;
            constexpr float places[3] = {0, 1, 2};
            const Floats across = square(places[i % 3] - centre_x);
            const float down = places[i / 3] - centre_y;
            own_weights[i] = own_weights[i] *
                             gaussian(across + down * down, falloff_of(static_cast<float>(constants::window_sigma)));
        }
        UPRES_UNROLL
        for (int i = 0; i < 9; ++i) {
            taps.mismatch[i] = guide.at(read, row.taps.at[i]) - guide;
            taps.unlike[i] = taps.mismatch[i].length_squared();
        }
    }

    /// Weights are scaled to be at most 1.
    template <int GuideChannels>
    UPRES_INLINE void add_window(const Neighbourhood<GuideChannels>& taps, const TapReader<>& read,
                                 const Floats (&own_weights)[9], int w, WindowSums<GuideChannels>& sums) const {
        const SideWindow& window = side_windows[w];
        const Floats variance = read(variances + w * pitch);
        const float* planes[6];
        Floats weights[6];
        UPRES_UNROLL
        for (int t = 0; t < window.count; ++t) {
            const int i = window.taps[t];
            planes[t] = row.taps.at[i];
            const Floats divisor = (taps.across[i % 3] + variance + taps.down[i / 3]) * (taps.unlike[i] + variance);
            // Where division is slow, this shares the work between the divider and the multipliers.
            weights[t] = t % 2 == 0 ? square(variance) / divisor : quotient(square(variance), divisor);
        }
        if (is_weighted()) {
            UPRES_UNROLL
            for (int t = 0; t < window.count; ++t)
                weights[t] = kernel == WindowKernel::adaptive ? weights[t] * own_weights[window.taps[t]]
                                                              : own_weights[window.taps[t]];
        }
        UPRES_UNROLL
        for (int t = 0; t < window.count; ++t) {
            sums.totals[w] = t == 0 ? weights[0] : sums.totals[w] + weights[t];
            UPRES_UNROLL
            for (int c = 0; c < GuideChannels; ++c) {
                const Floats mismatch = taps.mismatch[window.taps[t]].channel[c];
                Floats& sum = sums.mismatches[w].channel[c];
                sum = t == 0 ? mismatch * weights[0] : mul_add(mismatch, weights[t], sum);
            }
        }
        sums.values[0][w] = weighted_sum(weights, read, planes, GuideChannels + 1, window.count);
        for (int c = 1; c < channels; ++c)
            sums.values[c][w] = weighted_sum(weights, read, planes, GuideChannels + 1 + c, window.count);
    }

    /// Each window's median of one plane. From a guide's plane, the pixel's own guide is subtracted first.
    UPRES_NOINLINE void find_medians(int plane, int valid_plane, int x, const Floats* members, Floats* medians) const {
        const Floats origin = plane < valid_plane ? load(row.guide + plane * pitch + x) : 0.0F;
        const TapReader<> read(row.taps.texels, x);
        Floats taps[9];
        for (int i = 0; i < 9; ++i) {
            const float* const tap = row.taps.at[i];
            taps[i] = select(read(tap + valid_plane * pitch) > 0.0F, read(tap + plane * pitch) - origin, largest_float);
        }
        for (int w = 0; w < side_window_count; ++w) medians[w] = median_of(taps, side_windows[w], members[w]);
    }
};

template <int Lazy>
class Tile<SideWindowPass, Lazy> {
public:
    Tile(const SideWindowPass& pass, Arena& arena)
        : pass_(pass),
          rows_(pass, 3, pass.classic, must_spread, arena),
          out_(take_planes(arena, pass.destination.view.channels)),
          texel_variances_(take_planes(arena, side_window_count)),
          spread_variances_(take_planes(arena, must_spread && !pass.classic ? side_window_count : 0)) {}

    void run(Rect rect) {
        rows_.start({rect.x, rect.width});
        Planes variances = texel_variances_;
        if (!pass_.classic) variances = must_spread ? spread_variances_ : texel_variances_.shifted(-1);

        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            const SideWindowRow row{rows_.move_to(y),
                                    {pass_.destination, {rect.x, rect.width}, y, out_},
                                    pass_.kernel,
                                    pass_.classic,
                                    pass_.source.view.channels,
                                    variances[0]};
            if (pass_.kernel == WindowKernel::adaptive) update_variances(row.row);
            if (pass_.kernel == WindowKernel::median) {
                row.run_median(rows_.guide_channels());
            } else {
                run_with_channels(rows_.guide_channels(), row);
            }
            row.out.finish();
        }
    }

private:
    /// Variances are found once for each source texel. In the classic form the taps are samples, so each pixel has its
    /// own.
    void update_variances(const GuidedRow& row) {
        if (pass_.classic)
            return run_with_channels(rows_.guide_channels(), Variances{row.taps.at, row.count}, texel_variances_[0]);
        if (row.base_row == variance_row_) return;
        variance_row_ = row.base_row;
        const float* at[9];
        for (int i = 0; i < 9; ++i) at[i] = rows_.texels()[row.base_row + i / 3 - 1][0] + i % 3;
        run_with_channels(rows_.guide_channels(), Variances{at, rows_.columns().span().count - 2}, texel_variances_[0]);
        if (must_spread)
            spread(rows_.columns(), Spreading(pass_.mapping.x, -1, 1, side_window_count), texel_variances_,
                   spread_variances_);
    }

    const SideWindowPass& pass_;
    GuidedRows rows_;
    Planes out_;
    Planes texel_variances_;
    Planes spread_variances_;
    int variance_row_ = no_row;
};
