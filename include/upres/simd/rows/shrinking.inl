// Low-resolution rows of an image that is known at full size, as in reference/low_guide.hpp.

inline void load_guide_row(const ConstView& guide, Span span, int y, Planes to) {
    constexpr auto limit = static_cast<float>(constants::guide_limit);
    load_row(guide, span, y, Reading::clamped_to(-limit, limit), to);
}

/// Where a run of texels lies among the full-size columns, and room for those columns.
class Footprints {
public:
    /// `axis` maps a texel to its first pixel, and `length` pixels from there are read.
    Footprints(Arena& arena, const Axis& axis, int length, int most_texels)
        : axis_(axis),
          length_(length),
          stride_(round_up(
              static_cast<int>((std::int64_t{most_texels} * axis.step - 1) / axis.divisor) + length + 4 * widest_lanes,
              widest_lanes)),
          pixels_(arena.take<std::int32_t>(pitch)),
          fractions_(arena.take<float>(pitch)) {}

    [[nodiscard]] Planes take_wide(Arena& arena, int planes) const { return take_planes(arena, planes, stride_); }

    void start(Span texels) {
        const int first = axis_.at(texels.first).texel;
        const int padded = round_up(texels.count, widest_lanes);
        map_columns(axis_, texels.first, padded, first, pixels_, fractions_);
        for (int i = texels.count; i < padded; ++i) pixels_[i] = pixels_[texels.count - 1];
        span_ = {first, pixels_[texels.count - 1] + length_};
    }

    [[nodiscard]] int length() const { return length_; }
    [[nodiscard]] Span span() const { return span_; }
    [[nodiscard]] const std::int32_t* pixels() const { return pixels_; }
    [[nodiscard]] const float* fractions() const { return fractions_; }

private:
    Axis axis_;
    int length_;
    int stride_;
    std::int32_t* pixels_;
    float* fractions_;
    Span span_{};
};

/// How many pixels the widest footprint touches.
inline int footprint_length(const Axis& axis) {
    const Axis starts = axis.footprints();
    if (starts.step % starts.divisor == 0 && starts.start == 0 && starts.residue == 0)
        return starts.step / starts.divisor;
    return divide_up(starts.step, starts.divisor) + 1;
}

/// Makes rows of a low image from a full-size one, by averaging (a guide) or by point samples (anything, as stored).
class Shrinker {
public:
    /// With an empty `high`, it takes no memory and must not be used.
    Shrinker(Arena& arena, const ConstView& high, const Mapping& mapping, Size low, int most_texels, bool averaging)
        : high_(high),
          low_(low),
          averaging_(averaging),
          ratio_x_(static_cast<float>(mapping.x.ratio())),
          ratio_y_(mapping.y.ratio()),
          rows_(averaging ? mapping.y.footprints() : mapping.y.inverse().rounded()),
          columns_(arena, averaging ? mapping.x.footprints() : mapping.x.inverse().rounded(),
                   averaging ? footprint_length(mapping.x) : 1, min_of(most_texels, low.width)),
          row_(columns_.take_wide(arena, high.channels)),
          sum_(columns_.take_wide(arena, averaging ? high.channels : 0)) {}

    void start(Span texels) {
        texels_ = texels;
        if (!high_.empty()) columns_.start(texels.inside(low_.width));
    }

    /// Aims two streams at the rows for `y`, for a pass that has no heavier loop to prefetch them in. The third is the
    /// caller's.
    Prefetcher<3>& prefetcher_for(int y) {
        const int top = rows_.at(y).texel;
        prefetcher_.aim(0, high_, columns_.span(), top, texels_.count);
        if (averaging_) prefetcher_.aim(1, high_, columns_.span(), top + 1, texels_.count);
        return prefetcher_;
    }

    void make_row(int y, Planes to) {
        const AxisPosition top = rows_.at(clamped(y, 0, low_.height - 1));
        if (averaging_) {
            average_down(top);
            average_across(to.shifted(texels_.lead()));
        } else {
            load_row(high_, columns_.span(), top.texel, row_);
            pick_across(to.shifted(texels_.lead()));
        }
        extend_edges(to, high_.channels, texels_, low_.width);
    }

private:
    UPRES_NOINLINE void average_down(AxisPosition top) {
        const double end = top.fraction + ratio_y_;
        const auto share = [&](int i) {
            return static_cast<float>((min_of<double>(i + 1, end) - max_of<double>(i, top.fraction)) / ratio_y_);
        };
        const int count = columns_.span().count;
        if (top.texel == last_row_) {  // the last footprint ended partway through this row, which is still loaded
            const Planes spare = sum_;
            sum_ = row_;
            row_ = spare;
        } else {
            load_guide_row(high_, columns_.span(), top.texel, sum_);
        }
        last_row_ = no_row;
        for (int i = 1; i < end; ++i) {
            const Floats kept = i == 1 ? share(0) : 1.0F;
            const Floats weight = share(i);
            last_row_ = top.texel + i;
            load_guide_row(high_, columns_.span(), last_row_, row_);
            for (int c = 0; c < high_.channels; ++c) {
                const float* const row = row_[c];
                float* const sum = sum_[c];
                for (int x = 0; x < count; x += lanes)
                    store(sum + x, mul_add(load(row + x), weight, load(sum + x) * kept));
            }
        }
    }

