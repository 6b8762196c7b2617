// The network's weights, rearranged at compile time so that a filter's four mirror images share their products.
//
// A mirror leaves the even part of a signal alone, and negates the odd part. So each set of four mirrored values is
// kept as four *parities*: bit 0 of the index says that the part is odd in x, and bit 1 that it is odd in y.
// Multiplying two parts gives the XOR of their parities. Sums and differences turn mirrors into parities, and the same
// turn them back.
#pragma once

#include <type_traits>

#include "../detail/core/neural_weights.hpp"
#include "target.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// Of a row or a column of three taps: the middle one, the sum of the ends, and the second end less the first.
enum TapPart { middle_part, sum_part, difference_part };

/// The inputs of the last layer are the four parities of the features, and then luma.
inline constexpr int luma_input = 4;

template <class Weight>
struct WeightTables {
    Weight first[4][3][3] = {};  ///< By filter, then TapPart in y, then TapPart in x.
    Weight mix[2][2][4] = {};    ///< By filter, then which four of the hidden channels, then parity.
    Weight last[5][3][3] = {};   ///< By input, then TapPart in y, then TapPart in x.
};

struct MirroredWeights : WeightTables<float> {
    constexpr MirroredWeights() {
        add_parts(last[luma_input], neural_weights::skip, 1);
        for (int i = 0; i < 4; ++i) {
            add_parts(first[i], neural_weights::first[i], 1);
            for (int parity = 0; parity < 4; ++parity) {
                const float factor = sign(parity, i) / 4;
                add_parts(last[parity], neural_weights::last[i], factor);
                for (int m = 0; m < 2; ++m) {
                    mix[m][0][parity] += neural_weights::mix[m][i] * factor;
                    mix[m][1][parity] += neural_weights::mix[m][4 + i] * factor;
                }
            }
        }
    }

    [[nodiscard]] constexpr WeightTables<Fraction> as_fractions() const {
        WeightTables<Fraction> to;
        for (int i = 0; i < 36; ++i) to.first[i / 9][i / 3 % 3][i % 3] = first[i / 9][i / 3 % 3][i % 3];
        for (int i = 0; i < 16; ++i) to.mix[i / 8][i / 4 % 2][i % 4] = mix[i / 8][i / 4 % 2][i % 4];
        for (int i = 0; i < 45; ++i) to.last[i / 9][i / 3 % 3][i % 3] = last[i / 9][i / 3 % 3][i % 3];
        return to;
    }

private:
    /// What a mirror multiplies a parity by.
    static constexpr float sign(int parity, int mirror) { return (parity & mirror) % 3 == 0 ? 1.0F : -1.0F; }

    static constexpr void add_parts(float (&parts)[3][3], const float (&filter)[3][3], float factor) {
        constexpr float shares[3][3] = {{0, 1, 0}, {0.5F, 0, 0.5F}, {-0.5F, 0, 0.5F}};  // by TapPart, then tap
        for (int part = 0; part < 9; ++part) {
            for (int tap = 0; tap < 9; ++tap) {
                parts[part / 3][part % 3] +=
                    filter[tap / 3][tap % 3] * shares[part / 3][tap / 3] * shares[part % 3][tap % 3] * factor;
            }
        }
    }
};

inline constexpr MirroredWeights mirrored_weights;
inline constexpr WeightTables<Fraction> mirrored_fractions = mirrored_weights.as_fractions();

/// The weights that multiply a `Number`.
template <class Number>
UPRES_INLINE const auto& weights_for() {
    if constexpr (std::is_integral_v<Number>) {
        // If GCC sees the values, it builds each vector from an immediate, in three operations for one load.
        const WeightTables<Fraction>* const volatile hidden = &mirrored_fractions;
        return *hidden;
    } else {
        return mirrored_weights;
    }
}

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
