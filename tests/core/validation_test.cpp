// Each invalid argument gives a Status that names it, and nothing is written.
#include <catch2/catch.hpp>
#include <cmath>

#include "support/scenario.hpp"

namespace upres::test {
namespace {

constexpr Size low{4, 3};
constexpr Size high{8, 6};

/// A call that owns its images. As constructed, it suits the filter.
struct Trial : Call {
    explicit Trial(Filter which) : filter(which) {
        source = own(has(filter, keeps_size) ? high : low, 2);
        destination = own(high, 2);
        for (View* image : {&guide, &normals}) *image = own(high, 3);
        for (View* image : {&low_guide, &low_normals, &mip}) *image = own(low, 3);
        for (View* image : {&low_depth, &low_start, &reactive}) *image = own(low, 1);
        depth = own(high, 1);
        for (View* image : {&noise_tile, &vectors}) *image = own(low, 2);
        mip_count = 1;
    }

    View own(Size size, int channels) { return owned.emplace_back(size, channels).view(); }

    /// Out of line, or GCC 12 takes a write through a pointer to a member for an overflow.
    UPRES_NOINLINE void replace(View& image, Size size, int channels) { image = own(size, channels); }

    [[nodiscard]] Status run() const {
        const ConstView first_mip = mip;
        Call call = static_cast<const Call&>(*this);
        call.mips = has_mips ? &first_mip : nullptr;
        return descriptor_of(filter).run(call, how);
    }

