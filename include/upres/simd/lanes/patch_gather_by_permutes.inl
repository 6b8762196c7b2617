// For lanes so many that a tree of permutes beats a gather. patch_gather_by_loads.inl says what the class does.

class PatchGather {
public:
    UPRES_INLINE PatchGather(const std::int32_t* indices, int apart, int first, int width, int rows, int stride)
        : indices_(indices),
          apart_(apart),
          first_(first),
          width_(rows <= most_rows ? width : 3 * lanes),
          last_row_(rows - 1),
          stride_(stride) {
        const auto floats = static_cast<float>(stride);
        UPRES_UNROLL
        for (int k = 0; k < 4; ++k) {
            const Floats place = to_floats(add(load_ints(indices + k * apart), -first));
            rows_[k] = nearest_ints(place * (1 / floats));
            columns_[k] = nearest_ints(neg_mul_add(to_floats(rows_[k]), floats, place));
        }
    }

    UPRES_INLINE void operator()(const float* plane, Floats (&values)[4]) const {
        if (width_ <= lanes) return pick<most_rows, true>(plane + first_, 0, values);
        if (width_ <= 2 * lanes) return pick<most_rows, false>(plane + first_, 0, values);
        UPRES_UNROLL
        for (int k = 0; k < 4; ++k) values[k] = gather(plane, indices_ + k * apart_);
    }

private:
    static constexpr int most_rows = 8;

    /// From `Rows` rows, starting at `top`.
    template <int Rows, bool Narrow>
    UPRES_INLINE_IF_OPTIMISED void pick(const float* plane, int top, Floats (&values)[4]) const {
        if constexpr (Rows == 1) {
            const float* const row = plane + detail::min_of(top, last_row_) * stride_;
            UPRES_UNROLL
            for (int k = 0; k < 4; ++k)
                values[k] =
                    Narrow ? permute(load(row), columns_[k]) : permute(load(row), load(row + lanes), columns_[k]);
        } else {
            Floats lower[4];
            pick<Rows / 2, Narrow>(plane, top, values);
            pick<Rows / 2, Narrow>(plane, top + Rows / 2, lower);
            UPRES_UNROLL
            for (int k = 0; k < 4; ++k) values[k] = select(test_bits(rows_[k], Rows / 2), lower[k], values[k]);
        }
    }

    const std::int32_t* indices_;
    int apart_;
    int first_;
    int width_;
    int last_row_;
    int stride_;
    Ints rows_[4];
    Ints columns_[4];
};
