// Checks of single arguments, and the messages that they fail with. The headers in options/ make each filter's rules of
// them.
#pragma once

#include <cstdio>

#include "../../execution.hpp"
#include "../../grid.hpp"
#include "../../status.hpp"
#include "overlap.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

inline constexpr double least_sigma = 1e-6;
inline constexpr double greatest_sigma = 1e9;

/// Remembers the first check that fails and ignores the later ones, so a filter can list its rules and then ask once.
class Validator {
public:
    // What the caller knows these fields as.
    static constexpr const char* mips_name = "guide.mips";
    static constexpr const char* mip_count_name = "guide.mip_count";

    Validator() = default;

    /// For a CPU call. No image may lie in its workspace, and in a dry run none need point to pixels.
    explicit Validator(const Execution& execution) : dry_run_(execution.dry_run), workspace_(execution.workspace) {}

    [[nodiscard]] bool ok() const { return status_.ok(); }
    [[nodiscard]] const CallStatus& status() const { return status_; }

    template <class... Arguments>
    void demand(bool holds, StatusCode code, const char* format, Arguments... arguments) {
        if (!holds && ok()) fail(code, format, arguments...);
    }

    void option(bool holds, const char* message) { demand(holds, StatusCode::invalid_option, "%s", message); }

    template <class Int, class = std::enable_if_t<std::is_integral_v<Int>>>
    UPRES_NOINLINE void range(const char* name, Int value, int low, int high) {
        demand(value >= low && value <= high, StatusCode::invalid_option, "%s is %d: it must be from %d to %d", name,
               value, low, high);
    }

    UPRES_NOINLINE void range(const char* name, const float& value, double low, double high) {
        demand(is_finite(value) && value >= static_cast<float>(low) && value <= static_cast<float>(high),
               StatusCode::invalid_option, "%s is %g: it must be from %g to %g", name, static_cast<double>(value), low,
               high);
    }

    void sigma(const char* name, const float& value) { range(name, value, least_sigma, greatest_sigma); }

    template <class Enum>
    void enumerator(const char* name, Enum value, Enum last) {
        range(name, static_cast<int>(value), 0, static_cast<int>(last));
    }

    UPRES_NOINLINE void size(const char* name, Size size) {
        demand(size.width > 0 && size.height > 0, StatusCode::invalid_view, "%s is %dx%d: it must not be empty", name,
               size.width, size.height);
        demand(size.width <= max_side && size.height <= max_side, StatusCode::invalid_view,
               "%s is %dx%d: no side may be over %d", name, size.width, size.height, max_side);
    }

    void channels(const char* name, int count) {
        demand(count >= 1 && count <= 4, StatusCode::invalid_view, "%s has %d channels: it must have 1 to 4", name,
               count);
    }

    void scalar(const char* name, Scalar type) {
        demand(type >= Scalar::u8 && type <= Scalar::f32, StatusCode::invalid_view, "%s has an unknown scalar type",
               name);
    }

    UPRES_NOINLINE void image(const char* name, const ConstView& view) {
        constexpr StatusCode code = StatusCode::invalid_view;
        if (view.fault != nullptr) demand(false, code, "%s %s", name, view.fault);
        demand(view.data != nullptr || dry_run_, code, "%s is null: it must point to pixels", name);
        size(name, view.size());
        channels(name, view.channels);
        scalar(name, view.scalar);
        if (!ok()) return;
        demand(view.layout.coding == Coding::scalars || view.layout.bits[view.channels - 1] != 0, code,
               "%s has %d channels, which is more than its format has", name, view.channels);
        strides(name, view);
        if (!ok() || view.data == nullptr || workspace_ == nullptr) return;
        demand(!overlap(view, workspace_->reserve(0), workspace_->bytes()), StatusCode::overlap,
               "workspace overlaps %s: they must not share any bytes", name);
    }

    void image(const char* name, const View& destination) {
        image(name, ConstView(destination));
        writable(name, destination);
    }

    void writable(const char* name, const ConstView& view) {
        demand(view.layout.spare != Spare::other_channels, StatusCode::invalid_view,
               "%s was narrowed to channels that its format does not store apart: they can be read, but not written",
               name);
    }

