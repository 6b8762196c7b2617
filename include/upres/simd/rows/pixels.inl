// Between a view's pixels and planar floats. All that differs between pixel formats is here.

/// Pixels converted at a time, through buffers on the stack.
inline constexpr int pixel_batch = 256;

inline void fill(float* row, int count, float value) {
    for (int x = 0; x < count; x += lanes) store(row + x, value);
}

/// Four channels are two rounds of pairs.
UPRES_INLINE void unzip(Floats (&vectors)[4]) {
    Floats first[2] = {vectors[0], vectors[1]};
    Floats second[2] = {vectors[2], vectors[3]};
    unzip(first);
    unzip(second);
    UPRES_UNROLL
    for (int odd = 0; odd < 2; ++odd) {
        Floats both[2] = {first[odd], second[odd]};
        unzip(both);
        vectors[odd] = both[0];
        vectors[odd + 2] = both[1];
    }
}

UPRES_INLINE void zip(Floats (&vectors)[4]) {
    Floats even[2] = {vectors[0], vectors[2]};
    Floats odd[2] = {vectors[1], vectors[3]};
    zip(even);
    zip(odd);
    UPRES_UNROLL
    for (int part = 0; part < 2; ++part) {
        Floats both[2] = {even[part], odd[part]};
        zip(both);
        vectors[2 * part] = both[0];
        vectors[2 * part + 1] = both[1];
    }
}

template <int Channels>
void deinterleave(const void* pixels, int count, Planes to) {
    const auto* bytes = static_cast<const std::byte*>(pixels);
    for (int x = 0; x < count; x += lanes) {
        Floats vectors[Channels];
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) vectors[c] = load(bytes + (x * Channels + c * lanes) * 4);
        if constexpr (Channels > 1) unzip(vectors);
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) store(to[c] + x, vectors[c]);
    }
}

template <int Channels>
void interleave(Planes from, int count, void* pixels) {
    auto* bytes = static_cast<std::byte*>(pixels);
    for (int x = 0; x < count; x += lanes) {
        Floats vectors[Channels];
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) vectors[c] = load(from[c] + x);
        if constexpr (Channels > 1) zip(vectors);
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) store(bytes + (x * Channels + c * lanes) * 4, vectors[c]);
    }
}

inline void widen_scalars(const std::byte* from, Scalar scalar, int count, float unit, float* to) {
    if (scalar == Scalar::u8) {
        for (int i = 0; i < count; i += lanes) store(to + i, to_floats(load_u8(from + i)) * unit);
    } else if (scalar == Scalar::u16) {
        for (int i = 0; i < count; i += lanes) store(to + i, to_floats(load_u16(from + 2 * i)) * unit);
    } else {
        for (int i = 0; i < count; i += lanes) store(to + i, load_halves(from + 2 * i));
    }
}

inline void narrow_scalars(const float* from, Scalar scalar, int count, std::byte* to) {
    if (scalar == Scalar::u8) {
        for (int i = 0; i < count; i += lanes) store_u8(to + i, nearest_ints(saturate(load(from + i)) * 255.0F));
    } else if (scalar == Scalar::u16) {
        for (int i = 0; i < count; i += lanes) store_u16(to + 2 * i, nearest_ints(saturate(load(from + i)) * 65535.0F));
    } else {
        for (int i = 0; i < count; i += lanes) store_halves(to + 2 * i, load(from + i));
    }
}

template <int Channels>
void unpack_bytes(const std::byte* from, int count, float unit, Planes to) {
    for (int x = 0; x < count; x += lanes) {
        const Ints pixels = Channels == 4 ? load_ints(from + 4 * x) : load_triples(from + 3 * x);
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) store(to[c] + x, to_floats(byte_of(pixels, c)) * unit);
    }
}

