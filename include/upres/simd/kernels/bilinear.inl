// The 2x2 tent, as in reference/bilinear.hpp. Each source row is blended across once; only rows with holes need more.

struct BilinearRow {
    const float* top;
    const float* bottom;
    float fraction;
    int count;
    SignalRow out;
    Prefetcher<2> prefetcher;

    template <int Channels>
    UPRES_NOINLINE void run() const {
        const BilinearRow row = *this;  // a copy that no store can alias
        for (int x = 0; x < row.count; x += lanes) {
            row.prefetcher.fetch(x);
            Pixels<Channels> pixels;
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c) {
                pixels.channel[c] = row.out.finished(
                    c, lerp(load(row.top + c * pitch + x), load(row.bottom + c * pitch + x), row.fraction));
            }
            row.out.writer().put(x, pixels);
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
          out_(take_planes(arena, pass.destination.view.channels)) {}

    void run(Rect rect) {
        const Span pixels{rect.x, rect.width};
        columns_.start(pixels);
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            const AxisPosition position = pass_.mapping.y.at(y);
            for (int row = 0; texels_.next_missing(position.texel + 1, row);) {
                texels_.mark(row, load_signal_row(pass_.source, columns_.span(), row, texels_[row]));
                blend_across(columns_, channels_, texels_[row][1], blends_[row][0]);
            }
            const auto fraction = position.share();
            if (texels_.any_marked()) {
                sample_around_holes(position.texel, fraction, {pass_.destination, pixels, y, out_});
                continue;
            }
            BilinearRow row{
                blends_[position.texel][0],
                blends_[position.texel + 1][0],
                fraction,
                pixels.count,
                {pass_.destination, RowWriter::by_pixel(pass_.destination.view, pixels, y, out_, channels_)},
                {}};
            row.prefetcher.aim(0, pass_.source.view, columns_.span(), position.texel, pixels.count);
            row.prefetcher.aim(1, pass_.destination.view, pixels, y, pixels.count);
            run_with_channels(channels_, row);
            row.out.finish();
        }
    }

private:
    void sample_around_holes(int base_row, float fraction, const SignalRow& out) {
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
            for (int c = 0; c < channels_; ++c) out.put(c, x, load(samples_[c + 1] + x));
            out.put_holes(x, load(samples_[0] + x));
        }
        out.finish();
    }

    const BilinearPass& pass_;
    int channels_;
    Columns columns_;
    RowRing texels_;
    RowRing blends_;
    TapRows taps_;
    Planes samples_;
    Planes out_;
};
