#include "test_image.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <limits>
#include <stdexcept>

#if !defined(_WIN32)
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace upres::test {
namespace {

std::shared_ptr<std::byte> allocate(std::size_t length, [[maybe_unused]] Layout layout) {
#if !defined(_WIN32)
    if (layout == Layout::page_end || layout == Layout::page_start) {
        const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
        const std::size_t open = (length + page - 1) / page * page;
        void* const mapped = mmap(nullptr, open + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        std::byte* const first = static_cast<std::byte*>(mapped) + page;
        if (mapped == MAP_FAILED || mprotect(first, open, PROT_READ | PROT_WRITE) != 0) {  // NOLINT(*-int-to-ptr)
            throw std::runtime_error("cannot map guarded pages");
        }
        return {layout == Layout::page_end ? first + open - length : first,
                [=](std::byte* /*pixels*/) { munmap(mapped, open + 2 * page); }};
    }
#endif
    return {new std::byte[length], std::default_delete<std::byte[]>()};
}

template <class T>
void put(std::byte* address, T value) {
    std::memcpy(address, &value, sizeof value);
}

}  // namespace

Image::Image(Size size, int channels, Scalar scalar, Layout layout) {
    const int pixel = channels * bytes_of(scalar);
    const int pixel_stride = pixel + (layout == Layout::narrowed ? bytes_of(scalar) : 0);
    const int margin = layout == Layout::cropped ? 2 * pixel + 1 : 0;
    const std::ptrdiff_t row_stride = std::ptrdiff_t{size.width} * pixel_stride + margin;
    const std::ptrdiff_t lead = layout == Layout::cropped ? row_stride + margin : 0;
    length_ = static_cast<std::size_t>(row_stride * size.height + 2 * lead);
    memory_ = allocate(length_, layout);
    std::fill_n(memory_.get(), length_, poison);
    view_ = upres::view(memory_.get() + lead, scalar, size.width, size.height, channels, row_stride, pixel_stride);
    if (layout == Layout::flipped) view_ = view_.flipped();
}

Image::Image(Size size, int channels, const Pattern& pattern, Scalar scalar, Layout layout)
    : Image(size, channels, scalar, layout) {
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            for (int c = 0; c < channels; ++c) set(x, y, c, pattern(x, y, c));
        }
    }
}

double Image::at(int x, int y, int c) const {
    const std::byte* const address = view_.pixel(x, y) + c * bytes_of(view_.scalar);
    switch (view_.scalar) {
        case Scalar::u8: return detail::read_as<std::uint8_t>(address) / 255.0;
        case Scalar::u16: return detail::read_as<std::uint16_t>(address) / 65535.0;
        case Scalar::f16: return static_cast<float>(detail::read_as<half>(address));
        case Scalar::f32: break;
    }
    return detail::read_as<float>(address);
}

void Image::set(int x, int y, int c, double value) const {
    std::byte* const address = view_.pixel(x, y) + c * bytes_of(view_.scalar);
    const long level = std::lround(std::isnan(value) ? 0 : std::clamp(value, 0.0, 1.0) * stored_one(view_.scalar));
    switch (view_.scalar) {
        case Scalar::u8: return put(address, static_cast<std::uint8_t>(level));
        case Scalar::u16: return put(address, static_cast<std::uint16_t>(level));
        case Scalar::f16: return put(address, half(static_cast<float>(value)));
        case Scalar::f32: return put(address, static_cast<float>(value));
    }
}

std::vector<double> Image::values() const {
    std::vector<double> all;
    for (int y = 0; y < view_.height; ++y) {
        for (int x = 0; x < view_.width; ++x) {
            for (int c = 0; c < view_.channels; ++c) all.push_back(at(x, y, c));
        }
    }
    return all;
}

std::vector<std::byte> Image::bytes() const { return {memory_.get(), memory_.get() + length_}; }

bool Image::untouched_outside(Rect pixels) const {
    std::vector<std::byte> rest = bytes();
    for (int y = pixels.y; y < pixels.y + pixels.height; ++y) {
        for (int x = pixels.x; x < pixels.x + pixels.width; ++x) {
            std::fill_n(rest.begin() + (view_.pixel(x, y) - memory_.get()), view_.pixel_bytes(), poison);
        }
    }
    return std::all_of(rest.begin(), rest.end(), [](std::byte byte) { return byte == poison; });
}

Image Image::mirrored(bool in_x, bool in_y) const {
    if (view_.empty()) return {};
    const Pattern mirror = [&](int x, int y, int c) {
        return at(in_x ? view_.width - 1 - x : x, in_y ? view_.height - 1 - y : y, c);
    };
    return {size(), view_.channels, mirror, view_.scalar};
}

double greatest_difference(const Image& a, const Image& b) {
    const std::vector<double> first = a.values();
    const std::vector<double> second = b.values();
    double greatest = 0;
    for (std::size_t i = 0; i < first.size(); ++i) {
        if (std::isnan(first[i]) != std::isnan(second.at(i))) return std::numeric_limits<double>::infinity();
        if (first[i] != second[i]) greatest = std::max(greatest, std::abs(first[i] - second[i]));
    }
    return greatest;
}

double rms_error(const Image& result, const Image& truth) {
    const std::vector<double> a = result.values();
    const std::vector<double> b = truth.values();
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
    return std::sqrt(sum / static_cast<double>(a.size()));
}

const std::vector<Backend>& simd_backends() {
    static const std::vector<Backend> backends = [] {
        std::vector<Backend> found;
        for (const Backend backend : all_backends) {
            if (backend == Backend::automatic || backend == Backend::reference) continue;
            if (is_supported(backend)) found.push_back(backend);
            std::printf("backend %s: %s\n", name_of(backend),
                        is_supported(backend) ? "tested" : "skipped, not in this CPU or this build");
        }
        return found;
    }();
    return backends;
}

const std::vector<Backend>& every_backend() {
    static const std::vector<Backend> backends = [] {
        std::vector<Backend> all = simd_backends();
        all.push_back(Backend::reference);
        return all;
    }();
    return backends;
}

Pattern noise(unsigned seed, double low, double high) {
    return [=](int x, int y, int c) {
        std::uint64_t bits = seed;
        for (const int part : {x, y, c, 0}) {
            bits = (bits + static_cast<std::uint64_t>(part) + 1) * 0x9e3779b97f4a7c15;
            bits ^= bits >> 29U;
        }
        return low + (high - low) * static_cast<double>(bits >> 11U) * 0x1p-53;
    };
}

}  // namespace upres::test