/// One vector of RGB8 or RGBA8 pixels, from values under 8e6.
UPRES_INLINE void store_byte_pixels(std::byte* to, int channels, const Floats (&values)[4]) {
    Ints levels[4];
    UPRES_UNROLL
    for (int c = 0; c < 4; ++c) levels[c] = nearest_ints(values[c] * 255.0F);
    if (channels == 4) return store_ints(to, pack_bytes(levels));
    store_triples(to, pack_bytes(levels));
}

/// Where a kernel may write a row with store_byte_pixels() as it goes, moving its last vector back to end with the row.
/// Null if the row must go through store_row().
inline std::byte* byte_row(const View& image, Span span, int y) {
    const bool fits = image.scalar == Scalar::u8 && image.channels >= 3 && image.pixel_stride == image.channels;
    return fits && span.count >= lanes ? image.pixel(span.first, y) : nullptr;
}

/// Whole vectors of packed pixels, up to a batch.
inline void unpack_pixels(const std::byte* from, Scalar scalar, int channels, int count, float unit, Planes to) {
    if (scalar == Scalar::u8 && channels == 3) return unpack_bytes<3>(from, count, unit, to);
    if (scalar == Scalar::u8 && channels == 4) return unpack_bytes<4>(from, count, unit, to);
    alignas(64) float widened[4 * pixel_batch];
    const void* floats = from;
    if (scalar != Scalar::f32) {
        widen_scalars(from, scalar, count * channels, unit, channels == 1 ? to[0] : widened);
        if (channels == 1) return;
        floats = widened;
    }
    switch (channels) {
        case 1: return deinterleave<1>(floats, count, to);
        case 2: return deinterleave<2>(floats, count, to);
        case 3: return deinterleave<3>(floats, count, to);
        default: return deinterleave<4>(floats, count, to);
    }
}

inline void pack_pixels(Planes from, Scalar scalar, int channels, int count, std::byte* to) {
    if (scalar == Scalar::u8 && channels >= 3) {
        for (int x = 0; x < count; x += lanes) {
            store_byte_pixels(to + channels * x, channels,
                              {load(from[0] + x), load(from[1] + x), load(from[2] + x), load(from[channels - 1] + x)});
        }
        return;
    }
    if (scalar != Scalar::f32 && channels == 1) return narrow_scalars(from[0], scalar, count, to);
    alignas(64) float interleaved[4 * pixel_batch];
    void* const floats = scalar == Scalar::f32 ? static_cast<void*>(to) : interleaved;
    switch (channels) {
        case 1: interleave<1>(from, count, floats); break;
        case 2: interleave<2>(from, count, floats); break;
        case 3: interleave<3>(from, count, floats); break;
        default: interleave<4>(from, count, floats); break;
    }
    if (scalar != Scalar::f32) narrow_scalars(interleaved, scalar, count * channels, to);
}

/// Repeats the first and last texel that exist over the rest of `span`.
inline void extend_edges(Planes row, int planes, Span span, int width) {
    const int lead = span.lead();
    const int end = lead + span.inside(width).count;
    for (int p = 0; p < planes && (lead > 0 || end < span.count); ++p) {
        for (int x = 0; x < lead; ++x) std::memcpy(row[p] + x, row[p] + lead, sizeof(float));
        for (int x = end; x < span.count; ++x) std::memcpy(row[p] + x, row[p] + end - 1, sizeof(float));
    }
}

/// Reads `span` of row `y`, both clamped to the image, with integers times `unit`. It may write a vector past the span.
UPRES_NOINLINE inline void load_stored_row(const ConstView& image, Span span, int y, float unit, Planes to) {
    const Span inside = span.inside(image.width);
    const int bytes = image.pixel_bytes();
    const bool packed = image.pixel_stride == bytes;
    const std::byte* const pixels = image.pixel(inside.first, clamped(y, 0, image.height - 1));

    for (int done = 0; done < inside.count;) {
        const std::byte* from = pixels + done * image.pixel_stride;
        int count = lesser(inside.count - done, pixel_batch);

        std::byte staged[16 * pixel_batch];
        if (packed && count >= lanes) {
            count -= count % lanes;
        } else if (packed && done > 0) {  // one more vector, which overlaps the last
            done -= lanes - count;
            from = pixels + done * bytes;
            count = lanes;
        } else {
            std::memset(staged + count / lanes * lanes * bytes, 0, count % lanes != 0 ? std::size_t(lanes * bytes) : 0);
            copy_pixels(staged, bytes, from, image.pixel_stride, count, bytes);
            from = staged;
        }
        unpack_pixels(from, image.scalar, image.channels, round_up(count, lanes), unit, to.shifted(span.lead() + done));
        done += count;
    }
    extend_edges(to, image.channels, span, image.width);
}

