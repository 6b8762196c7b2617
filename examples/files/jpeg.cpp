// JPEG, through libjpeg-turbo. It passes over stray bytes, and supplies the Huffman tables that webcams leave out.
#include <csetjmp>
#include <cstdio>

// After <cstdio>, which these need.
#include <jerror.h>
#include <jpeglib.h>

#include "bytes.hpp"
#include "formats.hpp"

namespace upres::files {
namespace {

/// libjpeg fails by longjmp, so no local that is alive across a call to it may have a destructor.
template <class State>
class Codec {
public:
    Codec() {
        state_.err = jpeg_std_error(&errors_);
        state_.client_data = this;
        errors_.error_exit = fail;
        errors_.emit_message = fail_if_pixels_are_lost;
    }
    Codec(const Codec&) = delete;
    Codec& operator=(const Codec&) = delete;
    ~Codec() { jpeg_destroy(reinterpret_cast<j_common_ptr>(&state_)); }

protected:
    [[noreturn]] void report(const char* failure) const {
        if (errors_.msg_code == JERR_OUT_OF_MEMORY) throw std::bad_alloc();
        throw Error(std::string(failure) + message_);
    }

    State state_ = {};
    std::jmp_buf on_failure_ = {};

private:
    [[noreturn]] static void fail(j_common_ptr state) {
        auto* codec = static_cast<Codec*>(state->client_data);
        state->err->format_message(state, codec->message_);
        std::longjmp(codec->on_failure_, 1);
    }

    /// libjpeg only warns of these, and fills the rest of the picture with grey.
    static void fail_if_pixels_are_lost(j_common_ptr state, int) {
        const int code = state->err->msg_code;
        if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC) fail(state);
    }

    jpeg_error_mgr errors_ = {};
    char message_[JMSG_LENGTH_MAX] = {};
};

class Decoder : Codec<jpeg_decompress_struct> {
public:
    void decode(std::string_view bytes, Image& image) {
        if (setjmp(on_failure_) != 0) report("cannot be decoded: ");
        jpeg_create_decompress(&state_);
        jpeg_mem_src(&state_, reinterpret_cast<const unsigned char*>(bytes.data()),
                     static_cast<unsigned long>(bytes.size()));
        jpeg_read_header(&state_, TRUE);
        const Size size = checked_size(state_.image_width, state_.image_height);
        jpeg_start_decompress(&state_);
        image = Image(size, state_.output_components, Scalar::u8);
        for (int y = 0; y < size.height; ++y) {
            auto* row = reinterpret_cast<JSAMPLE*>(image.view().pixel(0, y));
            jpeg_read_scanlines(&state_, &row, 1);
        }
    }
};

/// Collects the file in a string. libjpeg's own jpeg_mem_dest() loses track of its buffer if it cannot grow it.
struct Output : jpeg_destination_mgr {
    Output() : jpeg_destination_mgr{nullptr, 0, grow, on_full, trim} {}

    static void grow(j_compress_ptr state) {
        auto& output = *static_cast<Output*>(state->dest);
        const std::size_t filled = output.bytes.size();
        try {
            output.bytes.resize(2 * filled + 4096);
        } catch (const std::bad_alloc&) {
            state->err->msg_code = JERR_OUT_OF_MEMORY;  // no exception may pass through C
        }
        if (output.bytes.size() == filled) state->err->error_exit(reinterpret_cast<j_common_ptr>(state));
        output.next_output_byte = reinterpret_cast<JOCTET*>(&output.bytes[filled]);
        output.free_in_buffer = output.bytes.size() - filled;
    }
    static boolean on_full(j_compress_ptr state) {
        grow(state);
        return TRUE;
    }
    static void trim(j_compress_ptr state) {
        auto& output = *static_cast<Output*>(state->dest);
        output.bytes.resize(output.bytes.size() - output.free_in_buffer);
    }

