// The taps of the guided filters, as in reference/guided_taps.hpp. A tap's planes are the low guide's channels, whether
// it is valid, and the source's channels.

/// What a guided kernel needs for one row of pixels.
struct GuidedRow {
    Taps taps;
    const float* guide;  ///< The guide at each pixel. The classic forms have already subtracted it from their taps, and
                         ///< get zeros.
    const float* fractions;  ///< Tap i lies i - first_offset - fraction texels from the pixel.
    float fraction_y;
    float first_offset;
    int count;
    int base_row;
    Prefetcher<4> prefetcher;
};

class GuidedRows {
public:
    /// `side` taps on a side. Classic taps are 3x3 samples of 4x4 texels.
    GuidedRows(const GuidedImages& images, int side, bool classic, bool spreads, Arena& arena)
        : images_(images),
          guide_channels_(images.guide.kind == LowGuide::source ? images.source.view.channels
                                                                : images.guide.high.channels),
          planes_(guide_channels_ + 1 + images.source.view.channels),
          side_(classic ? 4 : side),
          classic_(classic),
          mapping_(side_ % 2 == 0 ? images.mapping : Mapping{images.mapping.x.rounded(), images.mapping.y.rounded()}),
          columns_(arena, mapping_.x, (side_ - 1) / 2, side_ / 2),
          low_guide_(arena, images.guide, images.mapping, images.source.view.size(), columns_.longest_span()),
          texels_(arena, spreads && side_ != 3 ? 1 : side_, planes_),
          taps_(arena, mapping_.x, -((side_ - 1) / 2), side_, planes_, guide_channels_, spreads),
          guides_(take_planes(arena, 2 * guide_channels_)),
          samples_(take_planes(arena, classic ? 9 * planes_ + guide_channels_ : 0)),
          own_places_(arena.take<std::int32_t>(classic && !must_spread ? pitch : 0)) {}

    [[nodiscard]] int guide_channels() const { return guide_channels_; }
    [[nodiscard]] const Columns& columns() const { return columns_; }

    /// The source rows under the taps. They are all kept only for a 3x3 window.
    [[nodiscard]] const RowRing& texels() const { return texels_; }

    /// The taps before floor(u), less the half texel by which an odd window is shifted.
    [[nodiscard]] float first_offset() const { return static_cast<float>(side_) / 2 - 1; }

    void start(Span pixels) {
        pixels_ = pixels;
        columns_.start(pixels);
        low_guide_.start(columns_.span());
        if (classic_) fill(samples_[9 * planes_], guide_channels_ * pitch, 0);
        for (int x = 0; classic_ && !must_spread && x < pitch; ++x) own_places_[x] = x;
    }

    /// If it does, the GuidedRow of `y` stays valid after move_to(y + 1).
    [[nodiscard]] bool shares_taps_with_next(int y) const {
        return !classic_ && mapping_.y.at(y).texel == mapping_.y.at(y + 1).texel;
    }

    GuidedRow move_to(int y) {
        const AxisPosition position = mapping_.y.at(y);
        for (int row = 0; taps_.next_missing(position.texel, row);) add_row(row);
        const Taps taps = taps_.around(columns_, texels_, position.texel);
        const Planes guide = guides_.from(y % 2 * guide_channels_);
        GuidedRow row{taps,           guide[0],      columns_.fractions(), position.share(),
                      first_offset(), pixels_.count, position.texel,       {}};
        row.prefetcher.aim(0, images_.destination.view, pixels_, y, pixels_.count);
        row.prefetcher.aim(1, images_.guide.high, pixels_, y, pixels_.count);
        row.prefetcher.aim(2, images_.guide.low, columns_.span(), position.texel, pixels_.count);
        row.prefetcher.aim(3, images_.source.view, columns_.span(), position.texel, pixels_.count);
        if (images_.guide.high.empty()) {
            row.guide = taps.at[taps.count / 2];  // a cleaning pass: the centre tap is the pixel itself
        } else {
            load_guide_row(images_.guide.high, pixels_, y, guide);
        }
        if (classic_) sample(row);
        return row;
    }

private:
    void add_row(int row) {
        const Planes planes = texels_[row];
        texels_.mark(row, load_signal_row(images_.source, columns_.span(), row, planes.from(guide_channels_)));
        if (images_.guide.kind == LowGuide::source) {
            copy_source_to_guide(planes);
        } else {
            low_guide_.make_row(row, planes);
        }
        taps_.add(columns_, texels_, row);
    }

    void copy_source_to_guide(Planes planes) const {
        const Floats limit = constant(constants::guide_limit);
        const int count = columns_.span().count;
        for (int c = 0; c < guide_channels_; ++c) {
            const float* const values = planes[guide_channels_ + 1 + c];
            const Floats scale = images_.guide.source_scale[c] / headroom;
            for (int x = 0; x < count; x += lanes)
                store(planes[c] + x, clamp(load(values + x) * scale, 0.0F - limit, limit));
        }
    }

    void sample(GuidedRow& row) {
        for (int i = 0; i < 9; ++i) {
            const float* const* const at = row.taps.at + i / 3 * 4 + i % 3;
            sampled_at_[i] = samples_[i * planes_];
            BilinearSampling{{at[0], at[1], at[4], at[5]},
                             row.taps.texels,
                             row.fractions,
                             row.fraction_y,
                             row.count,
                             row.taps.holes,
                             planes_,
                             guide_channels_,
                             row.guide}
                .run(samples_[i * planes_]);
        }
        row.taps = {sampled_at_, must_spread ? row.taps.texels : own_places_, 9, row.taps.holes};
        row.guide = samples_[9 * planes_];
    }

    const GuidedImages& images_;
    int guide_channels_;
    int planes_;
    int side_;
    bool classic_;
    Mapping mapping_;
    Columns columns_;
    LowGuideRows low_guide_;
    RowRing texels_;
    TapRows taps_;
    Planes guides_;  ///< For two rows of pixels, which take turns.
    Planes samples_;
    std::int32_t*
        own_places_;  ///< 0, 1, 2...: the classic forms keep a sample for each pixel, so gathering one moves nothing.
    const float* sampled_at_[9] = {};
    Span pixels_{};
};

template <int Channels>
struct GuideTexel : Pixels<Channels> {
    using Pixels<Channels>::channel;

    template <class Reader>
    static UPRES_INLINE GuideTexel at(const Reader& read, const float* tap) {
        GuideTexel texel;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) texel.channel[c] = read(tap + c * pitch);
        return texel;
    }

    UPRES_INLINE GuideTexel operator-(const GuideTexel& other) const {
        GuideTexel difference;
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) difference.channel[c] = channel[c] - other.channel[c];
        return difference;
    }

    [[nodiscard]] UPRES_INLINE Floats length_squared() const {
        Floats sum = square(channel[0]);
        UPRES_UNROLL
        for (int c = 1; c < Channels; ++c) sum = mul_add(channel[c], channel[c], sum);
        return sum;
    }
};