    /// A view whose first `used` channels are read while `output` is written. Its other channels may be the output.
    UPRES_NOINLINE void input(const char* name, const ConstView& view, const ConstView& output,
                              const char* output_name = "destination", int used = 4) {
        image(name, view);
        if (!ok() || view.data == nullptr || output.data == nullptr) return;
        demand(!overlap(used < view.channels ? view.narrowed(0, used) : view, output), StatusCode::overlap,
               "%s overlaps %s: they must not share any bytes", output_name, name);
    }

    void depth_channels(const char* name, int count) {
        demand(count == 1, StatusCode::mismatch, "%s has %d channels: it must have 1, so narrow the view", name, count);
    }

    void same_size(const char* name, Size size, const char* other_name, Size other) {
        demand(size == other, StatusCode::mismatch, "%s is %dx%d but %s is %dx%d: they must match", name, size.width,
               size.height, other_name, other.width, other.height);
    }

    void same_channels(const char* name, int count, const char* other_name, int other) {
        demand(count == other, StatusCode::mismatch, "%s has %d channels but %s has %d: they must match", name, count,
               other_name, other);
    }

    void not_smaller(const char* name, Size size, const char* other_name, Size other) {
        demand(size.width >= other.width && size.height >= other.height, StatusCode::mismatch,
               "%s is %dx%d, smaller than %s, which is %dx%d: it must be at least as large", name, size.width,
               size.height, other_name, other.width, other.height);
    }

    UPRES_NOINLINE void grid(const Grid& grid, Size low, Size high) {
        enumerator("grid.kind", grid.kind, GridKind::points);
        range("grid.ratio", grid.ratio, 0, max_grid_ratio);
        range("grid.jitter_x", grid.jitter_x, -1, 1);
        range("grid.jitter_y", grid.jitter_y, -1, 1);
        if (!ok() || grid.ratio == 0) return;
        option(grid.kind != GridKind::stretch, "grid.ratio is set: the stretch grid takes its ratio from the sizes");
        const auto fits = [k = grid.ratio](int few, int many) { return few == many / k || few == divide_up(many, k); };
        demand(fits(low.width, high.width) && fits(low.height, high.height), StatusCode::mismatch,
               "grid.ratio is %d, but %dx%d is not %dx%d divided by that and rounded up or down", grid.ratio, low.width,
               low.height, high.width, high.height);
    }

    UPRES_NOINLINE void execution(const Execution& execution, Size destination) {
        demand(is_supported(execution.backend), StatusCode::unsupported_backend,
               "backend %s is not supported by this CPU, or not in UPRES_BACKENDS", name_of(execution.backend));
        range("threads", execution.threads, 0, max_threads);
        if (!execution.region) return;
        const Rect region = *execution.region;
        demand(fits_in(region, destination), StatusCode::invalid_option,
               "region is %dx%d at (%d, %d): it must lie inside the %dx%d destination", region.width, region.height,
               region.x, region.y, destination.width, destination.height);
    }

private:
    template <class... Arguments>
    UPRES_NOINLINE void fail(StatusCode code, const char* format, Arguments... arguments) {
        char message[CallStatus::capacity];
        const bool formatted = std::snprintf(message, sizeof message, format, arguments...) >= 0;
        status_ = CallStatus(code, formatted ? message : format);
    }

    UPRES_NOINLINE void strides(const char* name, const ConstView& image) {
        constexpr StatusCode code = StatusCode::invalid_view;
        constexpr long long longest = 1LL << 40U;  // keeps every offset far from overflow
        const long long pixel = image.pixel_stride;
        const long long row = image.row_stride;
        demand(pixel >= image.pixel_bytes() && pixel <= longest, code,
               "%s has a pixel stride of %lld bytes: it must be at least the %d of a pixel, and at most 2^40", name,
               pixel, image.pixel_bytes());
        if (!ok()) return;
        const long long length = (image.width - 1) * pixel + image.pixel_bytes();
        demand(row >= -longest && row <= longest && (image.height == 1 || row >= length || row <= -length), code,
               "%s has a row stride of %lld bytes: it must span at least the %lld of a row, and at most 2^40", name,
               row, length);
    }

    bool dry_run_ = false;
    Workspace* workspace_ = nullptr;
    CallStatus status_;
};

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
