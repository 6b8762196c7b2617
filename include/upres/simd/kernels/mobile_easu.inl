// What mobile EASU does ahead of the twelve taps: the bilinear sample, and the search for edges.

/// Follows the gradient, in the planes of a source row.
enum MobilePlane { second_x_plane = clarity_plane, second_y_plane, mobile_planes };

/// The bilinear sample of a row of pixels.
struct BilinearColours {
    const float* top;
    const float* bottom;
    float fraction_y;
    ColourEncoding encoding;

    template <int Channels>
    UPRES_NOINLINE void run(const Columns& columns, float* result) const {
        const BilinearColours own = *this;  // a copy that no store can alias
        const std::int32_t* const texels = columns.texels();
        const float* const fractions = columns.fractions();
        for (std::ptrdiff_t x = 0, count = columns.count(); x < count; x += lanes) {
            const Blender blend(texels, fractions, x);
            Colour<Channels> sample;
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c)
                sample.channel[c] = blend(own.top + c * pitch, own.bottom + c * pitch, own.fraction_y);
            sample.make_valid(own.encoding);
            sample.write(result + x);
        }
    }
};

/// Finds the vectors of pixels that have an edge, with no branch to mispredict. A blend of gradients is no steeper than
/// the steepest of them, so only the vectors near a steep texel are tested.
class EdgeSearch {
public:
    /// Of source row `row`, after those above it.
    UPRES_NOINLINE void add_row(const Columns& columns, int row, const float* differences) {
        constexpr double rounding = 0.999;
        std::uint64_t* const steep = steep_[row & 1];
        std::memset(steep, 0, sizeof steep_[0]);
        for (int x = 0, count = columns.span().count; x < count; x += lanes) {
            const Floats slope = slope_of(load(differences + gradient_x_plane * pitch + x),
                                          load(differences + gradient_y_plane * pitch + x));
            const auto bit = static_cast<unsigned>(x);
            steep[bit / 64] |=
                std::uint64_t{lane_bits(slope >= constant(rounding * constants::easu_mobile_least_gradient))}
                << bit % 64;
        }
        std::uint64_t either[words];
        for (int i = 0; i < words; ++i) either[i] = steep_[0][i] | steep_[1][i];
        const std::int32_t* const texels = columns.texels();
        int found = 0;
        for (int x = 0, count = columns.count(); x < count; x += lanes) {
            const auto first = static_cast<unsigned>(texels[x]);
            const std::uint64_t from_first = either[first / 64] >> first % 64 | either[first / 64 + 1]
                                                                                    << 1U << (63 - first % 64);
            candidates_[found] = x;
            found += from_first << (62 - (texels[x + lanes - 1] - texels[x])) != 0 ? 1 : 0;
        }
        candidate_count_ = found;
    }

    /// For pixels between the last two rows. Lists where those vectors start, writes their EdgePlanes, and counts them.
    UPRES_NOINLINE int run(const Columns& columns, const float* top, const float* bottom, float fraction_y,
                           float* edges, std::int32_t* vectors) const {
        const std::int32_t* const texels = columns.texels();
        const float* const fractions = columns.fractions();
        int found = 0;
        for (int i = 0, count = candidate_count_; i < count; ++i) {
            const int x = candidates_[i];
            const Blender blend(texels, fractions, x);
            Floats planes[mobile_planes];
            UPRES_UNROLL
            for (int p = 0; p < mobile_planes; ++p) planes[p] = blend(top + p * pitch, bottom + p * pitch, fraction_y);
            write_edge({planes[gradient_x_plane], planes[second_x_plane]},
                       {planes[gradient_y_plane], planes[second_y_plane]}, edges + x);
            vectors[found] = x;
            found += any(is_clear_edge(planes[gradient_x_plane], planes[gradient_y_plane])) ? 1 : 0;
        }
        return found;
    }

private:
    static constexpr int words = pitch / 64 + 2;

    std::uint64_t steep_[2][words] = {};  ///< A bit for each texel of an even row, and an odd one.
    std::int32_t candidates_[pitch / lanes] = {};
    int candidate_count_ = 0;
};
