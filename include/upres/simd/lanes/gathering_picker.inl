// For lanes that have no variable permute. permuting_picker.inl says what each function does.

class Picker {
public:
    static constexpr bool permutes = false;

    UPRES_INLINE explicit Picker(const std::int32_t* indices) { std::memcpy(indices_, indices, sizeof indices_); }
    UPRES_INLINE Floats operator()(const float* row) const { return gather(row, indices_); }
    [[nodiscard]] UPRES_INLINE Floats close(const float* row) const { return gather(row, indices_); }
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
