// For lanes that have a variable permute.

/// A gather whose indices ascend, set up once for many rows. When enlarging they lie close together, so one load and a
/// permute does it. It may read two vectors past the last index.
class RowGather {
public:
    static constexpr bool permutes = true;

    UPRES_INLINE explicit RowGather(const std::int32_t* indices)
        : offsets_(subtract(load_ints(indices), indices[0])),
          indices_(indices),
          first_(indices[0]),
          span_(indices[lanes - 1] - indices[0]) {}

    UPRES_INLINE Floats operator()(const float* row) const {
        if (span_ < lanes) return nearby(row);
        if (span_ < 2 * lanes) return permute(load(row + first_), load(row + first_ + lanes), offsets_);
        return gather(row, indices_);
    }

    /// This and pairs() are for indices that rise by at most 1 from each lane to the next.
    [[nodiscard]] UPRES_INLINE Floats nearby(const float* row) const { return permute(load(row + first_), offsets_); }

    /// row[index] and row[index + 1].
    UPRES_INLINE void pairs(const float* row, Floats (&both)[2]) const {
        const Floats run = load(row + first_);
        both[0] = permute(run, offsets_);
        both[1] = span_ < lanes - 1 ? permute(run, add(offsets_, 1)) : nearby(row + 1);
    }

    /// pairs() of the row that is `share` of the way from `top` to `bottom`.
    UPRES_INLINE void pairs(const float* top, const float* bottom, Floats share, Floats (&both)[2]) const {
        const Floats run = between(top, bottom, share);
        both[0] = permute(run, offsets_);
        both[1] =
            span_ < lanes - 1 ? permute(run, add(offsets_, 1)) : permute(between(top + 1, bottom + 1, share), offsets_);
    }

private:
    [[nodiscard]] UPRES_INLINE Floats between(const float* top, const float* bottom, Floats share) const {
        const Floats upper = load(top + first_);
        return mul_add(load(bottom + first_) - upper, share, upper);
    }

    Ints offsets_;
    const std::int32_t* indices_;
    std::ptrdiff_t first_;
    std::int32_t span_;
};
