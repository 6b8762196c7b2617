#include <png.h>
#include <zlib.h>

#include <csetjmp>
#include <new>

#include "formats.hpp"

namespace upres::files {
namespace {

void append(png_structp png, png_bytep data, std::size_t count) {
    try {
        static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<const char*>(data), count);
        return;
    } catch (const std::bad_alloc&) {  // an exception must not cross libpng's C frames
    }
    png_error(png, "out of memory");
}

[[noreturn]] void fail_quietly(png_structp png, png_const_charp) { png_longjmp(png, 1); }

bool is_little_endian() {
    const std::uint16_t one = 1;
    return *reinterpret_cast<const unsigned char*>(&one) == 1;
}

/// libpng fails by longjmp, so nothing here may have a destructor.
bool write(png_structp png, png_infop info, const ConstView& image, const std::vector<ColourChunk>& colour_chunks) {
    constexpr int colour_types[] = {PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GA, PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGBA};
    if (setjmp(png_jmpbuf(png)) != 0) return false;
    png_set_IHDR(png, info, static_cast<png_uint_32>(image.width), static_cast<png_uint_32>(image.height),
                 8 * bytes_of(image.scalar), colour_types[image.channels - 1], PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    // An enlarged picture has few long matches, so searching for them, or for the best filter, buys little.
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_set_compression_level(png, Z_BEST_SPEED);
    png_set_compression_strategy(png, Z_RLE);
    png_set_compression_buffer_size(png, std::size_t{1} << 18U);
    png_write_info(png, info);
    for (const ColourChunk& chunk : colour_chunks) {
        png_write_chunk(png, reinterpret_cast<png_const_bytep>(chunk.type.c_str()),
                        reinterpret_cast<png_const_bytep>(chunk.body.data()), chunk.body.size());
    }
    if (is_little_endian()) png_set_swap(png);
    for (int y = 0; y < image.height; ++y) png_write_row(png, reinterpret_cast<png_const_bytep>(image.pixel(0, y)));
    png_write_end(png, nullptr);
    return true;
}

}  // namespace

std::string encode_png(const ConstView& image, const std::vector<ColourChunk>& colour_chunks) {
    std::string file;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, fail_quietly, nullptr);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, &file, append, [](png_structp) {});
    const bool written = info != nullptr && write(png, info, image, colour_chunks);
    png_destroy_write_struct(&png, &info);
    if (!written) throw std::bad_alloc();  // its arguments are valid, and it writes to memory
    return file;
}

}  // namespace upres::files
