// For lanes that have no instruction to scale by a power of two.

/// An exponent of at most 100, as a whole part and a rest from 0 to 1. One under -100, or infinite, may be taken for
/// -100.
class Exponent {
public:
    UPRES_INLINE explicit Exponent(Floats x) {
        const Floats bounded = greater(x, -100.0F);
        whole_ = nearest_ints(bounded - 0.5F);
        rest_ = bounded - to_floats(whole_);
    }

    [[nodiscard]] UPRES_INLINE Floats rest() const { return rest_; }

    /// `factor`, which is from 1/2 to 100, times two to the whole part.
    [[nodiscard]] UPRES_INLINE Floats scale(Floats factor) const {
        return from_bits(add(bits_of(factor), shift_left(whole_, 23)));
    }

private:
    Ints whole_;
    Floats rest_;
};
