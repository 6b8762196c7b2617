// From planar floats to pixels as they are stored. For integers, values must be under 8e6 in magnitude.

/// Stores vectors of pixels in one format.
class Packer {
public:
    UPRES_INLINE explicit Packer(const View& image) : scalar_(image.scalar), channels_(image.channels) {}

    /// Whether pixels are three or four bytes. A vector of them is then packed in one Ints.
    [[nodiscard]] UPRES_INLINE bool has_byte_pixels() const { return scalar_ == Scalar::u8 && channels_ >= 3; }
    [[nodiscard]] UPRES_INLINE bool saturates() const { return is_integer(scalar_); }

    /// Whether put() takes so many channels. Other cases are too rare to compile into every kernel.
    [[nodiscard]] UPRES_INLINE bool takes(int given) const {
        return given >= 3 ? has_byte_pixels() || channels_ == 4 : given == channels_;
    }

    /// A missing alpha is stored as opaque.
    template <int Channels>
    UPRES_INLINE void put(std::byte* to, const Pixels<Channels>& pixels) const {
        if constexpr (Channels < 3) {
            put_scalars(to, pixels);
        } else if (has_byte_pixels()) {
            put_bytes(to, to_bytes(pixels));
        } else {
            const Floats* const from = pixels.channel;
            put_scalars(to, Pixels<4>{{from[0], from[1], from[2], Channels == 4 ? from[Channels - 1] : 1.0F}});
        }
    }

    /// For a format that has exactly these channels, and not in byte pixels.
    template <int Channels>
    UPRES_INLINE void put_scalars(std::byte* to, const Pixels<Channels>& pixels) const {
        Pixels<Channels> interleaved = pixels;
        if constexpr (Channels > 1) zip(interleaved.channel);
        UPRES_UNROLL
        for (int i = 0; i < Channels; ++i) {
            const Floats values = interleaved.channel[i];
            if (scalar_ == Scalar::f32) {
                store(to + 4 * i * lanes, values);
            } else if (scalar_ == Scalar::f16) {
                store_halves(to + 2 * i * lanes, values);
            } else if (Channels >= 3 || scalar_ == Scalar::u16) {
                store_u16(to + 2 * i * lanes, nearest_ints(saturate(values) * 65535.0F));
            } else {
                store_u8(to + i * lanes, nearest_ints(saturate(values) * 255.0F));
            }
        }
    }

    template <int Channels>
    [[nodiscard]] UPRES_INLINE Ints to_bytes(const Pixels<Channels>& pixels) const {
        Ints levels[4] = {255, 255, 255, 255};
        UPRES_UNROLL
        for (int c = 0; c < Channels; ++c) levels[c] = nearest_ints(pixels.channel[c] * 255.0F);
        return pack_bytes(levels);
    }

    UPRES_INLINE void put_bytes(std::byte* to, Ints pixels) const {
        if (channels_ == 4) return store_ints(to, pixels);
        store_triples(to, pixels);
    }

private:
    Scalar scalar_;
    int channels_;
};

/// Packs whole vectors from planes, for run_with_channels() with the image's channels.
struct PlanePacking {
    Packer packer;
    int pixel_bytes;
    int given;  ///< One plane fewer than the image has channels leaves it opaque.

    template <int Channels>
    UPRES_INLINE void run(Planes planes, int count, std::byte* to) const {
        const PlanePacking own = *this;  // a copy that no store can alias
        for (int x = 0; x < count; x += lanes, to += lanes * own.pixel_bytes) {
            Pixels<Channels> pixels;
            UPRES_UNROLL
            for (int c = 0; c < Channels; ++c)
                pixels.channel[c] = c + 1 < Channels || c < own.given ? load(planes[c] + x) : 1.0F;
            if (Channels >= 3 && own.packer.has_byte_pixels()) {
                own.packer.put_bytes(to, own.packer.to_bytes(pixels));
            } else {
                own.packer.put_scalars(to, pixels);
            }
        }
    }
};