    Filter filter;
    Execution how;
    View mip;
    bool has_mips = true;
    std::vector<Image> owned;
};

const Filters upsampling = filters_with(takes_source);
const Filters gridded = filters_with(takes_grid);
const Filters bilateral{Filter::joint_bilateral, Filter::multistep};
const Filters by_depth = filters_with(takes_signal | takes_depth);
const Filters with_depth = filters_with(takes_depth);
const Filters with_normals = filters_with(takes_normals);
const Filters occlusion{Filter::depth_aware};
const Filters fog = filters_with(takes_noise);
const Filters with_history = filters_with(keeps_history);
const Filters downsampling = filters_with(writes_low_gbuffer);

void refuses(const Filters& filters, StatusCode code, const std::string& words,
             const std::function<void(Trial&)>& spoil) {
    for (const Filter filter : filters) {
        Trial call(filter);
        spoil(call);
        const Status status = call.run();
        INFO(name_of(filter) << ", spoilt for \"" << words << "\", said: " << status.message());
        CHECK(status.code() == code);
        CHECK_THAT(status.message(), Catch::Contains(words));
        CHECK((!status && status.backend() == Backend::automatic));
        for (const Image& image : call.owned) CHECK(image.untouched_outside({}));
    }
}

void refuses_option(const Filters& filters, const std::string& words, const std::function<void(Trial&)>& spoil) {
    refuses(filters, StatusCode::invalid_option, words, spoil);
}

void refuses_shape(const Filters& filters, const std::string& words, View Trial::*image, Size size, int channels) {
    refuses(filters, StatusCode::mismatch, words, [=](Trial& call) { call.replace(call.*image, size, channels); });
}

struct Argument {
    std::string name;
    View Trial::*image;
    Filters filters;
};

std::vector<Argument> arguments() {
    return {{"source", &Trial::source, upsampling},
            {"destination", &Trial::destination, upsampling},
            {"guide", &Trial::guide, guided_filters},
            {"low guide", &Trial::low_guide, guided_filters},
            {"guide.mips", &Trial::mip, guided_filters},
            {"depth", &Trial::depth, with_depth},
            {"low depth", &Trial::low_depth, with_depth},
            {"normals", &Trial::normals, with_normals},
            {"low normals", &Trial::low_normals, with_normals},
            {"low_start", &Trial::low_start, fog},
            {"noise_tile", &Trial::noise_tile, fog},
            {"depth", &Trial::low_depth, with_history},
            {"motion", &Trial::vectors, with_history},
            {"reactive", &Trial::reactive, with_history}};
}

void pack(Trial& call) {
    call.fog.packed = true;
    call.source = call.owned.emplace_back(low, 4, Scalar::u8).view();
    call.destination = call.own(high, 1);
    call.low_depth = {};
    call.depth_encoding.far_plane = 100.0F;
}

}  // namespace

TEST_CASE("the calls that these tests spoil are valid") {
    for (const Filter filter : all_filters) CHECK_THAT(Trial(filter).run().message(), Catch::Equals("ok"));
    Trial call(Filter::depth_aware_noisy);
    pack(call);
    CHECK(call.run().ok());
}

TEST_CASE("an impossible view is refused, whichever argument it is") {
    const std::pair<const char*, void (*)(View&)> faults[] = {
        {" is null", [](View& v) { v.data = nullptr; }},
        {" is 0x", [](View& v) { v.width = 0; }},
        {" is 2x-1", [](View& v) { v.width = 2, v.height = -1; }},
        {" is 32769x", [](View& v) { v.width = max_side + 1; }},
        {" is 2x32769", [](View& v) { v.width = 2, v.height = max_side + 1; }},
        {" has 0 channels", [](View& v) { v.channels = 0; }},
        {" has 5 channels", [](View& v) { v.channels = 5; }},
        {" has an unknown scalar", [](View& v) { v.scalar = static_cast<Scalar>(4); }},
        {" has a pixel stride", [](View& v) { v.pixel_stride -= 1; }},
        {" has a pixel stride", [](View& v) { v.pixel_stride = -v.pixel_stride; }},
        {" has a row stride", [](View& v) { v.row_stride -= 1; }},
        {" has a row stride", [](View& v) { v.row_stride = 1 - v.row_stride; }},
        {" was cropped",
         [](View& v) {
             v = v.cropped({1, 0, v.width, 1});
         }},
        {" was narrowed", [](View& v) { v = v.narrowed(3, 2); }}};
    for (const Argument& argument : arguments()) {
        for (const auto& fault : faults) {
            refuses(argument.filters, StatusCode::invalid_view, argument.name + fault.first,
                    [&](Trial& call) { fault.second(call.*argument.image); });
        }
    }
    refuses(guided_filters, StatusCode::invalid_view, "guide is null", [](Trial& call) { call.guide = {}; });
    refuses(guided_filters, StatusCode::invalid_view, "guide.mips is null", [](Trial& call) { call.has_mips = false; });
    refuses(with_depth, StatusCode::invalid_view, "depth is null", [](Trial& call) { call.depth = {}; });
    refuses(downsampling, StatusCode::invalid_view, "normals is null", [](Trial& call) { call.normals = {}; });
}

TEST_CASE("an input that shares one byte with a destination is refused") {
    const auto share = [](View Trial::*input, View Trial::*output) {
        return [=](Trial& call) {
            View& first = call.*output;
            first.data = call.own({64, 64}, 1).data;
            (call.*input).data = first.data + first.height * first.row_stride - 1;
        };
    };
    for (const Argument& argument : arguments()) {
        for (const Filter filter : argument.filters) {
            if (argument.name == "destination" || has(filter, writes_low_gbuffer)) continue;
            refuses({filter}, StatusCode::overlap, "destination overlaps " + argument.name,
                    share(argument.image, &Trial::destination));
        }
    }
    constexpr StatusCode code = StatusCode::overlap;
    refuses(downsampling, code, "low depth overlaps depth", share(&Trial::depth, &Trial::low_depth));
    refuses(downsampling, code, "low depth overlaps normals", share(&Trial::normals, &Trial::low_depth));
    refuses(downsampling, code, "low depth overlaps low normals", share(&Trial::low_normals, &Trial::low_depth));
    refuses(downsampling, code, "low normals overlaps depth", share(&Trial::depth, &Trial::low_normals));
    refuses(downsampling, code, "low normals overlaps normals", share(&Trial::normals, &Trial::low_normals));
}

TEST_CASE("disjoint crops and channels of one texture may be read and written in one call") {
    for (const Backend backend : every_backend()) {
        const Image atlas({12, 6}, 4, noise(1));
        const View source = atlas.view().cropped({0, 0, 4, 3}).narrowed(1, 1);
        const View frame = atlas.view().cropped({4, 0, 8, 6});
        const Image expected(high, 1);
        const GBuffer gbuffer{frame.narrowed(0, 1), frame.narrowed(1, 2)};
        DepthAwareOptions options;
        options.normal_encoding = NormalEncoding::octahedral;
        REQUIRE(depth_aware(source, gbuffer, {}, expected, options, on(backend)).ok());
        REQUIRE(depth_aware(source, gbuffer, {}, frame.narrowed(3, 1), options, on(backend)).ok());
        const Image whole(atlas.size(), 4, [&](int x, int y, int c) {
            return x >= 4 && c == 3 ? expected.at(x - 4, y) : noise(1)(x, y, c);
        });
        CHECK(greatest_difference(atlas, whole) == 0);
    }
}

TEST_CASE("sizes and channel counts that do not go together are refused") {
    for (const Filters& filters : {by_depth, Filters{Filter::rcas}}) {
        refuses_shape(filters, "destination is 3x6", &Trial::destination, {3, 6}, 2);
        refuses_shape(filters, "destination is 8x2", &Trial::destination, {8, 2}, 2);
    }
    refuses(upsampling, StatusCode::mismatch, "destination is 3x6", [](Trial& c) {
        c.destination = c.own({3, 6}, 2), c.grid.kind = GridKind::blocks;
    });
    refuses_shape(upsampling, "destination has 3 channels", &Trial::destination, high, 3);
    refuses_shape({Filter::rcas}, "destination is 9x6", &Trial::destination, {9, 6}, 2);
    refuses_shape(guided_filters, "guide is 8x7", &Trial::guide, {8, 7}, 3);
    refuses_shape(guided_filters, "low guide is 5x3", &Trial::low_guide, {5, 3}, 3);
    refuses_shape(guided_filters, "low guide has 2 channels", &Trial::low_guide, low, 2);
    refuses_shape(guided_filters, "guide.mips[0] is 5x3", &Trial::mip, {5, 3}, 3);
    refuses_shape(guided_filters, "guide.mips has 1 channels", &Trial::mip, low, 1);
    refuses_shape(with_depth, "depth is 3x6", &Trial::depth, {3, 6}, 1);
    refuses_shape(with_depth, "depth has 2 channels", &Trial::depth, high, 2);
    refuses_shape(with_depth, "low depth is 4x4", &Trial::low_depth, {4, 4}, 1);
    refuses_shape(with_depth, "low depth has 2 channels", &Trial::low_depth, low, 2);
    refuses_shape(with_normals, "normals is 8x5", &Trial::normals, {8, 5}, 3);
    refuses_shape(with_normals, "normals has 2", &Trial::normals, high, 2);
    refuses_shape(with_normals, "low normals is 3x3", &Trial::low_normals, {3, 3}, 3);
    refuses_shape(with_normals, "low normals has 2", &Trial::low_normals, low, 2);
    refuses_shape(fog, "low_start is 8x6", &Trial::low_start, high, 1);
    refuses_shape(fog, "low_start has 2 channels", &Trial::low_start, low, 2);
    refuses_shape(fog, "noise_tile has 1 channels", &Trial::noise_tile, low, 1);

    constexpr StatusCode code = StatusCode::mismatch;
    refuses(guided_filters, code, "self_guided source", [](Trial& c) { c.self_guided = true, c.low_guide = {}; });
    refuses(occlusion, code, "low normals are given", [](Trial& c) { c.normals = {}; });
    refuses(fog, code, "tint", [](Trial& c) { c.fog.tint = Tint{}; });
    refuses(fog, code, "packed source must be RGBA8", [](Trial& c) { pack(c), c.source = c.own(low, 4); });
    refuses(fog, code, "low depth is given", [](Trial& c) { pack(c), c.low_depth = c.own(low, 1); });
    refuses(fog, code, "noise_tile has 2 channels: it needs 3",
            [](Trial& c) { c.source = c.own(low, 3), c.destination = c.own(high, 3), c.fog.dither = true; });
}

TEST_CASE("a grid that is out of range, or does not fit the sizes, is refused") {
    refuses_option(gridded, "grid.kind", [](Trial& c) { c.grid.kind = static_cast<GridKind>(3); });
    for (const Grid& grid : {Grid{GridKind::stretch, 2}, Grid{GridKind::blocks, -1}, Grid{GridKind::points, 257}}) {
        refuses_option(gridded, "grid.ratio", [=](Trial& c) { c.grid = grid; });
    }
    refuses(gridded, StatusCode::mismatch, "grid.ratio is 3", [](Trial& c) { c.grid = {GridKind::blocks, 3}; });
    for (const float bad : {NAN, 1.01F, -1.01F}) {
        refuses_option(gridded, "grid.jitter_x", [=](Trial& c) { c.grid.jitter_x = bad; });
        refuses_option(gridded, "grid.jitter_y", [=](Trial& c) { c.grid.jitter_y = bad; });
    }
}

TEST_CASE("an option that is NaN or out of range is refused") {
    for (const float bad : {NAN, INFINITY, -INFINITY, -0.5F, 2e12F}) {
        refuses_option({Filter::rcas, Filter::fsr}, "stops", [=](Trial& c) { c.colour.stops = bad; });
        refuses_option({Filter::neural}, "strength", [=](Trial& c) { c.strength = bad; });
        refuses_option({Filter::multistep}, "noise", [=](Trial& c) { c.bilateral.noise = bad; });
        refuses_option(fog, "radius", [=](Trial& c) { c.fog.radius = bad; });
        refuses_option(fog, "tint.red", [=](Trial& c) {
            pack(c), c.destination = c.own(high, 3), c.fog.tint = {bad, 1, 1};
        });
        refuses_option(fog, "tint.blue", [=](Trial& c) {
            pack(c), c.destination = c.own(high, 3), c.fog.tint = {1, 1, bad};
        });
    }
    for (const float bad : {NAN, INFINITY, 0.0F, -1.0F, 2e12F}) {
        refuses_option(bilateral, "sigma_space", [=](Trial& c) { c.bilateral.sigma_space = bad; });
        refuses_option(bilateral, "sigma_range", [=](Trial& c) { c.bilateral.sigma_range = bad; });
        refuses_option(by_depth, "sigma_depth", [=](Trial& c) { c.occlusion.sigma_depth = c.fog.sigma_depth = bad; });
        refuses_option(with_depth, "near_plane", [=](Trial& c) { c.depth_encoding = {DepthKind::reversed, bad}; });
    }
    for (const float bad : {NAN, -INFINITY, 0.0F, 1.0F}) {
        refuses_option(with_depth, "far_plane", [=](Trial& c) { c.depth_encoding = {DepthKind::standard, 1, bad}; });
    }
    for (const float bad : {NAN, INFINITY}) {
        refuses_option(signal_filters, "holes.invalid is", [=](Trial& c) { c.holes.invalid = bad; });
        refuses_option(signal_filters, "holes.invalid_above", [=](Trial& c) { c.holes.invalid_above = bad; });
    }
    for (const int bad : {-1, 257}) {
        refuses_option(bilateral, "radius", [=](Trial& c) { c.bilateral.radius = bad < 0 ? 0 : 9; });
        refuses_option(occlusion, "normal_power", [=](Trial& c) { c.occlusion.normal_power = bad; });
        refuses_option(guided_filters, "guide.mip_count", [=](Trial& c) { c.mip_count = bad; });
        refuses_option(all_filters, "threads", [=](Trial& c) { c.how.threads = bad; });
        refuses_option(colour_filters, "alpha", [=](Trial& c) { c.colour.alpha = static_cast<Alpha>(bad); });
        refuses_option({Filter::side_window}, "kernel", [=](Trial& c) { c.kernel = static_cast<WindowKernel>(bad); });
        refuses_option(with_depth, "encoding.kind",
                       [=](Trial& c) { c.depth_encoding.kind = static_cast<DepthKind>(bad); });
        refuses_option(occlusion, "normal_encoding",
                       [=](Trial& c) { c.occlusion.normal_encoding = static_cast<NormalEncoding>(bad); });
        refuses_option(downsampling, "pick", [=](Trial& c) { c.pick = static_cast<DepthPick>(bad); });
    }
}

TEST_CASE("options that are at odds are refused") {
    refuses_option(signal_filters, "motion", [](Trial& c) {
        c.source = c.own(low, 1);
        c.destination = c.own(high, 1);
        c.motion = true;
    });
    refuses_option(guided_filters, "low guide is given", [](Trial& c) { c.self_guided = true; });
    refuses_option({Filter::multistep}, "noise and classic", [](Trial& c) { c.bilateral.noise = 1, c.classic = true; });
    refuses_option(with_depth, "logarithmic depth needs",
                   [](Trial& c) { c.depth_encoding.kind = DepthKind::logarithmic; });
    refuses_option(fog, "far_plane", [](Trial& c) { pack(c), c.depth_encoding = {}; });
    refuses_option(fog, "holes", [](Trial& c) { pack(c), c.holes.invalid = 0.0F; });
}

TEST_CASE("a region outside the destination, or a backend that the CPU lacks, is refused") {
    for (const Rect region : {Rect{-1, 0, 1, 1}, Rect{1, 0, 8, 1}, Rect{0, 6, 1, 1}, Rect{1, 1, 1, -1}}) {
        refuses_option(all_filters, "region", [=](Trial& c) { c.how.region = region; });
    }
    const Backend foreign = is_supported(Backend::neon) ? Backend::avx2 : Backend::neon;
    for (const Backend backend : {foreign, static_cast<Backend>(99)}) {
        refuses(all_filters, StatusCode::unsupported_backend, upres::name_of(backend),
                [=](Trial& c) { c.how.backend = backend; });
    }
}

}  // namespace upres::test
