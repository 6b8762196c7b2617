// The types and small functions that the reference kernels share.
#pragma once

// GLM cannot be parsed under the macros of <windows.h>.
#pragma push_macro("min")
#pragma push_macro("max")
#undef min
#undef max
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#pragma pop_macro("max")
#pragma pop_macro("min")

#include <cmath>
#include <optional>
#include <type_traits>

#include "../detail/core/scalar.hpp"
#include "../parameters.hpp"

namespace upres::reference {
inline namespace UPRES_FLAGS {

using detail::clamped;
using detail::max_of;
using detail::min_of;

/// Other names for min_of and max_of.
template <class T>
constexpr T lesser(T a, T b) {
    return min_of(a, b);
}

template <class T>
constexpr T greater(T a, T b) {
    return max_of(a, b);
}

template <class Real>
using Vec2 = glm::vec<2, Real>;
template <class Real>
using Vec3 = glm::vec<3, Real>;
template <class Real>
using Vec4 = glm::vec<4, Real>;

template <class T>
struct WithoutHoles {
    using Type = T;
};
template <class T>
struct WithoutHoles<std::optional<T>> {
    using Type = T;
};

/// A sampler is a callable from glm::ivec2 to a GLM vector, and clamps its own coordinates. A sampler of a source with
/// holes returns std::optional. This is the vector.
template <class Sampler>
using Texel = typename WithoutHoles<std::decay_t<std::invoke_result_t<const Sampler&, glm::ivec2>>>::Type;

template <class Real>
Real square(Real x) {
    return x * x;
}

template <class Real>
Real saturate(Real x) {
    return clamped(x, Real(0), Real(1));
}

template <class Real>
Real gaussian(Real distance_squared, Real sigma) {
    return std::exp(-distance_squared / (2 * sigma * sigma));
}

/// A weight by distance. It is never zero, so that even a far tap can fill a pixel whose other taps are holes.
template <class Real>
Real spatial(Real weight) {
    return max_of(weight, Real(constants::least_spatial_weight));
}

template <class Vector>
auto dot(const Vector& a, const Vector& b) {
    auto sum = a[0] * b[0];
    for (glm::length_t i = 1; i < Vector::length(); ++i) sum += a[i] * b[i];
    return sum;
}

template <class Vector>
auto length_squared(const Vector& v) {
    return reference::dot(v, v);
}

template <class Vector>
Vector least_of(Vector a, const Vector& b) {
    for (glm::length_t i = 0; i < Vector::length(); ++i) a[i] = min_of(a[i], b[i]);
    return a;
}

template <class Vector>
Vector greatest_of(Vector a, const Vector& b) {
    for (glm::length_t i = 0; i < Vector::length(); ++i) a[i] = max_of(a[i], b[i]);
    return a;
}

template <class Vector>
Vector saturated(const Vector& v) {
    return least_of(greatest_of(v, Vector(0)), Vector(1));
}

/// A place among the source's texels, whose centres are at whole coordinates. It is kept in two parts so that float
/// precision does not depend on the image's size.
template <class Real>
struct Position {
    glm::ivec2 texel;     ///< floor(u, v)
    Vec2<Real> fraction;  ///< (u, v) - texel

    static Position at(const Vec2<Real>& uv) {
        const Vec2<Real> whole(std::floor(uv.x), std::floor(uv.y));
        return {glm::ivec2(whole), uv - whole};
    }

    [[nodiscard]] Vec2<Real> offset_to(const glm::ivec2& tap) const { return Vec2<Real>(tap - texel) - fraction; }

    [[nodiscard]] glm::ivec2 nearest() const {
        return texel + glm::ivec2(2 * fraction.x >= 1 ? 1 : 0, 2 * fraction.y >= 1 ? 1 : 0);
    }

    /// The bilinear weight of one of the 2x2 texels around.
    [[nodiscard]] Real tent(const glm::ivec2& tap) const {
        return (tap.x == texel.x ? 1 - fraction.x : fraction.x) * (tap.y == texel.y ? 1 - fraction.y : fraction.y);
    }

    [[nodiscard]] Position moved(const glm::ivec2& by) const { return {texel + by, fraction}; }
};

/// A rectangle of texels to loop over, row by row.
struct Window {
    glm::ivec2 first;
    glm::ivec2 size;

    struct Iterator {
        glm::ivec2 texel;
        int left;
        int right;

        glm::ivec2 operator*() const { return texel; }
        bool operator!=(const Iterator& end) const { return texel.y != end.texel.y; }
        void operator++() {
            texel = texel.x + 1 < right ? glm::ivec2(texel.x + 1, texel.y) : glm::ivec2(left, texel.y + 1);
        }
    };

    [[nodiscard]] Iterator begin() const { return {first, first.x, first.x + size.x}; }
    [[nodiscard]] Iterator end() const { return {glm::ivec2(first.x, first.y + size.y), 0, 0}; }
};

/// `taps` texels on a side: an even number around the position, an odd one around the nearest texel.
template <class Real>
Window window_around(const Position<Real>& position, int taps) {
    const glm::ivec2 centre = taps % 2 == 0 ? position.texel : position.nearest();
    return {centre - glm::ivec2((taps - 1) / 2), glm::ivec2(taps)};
}

template <class Value>
class WeightedMean {
public:
    using Real = typename Value::value_type;

    void add(const std::optional<Value>& value, Real weight) {
        if (!value) return;  // holes weigh nothing
        sum_ += *value * weight;
        weight_ += weight;
    }

    /// A hole if only holes were added.
    [[nodiscard]] std::optional<Value> value() const {
        if (weight_ == 0) return std::nullopt;
        return sum_ / weight_;
    }

    /// For a caller that has added a value.
    [[nodiscard]] Value known_value() const { return sum_ / weight_; }
    [[nodiscard]] Real weight() const { return weight_; }

private:
    Value sum_ = Value(0);
    Real weight_ = 0;
};

}  // namespace UPRES_FLAGS
}  // namespace upres::reference
