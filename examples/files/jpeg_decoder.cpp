// JPEG, through libjpeg-turbo. It passes over stray bytes, and supplies the Huffman tables that webcams leave out.
#include <csetjmp>
#include <cstdio>

// After <cstdio>, which these need.
#include <jerror.h>
#include <jpeglib.h>

#include "formats.hpp"

namespace upres::files {
namespace {

class Decoder {
public:
    Decoder() {
        state_.err = jpeg_std_error(&errors_);
        state_.client_data = this;
        errors_.error_exit = fail;
        errors_.emit_message = fail_if_pixels_are_lost;
    }
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;
    ~Decoder() { jpeg_destroy_decompress(&state_); }

    /// libjpeg fails by longjmp, so no local that is alive across a call to it may have a destructor.
    void decode(std::string_view bytes, Image& image) {
        if (setjmp(on_failure_) != 0) throw Error(std::string("cannot be decoded: ") + message_);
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

private:
    [[noreturn]] static void fail(j_common_ptr state) {
        auto* decoder = static_cast<Decoder*>(state->client_data);
        state->err->format_message(state, decoder->message_);
        std::longjmp(decoder->on_failure_, 1);
    }

    /// libjpeg only warns of these, and fills the rest of the picture with grey.
    static void fail_if_pixels_are_lost(j_common_ptr state, int) {
        const int code = state->err->msg_code;
        if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC) fail(state);
    }

    jpeg_decompress_struct state_ = {};
    jpeg_error_mgr errors_ = {};
    std::jmp_buf on_failure_ = {};
    char message_[JMSG_LENGTH_MAX] = {};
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

}  // namespace upres::files
