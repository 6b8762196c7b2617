UpresValue upres_guided_source(upres_int2 texel, out upres_float4 low_guide) {
    low_guide = upres_to_guide(UPRES_LOW(upres_low_guide, texel));
    return upres_from_floats(UPRES_LOW(upres_source, texel));
}
