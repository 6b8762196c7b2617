// For lanes that have no variable permute.

/// A gather whose indices ascend, set up once for many rows. It may read two vectors past the last index.
class Picker {
public:
    UPRES_INLINE explicit Picker(const std::int32_t* indices) { std::memcpy(indices_, indices, sizeof indices_); }
    UPRES_INLINE Floats operator()(const float* row) const { return gather(row, indices_); }

    /// For indices that rise by at most 1 a lane.
    [[nodiscard]] UPRES_INLINE Floats close(const float* row) const { return gather(row, indices_); }

private:
    std::int32_t indices_[lanes];
};
