// Images that own their pixels, laid out in the ways that users lay them out.
#pragma once

#include <functional>
#include <memory>
#include <upres/upres.hpp>
#include <vector>

namespace upres::test {

enum class Layout {
    packed,
    cropped,     ///< Inside a larger image, with rows at odd addresses.
    flipped,     ///< Bottom row first.
    narrowed,    ///< Other bytes lie between the pixels.
    page_end,    ///< Ends where a protected page starts.
    page_start,  ///< Starts where one ends.
};

inline constexpr Scalar all_scalars[] = {Scalar::u8, Scalar::u16, Scalar::f16, Scalar::f32};

/// Gives channel `c` of pixel (x, y), with integers as 0..1.
using Pattern = std::function<double(int x, int y, int c)>;

/// Copies share their pixels. Every byte starts as `poison`, which is NaN in both float types.
class Image {
public:
    static constexpr std::byte poison{0xff};

    Image() = default;
    Image(Size size, int channels, Scalar scalar = Scalar::f32, Layout layout = Layout::packed);
    Image(Size size, int channels, const Pattern& pattern, Scalar scalar = Scalar::f32, Layout layout = Layout::packed);

    [[nodiscard]] const View& view() const { return view_; }
    operator ConstView() const { return view_; }
    operator View() const { return view_; }
    [[nodiscard]] Size size() const { return view_.size(); }
    [[nodiscard]] int channels() const { return view_.channels; }

    [[nodiscard]] double at(int x, int y, int c = 0) const;
    void set(int x, int y, int c, double value) const;

    /// Row by row.
    [[nodiscard]] std::vector<double> values() const;
    [[nodiscard]] std::vector<std::byte> bytes() const;

    /// Whether every byte that is not in these pixels is still poison.
    [[nodiscard]] bool untouched_outside(Rect pixels) const;

    [[nodiscard]] Image mirrored(bool in_x, bool in_y) const;

private:
    std::shared_ptr<std::byte> memory_;
    std::size_t length_ = 0;
    View view_;
};

/// Infinite if one is NaN where the other is not.
double greatest_difference(const Image& a, const Image& b);

/// The same, against the values that `a` should have.
inline double greatest_difference(const Image& a, const Pattern& expected) {
    return greatest_difference(a, Image(a.size(), a.channels(), expected));
}

double rms_error(const Image& result, const Image& truth);

/// The SIMD backends that this CPU has. The others are reported as skipped, once.
const std::vector<Backend>& simd_backends();

/// Those, and the reference.
const std::vector<Backend>& every_backend();

inline Execution on(Backend backend) {
    Execution execution;
    execution.backend = backend;
    return execution;
}

inline Pattern flat(double value) {
    return [value](int /*x*/, int /*y*/, int /*c*/) { return value; };
}

/// One value for each channel.
inline Pattern flat(std::vector<double> pixel) {
    return [pixel = std::move(pixel)](int /*x*/, int /*y*/, int c) { return pixel.at(static_cast<std::size_t>(c)); };
}

/// Uniform noise from `low` to `high`.
Pattern noise(unsigned seed, double low = 0, double high = 1);

}  // namespace upres::test
