// Each invalid argument gives a Status that names it, and nothing is written.
#include <catch2/catch.hpp>
#include <cmath>

#include "support/scenario.hpp"

namespace upres::test {
namespace {

constexpr Size low{4, 3};
constexpr Size high{8, 6};

/// Every image that a filter can take. As constructed, they suit all filters.
struct Images {
    std::vector<Image> owned;
    View source = own(low, 2);
    View destination = own(high, 2);
    View guide = own(high, 3);
    View low_guide = own(low, 3);
    View mip = own(low, 3);
    View depth = own(high, 1);
    View low_depth = own(low, 1);
    View normals = own(high, 3);
    View low_normals = own(low, 3);
    View low_start = own(low, 1);
    View noise_tile = own(low, 2);

    View own(Size size, int channels) { return owned.emplace_back(size, channels).view(); }

    /// Out of line, or GCC 12 takes a write through a pointer to a member for an overflow.
    UPRES_NOINLINE void replace(View& image, Size size, int channels) { image = own(size, channels); }
};

struct Call : Images {
    explicit Call(Filter which) : filter(which) {
        if (filter == Filter::rcas) source = own(high, 2);
    }

    [[nodiscard]] Status run() const {
        const ConstView first_mip = mip;
        const Guide guides{guide, low_guide, has_mips ? &first_mip : nullptr, mip_count};
        switch (filter) {
            case Filter::neural: return neural(source, destination, {grid, alpha, false, strength}, how);
            case Filter::easu: return easu(source, destination, {grid, alpha}, how);
            case Filter::rcas: return rcas(source, destination, {stops, false, alpha}, how);
            case Filter::fsr: return fsr(source, destination, {grid, alpha, false, false, stops}, how);
            case Filter::bilinear: return bilinear(source, destination, {grid, holes, motion}, how);
            case Filter::joint_bilateral:
                return joint_bilateral(source, guides, destination,
                                       {grid, holes, motion, self_guided, classic, radius, sigma_space, sigma_range},
                                       how);
            case Filter::multistep:
                return multistep(source, guides, destination,
                                 {grid, holes, motion, self_guided, classic, radius, sigma_space, sigma_range, noise},
                                 how);
            case Filter::side_window:
                return side_window(source, guides, destination, {grid, holes, motion, self_guided, classic, kernel},
                                   how);
            case Filter::depth_aware:
                return depth_aware(source, {depth, normals}, {low_depth, low_normals}, destination,
                                   {grid, holes, motion, encoding, classic, sigma_depth, normal_encoding, power}, how);
            case Filter::depth_aware_noisy:
                return depth_aware_noisy(source, {depth}, {low_depth}, destination,
                                         {grid, holes, motion, encoding, classic, sigma_depth, 0, reach, low_start,
                                          tint, dither, packed, noise_tile},
                                         how);
            case Filter::downsample_gbuffer: break;
        }
        return downsample_gbuffer({depth, normals}, low_depth, low_normals, {grid, encoding, pick}, how);
    }