    std::string bytes;
};

struct Segment {
    int marker;
    std::string body;
};

std::vector<Segment> segments_of(const Metadata& metadata) {
    constexpr std::size_t longest_body = 65533;
    constexpr std::size_t profile_part_bytes = longest_body - icc_signature.size() - 2;
    std::vector<Segment> segments;
    if (exif_signature.size() + metadata.exif.size() > longest_body)
        throw Error("cannot hold EXIF of over 64 KB: use .png");
    if (!metadata.exif.empty()) segments.push_back({JPEG_APP0 + 1, std::string(exif_signature) + metadata.exif});

    const std::string profile = profile_in(metadata.colour_chunks);
    const std::size_t parts = (profile.size() + profile_part_bytes - 1) / profile_part_bytes;
    if (parts > 255) throw Error("cannot hold a profile of 16 MB: use .png");
    for (std::size_t part = 0; part < parts; ++part) {
        std::string body(icc_signature);
        append_number(body, part + 1, 1);
        append_number(body, parts, 1);
        segments.push_back({JPEG_APP0 + 2, body + profile.substr(part * profile_part_bytes, profile_part_bytes)});
    }
    return segments;
}

class Encoder : Codec<jpeg_compress_struct> {
public:
    std::string encode(const ConstView& image, const Metadata& metadata, int quality) {
        segments_ = segments_of(metadata);
        if (setjmp(on_failure_) != 0) report("cannot be written: ");
        jpeg_create_compress(&state_);
        state_.dest = &output_;
        set_up(image, metadata, quality);
        jpeg_start_compress(&state_, TRUE);
        for (const Segment& segment : segments_) {
            jpeg_write_marker(&state_, segment.marker, reinterpret_cast<const JOCTET*>(segment.body.data()),
                              static_cast<unsigned>(segment.body.size()));
        }
        for (int y = 0; y < image.height; ++y) {
            auto* row = const_cast<JSAMPLE*>(reinterpret_cast<const JSAMPLE*>(image.pixel(0, y)));  // it is only read
            jpeg_write_scanlines(&state_, &row, 1);
        }
        jpeg_finish_compress(&state_);
        return std::move(output_.bytes);
    }

private:
    void set_up(const ConstView& image, const Metadata& metadata, int quality) {
        state_.image_width = static_cast<JDIMENSION>(image.width);
        state_.image_height = static_cast<JDIMENSION>(image.height);
        state_.input_components = image.channels;
        state_.in_color_space = image.channels == 1 ? JCS_GRAYSCALE : JCS_RGB;
        jpeg_set_defaults(&state_);
        jpeg_set_quality(&state_, quality, TRUE);
        state_.comp_info[0].h_samp_factor = state_.comp_info[0].v_samp_factor = 1;  // luma as dense as chroma
        const auto [x, y] = metadata.whole_density(1, UINT16_MAX);
        state_.density_unit = metadata.density.x > 0 ? 1 : 0;  // the inch, or none
        state_.X_density = static_cast<UINT16>(x);
        state_.Y_density = static_cast<UINT16>(y);
    }

    std::vector<Segment> segments_;
    Output output_;
};

/// Adobe's programs store each ink inverted, as the light that it leaves, and most others follow them.
Image rgb_from_cmyk(const ConstView& inks) {
    Image rgb(inks.size(), 3, Scalar::u8);
    for (int y = 0; y < inks.height; ++y) {
        for (int x = 0; x < inks.width; ++x) {
            for (int c = 0; c < 3; ++c) {
                set_value(rgb.view(), x, y, c, value_at(inks, x, y, c) * value_at(inks, x, y, 3));
            }
        }
    }
    return rgb;
}

}  // namespace

Image decode_jpeg(std::string_view bytes) {
    Image image;
    Decoder().decode(bytes, image);
    if (image.view().channels == 4) return rgb_from_cmyk(image.view());
    return image;
}

std::string encode_jpeg(const ConstView& image, const Metadata& metadata, int quality) {
    return Encoder().encode(image, metadata, quality);
}

}  // namespace upres::files
