// The network's weights, rearranged at compile time so that a filter's four mirror images share their products.
//
// A mirror leaves the even part of a signal alone, and negates the odd part. So each set of four mirrored values is
// kept as four *parities*: bit 0 of the index says that the part is odd in x, and bit 1 that it is odd in y.
// Multiplying two parts gives the XOR of their parities. Sums and differences turn mirrors into parities, and the same
// turn them back.
#pragma once

#include "../detail/core/config.hpp"
#include "../detail/core/neural_weights.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// Of a row or a column of three taps: the middle one, the sum of the ends, and the second end less the first.
enum TapPart { middle_part, sum_part, difference_part };

struct MirroredWeights {
    /// The inputs of the last layer are the four parities of the features, and then luma.
    static constexpr int luma_input = 4;

    float first[4][3][3] = {};  ///< By filter, then TapPart in y, then TapPart in x.
    float mix[2][2][4] = {};    ///< By filter, then which four of the hidden channels, then parity.
    float last[5][3][3] = {};   ///< By input, then TapPart in y, then TapPart in x.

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

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
