// A fast compressor for the filtered rows of a PNG, in the format of RFC 1951.
#pragma once

#include <string>
#include <string_view>

namespace upres::files {

/// Adds one Huffman-coded block of `bytes`, which are 1 to 2^31, to a deflate stream. The stream must end on a whole
/// byte, and does so again afterwards, so blocks can be made apart and joined.
///
/// An enlarged picture has few long matches, so the only ones sought are runs of one byte. zlib can do the same, with
/// Z_RLE, but takes several times as long.
void append_deflate_block(std::string& stream, std::string_view bytes);

/// An empty block that ends a stream.
inline constexpr std::string_view last_deflate_block{"\1\0\0\xff\xff", 5};

}  // namespace upres::files
