// What mobile EASU does ahead of the twelve taps: the bilinear sample, and the search for edges.

/// Mobile EASU keeps the second differences after the two planes of the gradient.
enum MobilePlane { second_x_plane = clarity_plane, second_y_plane, mobile_planes };

/// The bilinear sample of a row of pixels.
struct BilinearColours {
    const float* top;
    const float* bottom;
    float fraction_y;
    ColourEncoding encoding;

    template <int Channels>
    UPRES_INLINE void run(const Columns& columns, float* result) const {
        const BilinearColours own = *this;  // a copy that no store can alias
        const std::int32_t* const texels = columns.texels();
        const float* const fractions = columns.fractions();
        for (std::ptrdiff_t x = 0, count = columns.count(); x < count; x += lanes) {
            const LinearSampler blend(texels, fractions, x);
            Colour<Channels> sample;
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c)
                sample.channel[c] = blend(own.top + c * pitch, own.bottom + c * pitch, own.fraction_y);
            sample.make_valid(own.encoding);
            sample.write(result + x);
        }
    }
};

/// Finds vectors of pixels that cover the edges, with no branch to mispredict. A blend of two rows' gradients is no
/// steeper than the steeper of them, so only pixels that are steep on the row above or below are tested.
class EdgeSearch {
public:
    /// Notes which pixels are steep on source row `row`. Rows must come in order.
    UPRES_NOINLINE void add_row(const Columns& columns, int row, const float* differences) {
        constexpr double rounding = 0.999;  // so that rounding cannot hide a pixel that is just at the threshold
        const std::int32_t* const texels = columns.texels();
        const float* const fractions = columns.fractions();
        std::uint16_t* steep = steep_[row & 1];
        for (std::ptrdiff_t x = 0, count = columns.count(); x < count; x += lanes) {
            const LinearSampler blend(texels, fractions, x);
            const Floats slope =
                slope_of(blend(differences + gradient_x_plane * pitch), blend(differences + gradient_y_plane * pitch));
            const Mask mask = slope >= constant(rounding * constants::easu_mobile_least_gradient);
            *steep++ = static_cast<std::uint16_t>(lane_bits(mask));
        }
        cover(columns.count());
    }

    /// For a row of pixels between the last two source rows, lists the vectors that hold a clear edge, with their
    /// EdgePlanes. Returns how many there are.
    UPRES_NOINLINE int run(const Columns& columns, const float* top, const float* bottom, float fraction_y,
                           float* edges, std::int32_t* vectors) const {
        const std::int32_t* const texels = columns.texels();
        const float* const fractions = columns.fractions();
        int found = 0;
        for (int i = 0, count = candidate_count_; i < count; ++i) {
            const int x = candidates_[i];
            const LinearSampler blend(texels, fractions, x);
            Floats planes[mobile_planes];
            UPRES_UNROLL
            for (int p = 0; p < mobile_planes; ++p) planes[p] = blend(top + p * pitch, bottom + p * pitch, fraction_y);
            write_edge({planes[gradient_x_plane], planes[second_x_plane]},
                       {planes[gradient_y_plane], planes[second_y_plane]}, edges + found * lanes);
            vectors[found] = x;
            found += any(is_clear_edge(planes[gradient_x_plane], planes[gradient_y_plane])) ? 1 : 0;
        }
        return found;
    }

private:
    /// Covers the steep pixels with vectors. Each starts at the first such pixel that is not yet covered, which takes
    /// fewer vectors than aligned ones would.
    void cover(int count) {
        int found = 0;
        unsigned uncovered = ~0U;
        for (int i = 0, vectors = divide_up(count, lanes); i < vectors; ++i) {
            const unsigned left = ((steep_[0][i] | steep_[1][i]) & uncovered) | 1U << lanes;
            const int place = lowest_bit(left);
            candidates_[found] = i * lanes + place;
            found += place < lanes ? 1 : 0;
            uncovered = ~0U << (place & (lanes - 1));
        }
        candidate_count_ = found > 0 && candidates_[found - 1] >= count ? found - 1 : found;
    }

    std::uint16_t steep_[2][pitch / lanes] = {};  ///< A bit for each pixel, on an even row and on an odd one.
    std::int32_t candidates_[pitch / lanes] = {};
    int candidate_count_ = 0;
};
