#include "video_planes.hpp"

#include <algorithm>
#include <cmath>

#include "compose.hpp"
#include "files/bytes.hpp"
#include "traits.hpp"

namespace upres::cli {
namespace {

using files::Siting;

float top_level(int bits) { return static_cast<float>((1 << bits) - 1); }

/// To sharpen chroma would only fringe edges with colour.
FilterOptions without_sharpening(const FilterOptions& options) {
    if (std::holds_alternative<RcasOptions>(options)) return EasuOptions{};  // which copies, at equal size
    const auto* fsr = std::get_if<FsrOptions>(&options);
    if (fsr == nullptr) return options;
    return EasuOptions{fsr->grid, fsr->alpha, fsr->hdr, fsr->mobile};
}

/// The jitter that keeps halved chroma on its luma, along an axis that has `low` pixels and is to have `high`.
///
/// The grid takes luma pixel x to u = step * x + start + jitter, and chroma sample i lies at luma's 2 * i + site.
/// Solved for chroma, that is the same grid with another jitter.
float chroma_jitter(const Grid& grid, float jitter, Siting siting, int low, int high) {
    if (siting == Siting::full) return jitter;
    const double ratio = static_cast<double>(high) / low;
    const double whole_ratio = grid.ratio > 0 ? grid.ratio : std::max(std::round(ratio), 1.0);
    const double step = 1 / (grid.kind == GridKind::stretch ? ratio : whole_ratio);
    const double start = grid.kind == GridKind::points ? 0 : (step - 1) / 2;
    const double site = siting == Siting::centred ? 0.5 : 0;
    return static_cast<float>(std::clamp((static_cast<double>(jitter) - start + site * (step - 1)) / 2, -1.0, 1.0));
}

/// Where `to` is larger than the plane, the plane's edge is repeated.
void load_samples(const char* samples, Size size, int bits, const View& to) {
    const float top = top_level(bits);
    const auto width = static_cast<std::size_t>(size.width);
    for (int y = 0; y < to.height; ++y) {
        const auto* from = reinterpret_cast<const unsigned char*>(samples) +
                           files::value_count({size.width, std::min(y, size.height - 1)}, bits > 8 ? 2 : 1);
        auto* row = reinterpret_cast<float*>(to.pixel(0, y));
        if (bits > 8) {
            for (std::size_t x = 0; x < width; ++x)
                row[x] = static_cast<float>(from[2 * x] | from[2 * x + 1] << 8) / top;
        } else {
            for (std::size_t x = 0; x < width; ++x) row[x] = static_cast<float>(from[x]) / top;
        }
        std::fill(row + width, row + to.width, row[width - 1]);
    }
}

void store_samples(const ConstView& from, Size size, int bits, char* samples) {
    const float top = top_level(bits);
    const auto level_of = [top](float value) {
        return static_cast<int>(std::min(top, std::max(0.0F, value * top + 0.5F)));  // NaN becomes 0
    };
    const auto width = static_cast<std::size_t>(size.width);
    for (int y = 0; y<size.height; ++y, samples += bits> 8 ? 2 * width : width) {
        const auto* row = reinterpret_cast<const float*>(from.pixel(0, y));
        if (bits > 8) {
            for (std::size_t x = 0; x < width; ++x) {
                const int level = level_of(row[x]);
                samples[2 * x] = static_cast<char>(level);
                samples[2 * x + 1] = static_cast<char>(level >> 8);
            }
        } else {
            for (std::size_t x = 0; x < width; ++x) samples[x] = static_cast<char>(level_of(row[x]));
        }
    }
}

}  // namespace

FrameFilter::FrameFilter(const Job& job, std::string name, files::VideoHeader from, files::VideoHeader to)
    : job_(job), name_(std::move(name)), from_(std::move(from)), to_(std::move(to)) {
    plans_.push_back(plan_for(0));
    if (from_.planes > 1) plans_.push_back(plan_for(1));
}

FrameFilter::Plan FrameFilter::plan_for(int plane) const {
    Plan plan{plane == 0 ? job_.options : without_sharpening(job_.options), from_.plane_size(plane),
              to_.plane_size(plane)};
    Size staged_from = plan.from;
    Size staged_to = plan.to;
    if (plane > 0) {
        Grid& grid = *grid_of(plan.options);
        grid.jitter_x = chroma_jitter(grid, grid.jitter_x, from_.chroma_x, from_.size.width, to_.size.width);
        grid.jitter_y = chroma_jitter(grid, grid.jitter_y, from_.chroma_y, from_.size.height, to_.size.height);

        // Half of an odd side is rounded up, which changes the ratio and would let chroma drift from luma. Filtered as
        // the corner of an image of luma's size, it has luma's ratio.
        for (int Size::*side : {&Size::width, &Size::height}) {
            if (plan.from.*side * to_.size.*side == plan.to.*side * from_.size.*side) continue;
            staged_from.*side = from_.size.*side;
            staged_to.*side = to_.size.*side;
        }
    }
    const bool fills_type = from_.bits == 8 || (from_.bits == 16 && files::native_order() == files::ByteOrder::little);
    plan.is_staged = !fills_type || staged_from != plan.from || staged_to != plan.to;
    if (plan.is_staged) {
        plan.staged_source = files::Image(staged_from, 1, Scalar::f32);
        plan.staged_result = files::Image(staged_to, 1, Scalar::f32);
        convert_levels(plan.options, [&](float level) { return level / top_level(from_.bits); });
    }
    return plan;
}

void FrameFilter::run(const char* source, char* result, RunReport& report) {
    const Scalar scalar = from_.bits > 8 ? Scalar::u16 : Scalar::u8;
    for (int plane = 0; plane < from_.planes; ++plane) {
        Plan& plan = plane == 0 ? plans_.front() : plans_.back();
        const char* from = source + from_.plane_start(plane);
        char* to = result + to_.plane_start(plane);
        Execution execution = job_.execution;
        execution.workspace = &workspace_;
        Invocation call{plan.options, view(from, scalar, plan.from.width, plan.from.height, 1)};
        call.destination = view(to, scalar, plan.to.width, plan.to.height, 1);
        if (plan.is_staged) {
            load_samples(from, plan.from, from_.bits, plan.staged_source.view());
            call.source = plan.staged_source.view();
            call.destination = plan.staged_result.view();
            execution.region = Rect{0, 0, plan.to.width, plan.to.height};
        }
        report.add(run_composed(job_, execution, call, name_));
        if (plan.is_staged) store_samples(call.destination, plan.to, to_.bits, to);
    }
}

}  // namespace upres::cli
