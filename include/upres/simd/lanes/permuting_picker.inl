// For lanes that have a variable permute.

/// A gather whose indices ascend, set up once for many rows. When enlarging they lie close together, so one load and a
/// permute does it. It may read two vectors past the last index.
class Picker {
public:
    UPRES_INLINE explicit Picker(const std::int32_t* indices)
        : offsets_(add(load_ints(indices), -indices[0])),
          indices_(indices),
          first_(indices[0]),
          span_(indices[lanes - 1] - indices[0]) {}

    /// For indices that rise by at most 1 a lane.
    [[nodiscard]] UPRES_INLINE Floats close(const float* row) const { return permute(load(row + first_), offsets_); }

    UPRES_INLINE Floats operator()(const float* row) const {
        if (span_ < lanes) return close(row);
        if (span_ < 2 * lanes) return permute(load(row + first_), load(row + first_ + lanes), offsets_);
        return gather(row, indices_);
    }

private:
    Ints offsets_;
    const std::int32_t* indices_;
    std::int32_t first_;
    std::int32_t span_;
};
