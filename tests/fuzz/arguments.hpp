// Arguments from a fuzzer's bytes: mostly valid, so that kernels run, and now and then anything at all.
#pragma once

#include <climits>
#include <cstring>
#include <deque>
#include <optional>
#include <upres/upres.hpp>
#include <vector>

#include "fuzz.hpp"

namespace upres::test {

class Arguments {
public:
    enum class Mode {
        anything,
        valid,        ///< Each argument is, though together they may still be refused.
        shapes_only,  ///< The same arguments as that, but the pixels are left blank.
    };

    struct Rules {
        Mode mode;
        int formats = format_count;  ///< Fewer, to draw what an earlier release drew.
    };

    explicit Arguments(std::vector<std::uint8_t> bytes, Rules rules = {Mode::anything, format_count})
        : bytes_(std::move(bytes)), rules_(rules), wild_(rules.mode == Mode::anything && number(0, 3) == 3) {}

    /// `low` once the bytes are used up.
    int number(int low, int high) {
        const std::int64_t count = std::int64_t{high} - low + 1;
        std::int64_t drawn = 0;
        for (std::int64_t reach = 1; reach < count && next_ < bytes_.size(); reach *= 256)
            drawn = drawn * 256 + bytes_[next_++];
        return static_cast<int>(low + drawn % count);
    }

    bool flag() { return number(0, 1) == 1; }
    bool rarely() { return number(0, 7) == 7; }
    bool breaks_rule() { return wild_ && number(0, 15) == 15; }

    int integer(int low, int high) { return breaks_rule() ? number(INT_MIN, INT_MAX) : number(low, high); }

    /// Often one of the two ends.
    float real(float low, float high) {
        if (breaks_rule()) return detail::bit_cast<float>(number(INT_MIN, INT_MAX));
        if (rarely()) return flag() ? low : high;
        return low + (high - low) * static_cast<float>(number(0, 255)) / 256;
    }

    float sigma() { return rarely() ? real(1e-6F, 1e9F) : real(1e-6F, 2); }

    template <class Enum>
    Enum choice(Enum last) {
        return static_cast<Enum>(integer(0, static_cast<int>(last)));
    }

    Execution execution() {
        const Backend backend = choice(Backend::neon);
        return {is_supported(backend) || breaks_rule() ? backend : Backend::automatic, integer(0, 3)};
    }

    /// A view whose first and last bytes are those of a heap block, so that ASan sees any step outside it. Left out,
    /// `scalar` is any.
    View image(Size size, int channels, std::optional<Scalar> scalar = {}) {
        if (breaks_rule()) size = {number(1, 40), number(1, 40)};
        if (breaks_rule()) channels = number(1, 4);
        View view = scalar ? View{} : formatted(channels);
        if (view.channels == 0) {
            view.channels = channels;
            view.scalar = scalar ? *scalar : static_cast<Scalar>(number(0, 3));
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
        const bool plain = view.layout.coding == detail::Coding::scalars;
        fill(plain ? view : upres::view(block.data(), static_cast<int>(block.size()), 1, 1));
        if (rarely()) view = view.flipped();
        return breaks_rule() ? broken(view) : view;
    }

    View maybe_image(Size size, int channels) { return flag() ? image(size, channels) : View{}; }

    /// Each is half the size of the one before, rounded either way.
    const ConstView* mips(Size size, int channels, int count) {
        for (mips_.clear(); count > 0; --count) {
            const int up = number(0, 1);
            size = {detail::max_of((size.width + up) / 2, 1), detail::max_of((size.height + up) / 2, 1)};
            mips_.emplace_back(image(size, channels));
        }
        return mips_.data();
    }

    [[nodiscard]] const std::deque<std::vector<std::uint8_t>>& blocks() const { return blocks_; }

private:
    /// Half of the time, a view with no pixels yet of some Format, narrowed to so many channels if it has more.
    View formatted(int channels) {
        const auto format = static_cast<Format>(number(0, rules_.formats - 1));
        const View whole = upres::view(static_cast<void*>(nullptr), format, 1, 1);
        if (whole.channels < channels || flag()) return {};
        return whole.narrowed(number(0, whole.channels - channels), channels);
    }

    UPRES_UNTRACED void fill(const View& view) {
        constexpr std::uint32_t floats[] = {0x7fc00000, 0x7f800000, 0xff800000, 0x7f7fffff, 0xff7fffff,
                                            1,          0x80000000, 0,          0x3f800000};
        constexpr std::uint32_t halves[] = {0x7e00, 0x7c00, 0xfc00, 0x7bff, 0xfbff, 1, 0x8000, 0, 0x3c00};
        const int style = number(0, 3);  // 0..1, some extremes, mostly extremes, any bits
        const auto bytes = static_cast<std::size_t>(bytes_of(view.scalar));
        auto state = static_cast<std::uint32_t>(number(0, 255));
        if (rules_.mode == Mode::shapes_only) return;
        for (int i = 0; i < view.width * view.height * view.channels; ++i) {
            state = state * 1664525U + 1013904223U;
            const float unit = static_cast<float>(state >> 8U) * 0x1p-24F;
            const std::uint32_t pick = (state >> 12U) % (style == 1 ? 150 : 10);
            const bool extreme = (style == 1 || style == 2) && pick < 9;
            std::uint32_t bits = state ^ (state >> 16U);
            if (style != 3 && view.scalar == Scalar::f32)
                bits = extreme ? floats[pick] : detail::bit_cast<std::uint32_t>(unit);
            if (style != 3 && view.scalar == Scalar::f16) bits = extreme ? halves[pick] : half(unit).bits;
            if (extreme && is_integer(view.scalar)) bits = pick < 3 ? 0 : ~0U;
            const int pixel = i / view.channels;
            std::memcpy(view.pixel(pixel % view.width, pixel / view.width) +
                            static_cast<std::size_t>(i % view.channels) * bytes,
                        &bits, bytes);
        }
    }

    /// Only in ways that can be seen, or that leave a smaller view: the library cannot know where a block ends.
    View broken(View view) {
        const int negative = number(INT_MIN, 0);
        const int vast = number(max_side + 1, INT_MAX);
        switch (number(0, 10)) {
            case 0: view.data = nullptr; break;
            case 1: view.width = flag() ? negative : vast; break;
            case 2: view.height = flag() ? negative : vast; break;
            case 3: view.channels = flag() ? negative : vast; break;
            case 4: view.scalar = static_cast<Scalar>(vast); break;
            case 5: view.pixel_stride = negative; break;
            case 6: view.row_stride = flag() ? 0 : std::ptrdiff_t{vast} << 32U; break;
            case 7: return view.cropped({integer(0, 9), integer(0, 9), integer(0, 40), integer(0, 40)});
            case 8: return view.narrowed(integer(0, 4), integer(0, 4));
            case 9: return upres::view(view.data, view.scalar, vast, negative, view.channels);
            default: return {};
        }
        return view;
    }

    std::vector<std::uint8_t> bytes_;
    std::size_t next_ = 0;
    Rules rules_;
    bool wild_;
    std::deque<std::vector<std::uint8_t>> blocks_;
    std::vector<ConstView> mips_;
};

}  // namespace upres::test