    Filter filter;
    Execution how;
    Grid grid;
    Holes holes;
    DepthEncoding encoding;
    std::optional<Tint> tint;
    Alpha alpha{};
    WindowKernel kernel{};
    NormalEncoding normal_encoding{};
    DepthPick pick{};
    bool motion = false, self_guided = false, classic = false, dither = false, packed = false, has_mips = true;
    int mip_count = 1, radius = 2, power = 32;
    float strength = 1, stops = 1, sigma_space = 1, sigma_range = 1, sigma_depth = 1, noise = 0, reach = 3;
};

/// A run of Filter's enumerators.
struct Filters {
    Filter first;
    Filter last = first;
};

constexpr Filters all{Filter::neural, Filter::downsample_gbuffer};
constexpr Filters upsampling{Filter::neural, Filter::depth_aware_noisy};
constexpr Filters signals{Filter::bilinear, Filter::depth_aware_noisy};
constexpr Filters guided{Filter::joint_bilateral, Filter::side_window};
constexpr Filters bilateral{Filter::joint_bilateral, Filter::multistep};
constexpr Filters by_depth{Filter::depth_aware, Filter::depth_aware_noisy};
constexpr Filters with_depth{Filter::depth_aware, Filter::downsample_gbuffer};
constexpr Filters occlusion{Filter::depth_aware};
constexpr Filters fog{Filter::depth_aware_noisy};
constexpr Filters downsampling{Filter::downsample_gbuffer};

void refuses(Filters filters, StatusCode code, const std::string& words, const std::function<void(Call&)>& spoil) {
    for (const Filter filter : all_filters) {
        if (filter < filters.first || filter > filters.last) continue;
        Call call(filter);
        spoil(call);
        const Status status = call.run();
        INFO(name_of(filter) << ", spoilt for \"" << words << "\", said: " << status.message());
        CHECK(status.code() == code);
        CHECK_THAT(status.message(), Catch::Contains(words));
        CHECK((!status && status.backend() == Backend::automatic));
        for (const Image& image : call.owned) CHECK(image.untouched_outside({}));
    }
}

void refuses_option(Filters filters, const std::string& words, const std::function<void(Call&)>& spoil) {
    refuses(filters, StatusCode::invalid_option, words, spoil);
}

void refuses_shape(Filters filters, const std::string& words, View Images::*image, Size size, int channels) {
    refuses(filters, StatusCode::mismatch, words, [=](Call& call) { call.replace(call.*image, size, channels); });
}

struct Argument {
    std::string name;
    View Images::*image;
    Filters filters;
};

std::vector<Argument> arguments() {
    return {{"source", &Images::source, upsampling},
            {"destination", &Images::destination, upsampling},
            {"guide", &Images::guide, guided},
            {"low guide", &Images::low_guide, guided},
            {"guide.mips", &Images::mip, guided},
            {"depth", &Images::depth, with_depth},
            {"low depth", &Images::low_depth, with_depth},
            {"normals", &Images::normals, occlusion},
            {"normals", &Images::normals, downsampling},
            {"low normals", &Images::low_normals, occlusion},
            {"low normals", &Images::low_normals, downsampling},
            {"low_start", &Images::low_start, fog},
            {"noise_tile", &Images::noise_tile, fog}};
}

void pack(Call& call) {
    call.packed = true;
    call.source = call.owned.emplace_back(low, 4, Scalar::u8).view();
    call.destination = call.own(high, 1);
    call.low_depth = {};
    call.encoding.far_plane = 100.0F;
}

}  // namespace

TEST_CASE("the calls that these tests spoil are valid") {
    for (const Filter filter : all_filters) CHECK_THAT(Call(filter).run().message(), Catch::Equals("ok"));
    Call call(Filter::depth_aware_noisy);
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
                    [&](Call& call) { fault.second(call.*argument.image); });
        }
    }
    refuses(guided, StatusCode::invalid_view, "guide is null", [](Call& call) { call.guide = {}; });
    refuses(guided, StatusCode::invalid_view, "guide.mips is null", [](Call& call) { call.has_mips = false; });
    refuses(with_depth, StatusCode::invalid_view, "depth is null", [](Call& call) { call.depth = {}; });
    refuses(downsampling, StatusCode::invalid_view, "normals is null", [](Call& call) { call.normals = {}; });
}