/// With integers as 0..1.
inline void load_row(const ConstView& image, Span span, int y, Planes to) {
    load_stored_row(image, span, y, 1 / stored_one(image.scalar), to);
}

/// Writes `span` of row `y`, which is inside the image. For integers, values must be under 8e6 in magnitude.
UPRES_NOINLINE inline void store_row(const View& image, Span span, int y, Planes from) {
    const int bytes = image.pixel_bytes();
    const bool packed = image.pixel_stride == bytes;
    for (int done = 0; done < span.count;) {
        int count = lesser(span.count - done, pixel_batch);
        if (packed && count >= lanes) {
            count -= count % lanes;
        } else if (packed && done > 0) {  // one more vector, which overlaps the last
            done -= lanes - count;
            count = lanes;
        }
        std::byte* const to = image.pixel(span.first + done, y);
        std::byte staged[16 * pixel_batch];
        const bool direct = packed && count >= lanes;

        pack_pixels(from.shifted(done), image.scalar, image.channels, round_up(count, lanes), direct ? to : staged);
        if (!direct) copy_pixels(to, image.pixel_stride, staged, bytes, count, bytes);
        done += count;
    }
}

/// NaN is found in the bits as they lie in memory, so that -ffast-math cannot assume it away.
UPRES_INLINE Floats load_number(const float* from, Floats nan_as) {
    const Ints bits = load_ints(from);
    const Mask nan = is_over(magnitude_of(bits), static_cast<std::int32_t>(infinity_bits));
    return from_bits(select_ints(nan, bits_of(nan_as), bits));
}

/// Makes NaN 0, and clamps.
UPRES_NOINLINE inline void sanitise(Planes row, int planes, int count, float low, float high) {
    for (int p = 0; p < planes; ++p) {
        float* const plane = row[p];
        for (int x = 0; x < count; x += lanes) store(plane + x, clamp(load_number(plane + x, 0.0F), low, high));
    }
}

/// Fills one row of spread texels, or `planes` of them, from a row of `columns.span()`.
UPRES_NOINLINE inline void spread(const Columns& columns, const Spreading& spreading, int planes, Planes from,
                                  Planes to) {
    const std::int32_t* const texels = columns.texels();
    const int count = columns.count() + spreading.shift;
    const int copies = spreading.copies;
    const int copy_floats = spreading.planes * pitch;
    const float* const first = from[0] + spreading.first_tap;
    for (int x = 0; x < count; x += lanes) {
        const Picker pick(texels + x);
        for (int copy = 0; copy < copies; ++copy) {
            float* const target = to[0] + copy * copy_floats + x;
            for (int p = 0; p < planes; ++p) store(target + p * pitch, pick.close(first + copy + p * pitch));
        }
    }
}

/// The linear blend of each plane at every pixel's u.
UPRES_NOINLINE inline void blend_across(const Columns& columns, int planes, Planes from, Planes to) {
    const std::int32_t* const texels = columns.texels();
    const float* const fractions = columns.fractions();
    const int count = columns.count();
    for (int x = 0; x < count; x += lanes) {
        const Picker pick(texels + x);
        const Floats fraction = load(fractions + x);
        for (int p = 0; p < planes; ++p) store(to[p] + x, lerp(pick.close(from[p]), pick.close(from[p] + 1), fraction));
    }
}
