// Arguments from a fuzzer's bytes: mostly valid, so that kernels run, and now and then anything at all.
#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include <cstring>
#include <deque>
#include <optional>
#include <upres/upres.hpp>
#include <vector>

#include "fuzz.hpp"

namespace fuzz {

class Arguments {
public:
    Arguments(const std::uint8_t* data, std::size_t size) : data_(data, size), wild_(number(0, 3) == 3) {}

    int number(int low, int high) { return data_.ConsumeIntegralInRange(low, high); }
    bool flag() { return data_.ConsumeBool(); }
    bool rarely() { return number(0, 7) == 7; }
    bool breaks_rule() { return wild_ && number(0, 15) == 15; }

    int integer(int low, int high) { return breaks_rule() ? data_.ConsumeIntegral<int>() : number(low, high); }

    /// Often one of the two ends.
    float real(float low, float high) {
        if (breaks_rule()) return upres::detail::bit_cast<float>(data_.ConsumeIntegral<std::uint32_t>());
        if (rarely()) return flag() ? low : high;
        return low + (high - low) * static_cast<float>(number(0, 255)) / 256;
    }

    float sigma() { return rarely() ? real(1e-6F, 1e9F) : real(1e-6F, 2); }

    template <class Enum>
    Enum choice(Enum last) {
        return static_cast<Enum>(integer(0, static_cast<int>(last)));
    }

    /// A view whose first and last bytes are those of a heap block, so that ASan sees any step outside it. Left out,
    /// `scalar` is any.
    upres::View image(upres::Size size, int channels, std::optional<upres::Scalar> scalar = {}) {
        if (breaks_rule()) size = {number(1, 40), number(1, 40)};
        if (breaks_rule()) channels = number(1, 4);
        upres::View view = scalar ? upres::View{} : formatted(channels);
        if (view.channels == 0) {
            view.channels = channels;
            view.scalar = scalar ? *scalar : static_cast<upres::Scalar>(number(0, 3));
        }
        const int pixel_bytes = view.pixel_bytes();
        const int pixel_stride = pixel_bytes + (rarely() ? number(1, 9) : 0);
        const int row_bytes = (size.width - 1) * pixel_stride + pixel_bytes;
        const int row_stride = row_bytes + (flag() ? number(0, 37) : 0);
        std::vector<std::uint8_t>& block = blocks_.emplace_back((size.height - 1) * row_stride + row_bytes);
        view = {reinterpret_cast<std::byte*>(block.data()),
                size.width,
                size.height,
                channels,
                view.scalar,
                row_stride,
                pixel_stride,
                nullptr,
                view.layout};
        // Any bits will do for a format whose channels are not plain scalars.
        const bool plain = view.layout.coding == upres::detail::Coding::scalars;
        fill(plain ? view : upres::view(block.data(), static_cast<int>(block.size()), 1, 1));
        if (rarely()) view = view.flipped();
        return breaks_rule() ? broken(view) : view;
    }

    upres::View maybe_image(upres::Size size, int channels) { return flag() ? image(size, channels) : upres::View{}; }

    [[nodiscard]] const std::deque<std::vector<std::uint8_t>>& blocks() const { return blocks_; }

private:
    /// Half of the time, a view with no pixels yet of some Format, narrowed to so many channels if it has more.
    upres::View formatted(int channels) {
        const auto format = static_cast<upres::Format>(number(0, upres::format_count - 1));
        const upres::View whole = upres::view(static_cast<void*>(nullptr), format, 1, 1);
        if (whole.channels < channels || flag()) return {};
        return whole.narrowed(number(0, whole.channels - channels), channels);
    }

    UPRES_UNTRACED void fill(const upres::View& view) {
        constexpr std::uint32_t floats[] = {0x7fc00000, 0x7f800000, 0xff800000, 0x7f7fffff, 0xff7fffff,
                                            1,          0x80000000, 0,          0x3f800000};
        constexpr std::uint32_t halves[] = {0x7e00, 0x7c00, 0xfc00, 0x7bff, 0xfbff, 1, 0x8000, 0, 0x3c00};
        const int style = number(0, 3);  // 0..1, some extremes, mostly extremes, any bits
        const auto bytes = static_cast<std::size_t>(upres::bytes_of(view.scalar));
        auto state = static_cast<std::uint32_t>(number(0, 255));
        for (int i = 0; i < view.width * view.height * view.channels; ++i) {
            state = state * 1664525U + 1013904223U;
            const float unit = static_cast<float>(state >> 8U) * 0x1p-24F;
            const std::uint32_t pick = (state >> 12U) % (style == 1 ? 150 : 10);
            const bool extreme = (style == 1 || style == 2) && pick < 9;
            std::uint32_t bits = state ^ (state >> 16U);
            if (style != 3 && view.scalar == upres::Scalar::f32)
                bits = extreme ? floats[pick] : upres::detail::bit_cast<std::uint32_t>(unit);
            if (style != 3 && view.scalar == upres::Scalar::f16) bits = extreme ? halves[pick] : upres::half(unit).bits;
            if (extreme && upres::is_integer(view.scalar)) bits = pick < 3 ? 0 : ~0U;
            const int pixel = i / view.channels;
            std::memcpy(view.pixel(pixel % view.width, pixel / view.width) +
                            static_cast<std::size_t>(i % view.channels) * bytes,
                        &bits, bytes);
        }
    }

    /// Only in ways that can be seen, or that leave a smaller view: the library cannot know where a block ends.
    upres::View broken(upres::View view) {
        const int negative = number(-2147483647 - 1, 0);
        const int vast = number(upres::max_side + 1, 2147483647);
        switch (number(0, 10)) {
            case 0: view.data = nullptr; break;
            case 1: view.width = flag() ? negative : vast; break;
            case 2: view.height = flag() ? negative : vast; break;
            case 3: view.channels = flag() ? negative : vast; break;
            case 4: view.scalar = static_cast<upres::Scalar>(vast); break;
            case 5: view.pixel_stride = negative; break;
            case 6: view.row_stride = flag() ? 0 : std::ptrdiff_t{vast} << 32U; break;
            case 7: return view.cropped({integer(0, 9), integer(0, 9), integer(0, 40), integer(0, 40)});
            case 8: return view.narrowed(integer(0, 4), integer(0, 4));
            case 9: return upres::view(view.data, view.scalar, vast, negative, view.channels);
            default: return {};
        }
        return view;
    }

    FuzzedDataProvider data_;
    bool wild_;
    std::deque<std::vector<std::uint8_t>> blocks_;
};

}  // namespace fuzz