TEST_CASE("an input that shares one byte with a destination is refused") {
    const auto share = [](View Images::*input, View Images::*output) {
        return [=](Call& call) {
            View& first = call.*output;
            first.data = call.own({64, 64}, 1).data;
            (call.*input).data = first.data + first.height * first.row_stride - 1;
        };
    };
    for (const Argument& argument : arguments()) {
        if (argument.name == "destination" || argument.filters.first == Filter::downsample_gbuffer) continue;
        refuses({argument.filters.first, std::min(argument.filters.last, upsampling.last)}, StatusCode::overlap,
                "destination overlaps " + argument.name, share(argument.image, &Images::destination));
    }
    constexpr StatusCode code = StatusCode::overlap;
    refuses(downsampling, code, "low depth overlaps depth", share(&Images::depth, &Images::low_depth));
    refuses(downsampling, code, "low depth overlaps normals", share(&Images::normals, &Images::low_depth));
    refuses(downsampling, code, "low depth overlaps low normals", share(&Images::low_normals, &Images::low_depth));
    refuses(downsampling, code, "low normals overlaps depth", share(&Images::depth, &Images::low_normals));
    refuses(downsampling, code, "low normals overlaps normals", share(&Images::normals, &Images::low_normals));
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
    for (const Filters filters : {by_depth, Filters{Filter::rcas}}) {
        refuses_shape(filters, "destination is 3x6", &Images::destination, {3, 6}, 2);
        refuses_shape(filters, "destination is 8x2", &Images::destination, {8, 2}, 2);
    }
    refuses(upsampling, StatusCode::mismatch, "destination is 3x6", [](Call& c) {
        c.destination = c.own({3, 6}, 2), c.grid.kind = GridKind::blocks;
    });
    refuses_shape(upsampling, "destination has 3 channels", &Images::destination, high, 3);
    refuses_shape({Filter::rcas}, "destination is 9x6", &Images::destination, {9, 6}, 2);
    refuses_shape(guided, "guide is 8x7", &Images::guide, {8, 7}, 3);
    refuses_shape(guided, "low guide is 5x3", &Images::low_guide, {5, 3}, 3);
    refuses_shape(guided, "low guide has 2 channels", &Images::low_guide, low, 2);
    refuses_shape(guided, "guide.mips[0] is 5x3", &Images::mip, {5, 3}, 3);
    refuses_shape(guided, "guide.mips has 1 channels", &Images::mip, low, 1);
    refuses_shape(with_depth, "depth is 3x6", &Images::depth, {3, 6}, 1);
    refuses_shape(with_depth, "depth has 2 channels", &Images::depth, high, 2);
    refuses_shape(with_depth, "low depth is 4x4", &Images::low_depth, {4, 4}, 1);
    refuses_shape(with_depth, "low depth has 2 channels", &Images::low_depth, low, 2);
    for (const Filters filters : {occlusion, downsampling}) {
        refuses_shape(filters, "normals is 8x5", &Images::normals, {8, 5}, 3);
        refuses_shape(filters, "normals has 2", &Images::normals, high, 2);
        refuses_shape(filters, "low normals is 3x3", &Images::low_normals, {3, 3}, 3);
        refuses_shape(filters, "low normals has 2", &Images::low_normals, low, 2);
    }
    refuses_shape(fog, "low_start is 8x6", &Images::low_start, high, 1);
    refuses_shape(fog, "low_start has 2 channels", &Images::low_start, low, 2);
    refuses_shape(fog, "noise_tile has 1 channels", &Images::noise_tile, low, 1);

    constexpr StatusCode code = StatusCode::mismatch;
    refuses(guided, code, "self_guided source", [](Call& c) { c.self_guided = true, c.low_guide = {}; });
    refuses(occlusion, code, "low normals are given", [](Call& c) { c.normals = {}; });
    refuses(fog, code, "tint", [](Call& c) { c.tint = Tint{}; });
    refuses(fog, code, "packed source must be RGBA8", [](Call& c) { pack(c), c.source = c.own(low, 4); });
    refuses(fog, code, "low depth is given", [](Call& c) { pack(c), c.low_depth = c.own(low, 1); });
    refuses(fog, code, "noise_tile has 2 channels: it needs 3",
            [](Call& c) { c.source = c.own(low, 3), c.destination = c.own(high, 3), c.dither = true; });
}

TEST_CASE("a grid that is out of range, or does not fit the sizes, is refused") {
    for (const Filters filters : {Filters{Filter::neural, Filter::easu}, Filters{Filter::fsr, all.last}}) {
        refuses_option(filters, "grid.kind", [](Call& c) { c.grid.kind = static_cast<GridKind>(3); });
        for (const Grid& grid : {Grid{GridKind::stretch, 2}, Grid{GridKind::blocks, -1}, Grid{GridKind::points, 257}}) {
            refuses_option(filters, "grid.ratio", [=](Call& c) { c.grid = grid; });
        }
        refuses(filters, StatusCode::mismatch, "grid.ratio is 3", [](Call& c) { c.grid = {GridKind::blocks, 3}; });
        for (const float bad : {NAN, 1.01F, -1.01F}) {
            refuses_option(filters, "grid.jitter_x", [=](Call& c) { c.grid.jitter_x = bad; });
            refuses_option(filters, "grid.jitter_y", [=](Call& c) { c.grid.jitter_y = bad; });
        }
    }
}

