// What the lane tests give an operation, and how they say what it may return.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <map>
#include <string>
#include <vector>

namespace lane_tests {

/// One lane, as a float and as the integers with the same bits.
struct Lane {
    float f = 0;
    std::int32_t i = 0;
    std::uint32_t u = 0;

    Lane(std::uint32_t bits) : i(static_cast<std::int32_t>(bits)), u(bits) { std::memcpy(&f, &bits, sizeof f); }
    Lane(std::int32_t value) : Lane(static_cast<std::uint32_t>(value)) {}
    Lane(float value) : f(value) {
        std::memcpy(&i, &value, sizeof i);
        std::memcpy(&u, &value, sizeof u);
    }
};

/// The results that an operation's contract allows in one lane.
class Allowed {
public:
    /// These bits, but that any NaN stands for another.
    Allowed(float value) : Allowed(value, value, true) {}
    Allowed(std::uint32_t bits) : Allowed(bits, bits, false) {}
    Allowed(std::int32_t value) : Allowed(value, value, false) {}
    Allowed(bool holds) : Allowed(holds ? 1 : 0) {}

    static Allowed either(float a, float b) { return {a, b, true}; }
    static Allowed either(std::int32_t a, std::int32_t b) { return {a, b, false}; }
    static Allowed within(float value, float share) {
        Allowed allowed(value);
        if (std::isfinite(value)) allowed.tolerance_ = std::abs(double{value}) * double{share};
        return allowed;
    }

    [[nodiscard]] bool includes(Lane result) const {
        const auto is = [&](Lane wanted) {
            return result.u == wanted.u || (of_floats_ && std::isnan(result.f) && std::isnan(wanted.f));
        };
        return is(first_) || is(second_) ||
               (tolerance_ > 0 && std::abs(double{result.f} - double{first_.f}) <= tolerance_);
    }

    [[nodiscard]] Lane example() const { return first_; }

private:
    Allowed(Lane first, Lane second, bool of_floats) : first_(first), second_(second), of_floats_(of_floats) {}

    Lane first_;
    Lane second_;
    bool of_floats_;
    double tolerance_ = 0;  ///< In a float, that of a tiny value would be denormal, and flushed to zero.
};

/// Keeps the first fault of each operation, since a broken one has thousands.
class Judge {
public:
    void compare(const char* operation, Lane result, const Allowed& allowed, Lane a = 0, Lane b = 0, Lane c = 0) {
        ++comparisons;
        if (allowed.includes(result) || faults.count(operation) != 0) return;
        faults[operation] = "gave " + text_of(result) + ", not " + text_of(allowed.example()) + ", for " + text_of(a) +
                            ", " + text_of(b) + ", " + text_of(c);
    }

    long comparisons = 0;
    std::map<std::string, std::string> faults;

private:
    static std::string text_of(Lane lane) {
        char text[48];
        std::snprintf(text, sizeof text, "%.9g (0x%08x)", static_cast<double>(lane.f), lane.u);
        return text;
    }
};

/// Bytes at an odd address, with one more after them that no store may touch.
class Unaligned {
public:
    explicit Unaligned(int bytes) : bytes_(static_cast<std::size_t>(bytes) + 2, untouched) {}

    std::byte* data() { return &bytes_[1]; }
    [[nodiscard]] bool is_intact() const { return bytes_.front() == untouched && bytes_.back() == untouched; }

    template <class T>
    [[nodiscard]] T at(int index) const {
        T value;
        std::memcpy(&value, &bytes_[1] + index * static_cast<int>(sizeof value), sizeof value);
        return value;
    }

private:
    static constexpr std::byte untouched{0xa5};
    std::vector<std::byte> bytes_;
};

/// Every triple of some awkward numbers, as three arrays whose length suits any count of lanes.
struct Operands {
    std::vector<std::uint32_t> a, b, c;

    explicit Operands(const std::vector<Lane>& values) {
        const std::size_t count = values.size();
        for (std::size_t i = 0; i < count * count * count || i % 16 != 0; ++i) {
            a.push_back(values[i % count].u);
            b.push_back(values[(i / count + i) % count].u);  // adding i makes neighbouring lanes differ
            c.push_back(values[(i / count / count + i) % count].u);
        }
    }
};

/// None is denormal, as kernels run with those flushed to zero.
inline Operands float_operands() {
    std::vector<Lane> values;
    for (const float value : {0.0F, 0.49999997F, 0.5F, 1.0F, 1.0000001F, 1.5F, 2.5F, 3.1415927F, 254.7F, 1e-20F,
                              1.17549435e-38F, 8388609.0F, 2147483520.0F, 1e20F, 3.402823466e38F, INFINITY, NAN}) {
        values.insert(values.end(), {value, -value});
    }
    return Operands(values);
}

inline Operands int_operands() {
    return Operands({0,          1,          -1,          2,           127,       128,      255,       256,
                     -256,       32767,      32768,       -32769,      65535,     65536,    0x1000001, 0x12345678,
                     0x7f800000, 0x7f800001, 0xff800001U, 0x89abcdefU, INT32_MAX, INT32_MIN});
}

// The scalar forms of the operations that C++ does not have.

inline Allowed fused_or_not(float a, float b, float c) {
    const volatile float product = a * b;  // volatile, so that the compiler does not fuse it
    return Allowed::either(std::fma(a, b, c), product + c);
}

/// A NaN in `a` gives `b`. With a NaN in `b`, or zeros of both signs, instruction sets differ.
inline Allowed chosen(bool takes_a, float a, float b) {
    return std::isnan(b) || a == b ? Allowed::either(a, b) : Allowed(takes_a ? a : b);
}

inline Allowed any_zero_or(float value) { return value == 0 ? Allowed::either(0.0F, -0.0F) : Allowed(value); }

inline Allowed nearest_int(float a) {
    if (a < -0x1p31F) return INT32_MIN;
    const double exact = a;
    return Allowed::either(static_cast<std::int32_t>(std::floor(exact + 0.5)),
                           static_cast<std::int32_t>(std::ceil(exact - 0.5)));
}

inline int byte_at(std::uint32_t word, int place) {
    std::uint8_t bytes[4];
    std::memcpy(bytes, &word, sizeof bytes);
    return bytes[place];
}

inline std::uint32_t clamped_bytes(const Lane (&channels)[4]) {
    std::uint8_t bytes[4];
    for (int c = 0; c < 4; ++c) bytes[c] = static_cast<std::uint8_t>(std::clamp(channels[c].i, 0, 255));
    std::uint32_t word = 0;
    std::memcpy(&word, bytes, sizeof word);
    return word;
}

/// From the definition of the format: 1 bit of sign, 5 of exponent, 10 of fraction.
inline float half_value(std::uint32_t bits) {
    const int exponent = static_cast<int>(bits >> 10U & 31U);
    const auto fraction = static_cast<float>(bits & 1023U);
    float magnitude = exponent == 0 ? fraction * 0x1p-24F : std::ldexp(1024 + fraction, exponent - 25);
    if (exponent == 31) magnitude = fraction == 0 ? INFINITY : NAN;
    return (bits & 0x8000U) != 0 ? -magnitude : magnitude;
}

}  // namespace lane_tests
