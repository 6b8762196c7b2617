// BMP with a palette and run-length coding, BI_RLE8.
#include "bytes.hpp"
#include "formats.hpp"

namespace upres::files {
namespace {

constexpr std::size_t file_header_bytes = 14;

std::size_t bmp_field(std::string_view bytes, std::size_t at) { return number_at(bytes, at, 4, ByteOrder::little); }

}  // namespace

bool is_run_length_bmp(std::string_view bytes) {
    return starts_with(bytes, "BM") && bmp_field(bytes, file_header_bytes) >= 40 && bmp_field(bytes, 30) == 1;
}

Image decode_run_length_bmp(std::string_view bytes, Size size) {
    const std::size_t palette = file_header_bytes + bmp_field(bytes, file_header_bytes);
    std::size_t at = bmp_field(bytes, 10);
    const auto next = [&] { return static_cast<int>(number_at(bytes, at++, 1)); };

    Image image(size, 3, Scalar::u8);
    const View bottom_up = image.view().flipped();
    std::int64_t x = 0;
    std::int64_t y = 0;
    const auto put = [&](int index) {
        const std::string_view bgr = slice(bytes, palette + 4 * static_cast<std::size_t>(index), 3);
        if (x < size.width && y < size.height) {  // writers code a row's padding too
            std::byte* rgb = bottom_up.pixel(static_cast<int>(x), static_cast<int>(y));
            for (std::size_t c = 0; c < 3; ++c) rgb[c] = static_cast<std::byte>(bgr[2 - c]);
        }
        ++x;
    };
    enum Escape { end_of_row, end_of_image, jump };
    for (;;) {
        const int repeats = next();
        const int value = next();
        if (repeats > 0) {
            for (int i = 0; i < repeats; ++i) put(value);
        } else if (value == end_of_row) {
            x = 0;
            ++y;
        } else if (value == end_of_image) {
            return image;
        } else if (value == jump) {
            x += next();
            y += next();
        } else {  // so many plain indices, padded to an even count
            for (int i = 0; i < value; ++i) put(next());
            if (value % 2 != 0) next();
        }
    }
}

}  // namespace upres::files
