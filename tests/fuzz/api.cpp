// Every filter, on every backend, with any arguments. A call succeeds and writes only its destination's region, or
// fails with a message and writes nothing.
#include "arguments.hpp"
#include "fuzz.hpp"

namespace fuzz {
namespace {

using namespace upres;

Grid any_grid(Arguments& any, int ratio) {
    Grid grid{any.choice(GridKind::points)};
    if (grid.kind != GridKind::stretch && any.flag()) grid.ratio = any.integer(ratio, ratio);
    if (any.flag()) grid.jitter_x = any.real(-1, 1);
    if (any.flag()) grid.jitter_y = any.real(-1, 1);
    return grid;
}

DepthEncoding any_encoding(Arguments& any) {
    DepthEncoding encoding{any.choice(DepthKind::logarithmic), any.rarely() ? any.real(1e-12F, 1e12F) : 0.1F};
    if (any.flag()) encoding.far_plane = any.real(1, any.rarely() ? 1e30F : 100);
    return encoding;
}

/// What every filter takes.
struct Common {
    Size low, high;
    int channels;
    Grid grid;
    Execution execution;
};

Common any_common(Arguments& any, Workspace& workspace) {
    Size low{any.number(1, 70), any.number(1, 12)};
    if (any.number(0, 63) == 63)
        low = any.flag() ? Size{any.number(1, 2200), any.number(1, 2)} : Size{any.number(1, 2), any.number(1, 300)};
    const bool few = low.width * low.height < 30;
    const int ratio = any.flag() ? 0 : any.number(1, few ? 20 : 3);
    const auto enlarged = [&](int side) {
        if (ratio == 0) return any.rarely() ? any.number(1, side) : side + any.number(0, few ? 100 : 30);
        return detail::max_of(side, side * ratio + any.number(1 - ratio, ratio - 1));
    };
    Common common{low, {enlarged(low.width), enlarged(low.height)}, any.number(1, 4), any_grid(any, ratio), {}};
    common.execution.backend = any.choice(Backend::neon);
    if (!is_supported(common.execution.backend) && !any.breaks_rule()) common.execution.backend = Backend::automatic;
    common.execution.threads = any.integer(0, 3);
    if (any.flag()) common.execution.workspace = &workspace;
    return common;
}

template <class Options>
Options any_signal(Arguments& any, const Common& common) {
    Options options;
    options.grid = common.grid;
    if (any.rarely()) options.holes.invalid = any.real(0, 255);
    if (any.rarely()) options.holes.invalid_above = any.real(0, any.flag() ? 1 : 65535);
    options.motion = (common.channels > 1 || any.breaks_rule()) && any.rarely();
    return options;
}

UPRES_UNTRACED bool is_inside(const std::uint8_t* byte, const View& view, Rect region) {
    if (view.empty()) return false;
    const View rising = view.row_stride < 0 ? view.flipped() : view;
    const auto offset = static_cast<std::ptrdiff_t>(reinterpret_cast<std::uintptr_t>(byte) -
                                                    reinterpret_cast<std::uintptr_t>(rising.data));
    if (offset < 0) return false;
    const std::ptrdiff_t row = view.height == 1 ? 0 : offset / rising.row_stride;
    const std::ptrdiff_t along = offset - row * rising.row_stride;
    const std::ptrdiff_t x = along / view.pixel_stride - region.x;
    const std::ptrdiff_t y = (view.row_stride < 0 ? view.height - 1 - row : row) - region.y;
    return along % view.pixel_stride < view.pixel_bytes() && x >= 0 && x < region.width && y >= 0 && y < region.height;
}

template <class Filter>
UPRES_UNTRACED void call(Arguments& any, Execution how, Size size, const View& destination, const View& second,
                         Filter filter) {
    if (any.flag()) {
        const int x = any.number(0, size.width - 1);
        const int y = any.number(0, size.height - 1);
        how.region =
            Rect{any.integer(x, x), any.integer(y, y), any.integer(0, size.width - x), any.integer(0, size.height - y)};
    }
    const auto before = any.blocks();
    const Status status = filter(how);
    require(status.ok() == (std::strcmp(status.message(), "ok") == 0) && status.message()[0] != '\0',
            "a failure has a message");
    const Rect region = how.region.value_or(Rect{0, 0, destination.width, destination.height});
    for (std::size_t b = 0; b < before.size(); ++b) {
        const std::vector<std::uint8_t>& block = any.blocks()[b];
        if (std::memcmp(block.data(), before[b].data(), block.size()) == 0) continue;
        require(status.ok(), "a failure writes nothing");
        for (std::size_t i = 0; i < block.size(); ++i) {
            require(block[i] == before[b][i] || is_inside(&block[i], destination, region) ||
                        is_inside(&block[i], second, region),
                    "only the destination's region is written");
        }
    }
}

void colour(Arguments& any, const Common& c) {
    const int which = any.number(0, 4);
    const Size size = which == 2 ? c.low : c.high;
    const View in = any.image(c.low, c.channels);
    const View out = any.breaks_rule() ? in : any.image(size, any.rarely() ? ((c.channels - 1) ^ 1) + 1 : c.channels);
    const FsrOptions o{c.grid, any.choice(Alpha::independent), any.flag(), any.flag(), any.real(0, 32), any.flag()};
    const float strength = any.real(0, 2);
    call(any, c.execution, size, out, {}, [&](const Execution& how) {
        if (which >= 3) return neural(in, out, {o.grid, o.alpha, o.hdr, strength}, how);
        if (which == 0) return fsr(in, out, o, how);
        return which == 1 ? easu(in, out, {o.grid, o.alpha, o.hdr, o.mobile}, how)
                          : rcas(in, out, {o.stops, o.denoise, o.alpha, o.hdr}, how);
    });
}

void smooth(Arguments& any, const Common& c) {
    const View in = any.image(c.low, c.channels);
    const View out = any.image(c.high, c.channels);
    const auto options = any_signal<BilinearOptions>(any, c);
    call(any, c.execution, c.high, out, {}, [&](const Execution& how) { return bilinear(in, out, options, how); });
}

template <class Options>
void guided(Arguments& any, const Common& c) {
    auto options = any_signal<Options>(any, c);
    options.self_guided = any.rarely();
    options.classic = any.rarely();
    const int guide_channels = options.self_guided ? c.channels : any.number(1, 4);
    const View in = any.image(c.low, c.channels);
    const View out = any.image(c.high, c.channels);
    Guide guide{any.image(c.high, guide_channels)};
    if (!options.self_guided || any.breaks_rule()) guide.low = any.maybe_image(c.low, guide_channels);

    std::vector<ConstView> mips(static_cast<std::size_t>(any.rarely() ? any.number(1, 6) : 0));
    Size size = c.high;
    for (ConstView& mip : mips) {
        const int up = any.number(0, 1);
        size = {detail::max_of((size.width + up) / 2, 1), detail::max_of((size.height + up) / 2, 1)};
        mip = any.image(size, guide_channels);
    }
    guide.mips = any.breaks_rule() ? nullptr : mips.data();
    guide.mip_count = static_cast<int>(mips.size());

    if constexpr (std::is_same_v<Options, SideWindowOptions>) {
        options.kernel = any.choice(WindowKernel::median);
    } else {
        if (any.flag()) options.radius = any.integer(1, any.rarely() ? max_bilateral_radius : 3);
        if (any.flag()) options.sigma_space = any.sigma();
        if (any.flag()) options.sigma_range = any.sigma();
    }
    if constexpr (std::is_same_v<Options, MultistepOptions>) {
        if (any.rarely()) options.noise = any.sigma();
    }
    call(any, c.execution, c.high, out, {}, [&](const Execution& how) {
        if constexpr (std::is_same_v<Options, JointBilateralOptions>)
            return joint_bilateral(in, guide, out, options, how);
        if constexpr (std::is_same_v<Options, MultistepOptions>) return multistep(in, guide, out, options, how);
        if constexpr (std::is_same_v<Options, SideWindowOptions>) return side_window(in, guide, out, options, how);
    });
}

template <class Options>
Options any_depth_options(Arguments& any, const Common& c) {
    auto options = any_signal<Options>(any, c);
    options.depth_encoding = any_encoding(any);
    options.classic = any.rarely();
    options.sigma_depth = any.sigma();
    return options;
}

void occlusion(Arguments& any, const Common& c) {
    auto options = any_depth_options<DepthAwareOptions>(any, c);
    if (any.flag()) options.normal_encoding = any.choice(NormalEncoding::octahedral);
    if (any.flag()) options.normal_power = any.integer(1, 256);
    const int normal_channels = any.number(options.normal_encoding == NormalEncoding::octahedral ? 2 : 3, 4);
    const View in = any.image(c.low, c.channels);
    const View out = any.image(c.high, c.channels);
    const GBuffer high{any.image(c.high, 1), any.maybe_image(c.high, normal_channels)};
    GBuffer low{any.maybe_image(c.low, 1)};
    if (!high.normals.empty() || any.breaks_rule()) low.normals = any.maybe_image(c.low, normal_channels);
    call(any, c.execution, c.high, out, {},
         [&](const Execution& how) { return depth_aware(in, high, low, out, options, how); });
}

void fog(Arguments& any, const Common& c) {
    auto options = any_depth_options<DepthAwareNoisyOptions>(any, c);
    options.frame = static_cast<std::uint32_t>(any.number(-70000, 70000));
    options.radius = any.real(0, max_noisy_radius);
    options.dither = any.flag();
    options.packed = any.rarely();
    options.low_start = any.maybe_image(c.low, 1);
    if (any.rarely()) options.noise_tile = any.image({any.number(1, 40), any.number(1, 9)}, any.number(2, 4));
    const int channels = options.packed ? 1 : c.channels;
    if (channels == 1 && any.flag()) options.tint = Tint{any.real(0, 2), any.real(0, 1), any.real(0, 1e6F)};
    const View in = options.packed ? any.image(c.low, 4, Scalar::u8) : any.image(c.low, channels);
    const View out = any.image(c.high, options.tint ? 3 : channels);
    const GBuffer high{any.image(c.high, 1)};
    const GBuffer low{options.packed ? View{} : any.maybe_image(c.low, 1)};
    call(any, c.execution, c.high, out, {},
         [&](const Execution& how) { return depth_aware_noisy(in, high, low, out, options, how); });
}

void shrink(Arguments& any, const Common& c) {
    const DownsampleGBufferOptions options{c.grid, any_encoding(any), any.choice(DepthPick::checkerboard)};
    const GBuffer high{any.image(c.high, 1), any.image(c.high, c.channels)};
    const View depth = any.image(c.low, 1);
    const View normals = any.maybe_image(c.low, c.channels);
    call(any, c.execution, c.low, depth, normals,
         [&](const Execution& how) { return downsample_gbuffer(high, depth, normals, options, how); });
}

}  // namespace
}  // namespace fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace fuzz;
    constexpr void (*filters[])(Arguments&, const Common&) = {
        colour,    colour, smooth, guided<JointBilateralOptions>, guided<MultistepOptions>, guided<SideWindowOptions>,
        occlusion, fog,    shrink};
    Arguments any(data, size);
    const auto filter = filters[any.number(0, static_cast<int>(std::size(filters)) - 1)];

    // The caller's own memory: unaligned, dirty, and often too small.
    std::vector<std::uint8_t> memory(any.rarely() ? std::size_t{1} << any.number(1, 21) : 0, 0xff);
    Workspace workspace = memory.empty() ? Workspace() : Workspace(memory.data() + 1, memory.size() - 1);
    filter(any, any_common(any, workspace));
    return 0;
}
