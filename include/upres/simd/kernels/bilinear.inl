// The 2x2 tent, as in reference/bilinear.hpp. Each source row is blended across once; only rows with holes need more.

struct BilinearRow {
    const float* top;
    const float* bottom;
    float fraction;
    int count;
    SignalRow out;
    std::byte* bytes;  ///< A direct_row(), which takes the place of `out`, or null.
    Scalar scalar;
    Prefetcher<2> prefetcher;

    template <int Channels>
    UPRES_NOINLINE void run() const {
        const BilinearRow row = *this;  // a copy that no store can alias
        for (int next = 0; next < row.count; next += lanes) {
            const int x = row.bytes != nullptr ? min_of(next, row.count - lanes) : next;
            row.prefetcher.fetch(next);
            Floats values[Channels];
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) {
                values[c] = row.out.finished(
                    c, lerp(load(row.top + c * pitch + x), load(row.bottom + c * pitch + x), row.fraction));
                if (row.bytes == nullptr) store(row.out.planes()[c] + x, values[c]);
            }
            if (row.bytes != nullptr) store_pixels(row.bytes + x * Channels * bytes_of(row.scalar), row.scalar, values);
        }
    }
};

template <int Lazy>
class Tile<BilinearPass, Lazy> {
public:
    Tile(const BilinearPass& pass, Arena& arena)
        : pass_(pass),
          channels_(pass.source.view.channels),
          columns_(arena, pass.mapping.x, 0, 1),
          texels_(arena, 2, channels_ + 1),
          blends_(arena, 2, channels_),
          taps_(arena, pass.mapping.x, 0, 2, channels_ + 1, 0),
          samples_(take_planes(arena, channels_ + 1)),
          out_(pass.destination, arena) {}

    void run(Rect rect) {
        const Span pixels{rect.x, rect.width};
        columns_.start(pixels);
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            const AxisPosition position = pass_.mapping.y.at(y);
            for (int row = 0; texels_.next_missing(position.texel + 1, row);) {
                texels_.mark(row, load_signal_row(pass_.source, columns_.span(), row, texels_[row]));
                blend_across(columns_, channels_, texels_[row][1], blends_[row][0]);
            }
            const auto fraction = static_cast<float>(position.fraction);
            std::byte* const bytes = texels_.any_marked() ? nullptr : direct_row(pass_.destination.view, pixels, y);
            if (texels_.any_marked()) {
                sample_around_holes(position.texel, fraction);
            } else {
                BilinearRow row{blends_[position.texel][0],
                                blends_[position.texel + 1][0],
                                fraction,
                                pixels.count,
                                out_,
                                bytes,
                                pass_.destination.view.scalar,
                                {}};
                row.prefetcher.aim(0, pass_.source.view, columns_.span(), position.texel, pixels.count);
                row.prefetcher.aim(1, pass_.destination.view, pixels, y, pixels.count);
                run_with_channels(channels_, row);
            }
            if (bytes == nullptr) out_.write(pixels, y);
        }
    }

private:
    void sample_around_holes(int base_row, float fraction) {
        const float* const* const at = taps_.around(columns_, texels_, base_row).at;
        BilinearSampling{{at[0], at[1], at[2], at[3]},
                         columns_.texels(),
                         columns_.fractions(),
                         fraction,
                         columns_.count(),
                         true,
                         channels_ + 1,
                         0,
                         nullptr}
            .run(samples_[0]);
        for (int x = 0; x < columns_.count(); x += lanes) {
            for (int c = 0; c < channels_; ++c) out_.put(c, x, load(samples_[c + 1] + x));
            out_.put_holes(x, load(samples_[0] + x));
        }
    }

    const BilinearPass& pass_;
    int channels_;
    Columns columns_;
    RowRing texels_;
    RowRing blends_;
    TapRows taps_;
    Planes samples_;
    SignalRow out_;
};
