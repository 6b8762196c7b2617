// PNG, compressed for speed: strips of rows are coded apart, on several threads.
#include <zlib.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <memory>

#include "bytes.hpp"
#include "formats.hpp"
#include "system.hpp"

namespace upres::files {
namespace {

/// Small enough to stay in a core's cache, and large enough that to start each afresh costs little.
constexpr std::size_t strip_bytes = std::size_t{1} << 18U;

const Bytef* zlib_bytes(const std::string& bytes) { return reinterpret_cast<const Bytef*>(bytes.data()); }

std::string chunk(std::string_view type, std::string_view body) {
    std::string bytes;
    bytes.reserve(body.size() + 12);
    append_number(bytes, body.size(), 4);
    bytes.append(type).append(body);
    append_number(bytes, crc32_z(0, zlib_bytes(bytes) + 4, bytes.size() - 4), 4);
    return bytes;
}

std::string header_chunk(const ConstView& image) {
    constexpr char colour_types[] = {0, 4, 2, 6};  // grey, grey and alpha, RGB, RGBA
    std::string body;
    append_number(body, static_cast<std::uint32_t>(image.width), 4);
    append_number(body, static_cast<std::uint32_t>(image.height), 4);
    body += {static_cast<char>(8 * bytes_of(image.scalar)), colour_types[image.channels - 1], 0, 0, 0};
    return chunk("IHDR", body);
}

std::string metadata_chunks(const Metadata& metadata) {
    std::string chunks;
    for (const ColourChunk& colour : metadata.colour_chunks) chunks += chunk(colour.type, colour.body);
    const bool in_metres = metadata.density.x > 0;
    if (in_metres || metadata.pixel_aspect != 1) {
        std::string body;
        for (const std::uint32_t pixels : metadata.whole_density(1 / metres_an_inch, INT32_MAX))
            append_number(body, pixels, 4);
        chunks += chunk("pHYs", body + (in_metres ? '\1' : '\0'));
    }
    return metadata.exif.empty() ? chunks : chunks + chunk("eXIf", metadata.exif);
}

std::size_t row_bytes(const ConstView& image) { return value_count({image.width, 1}, image.pixel_bytes()); }

/// PNG's filter "up": each byte less the one above it, high byte first. To search for a better filter buys little.
void filter_row(const ConstView& image, int y, char* to) {
    const std::size_t count = row_bytes(image);
    const std::vector<char> zeros(y == 0 ? count : 0);
    const auto* row = reinterpret_cast<const char*>(image.pixel(0, y));
    const char* above = y == 0 ? zeros.data() : row - image.row_stride;
    *to++ = 2;
    if (image.scalar == Scalar::u16 && native_order() == ByteOrder::little) {
        for (std::size_t i = 0; i < count; i += 2) {
            to[i] = static_cast<char>(row[i + 1] - above[i + 1]);
            to[i + 1] = static_cast<char>(row[i] - above[i]);
        }
    } else {
        for (std::size_t i = 0; i < count; ++i) to[i] = static_cast<char>(row[i] - above[i]);
    }
}

/// Deflate blocks that end on a whole byte, so that strips can be joined. Only the last one ends the stream.
std::string deflated(std::string& rows, bool is_last) {
    constexpr int no_header = -MAX_WBITS;
    constexpr int usual_memory_level = 8;
    constexpr uLong flush_bytes = 8;  // for the empty block that reaches a whole byte, which deflateBound() leaves out
    z_stream stream = {};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, no_header, usual_memory_level, Z_DEFAULT_STRATEGY) != Z_OK) {
        throw std::bad_alloc();
    }
    const std::unique_ptr<z_stream, int (*)(z_stream*)> end_at_exit(&stream, deflateEnd);
    stream.next_in = reinterpret_cast<Bytef*>(rows.data());
    stream.avail_in = static_cast<uInt>(rows.size());
    std::string blocks(deflateBound(&stream, stream.avail_in) + flush_bytes, '\0');
    stream.next_out = reinterpret_cast<Bytef*>(blocks.data());
    stream.avail_out = static_cast<uInt>(blocks.size());
    deflate(&stream, is_last ? Z_FINISH : Z_SYNC_FLUSH);
    if (stream.avail_out == 0) throw Error("cannot be written: zlib overran its own bound");
    blocks.resize(stream.total_out);
    return blocks;
}

struct Strip {
    std::string chunk;
    uLong checksum = 0;  ///< zlib's Adler-32 of the filtered rows,
    z_off_t length = 0;  ///< and their length.
};

std::vector<Strip> compressed_strips(const ConstView& image, int threads) {
    const std::size_t filtered_row_bytes = 1 + row_bytes(image);
    const int rows = static_cast<int>(strip_bytes / filtered_row_bytes) + 1;
    const int count = (image.height + rows - 1) / rows;
    std::vector<Strip> strips(static_cast<std::size_t>(count));
    std::atomic<int> next{0};
    const auto work = [&] {
        std::string filtered;
        for (int index = next++; index < count; index = next++) {
            const int top = index * rows;
            const int height = std::min(rows, image.height - top);
            filtered.resize(static_cast<std::size_t>(height) * filtered_row_bytes);
            for (int y = 0; y < height; ++y) {
                filter_row(image, top + y, &filtered[static_cast<std::size_t>(y) * filtered_row_bytes]);
            }
            const char* zlib_header = index == 0 ? "\x78\x01" : "";
            const std::string block = zlib_header + deflated(filtered, index == count - 1);
            strips[static_cast<std::size_t>(index)] = {chunk("IDAT", block),
                                                       adler32_z(1, zlib_bytes(filtered), filtered.size()),
                                                       static_cast<z_off_t>(filtered.size())};
        }
    };
    std::vector<std::future<void>> helpers;
    for (int i = 1; i < std::min(thread_count(threads), count); ++i) helpers.push_back(std::async(work));
    work();
    for (std::future<void>& helper : helpers) helper.get();
    return strips;
}

}  // namespace

std::string encode_png(const ConstView& image, const Metadata& metadata, int threads) {
    std::string file = std::string(png_signature) + header_chunk(image) + metadata_chunks(metadata);

    const std::vector<Strip> strips = compressed_strips(image, threads);
    uLong checksum = 1;
    std::size_t length = 0;
    for (const Strip& strip : strips) {
        checksum = adler32_combine(checksum, strip.checksum, strip.length);
        length += strip.chunk.size();
    }
    std::string zlib_trailer;
    append_number(zlib_trailer, checksum, 4);
    const std::string end = chunk("IDAT", zlib_trailer) + chunk("IEND", "");

    file.reserve(file.size() + length + end.size());
    for (const Strip& strip : strips) file += strip.chunk;
    file += end;
    return file;
}

}  // namespace upres::files
