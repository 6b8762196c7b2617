// Edge-adaptive spatial upsampling, from AMD's FidelityFX Super Resolution 1.0: a Lanczos-like kernel, turned along the
// local edge and stretched by how clear that edge is. Sources and results are working colours; see colour.inc.
#ifndef UPRES_EASU_INC
#define UPRES_EASU_INC
#include "colour.inc"
#include "grid.inc"

// Callback: upres_to_working() of a texel. Every callback clamps its own coordinates.
upres_real4 upres_easu_source(upres_int2 texel);

// The taps are the 4x4 texels around a position less their corners, row by row: 4 apart in y.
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
    upres_real2 gradient;
    upres_real clarity;  // 0 for flat or noisy luma, 2 for a clean slope in both x and y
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
    upres_real2 along = UPRES_REAL2(-across.y, across.x);
    upres_real stretch = upres_square(edge.clarity * UPRES_REAL(0.5));
    across *= one + (one / upres_max(upres_abs(across.x), upres_abs(across.y)) - one) * stretch;
    along *= one - stretch * UPRES_REAL(0.5);
    upres_real lobe = UPRES_REAL(UPRES_EASU_FLAT_LOBE) - UPRES_REAL(UPRES_EASU_LOBE_SLOPE) * stretch;
    upres_real reach = one / lobe;

    upres_real2 fraction = UPRES_REAL2(position.fraction);
    upres_real4 sum = upres_grey(UPRES_REAL(0.0));
    upres_real total = UPRES_REAL(0.0);
    UPRES_UNROLL for (int i = 0; i < 16; ++i) {
        if (upres_easu_has_tap(i)) {
            upres_real2 offset = UPRES_REAL2(upres_float2(upres_easu_place(i)));
            offset -= fraction;
            upres_real2 turned = UPRES_REAL2(upres_dot(offset, across), upres_dot(offset, along));
            upres_real distance_squared = upres_min(upres_dot(turned, turned), reach);
            upres_real base = UPRES_REAL(2.0 / 5.0) * distance_squared - one;
            upres_real window = lobe * distance_squared - one;
            upres_real weight = (UPRES_REAL(25.0 / 16.0) * base * base - UPRES_REAL(9.0 / 16.0)) * window * window;
            sum += taps[i] * weight;
            total += weight;
        }
    }
    return sum / total;
}

// Clamps to the inner 2x2 texels.
upres_real4 upres_without_ringing(upres_real4 colour, upres_real4 taps[16]) {
    upres_real4 least = upres_min(upres_min(taps[5], taps[6]), upres_min(taps[9], taps[10]));
    upres_real4 greatest = upres_max(upres_max(taps[5], taps[6]), upres_max(taps[9], taps[10]));
    colour = upres_min(upres_max(colour, least), greatest);
#if UPRES_HDR
    float brightest = 0.0;
    UPRES_UNROLL for (int i = 0; i < 4; ++i) {
        brightest = max(brightest, upres_brightness(taps[upres_easu_inner_tap(i)]));
    }
    colour = upres_no_brighter_than(colour, brightest);
#endif
    return colour;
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
