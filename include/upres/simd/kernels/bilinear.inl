// The 2x2 tent, as in reference/bilinear.hpp. Each source row is blended across once; only rows with holes need more.

template <int Lazy>
class Tile<BilinearPass, Lazy> {
public:
    Tile(const BilinearPass& pass, Arena& arena)
        : pass_(pass),
          channels_(pass.source.view.channels),
          columns_(arena, pass.mapping.x, 0, 1),
          texels_(arena, 2, channels_ + 1),
          blends_(arena, 2, channels_),
          spread_(arena, pass.mapping.x, 0, 2, channels_ + 1),
          samples_(take_planes(arena, channels_ + 1)),
          out_(pass.destination, arena) {}

    void run(Rect rect) {
        columns_.start({rect.x, rect.width});
        for (int y = rect.y; y < rect.y + rect.height; ++y) {
            const AxisPosition position = pass_.mapping.y.at(y);
            for (int row = 0; texels_.next_missing(position.texel + 1, row);) {
                texels_.mark(row, load_signal_row(pass_.source, columns_.span(), row, texels_[row]));
                blend_across(columns_, channels_, texels_[row].from(1), blends_[row]);
            }
            if (texels_.any_marked()) {
                sample_around_holes(position.texel, static_cast<float>(position.fraction));
            } else {
                blend_down(position.texel, static_cast<float>(position.fraction));
            }
            out_.write({rect.x, rect.width}, y);
        }
    }

private:
    UPRES_NOINLINE void blend_down(int base_row, float fraction) const {
        const SignalRow out = out_;  // a copy that no store can alias
        const int count = columns_.count();
        for (int c = 0; c < channels_; ++c) {
            const float* const top = blends_[base_row][c];
            const float* const bottom = blends_[base_row + 1][c];
            for (int x = 0; x < count; x += lanes) out.put(c, x, lerp(load(top + x), load(bottom + x), fraction));
        }
    }

    void sample_around_holes(int base_row, float fraction) {
        const float* const* const at = spread_.taps(columns_, texels_, base_row).at;
        BilinearSampling{{at[0], at[1], at[2], at[3]},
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
    SpreadRows spread_;
    Planes samples_;
    SignalRow out_;
};
