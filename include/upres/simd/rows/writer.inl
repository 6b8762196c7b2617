// Writing a row of results to a view.

/// Writes `span` of row `y` from `given` planes. If the image has one channel more, that is alpha and becomes opaque.
UPRES_NOINLINE inline void store_row(const View& image, Span span, int y, Planes from, int given = 4) {
    UPRES_ASSERT(fits_in({span.first, y, span.count, 1}, image.size()));
    const int bytes = image.pixel_bytes();
    const bool is_snorm = image.layout.coding == Coding::snorm;
    const int stride = is_snorm && image.channels == 3 ? bytes / 3 * 4 : bytes;
    const PlanePacking packing{Packer(image), bytes, given};
    for (int done = 0; done < span.count;) {
        std::byte staged[16 * pixel_batch];
        std::byte* const pixels = image.pixel(span.first + done, y);
        const int left = span.count - done;
        const bool direct = image.pixel_stride == bytes && stride == bytes && left >= lanes;
        const int count = direct ? left - left % lanes : min_of(left, pixel_batch);
        std::byte* const to = direct ? pixels : staged;
        if (!direct && image.layout.spare == Spare::stencil)
            copy_pixels(staged, bytes, pixels, image.pixel_stride, count, bytes);
        if (is_snorm) {
            encode_snorm(image, from.shifted(done), given, count, to, stride);
        } else if (goes_through_floats(image)) {
            encode_words(image, from.shifted(done), given, count, to);
        } else {
            run_with_channels(image.channels, packing, from.shifted(done), count, to);
        }
        if (!direct) copy_pixels(pixels, image.pixel_stride, staged, stride, count, bytes);
        done += count;
    }
}

/// The way from a kernel to one row of the destination. Results go straight there where they can, so that the stores
/// overlap the kernel's arithmetic. Those that cannot, such as a last vector that overhangs the row, wait in scratch
/// planes until finish(). Pixels of bytes wait there packed, so that they only need copying.
class RowWriter {
public:
    /// For a kernel that finishes all `channels` of a vector together, and calls put() at `start`, `start` + lanes and
    /// so on. `start` is 0 or -1, and `scratch` must have room from there.
    static UPRES_NOINLINE RowWriter by_pixel(const View& image, Span span, int y, Planes scratch, int channels,
                                             int start = 0) {
        RowWriter writer(image, span, y, scratch, channels);
        writer.waits_packed_ = channels >= 3 && writer.packer_.packs_bytes();
        const int first = start < 0 ? start + lanes : 0;
        if (image.pixel_stride == image.pixel_bytes() && writer.packer_.takes(channels) &&
            span.count >= first + lanes) {
            writer.direct_ = {first, (span.count - first) / lanes * lanes};
        }
        return writer;
    }

    /// For a kernel that fills planes() a channel at a time, and may go back to change them. One channel of floats is
    /// its own plane, if it ends with a whole vector.
    static UPRES_NOINLINE RowWriter by_plane(const View& image, Span span, int y, Planes scratch) {
        RowWriter writer(image, span, y, scratch, image.channels);
        if (image.scalar == Scalar::f32 && !goes_through_floats(image) && image.pixel_stride == sizeof(float) &&
            span.count % lanes == 0) {
            writer.planes_ = static_cast<float*>(static_cast<void*>(writer.pixels_));
            writer.direct_ = {0, span.count};
        }
        return writer;
    }

    [[nodiscard]] UPRES_INLINE Planes planes() const { return {planes_}; }

    /// To put() the row so many further down. `scratch` must have planes for each row.
    [[nodiscard]] UPRES_INLINE RowWriter below(int rows) const {
        RowWriter writer = *this;
        writer.pixels_ += rows * row_stride_;
        writer.planes_ += rows * channels_ * pitch;
        return writer;
    }

    /// Whether pixels are four bytes. A kernel with a form for those uses for_quads().
    [[nodiscard]] UPRES_INLINE bool writes_quads() const { return waits_packed_ && pixel_bytes_ == 4; }

    /// The same writer, with that known to the compiler. A loop then has no branches for the other formats.
    [[nodiscard]] UPRES_INLINE RowWriter for_quads() const {
        RowWriter writer = *this;
        writer.waits_packed_ = true;
        writer.pixel_bytes_ = 4;
        writer.packer_.assume_quads();
        return writer;
    }

