// The second of the neural upscaler's three passes, at the source's size: from 3x3 texels of features and of luma to
// the detail that each quarter of a texel lacks.
#ifndef UPRES_NEURAL_DETAIL_INC
#define UPRES_NEURAL_DETAIL_INC
#include "neural_layers.inc"

// Callback: upres_features() of a texel. Every callback clamps its own coordinates.
upres_float4 upres_features_at(upres_int2 texel);

UpresParts upres_channel_parts(upres_float4 v[9], int c) {
    return upres_parts(v[0][c], v[1][c], v[2][c], v[3][c], v[4][c], v[5][c], v[6][c], v[7][c], v[8][c]);
}

// The quarters, row by row. The result is signed, and needs a texture of at least RGBA16F.
upres_float4 upres_detail(upres_int2 texel) {
    upres_float4 features[9];
    UPRES_UNROLL for (int i = 0; i < 9; ++i) features[i] = upres_features_at(texel + upres_step_of(i));

    // Where a feature is itself odd in x or in y, the even and odd sums of that axis trade places.
    upres_float4 sums = upres_add_response(upres_splat(0.0), upres_luma_parts(texel), UPRES_NEURAL_SKIP);
    sums = upres_add_response(sums, upres_channel_parts(features, 0), UPRES_NEURAL_LAST_0);
    sums.yxwz = upres_add_response(sums.yxwz, upres_channel_parts(features, 1), UPRES_NEURAL_LAST_1);
    sums.zwxy = upres_add_response(sums.zwxy, upres_channel_parts(features, 2), UPRES_NEURAL_LAST_2);
    sums.wzyx = upres_add_response(sums.wzyx, upres_channel_parts(features, 3), UPRES_NEURAL_LAST_3);
    return upres_hadamard(sums);
}

#endif
