// Edge-adaptive spatial upsampling, from AMD's FidelityFX Super Resolution 1.0: a Lanczos-like kernel, turned along the
// local edge and stretched by how clear that edge is. Sources and results are working colours.
#ifndef UPRES_EASU_INC
#define UPRES_EASU_INC
#include "colour.inc"
#include "grid.inc"

// Callback: upres_to_working() of a texel. Every callback clamps its own coordinates.
upres_real4 upres_easu_source(upres_int2 texel);

// The taps are the 4x4 texels around a position less their corners, numbered row by row as if all 16 were there.
upres_int2 upres_easu_place(int tap) { return upres_int2((tap & 3) - 1, (tap >> 2) - 1); }
bool upres_easu_has_tap(int tap) { return tap != 0 && tap != 3 && tap != 12 && tap != 15; }
int upres_easu_inner_tap(int corner) { return 5 + (corner & 1) + 4 * (corner >> 1); }

void upres_easu_load(UpresPosition position, out upres_real4 taps[16]) {
    UPRES_UNROLL for (int i = 0; i < 16; ++i) {
        taps[i] = upres_grey(UPRES_REAL(0.0));
        if (upres_easu_has_tap(i)) taps[i] = upres_easu_source(position.texel + upres_easu_place(i));
    }
}

struct UpresEdge {
    UPRES_REALP UPRES_REAL2 gradient;
    UPRES_REALP UPRES_REAL clarity;  // 0 for flat or noisy luma, 2 for a clean slope in both x and y
};

UpresEdge upres_find_edge(upres_real4 middle, upres_real4 left, upres_real4 right, upres_real4 up, upres_real4 down) {
    upres_real centre = upres_luma(middle);
    upres_real2 before = UPRES_REAL2(upres_luma(left), upres_luma(up));
    upres_real2 after = UPRES_REAL2(upres_luma(right), upres_luma(down));
    UpresEdge edge;
    edge.gradient = after - before;
    upres_real2 contrast = upres_max(upres_abs(after - centre), upres_abs(centre - before));
    contrast = upres_max(contrast, UPRES_REAL2(UPRES_EASU_LEAST_CONTRAST, UPRES_EASU_LEAST_CONTRAST));
    upres_real2 steadiness = upres_min(upres_abs(edge.gradient) / contrast, UPRES_REAL2(1.0, 1.0));
    edge.clarity = upres_dot(steadiness, steadiness);
    return edge;
}

// The mean of the taps under the kernel that suits `edge`.
upres_real4 upres_mean_along_edge(upres_real4 taps[16], UpresPosition position, UpresEdge edge) {
    upres_real one = UPRES_REAL(1.0);
    upres_real slope = upres_dot(edge.gradient, edge.gradient);
    upres_real2 across = UPRES_REAL2(one, UPRES_REAL(0.0));
    if (slope >= UPRES_REAL(UPRES_EASU_LEAST_GRADIENT)) across = edge.gradient * UPRES_REAL(upres_rsqrt(slope));
    upres_real stretch = edge.clarity * edge.clarity;  // 0 to 4
    upres_real diagonal = one / upres_max(upres_abs(across.x), upres_abs(across.y));
    upres_real scale_across = one + (diagonal * UPRES_REAL(0.25) - UPRES_REAL(0.25)) * stretch;
    upres_real scale_along = one - UPRES_REAL(0.125) * stretch;
    upres_real lobe = UPRES_REAL(UPRES_EASU_FLAT_LOBE) - UPRES_REAL(0.25 * UPRES_EASU_LOBE_SLOPE) * stretch;

    // With d the squared distance to a tap, turned and scaled, lobe * d = xx * x^2 + xy * x * y + yy * y^2.
    upres_real round_part = lobe * scale_along * scale_along;
    upres_real2 turned = across * (lobe * scale_across * scale_across - round_part);
    upres_real xx = round_part + turned.x * across.x;
    upres_real yy = round_part + turned.y * across.y;
    upres_real xy = turned.x * across.y * UPRES_REAL(2.0);

    // The kernel is (d - 1) (d - 4) w^2, under the window w = max(1 - lobe * d, 0). It is written in w alone, less a
    // factor that the mean cancels, for a row of taps at a time.
    upres_real4 x = UPRES_REAL4(-1.0, 0.0, 1.0, 2.0) - UPRES_REAL(position.fraction.x);
    upres_real4 sum = upres_grey(UPRES_REAL(0.0));
    upres_real total = UPRES_REAL(0.0);
    UPRES_UNROLL for (int row = 0; row < 4; ++row) {
        upres_real y = UPRES_REAL(float(row - 1)) - UPRES_REAL(position.fraction.y);
        upres_real4 w = upres_saturated((one - yy * y * y) - x * (x * xx + xy * y));
        upres_real4 weights = (w * w - w * (one - lobe)) * (w * w - w * (one - UPRES_REAL(4.0) * lobe));
        UPRES_UNROLL for (int column = 0; column < 4; ++column) {
            if (upres_easu_has_tap(4 * row + column)) {
                sum += taps[4 * row + column] * weights[column];
                total += weights[column];
            }
        }
    }
    return sum / total;
}

upres_real4 upres_without_ringing(upres_real4 colour, upres_real4 taps[16]) {
    return upres_within(colour, taps[5], taps[6], taps[9], taps[10]);
}

upres_real4 upres_easu(UpresPosition position) {
    upres_real4 taps[16];
    upres_easu_load(position, taps);

    UpresEdge edge;
    edge.gradient = UPRES_REAL2(0.0, 0.0);
    edge.clarity = UPRES_REAL(0.0);
    UPRES_UNROLL for (int corner = 0; corner < 4; ++corner) {
        int i = upres_easu_inner_tap(corner);
        UpresEdge own = upres_find_edge(taps[i], taps[i - 1], taps[i + 1], taps[i - 4], taps[i + 4]);
        upres_real tent = UPRES_REAL(upres_tent(position, corner));
        edge.gradient += own.gradient * tent;
        edge.clarity += own.clarity * tent;
    }
    return upres_made_valid(upres_without_ringing(upres_mean_along_edge(taps, position, edge), taps));
}

#endif
