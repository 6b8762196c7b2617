// Bounds-checked reads of a file's bytes.
#pragma once

#include <cstdint>
#include <string_view>

#include "image.hpp"

namespace upres::files {

enum class ByteOrder { little, big };

inline bool starts_with(std::string_view bytes, std::string_view start) {
    return bytes.substr(0, start.size()) == start;
}

inline bool holds(std::string_view bytes, std::uint64_t at, std::uint64_t count) {
    return at <= bytes.size() && count <= bytes.size() - at;
}

inline std::string_view slice(std::string_view bytes, std::size_t at, std::size_t count) {
    if (!holds(bytes, at, count)) throw Error("is cut short");
    return bytes.substr(at, count);
}

/// An unsigned number of 1 to 4 bytes.
inline std::uint32_t number_at(std::string_view bytes, std::size_t at, std::size_t count,
                               ByteOrder order = ByteOrder::big) {
    const std::string_view digits = slice(bytes, at, count);
    std::uint32_t value = 0;
    for (std::size_t i = 0; i < count; ++i) {
        value = value << 8U | static_cast<unsigned char>(digits[order == ByteOrder::big ? i : count - 1 - i]);
    }
    return value;
}

}  // namespace upres::files
