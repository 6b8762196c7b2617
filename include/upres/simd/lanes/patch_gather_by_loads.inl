// For lanes that are too few for permutes to beat a gather.

/// Four gathers from a small patch of a plane, set up once for many planes. The indices are less than `rows` rows of
/// `stride` floats down, and less than `width` columns right of `first`. It may read two vectors from `first` on.
class PatchGather {
public:
    /// The indices of gather k are at `indices[k * apart]`, and must stay there.
    UPRES_INLINE PatchGather(const std::int32_t* indices, int apart, int /*first*/, int /*width*/, int /*rows*/,
                             int /*stride*/)
        : indices_(indices), apart_(apart) {}

    UPRES_NOINLINE void operator()(const float* plane, Floats (&values)[4]) const {
        UPRES_UNROLL
        for (int k = 0; k < 4; ++k) values[k] = gather(plane, indices_ + k * apart_);
    }

private:
    const std::int32_t* indices_;
    int apart_;
};