TEST_CASE("an option that is NaN or out of range is refused") {
    for (const float bad : {NAN, INFINITY, -INFINITY, -0.5F, 2e12F}) {
        refuses_option({Filter::rcas, Filter::fsr}, "stops", [=](Call& c) { c.stops = bad; });
        refuses_option({Filter::neural}, "strength", [=](Call& c) { c.strength = bad; });
        refuses_option({Filter::multistep}, "noise", [=](Call& c) { c.noise = bad; });
        refuses_option(fog, "radius", [=](Call& c) { c.reach = bad; });
        refuses_option(fog, "tint.red", [=](Call& c) {
            pack(c), c.destination = c.own(high, 3), c.tint = {bad, 1, 1};
        });
        refuses_option(fog, "tint.blue", [=](Call& c) {
            pack(c), c.destination = c.own(high, 3), c.tint = {1, 1, bad};
        });
    }
    for (const float bad : {NAN, INFINITY, 0.0F, -1.0F, 2e12F}) {
        refuses_option(bilateral, "sigma_space", [=](Call& c) { c.sigma_space = bad; });
        refuses_option(bilateral, "sigma_range", [=](Call& c) { c.sigma_range = bad; });
        refuses_option(by_depth, "sigma_depth", [=](Call& c) { c.sigma_depth = bad; });
        refuses_option(with_depth, "near_plane", [=](Call& c) { c.encoding = {DepthKind::reversed, bad}; });
    }
    for (const float bad : {NAN, -INFINITY, 0.0F, 1.0F}) {
        refuses_option(with_depth, "far_plane", [=](Call& c) { c.encoding = {DepthKind::standard, 1, bad}; });
    }
    for (const float bad : {NAN, INFINITY}) {
        refuses_option(signals, "holes.invalid is", [=](Call& c) { c.holes.invalid = bad; });
        refuses_option(signals, "holes.invalid_above", [=](Call& c) { c.holes.invalid_above = bad; });
    }
    for (const int bad : {-1, 257}) {
        refuses_option(bilateral, "radius", [=](Call& c) { c.radius = bad < 0 ? 0 : 9; });
        refuses_option(occlusion, "normal_power", [=](Call& c) { c.power = bad; });
        refuses_option(guided, "guide.mip_count", [=](Call& c) { c.mip_count = bad; });
        refuses_option(all, "threads", [=](Call& c) { c.how.threads = bad; });
        refuses_option({Filter::neural, Filter::fsr}, "alpha", [=](Call& c) { c.alpha = static_cast<Alpha>(bad); });
        refuses_option({Filter::side_window}, "kernel", [=](Call& c) { c.kernel = static_cast<WindowKernel>(bad); });
        refuses_option(with_depth, "encoding.kind", [=](Call& c) { c.encoding.kind = static_cast<DepthKind>(bad); });
        refuses_option(occlusion, "normal_encoding",
                       [=](Call& c) { c.normal_encoding = static_cast<NormalEncoding>(bad); });
        refuses_option(downsampling, "pick", [=](Call& c) { c.pick = static_cast<DepthPick>(bad); });
    }
}

TEST_CASE("options that are at odds are refused") {
    refuses_option(signals, "motion", [](Call& c) {
        c.source = c.own(low, 1);
        c.destination = c.own(high, 1);
        c.motion = true;
    });
    refuses_option(guided, "low guide is given", [](Call& c) { c.self_guided = true; });
    refuses_option({Filter::multistep}, "noise and classic", [](Call& c) { c.noise = 1, c.classic = true; });
    refuses_option(with_depth, "logarithmic depth needs", [](Call& c) { c.encoding.kind = DepthKind::logarithmic; });
    refuses_option(fog, "far_plane", [](Call& c) { pack(c), c.encoding = {}; });
    refuses_option(fog, "holes", [](Call& c) { pack(c), c.holes.invalid = 0.0F; });
}

TEST_CASE("a region outside the destination, or a backend that the CPU lacks, is refused") {
    for (const Rect region : {Rect{-1, 0, 1, 1}, Rect{1, 0, 8, 1}, Rect{0, 6, 1, 1}, Rect{1, 1, 1, -1}}) {
        refuses_option(all, "region", [=](Call& c) { c.how.region = region; });
    }
    const Backend foreign = is_supported(Backend::neon) ? Backend::avx2 : Backend::neon;
    for (const Backend backend : {foreign, static_cast<Backend>(99)}) {
        refuses(all, StatusCode::unsupported_backend, upres::name_of(backend),
                [=](Call& c) { c.how.backend = backend; });
    }
}

}  // namespace upres::test
