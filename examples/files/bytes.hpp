// Numbers and text in a file's bytes. Every read is checked against their end.
#pragma once

#include <cctype>
#include <cstdint>
#include <string>
#include <string_view>

#include "image.hpp"

namespace upres::files {

enum class ByteOrder { little, big };

inline ByteOrder native_order() {
    const std::uint16_t one = 1;
    return *reinterpret_cast<const unsigned char*>(&one) == 1 ? ByteOrder::little : ByteOrder::big;
}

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

inline std::string lower_case(std::string text) {
    for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    return text;
}

/// Adds the low `count` bytes of `value`.
inline void append_number(std::string& bytes, std::uint64_t value, std::size_t count,
                          ByteOrder order = ByteOrder::big) {
    for (std::size_t i = 0; i < count; ++i) {
        bytes += static_cast<char>(value >> (8 * (order == ByteOrder::big ? count - 1 - i : i)));
    }
}

/// Throws unless `pixels` has the `wanted` bytes that an image of this size takes.
inline void require_bytes(std::string_view pixels, std::uint64_t wanted, Size size, bool may_have_more = false) {
    if (pixels.size() == wanted || (may_have_more && pixels.size() > wanted)) return;
    throw Error(std::string(pixels.size() < wanted ? "is cut short" : "is damaged") + ": its " + to_string(size) +
                " pixels take " + std::to_string(wanted) + " bytes, but it has " + std::to_string(pixels.size()));
}

inline std::uint64_t value_count(Size size, int channels) {
    return static_cast<std::uint64_t>(std::int64_t{size.width} * size.height * channels);
}

/// Throws if a file is too short for this size, even in the longest runs, before its pixels take memory.
inline void require_room(std::string_view file, Size size) {
    constexpr std::uint64_t longest_run = 128;
    if (value_count(size, 1) <= longest_run * file.size()) return;
    throw Error("is cut short: " + std::to_string(file.size()) + " bytes cannot hold " + to_string(size));
}

/// Text from a file, made fit for a message of one line.
inline std::string printable(std::string_view text) {
    std::string shown(text.substr(0, 255));
    for (char& c : shown) {
        if (static_cast<unsigned char>(c) < ' ' || c == '\x7f') c = '?';
    }
    return shown;
}

}  // namespace upres::files
