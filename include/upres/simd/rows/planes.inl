// Rows of planes: read from a view, written to one, and spread to a tile's width.

/// Pixels that are not packed, or fill no vector, go through a buffer on the stack, this many at a time.
inline constexpr int pixel_batch = 256;

UPRES_NOINLINE inline void fill(float* row, int count, float value) {
    for (int x = 0; x < count; x += lanes) store(row + x, value);
}

/// Where a kernel may write a row itself as it goes, moving its last vector back to end with the row. Null if the row
/// must go through store_row().
inline std::byte* direct_row(const View& image, Span span, int y) {
    return image.pixel_stride == image.pixel_bytes() && span.count >= lanes ? image.pixel(span.first, y) : nullptr;
}

/// Reads `span` of row `y`, both clamped to the image. It may write a vector past the span.
UPRES_NOINLINE inline void load_row(const ConstView& image, Span span, int y, Reading reading, Planes to) {
    const Span inside = span.inside(image.width);
    const int bytes = image.pixel_bytes();
    const std::byte* const pixels = image.pixel(inside.first, clamped(y, 0, image.height - 1));
    const auto unpack = [&](const std::byte* from, int first, int count) {
        run_with_channels(image.channels, Unpacking{image.scalar, reading}, from, count,
                          to.shifted(span.lead() + first));
    };
    if (image.pixel_stride == bytes && inside.count >= lanes) {
        const int last = inside.count - lanes;  // the last vector overlaps the one before
        unpack(pixels, 0, inside.count - inside.count % lanes);
        if (inside.count % lanes != 0) unpack(pixels + last * bytes, last, lanes);
    } else {
        for (int done = 0; done < inside.count; done += pixel_batch) {
            const int count = lesser(inside.count - done, pixel_batch);
            std::byte staged[16 * pixel_batch];
            std::memset(staged + (count - 1) / lanes * lanes * bytes, 0,
                        std::size_t{lanes} * static_cast<unsigned>(bytes));
            copy_pixels(staged, bytes, pixels + done * image.pixel_stride, image.pixel_stride, count, bytes);
            unpack(staged, done, count);
        }
    }
    extend_edges(to, image.channels, span, image.width);
}

/// Integers as 0..1, and floats as they are.
inline void load_row(const ConstView& image, Span span, int y, Planes to) {
    load_row(image, span, y, {1 / stored_one(image.scalar)}, to);
}

/// Integers as 0..1, and floats clamped, with NaN as 0.
inline void load_clamped_row(const ConstView& image, Span span, int y, float low, float high, Planes to) {
    load_row(image, span, y, {1 / stored_one(image.scalar), true, low, high}, to);
}

/// Writes `span` of row `y`, which is inside the image. For integers, values must be under 8e6 in magnitude.
UPRES_NOINLINE inline void store_row(const View& image, Span span, int y, Planes from) {
    const int bytes = image.pixel_bytes();
    const auto pack = [&](int first, int count, std::byte* to) {
        run_with_channels(image.channels, Packing{image.scalar}, from.shifted(first), count, to);
    };
    if (std::byte* const pixels = direct_row(image, span, y)) {
        const int last = span.count - lanes;
        pack(0, span.count - span.count % lanes, pixels);
        if (span.count % lanes != 0) pack(last, lanes, pixels + last * bytes);
        return;
    }
    for (int done = 0; done < span.count; done += pixel_batch) {
        const int count = lesser(span.count - done, pixel_batch);
        std::byte staged[16 * pixel_batch];
        pack(done, count, staged);
        copy_pixels(image.pixel(span.first + done, y), image.pixel_stride, staged, bytes, count, bytes);
    }
}

/// Makes NaN 0, and clamps.
UPRES_NOINLINE inline void sanitise(Planes row, int planes, int count, float low, float high) {
    for (int p = 0; p < planes; ++p) {
        float* const plane = row[p];
        for (int x = 0; x < count; x += lanes) store(plane + x, clamp(load_number(plane + x, 0.0F), low, high));
    }
}

UPRES_NOINLINE inline void scale_planes(Planes row, int planes, int count, float factor) {
    for (int p = 0; p < planes && factor != 1; ++p) {
        float* const plane = row[p];
        for (int x = 0; x < count; x += lanes) store(plane + x, load(plane + x) * factor);
    }
}

/// Copies each pixel's texel, in up to four planes.
UPRES_NOINLINE inline void pick_planes(const std::int32_t* texels, int count, int planes, const float* from,
                                       float* to) {
    for (std::ptrdiff_t x = 0; x < count; x += lanes) {
        const Picker pick(texels + x);
        UPRES_UNROLL
        for (int p = 0; p < 4; ++p) {
            store(to + x + p * pitch, pick.close(from + p * pitch));
            if (p + 1 == planes) break;
        }
    }
}

/// Spreads planes `first` to `end - 1` of a row of `columns.span()`.
inline void spread(const Columns& columns, const Spreading& spreading, int first, int end, Planes from, Planes to) {
    for (int copy = 0; copy < spreading.copies; ++copy) {
        for (int p = first; p < end; p += 4) {
            pick_planes(columns.texels(), columns.count() + spreading.shift, end - p,
                        from[p] + spreading.first_tap + copy, to[copy * spreading.planes + p]);
        }
    }
}

/// The linear blend at every pixel's u, in up to four planes.
UPRES_NOINLINE inline void blend_across(const Columns& columns, int planes, const float* from, float* to) {
    const std::int32_t* const texels = columns.texels();
    const float* const fractions = columns.fractions();
    const int count = columns.count();
    for (std::ptrdiff_t x = 0; x < count; x += lanes) {
        const Picker pick(texels + x);
        const Floats fraction = load(fractions + x);
        UPRES_UNROLL
        for (int p = 0; p < 4; ++p) {
            store(to + x + p * pitch, lerp(pick.close(from + p * pitch), pick.close(from + p * pitch + 1), fraction));
            if (p + 1 == planes) break;
        }
    }
}