    /// Whether values outside 0..1 are clamped on the way.
    [[nodiscard]] UPRES_INLINE bool saturates() const { return packer_.saturates(); }

    template <int Channels>
    UPRES_INLINE void put(std::ptrdiff_t x, const Pixels<Channels>& pixels) const {
        if (Channels >= 3 && waits_packed_) return packer_.put_bytes(place_of(x), packer_.to_bytes(pixels));
        if (!is_direct(x)) return pixels.write(planes_ + x);
        packer_.put(pixels_ + x * pixel_bytes_, pixels);
    }

    /// Two vectors from `x` on, given as their even pixels and their odd ones.
    template <int Channels>
    UPRES_INLINE void put_pairs(std::ptrdiff_t x, const Pixels<Channels>& even, const Pixels<Channels>& odd) const {
        if (Channels >= 3 && waits_packed_) {
            // Packing first leaves one pair of vectors to interleave, and not one for each channel.
            Floats both[2] = {from_bits(packer_.to_bytes(even)), from_bits(packer_.to_bytes(odd))};
            zip(both);
            packer_.put_bytes(place_of(x), bits_of(both[0]));
            packer_.put_bytes(place_of(x + lanes), bits_of(both[1]));
            return;
        }
        if (Channels == 1 && packer_.packs_grey_bytes() && is_direct(x) && is_direct(x + lanes))
            return Packer::put_grey_pairs(pixels_ + x, even.channel[0], odd.channel[0]);
        const Pixels<Channels> pair[2] = {even, odd};
        put_zipped(x, pair);
    }

    /// This row, or one that below() wrote.
    UPRES_NOINLINE void finish(int below = 0) const {
        const Planes waiting = planes().from(below * channels_);
        const int end = direct_.first + direct_.count;
        for (const Span part : {Span{0, direct_.first}, Span{end, span_.count - end}}) {
            if (part.count == 0) continue;
            if (waits_packed_) {
                copy_pixels(image_->pixel(span_.first + part.first, y_ + below), image_->pixel_stride,
                            waiting.as<std::byte>().first + part.first * pixel_bytes_, pixel_bytes_, part.count,
                            image_->pixel_bytes());
            } else {
                store_row(*image_, {span_.first + part.first, part.count}, y_ + below, waiting.shifted(part.first),
                          channels_);
            }
        }
    }

private:
    RowWriter(const View& image, Span span, int y, Planes scratch, int channels)
        : image_(&image),
          span_(span),
          y_(y),
          channels_(channels),
          planes_(scratch.first),
          packer_(image),
          pixels_(image.pixel(span.first, y)),
          pixel_bytes_(image.pixel_bytes()),
          row_stride_(image.row_stride) {
        UPRES_ASSERT(fits_in({span.first, y, span.count, 1}, image.size()) && scratch.stride == pitch);
    }

    [[nodiscard]] UPRES_INLINE bool is_direct(std::ptrdiff_t x) const {
        return static_cast<std::size_t>(x - direct_.first) < static_cast<std::size_t>(direct_.count);
    }

    /// Where packed pixels go.
    [[nodiscard]] UPRES_INLINE std::byte* place_of(std::ptrdiff_t x) const {
        return (is_direct(x) ? pixels_ : planes().as<std::byte>().first) + x * pixel_bytes_;
    }

    /// Out of line, since a kernel would otherwise hold several copies of the code for every format.
    template <int Channels>
    UPRES_NOINLINE void put_zipped(std::ptrdiff_t x, const Pixels<Channels> (&pair)[2]) const {
        Pixels<Channels> halves[2];
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) {
            Floats both[2] = {pair[0].channel[c], pair[1].channel[c]};
            zip(both);
            halves[0].channel[c] = both[0];
            halves[1].channel[c] = both[1];
        }
        for (int i = 0; i < 2; ++i) put(x + i * lanes, halves[i]);
    }

    const View* image_;
    Span span_;
    int y_;
    int channels_;
    float* planes_;
    Packer packer_;
    std::byte* pixels_;
    std::ptrdiff_t pixel_bytes_;
    std::ptrdiff_t row_stride_;
    bool waits_packed_ = false;
    Span direct_{};  ///< The part of the row that does not wait in the planes.
};
