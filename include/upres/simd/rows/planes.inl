// Rows of planes: reading them from a view, and blending them across to the width of a tile.

/// The lanes that hold a `Number`: Floats, or where there are such, Shorts for std::int16_t.
template <class Number>
using VectorOf = decltype(load(static_cast<const Number*>(nullptr)));

template <class Number>
inline constexpr int lanes_of = static_cast<int>(lanes * sizeof(float) / sizeof(Number));

/// One vector of pixels, with a Floats for each channel.
template <int Channels, class Number = float>
struct Pixels {
    VectorOf<Number> channel[Channels];

    /// `planes` is the pixels' place in the first plane.
    UPRES_INLINE void read(const Number* planes) {
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) channel[c] = load(planes + c * pitch);
    }

    UPRES_INLINE void write(Number* planes) const {
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) store(planes + c * pitch, channel[c]);
    }
};

/// Reads a kind of Pixels.
template <class Kind, class Number>
UPRES_INLINE Kind pixels_at(const Number* planes) {
    Kind pixels;
    pixels.read(planes);
    return pixels;
}

/// Pixels with gaps between them, or too few to fill a vector, go through a buffer on the stack, this many at a time.
inline constexpr int pixel_batch = 256;

UPRES_NOINLINE inline void fill(float* row, int count, float value) {
    for (int x = 0; x < count; x += lanes) store(row + x, value);
}

/// Gives `job` the pixels of `span` in row `y`, in whole vectors, and then repeats the image's edges over any part of
/// the span that lies outside. No pixel beyond the span is read, but the job may write a vector past it.
template <class Job>
UPRES_NOINLINE void unpack_row(const ConstView& image, Span span, int y, const Job& job, Planes to) {
    const Span inside = span.inside(image.width);
    const int bytes = image.pixel_bytes();
    const std::byte* const pixels = image.pixel(inside.first, clamped(y, 0, image.height - 1));
    const bool packed = image.pixel_stride == bytes && inside.count >= lanes;
    const bool decodes = goes_through_floats(image);
    for (int done = 0; done < inside.count;) {
        std::byte staged[16 * pixel_batch];
        float decoded[4 * pixel_batch];
        const std::byte* from = staged;
        int count = packed && !decodes ? inside.count - done : min_of(inside.count - done, pixel_batch);
        if (packed) {
            done = min_of(done, inside.count - lanes);  // the last vector overlaps the one before
            count = max_of(count - count % lanes, lanes);
            from = pixels + done * bytes;
        } else {
            copy_pixels(staged, bytes, pixels + done * image.pixel_stride, image.pixel_stride, count, bytes);
            copy_pixels(staged + count * bytes, bytes, staged, 0, round_up(count, lanes) - count, bytes);
        }
        if (decodes) {
            decode_to_floats(image, job.reading(), from, round_up(count, lanes), decoded);
            from = reinterpret_cast<const std::byte*>(decoded);
        }
        run_with_channels(image.channels, job, from, count, to.shifted(span.lead() + done));
        done += count;
    }
    extend_edges(to, image.channels, span, image.width);
}

UPRES_LAZY
void load_row(const ConstView& image, Span span, int y, Reading reading, Planes to) {
    unpack_row(image, span, y, Unpacking(image, reading), to);
}

/// Integers as 0..1, and floats as they are.
UPRES_LAZY
void load_row(const ConstView& image, Span span, int y, Planes to) { load_row(image, span, y, Reading{}, to); }

/// Makes NaN 0, and clamps.
UPRES_NOINLINE inline void sanitise(Planes row, int planes, int count, float low, float high) {
    for (int p = 0; p < planes; ++p) {
        float* const plane = row[p];
        for (int x = 0; x < count; x += lanes) store(plane + x, clamp(load_number(plane + x, 0.0F), low, high));
    }
}

/// The linear blend of a plane of texels at one vector of pixels.
class LinearSampler {
public:
    UPRES_INLINE LinearSampler(const std::int32_t* texels, const float* fractions, std::ptrdiff_t x)
        : pick_(texels + x), fraction_(load(fractions + x)) {}

    UPRES_INLINE Floats operator()(const float* plane) const {
        Floats both[2];
        pick_.pairs(plane, both);
        return lerp(both[0], both[1], fraction_);
    }

    /// The bilinear blend of two rows.
    UPRES_INLINE Floats operator()(const float* top, const float* bottom, Floats fraction_y) const {
        Floats both[2];
        pick_.pairs(top, bottom, fraction_y, both);
        return lerp(both[0], both[1], fraction_);
    }

private:
    RowGather pick_;
    Floats fraction_;
};

/// The linear blend at every pixel's u, in up to four planes.
UPRES_NOINLINE inline void blend_across(const Columns& columns, int planes, const float* from, float* to) {
    const std::int32_t* const texels = columns.texels();
    const float* const fractions = columns.fractions();
    const int count = columns.count();
    for (std::ptrdiff_t x = 0; x < count; x += lanes) {
        const LinearSampler blend(texels, fractions, x);
        UPRES_UNROLL
        for (int p = 0; p < 4; ++p) {
            store(to + x + p * pitch, blend(from + p * pitch));
            if (p + 1 == planes) break;
        }
    }
}