    UPRES_NOINLINE void average_across(Planes to) const {
        const Planes sum = sum_;
        const int count = texels_.inside(low_.width).count;
        const int channels = high_.channels;
        const int length = columns_.length();
        const float ratio = ratio_x_;
        const Prefetcher<3> prefetcher = prefetcher_;
        for (int x = 0; x < count; x += lanes) {
            prefetcher.fetch(x);
            const RowGather pick(columns_.pixels() + x);
            const Floats start = load(columns_.fractions() + x);
            Floats means[4] = {};
            for (int i = 0; i < length; ++i) {
                const Floats inside = i == 0 ? 1.0F - start : saturate(start + (ratio - static_cast<float>(i)));
                const Floats weight = inside * (1 / ratio);
                UPRES_UNROLL
                for (int c = 0; c < 4; ++c) {
                    if (c < channels) means[c] = mul_add(pick(sum[c] + i), weight, means[c]);
                }
            }
            UPRES_UNROLL
            for (int c = 0; c < 4; ++c) {
                if (c < channels) store(to[c] + x, means[c]);
            }
        }
    }

    UPRES_NOINLINE void pick_across(Planes to) const {
        const int count = texels_.inside(low_.width).count;
        const Planes row = row_;
        const int channels = high_.channels;
        const std::int32_t* const pixels = columns_.pixels();
        const Prefetcher<3> prefetcher = prefetcher_;
        for (int x = 0; x < count; x += lanes) {
            prefetcher.fetch(x);
            const RowGather pick(pixels + x);
            for (int c = 0; c < channels; ++c) store(to[c] + x, pick(row[c]));
        }
    }

    ConstView high_;
    Size low_;
    bool averaging_;
    float ratio_x_;
    double ratio_y_;
    Axis rows_;
    Footprints columns_;
    Planes row_;
    Planes sum_;
    int last_row_ = no_row;  ///< The one in `row_`.
    Span texels_{};
    Prefetcher<3> prefetcher_;
};

/// Rows of a low image: the caller's, or if that is empty, derived from the full-size one.
class LowRows {
public:
    LowRows(Arena& arena, const ConstView& low, const ConstView& high, const Mapping& mapping, Size size,
            int most_texels, bool averaging = false)
        : low_(low), shrinker_(arena, low.empty() ? high : ConstView{}, mapping, size, most_texels, averaging) {}

    void start(Span texels) {
        texels_ = texels;
        shrinker_.start(texels);
    }

    Prefetcher<3>& prefetcher_for(int y) { return shrinker_.prefetcher_for(y); }
    void make_row(int y, Planes to) {
        if (low_.empty()) return shrinker_.make_row(y, to);
        load_row(low_, texels_, y, to);
    }

private:
    ConstView low_;
    Shrinker shrinker_;
    Span texels_{};
};

/// Rows of a low guide, with NaN as 0 and values clamped as in any guide.
class LowGuideRows {
public:
    LowGuideRows(Arena& arena, const GuideInput& guide, const Mapping& mapping, Size size, int most_texels)
        : read_(guide.kind == LowGuide::given ? guide.low : guide.high),
          needs_sanitising_(guide.kind != LowGuide::averaged && !is_integer(read_.scalar)),
          rows_(arena, guide.low, guide.kind == LowGuide::source ? ConstView{} : guide.high, mapping, size, most_texels,
                guide.kind == LowGuide::averaged) {}

    void start(Span texels) {
        count_ = texels.count;
        rows_.start(texels);
    }

    Prefetcher<3>& prefetcher_for(int y) { return rows_.prefetcher_for(y); }
    void make_row(int y, Planes to) {
        constexpr auto limit = static_cast<float>(constants::guide_limit);
        rows_.make_row(y, to);
        if (needs_sanitising_) sanitise(to, read_.channels, count_, -limit, limit);
    }

private:
    ConstView read_;
    bool needs_sanitising_;
    LowRows rows_;
    int count_ = 0;
};
