#include "sizes.hpp"

#include <algorithm>
#include <cmath>

namespace upres::cli {
namespace {

using files::Error;
using files::to_string;

void require_not_smaller(const std::string& name, Size size, const std::string& other_name, Size other) {
    if (size.width >= other.width && size.height >= other.height) return;
    throw Error(name + " is " + to_string(size) + ", smaller than " + other_name + ", which is " + to_string(other));
}

/// To the nearest multiple of `step`. A tie goes up for pixels, and down for pairs, so that 854 at 1.5 is 1280.
double rounded_side(double side, int step) {
    return std::max(step == 1 ? std::round(side) : std::ceil(side / step - 0.5 - 1e-9), 1.0) * step;
}

/// The size that --size gives, with a side that it leaves out in proportion.
Size given_size(Size given, const std::string& name, Size source, Size steps) {
    const double scale = given.width > 0 ? 1.0 * given.width / source.width : 1.0 * given.height / source.height;
    const double width = given.width > 0 ? given.width : rounded_side(source.width * scale, steps.width);
    const double height = given.height > 0 ? given.height : rounded_side(source.height * scale, steps.height);
    return files::naming(name + " at this --size", [&] { return files::checked_size(width, height); });
}

Size shrunk_size(const Job& job, const Guides& guides, const std::string& name, Size source) {
    require_size("--normals", guides.normals, name, source);
    const auto shrunk = [&](int side) {
        return std::max(1, static_cast<int>(std::ceil(side / job.ratio.value_or(2) - 1e-9)));
    };
    const Size size =
        job.size ? given_size(*job.size, name, source, {1, 1}) : Size{shrunk(source.width), shrunk(source.height)};
    require_not_smaller(name, source, "--size", size);
    return size;
}

Size upsampled_size(const Job& job, const Guides& guides, const std::string& name, Size source) {
    require_size("--low-guide", guides.low_guide, name, source);
    require_size("--low-depth", guides.low_depth, name, source);
    require_size("--low-normals", guides.low_normals, name, source);
    require_size("--low-start", guides.low_start, name, source);
    const Picture& full = guides.guide.name.empty() ? guides.depth : guides.guide;
    if (!full.name.empty()) {
        if (&full == &guides.depth) require_not_smaller("--depth " + full.name, full.view().size(), name, source);
        require_size("--normals", guides.normals, full.name, full.view().size());
        return full.view().size();
    }
    return scaled_size(job, name, source);
}

}  // namespace

void require_size(const char* flag, const Picture& picture, const std::string& other, Size size) {
    if (picture.name.empty() || picture.view().size() == size) return;
    throw Error(std::string(flag) + " " + picture.name + " is " + to_string(picture.view().size()) + " but " + other +
                " is " + to_string(size) + ": they must match");
}

Size scaled_size(const Job& job, const std::string& name, Size source, Size steps) {
    if (job.size) return given_size(*job.size, name, source, steps);
    const double scale = std::holds_alternative<RcasOptions>(job.options) ? 1 : job.scale.value_or(2);
    if (scale == 1) return source;
    return files::naming(name + " at this --scale", [&] {
        return files::checked_size(rounded_side(source.width * scale, steps.width),
                                   rounded_side(source.height * scale, steps.height));
    });
}

Size output_size(const Job& job, const Guides& guides, const std::string& name, Size source) {
    const bool shrinks = std::holds_alternative<DownsampleGBufferOptions>(job.options);
    return (shrinks ? shrunk_size : upsampled_size)(job, guides, name, source);
}

}  // namespace upres::cli
