// The first of the neural upscaler's three passes, at the source's size: from 3x3 texels of luma to four features.
#ifndef UPRES_NEURAL_FEATURES_INC
#define UPRES_NEURAL_FEATURES_INC
#include "neural_layers.inc"

// The network's activation.
upres_float4 upres_limited(upres_float4 value, upres_float4 limit) { return clamp(value, -abs(limit), abs(limit)); }

upres_float4 upres_first_layer(UpresParts luma, UpresParts weights) {
    return upres_hadamard(upres_add_response(upres_splat(0.0), luma, weights));
}

// The result is signed, and needs a texture of at least RGBA16F. It is by parity, as the next pass wants it.
upres_float4 upres_features(upres_int2 texel) {
    UpresParts luma = upres_luma_parts(texel);
    upres_float4 a = upres_hadamard(upres_limited(upres_first_layer(luma, UPRES_NEURAL_FIRST_0),
                                                  upres_first_layer(luma, UPRES_NEURAL_FIRST_2)));
    upres_float4 b = upres_hadamard(upres_limited(upres_first_layer(luma, UPRES_NEURAL_FIRST_1),
                                                  upres_first_layer(luma, UPRES_NEURAL_FIRST_3)));

    // The 1x1 layer mixes channels of one parity only.
    upres_float4 value = upres_hadamard(a * UPRES_NEURAL_MIX_0_A + b * UPRES_NEURAL_MIX_0_B);
    upres_float4 limit = upres_hadamard(a * UPRES_NEURAL_MIX_1_A + b * UPRES_NEURAL_MIX_1_B);
    return upres_hadamard(upres_limited(value, limit));
}

#endif
