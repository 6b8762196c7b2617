// Plans and texts, with no GPU.
#include <catch2/catch.hpp>
#include <functional>
#include <memory>
#include <upres/shaders.hpp>

namespace upres::test {
namespace {

ShaderImages images_for(Size low, Size high) {
    const auto image = [](std::uint64_t texture, Size size) {
        return ShaderImage{texture, {0, 0, size.width, size.height}};
    };
    ShaderImages images;
    images.source = image(1, low);
    images.destination = image(2, high);
    images.guide = image(3, high);
    images.depth = image(4, high);
    images.normals = image(5, high);
    images.noise_tile = image(6, {64, 64});
    return images;
}

template <class Options>
std::vector<ShaderVariant> variants_for(Size low, Size high, const Options& options, const ShaderTarget& target = {}) {
    const auto plan = std::make_unique<ShaderPlan>();
    REQUIRE(plan_passes(*plan, images_for(low, high), options, target).ok());
    std::vector<ShaderVariant> variants;
    for (const ShaderPass& pass : plan->passes) {
        if (std::find(variants.begin(), variants.end(), pass.variant) == variants.end())
            variants.push_back(pass.variant);
    }
    return variants;
}

template <class Options>
void check_no_recompile(const Options& options) {
    const std::vector<ShaderVariant> first = variants_for({960, 540}, {1920, 1080}, options);
    for (const Size low : {Size{1920, 1080}, Size{1477, 831}, Size{100, 700}}) {
        CHECK((variants_for(low, {1920, 1080}, options) == first));
    }
}

using Edit = std::function<void(ShaderImages&)>;

template <class Options>
void check_refusal(const Options& options, const Edit& edit, StatusCode code, const char* words,
                   const ShaderTarget& target = {}) {
    ShaderImages images = images_for({8, 8}, {16, 16});
    const auto plan = std::make_unique<ShaderPlan>();
    REQUIRE(plan_passes(*plan, images, FsrOptions{}, {}).ok());
    if (edit) edit(images);
    const Status status = plan_passes(*plan, images, options, target);
    CHECK_THAT(status.message(), Catch::Contains(words));
    CHECK(status.code() == code);
    CHECK(plan->passes.count + plan->scratch.count == 0);
}

}  // namespace

TEST_CASE("a new resolution needs no new shader") {
    MultistepOptions noisy;
    noisy.noise = 1;
    noisy.motion = true;
    noisy.holes.invalid = 0;
    check_no_recompile(noisy);
    check_no_recompile(FsrOptions{});
    check_no_recompile(NeuralOptions{});
    check_no_recompile(BilinearOptions{});
    check_no_recompile(JointBilateralOptions{});
    check_no_recompile(SideWindowOptions{});
    check_no_recompile(DepthAwareOptions{});
    check_no_recompile(DepthAwareNoisyOptions{});
}

TEST_CASE("temporal's plan keeps two pairs of textures, and starts again when the CPU would") {
    ShaderImages images = images_for({8, 8}, {16, 16});
    images.depth = {};
    TemporalOptions options;
    const auto plan = std::make_unique<ShaderPlan>();
    const auto has_history = [&] {
        REQUIRE(plan_passes(*plan, images, options, {}).ok());
        images.history = plan->history;
        return plan->passes[0].constants.temporal.exposure > 0;
    };
    CHECK(!has_history());
    CHECK(has_history());
    const ShaderVariant first = plan->passes[2].variant;

    images.source.viewport = {0, 0, 11, 5};
    CHECK(has_history());
    CHECK(plan->passes[2].variant == first);
    REQUIRE(plan->swaps.count == 2);
    CHECK(plan->scratch[plan->swaps[1].last].size() == Size{8, 8});
    CHECK(plan->scratch[plan->swaps[1].next].size() == Size{11, 5});

    const std::function<void()> changes[] = {[&] { images.history = {}; }, [&] { options.hdr = true; },
                                             [&] { options.alpha = Alpha::independent; },
                                             [&] { images.destination.viewport.width = 17; },
                                             [&] { images.source.channels = images.destination.channels = 3; }};
    for (const auto& change : changes) {
        change();
        CHECK(!has_history());
        CHECK(has_history());
    }

    REQUIRE(plan_passes(*plan, images, NeuralOptions{}, {}).ok());
    CHECK(plan->swaps.count == 0);
}

TEST_CASE("released slots keep their numbers, and no output needs a unit beyond the eight that every API has") {
    CHECK(static_cast<int>(ShaderSlot::noise_tile) == 11);
    CHECK(static_cast<int>(Shader::area_mean) == 19);
    for (int number = 0; number < shader_slot_count; ++number) {
        const auto slot = static_cast<ShaderSlot>(number);
        CHECK((is_output(slot) ? unit_of(slot) < 8 : unit_of(slot) == number));
    }
}

TEST_CASE("the longest plan just fits") {
    MultistepOptions options;
    options.noise = 1;
    const auto plan = std::make_unique<ShaderPlan>();
    ShaderImages images = images_for({1, 2}, {max_side, 1});
    images.low_guide = {7, images.source.viewport};
    REQUIRE(plan_passes(*plan, images, options, {}).ok());
    CHECK(plan->passes.count == 1 + 15 + 3 + 15);
    CHECK(plan->passes.count <= static_cast<int>(std::size(plan->passes.items)));
    CHECK(plan->scratch.count <= static_cast<int>(std::size(plan->scratch.items)));
}

TEST_CASE("a variant is chosen only where it applies") {
    ShaderTarget target;
    target.fp16 = target.quad = true;
    FsrOptions mobile;
    mobile.mobile = true;
    const auto last = [&](Size high, const auto& options) {
        return variants_for({8, 8}, high, options, target).back().shader;
    };
    CHECK(variants_for({8, 8}, {16, 16}, mobile, target)[0].shader == Shader::easu_mobile_fp16);
    CHECK(last({16, 16}, mobile) == Shader::rcas_fp16);
    CHECK(last({16, 16}, DepthAwareOptions{}) == Shader::depth_aware_quad);
    CHECK(last({16, 17}, DepthAwareOptions{}) == Shader::depth_aware);
    target.stage = ShaderStage::fragment;
    target.language = ShaderLanguage::glsl330;
    CHECK(last({16, 16}, mobile) == Shader::rcas);
    CHECK(last({16, 16}, DepthAwareOptions{}) == Shader::depth_aware);
    CHECK(shader_source(Shader::rcas_fp16, target).empty());
    CHECK(shader_source(static_cast<Shader>(shader_count), target).empty());
}

TEST_CASE("only an HLSL compute pass is told that its output is UNORM") {
    ShaderImages images = images_for({8, 8}, {16, 16});
    images.destination.scalar = Scalar::u8;
    const auto plan = std::make_unique<ShaderPlan>();
    const auto is_told = [&](const ShaderTarget& target, int pass) {
        REQUIRE(plan_passes(*plan, images, FsrOptions{}, target).ok());
        return shader_source(plan->passes[pass].variant, target).find("#define UPRES_UNORM 1") != std::string::npos;
    };
    CHECK(is_told({ShaderLanguage::hlsl, ShaderStage::compute}, 1));
    CHECK(!is_told({ShaderLanguage::hlsl, ShaderStage::compute}, 0));  // which writes a float scratch texture
    CHECK(!is_told({ShaderLanguage::hlsl, ShaderStage::fragment}, 1));
    CHECK(!is_told({ShaderLanguage::glsl, ShaderStage::compute}, 1));
}

TEST_CASE("a bad argument is named, and leaves no passes") {
    using Code = StatusCode;
    const FsrOptions fsr;
    check_refusal(
        fsr, [](auto& i) { i.source = {}; }, Code::invalid_view, "source is 0x0");
    check_refusal(
        fsr, [](auto& i) { i.source.viewport.x = -1; }, Code::invalid_view, "source has its viewport");
    check_refusal(
        DepthAwareOptions{}, [](auto& i) { i.source.viewport.width = 17; }, Code::mismatch, "smaller than source");
    check_refusal(
        NeuralOptions{{GridKind::points}}, [](auto& i) { i.source.viewport.width = 17; }, Code::mismatch, "stretch");
    check_refusal(
        fsr, [](auto& i) { i.destination.channels = 3; }, Code::mismatch, "destination has 3 channels");
    check_refusal(
        fsr, [](auto& i) { i.destination.texture = 1; }, Code::overlap, "destination and source");
    check_refusal(fsr, {}, Code::invalid_option, "target.stage", {ShaderLanguage::essl, ShaderStage::compute});
    check_refusal(fsr, {}, Code::invalid_option, "target.stage", {ShaderLanguage::hlsl, ShaderStage::body});
    check_refusal(RcasOptions{}, {}, Code::mismatch, "they must match");
    check_refusal(BilinearOptions{{GridKind::blocks, 3}}, {}, Code::mismatch, "grid.ratio");

    JointBilateralOptions wide;
    wide.radius = 9;
    check_refusal(wide, {}, Code::invalid_option, "radius is 9");
    check_refusal(
        MultistepOptions{}, [](auto& i) { i.guide = i.source; }, Code::mismatch, "guide is 8x8");
    check_refusal(
        MultistepOptions{}, [](auto& i) { i.guide_mip_count = 1; }, Code::invalid_view, "guide_mips is null");
    const Edit bad_mip = [](ShaderImages& images) {
        images.guide_mips = &images.noise_tile;
        images.guide_mip_count = 1;
    };
    check_refusal(SideWindowOptions{}, bad_mip, Code::mismatch, "guide_mips[0] is 64x64");

    check_refusal(
        DepthAwareOptions{}, [](auto& i) { i.normals.channels = 2; }, Code::mismatch, "normals has 2");
    check_refusal(
        DepthAwareOptions{}, [](auto& i) { i.low_depth = i.depth; }, Code::mismatch, "low depth is 16x16");
    check_refusal(
        DepthAwareNoisyOptions{}, [](auto& i) { i.noise_tile = {}; }, Code::invalid_view, "noise_tile");
    DepthAwareNoisyOptions ranged;
    ranged.low_start = blue_noise_tile();
    check_refusal(ranged, {}, Code::invalid_option, "low_start");
    check_refusal(TemporalOptions{}, {}, Code::mismatch, "depth is 16x16");
    const Edit forged = [](ShaderImages& images) {
        images.depth = {};
        images.history.destination = images.destination;
    };
    check_refusal(TemporalOptions{}, forged, Code::invalid_view, "history.source_size is 0x0");
    const Edit apart = [](ShaderImages& images) {
        images.low_depth = images.source;
        images.low_normals = {7, {1, 0, 8, 8}};
    };
    check_refusal(DownsampleGBufferOptions{}, apart, Code::mismatch, "differ in viewport");
}

}  // namespace upres::test
