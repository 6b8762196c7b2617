// For lanes that have no variable permute. row_gather_by_permute.inl says what each function does.

class RowGather {
public:
    static constexpr bool permutes = false;

    UPRES_INLINE explicit RowGather(const std::int32_t* indices) { std::memcpy(indices_, indices, sizeof indices_); }
    UPRES_INLINE Floats operator()(const float* row) const { return gather(row, indices_); }
    [[nodiscard]] UPRES_INLINE Floats nearby(const float* row) const { return gather(row, indices_); }
    UPRES_INLINE void pairs(const float* row, Floats (&both)[2]) const { gather_pairs(row, indices_, both); }

    UPRES_INLINE void pairs(const float* top, const float* bottom, Floats share, Floats (&both)[2]) const {
        Floats lower[2];
        pairs(top, both);
        pairs(bottom, lower);
        UPRES_UNROLL
        for (int i = 0; i < 2; ++i) both[i] = mul_add(lower[i] - both[i], share, both[i]);
    }

private:
    std::int32_t indices_[lanes];
};
