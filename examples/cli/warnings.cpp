#include "warnings.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "channels.hpp"
#include "command.hpp"

namespace upres::cli {
namespace {

using files::to_string;
using files::value_at;

/// Visits every channel of every `step`th pixel of every `step`th row.
template <class Visit>
void for_each_value(const ConstView& image, int step, Visit visit) {
    for (int y = 0; y < image.height; y += step) {
        for (int x = 0; x < image.width; x += step) {
            for (int c = 0; c < image.channels; ++c) visit(value_at(image, x, y, c));
        }
    }
}

/// How a picture's values leave 0..1, by more than rounding.
struct Excess {
    bool negative = false;
    bool above_one = false;
    bool holes = false;
};

Excess excess_of(const ConstView& image) {
    constexpr float rounding = 0.5F / 65535;
    Excess excess;
    if (is_integer(image.scalar)) return excess;
    for_each_value(image, 1, [&](float value) {
        excess.negative = excess.negative || value < -rounding;
        excess.above_one = excess.above_one || value > 1 + rounding;
        excess.holes = excess.holes || std::isnan(value);
    });
    return excess;
}

void warn_of_clamping(const Picture& source) {
    const Excess excess = excess_of(source.view());
    if (excess.above_one) {
        print_warning(source.name + " has values above 1, which are clamped: use --hdr, with " +
                      (source.view().channels % 2 == 0 ? ".exr or .npy" : ".exr or .pfm"));
    }
    if (excess.negative) print_warning(source.name + " has negative values, which are clamped: --hdr keeps them");
}

/// A sensor's depth drops to 0 in one step, far larger than the step before. A matte fades to 0, or drops from white.
bool has_zeros_for_holes(const ConstView& depth) {
    constexpr float near_zero = 64.0F / 65535;
    std::int64_t zeros = 0;
    std::int64_t borders = 0;
    std::int64_t cliffs = 0;
    for (int y = 0; y < depth.height; ++y) {
        for (int x = 0; x < depth.width; ++x) {
            if (value_at(depth, x, y, 0) != 0) continue;
            ++zeros;
            for (const auto& [dx, dy] : {std::pair{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
                if (!fits_in({x + 2 * dx, y + 2 * dy, 1, 1}, depth.size())) continue;
                const float next = value_at(depth, x + dx, y + dy, 0);
                if (next == 0) continue;
                const float beyond = value_at(depth, x + 2 * dx, y + 2 * dy, 0);
                const bool is_steep = beyond == 0 || next > 2 * std::abs(beyond - next);
                ++borders;
                if (is_steep && next > near_zero && std::max(next, beyond) < 1) ++cliffs;
            }
        }
    }
    return 200 * zeros >= std::int64_t{depth.width} * depth.height && 2 * cliffs > borders;
}

/// Networks give square depth for frames of any shape, so a square is allowed to differ more.
bool differ_in_aspect(Size source, Size guide) {
    // A side of the source may have been rounded either way, which matters when it is short.
    const double aspect = static_cast<double>(guide.width) / guide.height;
    const double widest = (source.width + 1.0) / std::max(source.height - 1.0, 0.01);
    const double narrowest = (source.width - 1.0) / (source.height + 1.0);
    const double mismatch = std::max(aspect / widest, narrowest / aspect);
    if (source.width == source.height) return mismatch > 1.8;
    const bool is_turned = (source.width - source.height) * (guide.width - guide.height) < 0;
    return mismatch > (is_turned ? 1.1 : 1.4);
}

std::string shortest(float number) {
    char text[32];
    std::snprintf(text, sizeof text, "%.3g", static_cast<double>(number));
    return text;
}

}  // namespace

void warn_of_source(const Traits& traits, const Guides& guides, const Picture& source) {
    const ConstView view = source.view();
    if (traits.clamps) warn_of_clamping(source);
    if (traits.misses_holes && view.scalar == Scalar::u16 && essential_channels(source) == 1 &&
        has_zeros_for_holes(view)) {
        print_warning(source.name + " has many zeros beside values far from zero: if they are holes, use --invalid 0");
    }
    const Picture& full = guides.guide.name.empty() ? guides.depth : guides.guide;
    if (!full.name.empty() && differ_in_aspect(view.size(), full.view().size())) {
        print_warning(full.name + " is " + to_string(full.view().size()) + ", far from the aspect of " + source.name +
                      " at " + to_string(view.size()) + ": turn or crop it, unless both show the same view");
    }
}

void warn_of_guide_range(const Traits& traits, const Picture& guide) {
    if (guide.name.empty() || traits.self_guided) return;
    constexpr float usual_sigma = 0.05F;  // which suits 0..1
    const float sigma = traits.sigma_range.value_or(usual_sigma);
    const float large = 8 * std::max(1.0F, sigma / usual_sigma);  // HDR's highlights pass this, but they are few
    const ConstView view = essential_view(guide);
    float least = INFINITY;
    float greatest = 0;
    std::int64_t values = 0;
    std::int64_t large_values = 0;
    for_each_value(view, 1 + std::min(view.width, view.height) / 256, [&](float value) {
        if (!std::isfinite(value)) return;
        least = std::min(least, std::abs(value));
        greatest = std::max(greatest, std::abs(value));
        ++values;
        if (std::abs(value) > large) ++large_values;
    });
    if (!(least < greatest)) return;  // a flat guide has no edges at any scale

    constexpr float twelve_bits_in_sixteen = 1.0F / 16;
    const bool is_too_large = 4 * large_values > values;
    const bool is_too_small =
        traits.sigma_range ? greatest < sigma : view.scalar != Scalar::u8 && greatest < twelve_bits_in_sixteen;
    if (!is_too_large && !is_too_small) return;
    const std::string cure = traits.has_sigma_range ? "try --sigma-range " + shortest(greatest * usual_sigma)
                                                    : "scale it to 0..1, as this filter has no --sigma-range";
    print_warning(guide.name + " reaches " + (is_too_small ? "only " : "") + shortest(greatest) +
                  (is_integer(view.scalar) ? " of white" : "") + ", so " +
                  (is_too_small ? "its edges count for little: " : "even its noise counts as edges: ") + cure);
}

void warn_of_clipping(const ConstView& result, const Output& output) {
    const Excess excess = excess_of(result);
    std::string lost;
    if (excess.negative) lost += ", negative values";
    if (excess.above_one) lost += ", values above 1";
    if (excess.holes) lost += ", holes";
    if (lost.empty()) return;
    print_warning(files::output_name(output.name) + " loses what a " +
                  (output.format == files::FileFormat::jpeg ? "JPEG" : "PNG") + " cannot hold (" + lost.substr(2) +
                  "): use " + formats_that_hold(result.channels, result.scalar));
}

void warn_of_overflow(const ConstView& result, float limit, const std::string& output, const std::string& holder,
                      const std::string& cure) {
    bool overflows = false;
    for_each_value(result, 1, [&](float value) { overflows |= std::isfinite(value) && std::abs(value) > limit; });
    if (!overflows) return;
    print_warning(output + " loses values beyond " + std::to_string(static_cast<int>(limit)) + ", which " + holder +
                  " cannot hold: " + cure);
}

}  // namespace upres::cli
