// An image that owns its pixels, and the limits on its size.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <upres/image.hpp>
#include <vector>

namespace upres::files {

/// One line for the user.
struct Error : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// From checked_size(). Unlike other errors, it holds even if only the start of a file was seen.
struct SizeError : Error {
    using Error::Error;
};

/// Puts a file's name before any Error from `work`.
template <class Work>
auto naming(const std::string& name, Work work) {
    try {
        return work();
    } catch (const Error& error) {
        throw Error(name + " " + error.what());
    }
}

inline constexpr std::int64_t max_pixels = std::int64_t{1} << 28;

/// In a .flo file, a larger magnitude is a hole.
inline constexpr float flo_invalid_above = 1e9F;

std::string to_string(Size size);

/// Throws unless an image may be this size. The message starts with "is", to follow the image's name. It takes doubles,
/// so that no header or scale can overflow on the way here.
Size checked_size(double width, double height);

/// Tightly packed, top row first, and zero to begin with.
class Image {
public:
    Image() = default;
    Image(Size size, int channels, Scalar scalar);

    [[nodiscard]] View view() { return upres::view(pixels_.data(), scalar_, size_.width, size_.height, channels_); }
    [[nodiscard]] ConstView view() const {
        return upres::view(pixels_.data(), scalar_, size_.width, size_.height, channels_);
    }

private:
    Size size_;
    int channels_ = 0;
    Scalar scalar_ = Scalar::u8;
    std::vector<std::byte> pixels_;
};

/// One channel of one pixel, with integers as 0..1.
float value_at(const ConstView& image, int x, int y, int channel);

/// The inverse of value_at(). Integers are clamped to 0..1, and their NaN is 0.
void set_value(const View& image, int x, int y, int channel, float value);

/// A packed copy, as set_value() would make it.
Image converted(const ConstView& image, Scalar scalar);

/// Turns and mirrors `stored` as an EXIF orientation, 1 to 8, says to.
Image upright(const ConstView& stored, int orientation);
Size upright(Size stored, int orientation);
inline bool swaps_sides(int orientation) { return orientation >= 5; }

}  // namespace upres::files
