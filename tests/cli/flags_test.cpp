// Each flag reaches its option: the command gives the very values that the library does.
#include <catch2/catch.hpp>
#include <upres/upres.hpp>

#include "shell.hpp"

namespace {

using namespace fixtures;
using namespace upres;
using files::Image;

constexpr Size low{12, 8};
constexpr Size high{36, 24};

struct Inputs : Folder {
    std::vector<Image> images;
    ConstView rgba = file("rgba.png", low, 4, Scalar::u8);
    ConstView colour = file("colour.pfm", low, 3);
    ConstView grey = file("grey.pfm", low, 1);
    ConstView levels = file("levels.png", low, 1, Scalar::u16);
    ConstView motion = file("motion.flo", low, 2);
    ConstView rough = file("rough.flo", high, 2);
    ConstView guide = file("guide.png", high, 3, Scalar::u8);
    ConstView depth = file("depth.pfm", high, 1);
    ConstView low_depth = file("low_depth.pfm", low, 1);

    ConstView file(const std::string& name, Size size, int channels, Scalar scalar = Scalar::f32) {
        images.push_back(noise(size, channels, scalar, static_cast<unsigned>(images.size())));
        files::write_image(name, images.back().view());
        return images.back().view();
    }

    /// The arguments end in the output, and `filter` makes the same in memory.
    template <class Filter>
    static void same(const std::string& arguments, Size size, int channels, Scalar scalar, Filter filter) {
        CAPTURE(arguments);
        const Outcome outcome = run(arguments);
        CHECK(outcome.err.empty());
        REQUIRE(outcome.code == 0);
        Image expected(size, channels, scalar);
        REQUIRE(filter(expected.view()).ok());
        const Image result = read(arguments.substr(arguments.rfind(' ') + 1));
        CHECK(result.view().size() == size);
        CHECK((values_of(result.view()) == values_of(expected.view())));
    }
};

using Out = const View&;

TEST_CASE_METHOD(Inputs, "the colour filters' flags") {
    same("fsr rgba.png o.png", {24, 16}, 4, Scalar::u8, [&](Out out) { return fsr(rgba, out); });
    FsrOptions sharp;
    sharp.stops = 0.25F;
    sharp.denoise = sharp.mobile = true;
    sharp.alpha = Alpha::independent;
    same("fsr rgba.png --scale 1.3 --stops 0.25 --denoise --mobile --alpha independent --bits 16 o.png", {16, 10}, 4,
         Scalar::u16, [&](Out out) { return fsr(rgba, out, sharp); });

    EasuOptions edges;
    edges.grid = {GridKind::blocks, 2, -0.25F, 0.5F};
    edges.hdr = true;
    same("easu colour.pfm --size 25x17 --hdr --grid blocks --grid-ratio 2 --jitter -0.25,0.5 o.pfm", {25, 17}, 3,
         Scalar::f32, [&](Out out) { return easu(colour, out, edges); });

    RcasOptions sharpest;
    sharpest.stops = 0;
    sharpest.alpha = Alpha::premultiplied;
    same("rcas rgba.png --stops 0 --alpha premultiplied --grid points --backend reference --threads 3 o.png", low, 4,
         Scalar::u8, [&](Out out) { return rcas(rgba, out, sharpest, {Backend::reference}); });

    NeuralOptions detail;
    detail.grid.kind = GridKind::points;
    detail.alpha = Alpha::independent;
    detail.strength = 0.5F;
    same("neural rgba.png --scale 3 --strength 0.5 --alpha independent --grid points o.png", high, 4, Scalar::u8,
         [&](Out out) { return neural(rgba, out, detail); });

    detail = {};
    detail.hdr = true;
    same("neural colour.pfm --size 36x24 --hdr o.pfm", high, 3, Scalar::f32,
         [&](Out out) { return neural(colour, out, detail); });
    same("easu colour.pfm --scale 3 o.png", high, 3, Scalar::u16, [&](Out out) { return easu(colour, out); });
}

TEST_CASE_METHOD(Inputs, "the output may be smaller than the input, on one axis or both") {
    same("neural rgba.png --scale 0.5 o.png", {6, 4}, 4, Scalar::u8, [&](Out out) { return neural(rgba, out); });
    same("fsr rgba.png --size 5x20 o.png", {5, 20}, 4, Scalar::u8, [&](Out out) { return fsr(rgba, out); });
    same("bilinear grey.pfm --scale 0.01 o.pfm", {1, 1}, 1, Scalar::f32, [&](Out out) { return bilinear(grey, out); });
    same("multistep depth.pfm --guide colour.pfm o.pfm", low, 1, Scalar::f32,
         [&](Out out) { return multistep(depth, {colour}, out); });
    CHECK_THAT(run("fsr rgba.png o.png --scale 0.5 --grid points").err, Catch::Contains("only the stretch grid"));
}

TEST_CASE_METHOD(Inputs, "the guided filters' flags") {
    const float hole = values_of(levels)[5];
    BilinearOptions holed;
    holed.holes.invalid = hole;
    holed.holes.invalid_above = 60000.0F;
    same("bilinear levels.png --scale 3 --invalid-above 60000 --invalid " + std::to_string(hole) + " o.png", high, 1,
         Scalar::u16, [&](Out out) { return bilinear(levels, out, holed); });

    JointBilateralOptions wide;
    wide.motion = true;
    wide.radius = 3;
    wide.sigma_space = 2;
    wide.sigma_range = 0.3F;
    same(
        "joint-bilateral motion.flo --guide guide.png --low-guide colour.pfm --motion --radius 3 --sigma-space 2 "
        "--sigma-range 0.3 o.flo",
        high, 2, Scalar::f32, [&](Out out) {
            return joint_bilateral(motion, {guide, colour}, out, wide);
        });

    MultistepOptions steps;
    steps.self_guided = steps.classic = true;
    steps.sigma_range = 1.0F;
    same("multistep motion.flo --guide rough.flo --self-guided --classic --sigma-range 1 o.flo", high, 2, Scalar::f32,
         [&](Out out) { return multistep(motion, {rough}, out, steps); });

    steps = {};
    steps.noise = 9000;
    same("multistep levels.png --guide guide.png --noise 9000 o.png", high, 1, Scalar::u16,
         [&](Out out) { return multistep(levels, {guide}, out, steps); });

    SideWindowOptions windows;
    windows.grid.kind = GridKind::points;
    windows.classic = true;
    windows.kernel = WindowKernel::median;
    same("side-window grey.pfm --guide guide.png --kernel median --classic --grid points o.pfm", high, 1, Scalar::f32,
         [&](Out out) { return side_window(grey, {guide}, out, windows); });
}

TEST_CASE_METHOD(Inputs, "the depth-aware filters' flags") {
    DepthAwareOptions smooth;
    smooth.depth_encoding = {DepthKind::standard, 2, 9};
    smooth.sigma_depth = 0.2F;
    smooth.normal_encoding = NormalEncoding::octahedral;
    smooth.normal_power = 3;
    same(
        "depth-aware grey.pfm --depth depth.pfm --low-depth low_depth.pfm --normals guide.png --low-normals colour.pfm "
        "--depth-encoding standard --near 2 --far 9 --sigma-depth 0.2 --normal-encoding octahedral --normal-power 3 "
        "o.pfm",
        high, 1, Scalar::f32, [&](Out out) {
            return depth_aware(grey, {depth, guide}, {low_depth, colour}, out, smooth);
        });

    smooth = {};
    smooth.depth_encoding = {DepthKind::logarithmic, 0.1F, 50};
    same("depth-aware grey.pfm --depth depth.pfm --depth-encoding logarithmic --far 50 o.pfm", high, 1, Scalar::f32,
         [&](Out out) { return depth_aware(grey, {depth}, {}, out, smooth); });

    DepthAwareNoisyOptions noisy;
    noisy.frame = 4000000000;
    noisy.radius = 2;
    noisy.low_start = low_depth;
    noisy.tint = Tint{1, 0.5F, 0.25F};
    noisy.dither = true;
    noisy.noise_tile = rgba;
    same(
        "depth-aware-noisy grey.pfm --depth depth.pfm --frame 4000000000 --radius 2 --low-start low_depth.pfm "
        "--tint 1,0.5,0.25 --dither --noise-tile rgba.png --bits 8 o.png",
        high, 3, Scalar::u8, [&](Out out) { return depth_aware_noisy(grey, {depth}, {}, out, noisy); });

    noisy = {};
    noisy.packed = noisy.classic = true;
    noisy.depth_encoding.far_plane = 1;
    same("depth-aware-noisy rgba.png --depth depth.pfm --packed --classic --far 1 o.pfm", high, 1, Scalar::f32,
         [&](Out out) { return depth_aware_noisy(rgba, {depth}, {}, out, noisy); });
}

TEST_CASE_METHOD(Inputs, "downsample-gbuffer's flags") {
    Image normals({8, 5}, 3, Scalar::u8);
    DownsampleGBufferOptions nearest;
    nearest.depth_encoding.kind = DepthKind::reversed;
    nearest.pick = DepthPick::nearest;
    same(
        "downsample-gbuffer depth.pfm --ratio 5 --pick nearest --depth-encoding reversed --normals guide.png "
        "--low-normals n.png o.pfm",
        {8, 5}, 1, Scalar::f32, [&](Out out) {
            return downsample_gbuffer({depth, guide}, out, normals.view(), nearest);
        });
    CHECK(values_of(read("n.png").view()) == values_of(normals.view()));
    same("downsample-gbuffer depth.pfm --size 12x8 o.pfm", low, 1, Scalar::f32,
         [&](Out out) { return downsample_gbuffer({depth}, out, {}); });
    same("downsample-gbuffer depth.pfm --ratio 16 --grid blocks o.pfm", {3, 2}, 1, Scalar::f32, [&](Out out) {
        return downsample_gbuffer({depth}, out, {}, {{GridKind::blocks, 16}});
    });
}

}  // namespace
