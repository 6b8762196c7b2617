// Runs the shaders, and holds them to the reference. With UPRES_REPORT set, it prints what it measures.
#include <algorithm>
#include <catch2/catch.hpp>
#include <cfloat>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <glm/common.hpp>
#include <glm/vector_relational.hpp>
#include <upres/shaders.hpp>

#include "hosts.hpp"
#include "support/filters.hpp"
#include "trial.hpp"

namespace upres::test {
namespace {

constexpr Shape shapes[] = {{{1, 1}, {1, 1}},     {{1, 1}, {2, 2}},     {{1, 3}, {5, 3}},
                            {{16, 9}, {16, 9}},   {{31, 23}, {62, 46}}, {{23, 17}, {69, 51}},
                            {{37, 21}, {49, 33}}, {{9, 7}, {71, 53}},   {{21, 12}, {41, 23}}};

/// Sources that are larger than the destination, on one axis or both.
constexpr Shape shrinking_shapes[] = {
    {{52, 19}, {37, 33}}, {{19, 61}, {38, 15}}, {{45, 40}, {31, 20}}, {{9, 7}, {1, 1}}};

template <class... Options>
bool is_any_of(const Case& tested) {
    return (std::holds_alternative<Options>(tested.options) || ...);
}

ColourEncoding encoding_of(const Case& tested) {
    if (const auto* fsr = std::get_if<FsrOptions>(&tested.options)) return {fsr->alpha, fsr->hdr};
    if (const auto* easu = std::get_if<EasuOptions>(&tested.options)) return {easu->alpha, easu->hdr};
    if (const auto* rcas = std::get_if<RcasOptions>(&tested.options)) return {rcas->alpha, rcas->hdr};
    if (const auto* neural = std::get_if<NeuralOptions>(&tested.options)) return {neural->alpha, neural->hdr};
    return {Alpha::independent, false};
}

/// Whether its maths has a step that rounding can put a pixel on either side of.
bool has_threshold(const Case& tested) {
    return is_any_of<FsrOptions, EasuOptions, RcasOptions, DepthAwareOptions, DepthAwareNoisyOptions>(tested);
}

/// Errors as shares of the value range.
class Errors {
public:
    explicit Errors(const Case& tested) : case_(tested), encoding_(encoding_of(tested)) {}

    void add(const Pixels& actual, const Pixels& expected) {
        REQUIRE(actual.size() == expected.size());
        float range = 1;
        for (const glm::vec4& pixel : expected) {
            for (int c = 0; c < 4; ++c) {
                if (std::isfinite(pixel[c])) range = std::max(range, std::abs(comparable(pixel)[c]));
            }
        }
        for (std::size_t i = 0; i < actual.size(); ++i) {
            // The range of a hostile source would hide any error in the pixels that its extremes do not reach.
            constexpr float ordinary = 8;
            const bool plain =
                case_.has(hostile) && glm::all(glm::lessThan(glm::abs(expected[i]), glm::vec4(ordinary)));
            add(comparable(actual[i]), comparable(expected[i]), plain ? ordinary : range);
        }
    }

    void check(const std::string& name, bool half_precision) const {
        const double decibels = -10 * std::log10(squares_ / (static_cast<double>(pixels_) * case_.channels));
        if (std::getenv("UPRES_REPORT") != nullptr) {
            std::printf("%-72s worst %.1e, %ld of %ld over, %.1f dB\n", name.c_str(), worst_, over_, pixels_, decibels);
        }
        CAPTURE(name, worst_, pixels_);
        CHECK(misplaced_holes_ == 0);
        if (half_precision) {
            CHECK(decibels >= 45);
            CHECK(worst_ < 0.25);  // no black pixel
        } else {
            CHECK(over_ <= (has_threshold(case_) ? pixels_ / 1000 : 0));
        }
    }

private:
    [[nodiscard]] glm::vec4 comparable(glm::vec4 pixel) const { return as_filtered(pixel, case_.channels, encoding_); }

    [[nodiscard]] double tolerance() const {
        if (std::holds_alternative<DownsampleGBufferOptions>(case_.options)) return 1e-38;  // a copy, but for denormals
        if (case_.scalar == Scalar::f16) return 1.0 / 2047;                                 // one step of a half
        if (case_.scalar != Scalar::u8) return 2e-4;
        // One level, in colour and in the alpha that it is multiplied by.
        return (encoding_.alpha == Alpha::straight && case_.channels % 2 == 0 ? 2.001 : 1.001) / 255;
    }

    void add(glm::vec4 actual, glm::vec4 expected, float range) {
        double largest = 0;
        for (int c = 0; c < 4; ++c) {
            if (std::isnan(actual[c]) != std::isnan(expected[c])) ++misplaced_holes_;
            if (std::isnan(actual[c]) || std::isnan(expected[c]) || actual[c] == expected[c]) continue;
            const double error = std::abs(static_cast<double>(actual[c]) - static_cast<double>(expected[c])) /
                                 static_cast<double>(range);
            largest = std::max(largest, std::isnan(error) ? 1.0 : error);
            squares_ += error * error;
        }
        ++pixels_;
        over_ += largest > tolerance() ? 1 : 0;
        worst_ = std::max(worst_, largest);
    }

    const Case& case_;
    ColourEncoding encoding_;
    long pixels_ = 0;
    long over_ = 0;
    long misplaced_holes_ = 0;
    double worst_ = 0;
    double squares_ = 0;
};

/// The 8 bits of an RGBA8 sampler's weights put it in the class of fp16.
bool is_coarse(const ShaderPass& pass) {
    return pass.variant.shader == Shader::easu_mobile_fp16 || pass.variant.shader == Shader::rcas_fp16 ||
           (pass.inputs[0].linear && pass.inputs[0].image.scalar == Scalar::u8);
}

std::string suffix_of(const ShaderTarget& target) {
    const std::string name = shader_name(Shader::rcas, target);
    return name.substr(name.find('.'));
}

std::string text_of(const Shape& shape) {
    const auto text = [](Size size) { return std::to_string(size.width) + "x" + std::to_string(size.height); };
    return text(shape.low) + " to " + text(shape.high);
}

/// With `as_shipped`, that shader must run, and does so from its text with no option defined.
void check_case(gpu::Host& host, const Case& tested, std::optional<Shader> as_shipped = {}) {
    bool coarse = tested.has(ill_conditioned);
    int shipped_runs = 0;
    const auto edit = [&](ShaderPlan& plan) {
        for (int i = 0; i < plan.passes.count; ++i) {
            ShaderVariant& variant = plan.passes.items[i].variant;
            coarse = coarse || is_coarse(plan.passes[i]);
            if (variant.shader != as_shipped) continue;
            variant = {variant.shader};
            ++shipped_runs;
        }
    };
    std::vector<Shape> tried(std::begin(shapes), std::end(shapes));
    if (tested.has(shrinking)) tried.assign(std::begin(shrinking_shapes), std::end(shrinking_shapes));
    for (const Shape& shape : tried) {
        // Each image is judged alone: the share that a threshold is allowed of all of them would hide a small one.
        const std::string name = tested.name + suffix_of(host.target()) + ", " + text_of(shape);
        INFO(name);
        Trial trial(tested, shape);
        const Pixels expected = trial.on_cpu();
        for (const Framing framing : {Framing::viewport, Framing::flipped, Framing::whole}) {
            if (framing == Framing::whole && !(as_shipped && shape.high.width == 69)) continue;
            Errors errors(tested);
            errors.add(trial.on_gpu(host, framing, edit), expected);
            errors.check(name, coarse);
        }
    }
    if (as_shipped) CHECK(shipped_runs > 0);
}

/// The vertex shader runs with each fragment shader.
void check_entry_points(const ShaderTarget& target) {
    if (is_left_out(target)) return;
    const auto host = make_host(target);
    for (int index = 0; index < still_shader_count; ++index) {
        const auto shader = static_cast<Shader>(index);
        if (has_shader(shader, target) && can_run(*host, shader)) check_case(*host, default_case(shader), shader);
    }
}

}  // namespace

TEST_CASE("the HLSL compute entry points agree with the reference") { check_entry_points(all_targets[0]); }

TEST_CASE("the ESSL entry points agree with the reference") { check_entry_points(all_targets[5]); }

TEST_CASE("the other entry points agree with the reference", "[ci]") {
    check_entry_points(all_targets[GENERATE(1, 2, 3, 4)]);
}

TEST_CASE("the shaders have cases for every filter that the tests describe") {
    const std::vector<Case> cases = option_cases();
    for (const Filter filter : filters_with(0)) {
        if (has(filter, keeps_history) || has(filter, takes_cameras)) continue;  // sequences have their own tests
        const auto is_its = [filter](const auto& options) {
            return &type_of<std::decay_t<decltype(options)>> == descriptor_of(filter).options;
        };
        INFO(name_of(filter));
        CHECK(std::any_of(cases.begin(), cases.end(), [&](const Case& c) { return std::visit(is_its, c.options); }));
    }
}

TEST_CASE("every option agrees with the reference", "[ci][options]") {
    // A body is the same in each stage, so each compiler takes one.
    const ShaderTarget target = all_targets[GENERATE(0, 1, 5)];
    if (is_left_out(target)) return;
    const auto host = make_host(target);
    for (const Case& tested : option_cases()) {
        DYNAMIC_SECTION(tested.name) { check_case(*host, tested); }
    }
}

TEST_CASE("the taps are the CPU's at the far end of the widest texture") {
    const auto host = make_host(all_targets[1]);
    SideWindowOptions options;
    options.kernel = WindowKernel::box;
    const Case tested{"far end", options, low_given, 1};
    for (const Shape& shape : {Shape{{8192, 2}, {16383, 2}}, Shape{{2, 5461}, {2, 16383}}}) {
        Trial trial(tested, shape);
        Errors errors(tested);
        errors.add(trial.on_gpu(*host), trial.on_cpu());
        errors.check(tested.name, false);
    }
}

TEST_CASE("rounding decides no result beside a vast value, at a denormal, or halfway between two texels") {
    const auto host = make_host(all_targets[1]);
    const auto on_both = [&](const Case& tested, Shape shape, const std::function<float(int x)>& column) {
        Trial trial(tested, shape);
        trial.fill_source([&](int x, int) { return glm::vec4(column(x)); });
        return std::pair{trial.on_gpu(*host), trial.on_cpu()};
    };
    BilinearOptions bilinear;
    bilinear.holes.invalid = 0;
    const Case smooth{"bilinear", bilinear, 0, 1};
    const Pixels beside_vast = on_both(smooth, {{2, 2}, {2, 2}}, [](int x) { return x == 0 ? 2.5F : FLT_MAX; }).first;
    CHECK(beside_vast[0].x == Approx(2.5));
    const Pixels around_hole = on_both(smooth, {{3, 1}, {6, 1}}, [](int x) { return x == 1 ? -1e-42F : 5; }).first;
    CHECK(around_hole[2].x == Approx(5));

    DepthAwareNoisyOptions noisy;
    noisy.grid.kind = GridKind::points;
    noisy.radius = 0;
    const Case halfway{"halfway", noisy, grazing, 1};
    const auto [actual, expected] = on_both(halfway, {{4, 4}, {24, 24}}, [](int x) { return static_cast<float>(x); });
    Errors errors(halfway);
    errors.add(actual, expected);
    errors.check(halfway.name, false);
}

TEST_CASE("half precision holds on flat colours and at 4K coordinates") {
    const ShaderTarget target = all_targets[GENERATE(0, 1, 5)];
    if (is_left_out(target)) return;
    const auto host = make_host(target);
    const Shader shader = GENERATE(Shader::easu_mobile_fp16, Shader::rcas_fp16);
    if (!can_run(*host, shader)) return;
    const Case tested = default_case(shader);
    const std::string name = tested.name + suffix_of(host->target());
    CAPTURE(name);
    for (const Shape& shape : {Shape{{1920, 8}, {3840, 16}}, Shape{{8, 1440}, {12, 2160}}}) {
        Trial trial(tested, shape);
        const Pixels expected = trial.on_cpu();
        const Pixels actual = trial.on_gpu(*host, Framing::flipped);
        Errors errors(tested);
        errors.add(actual, expected);
        errors.check(name + " at 4K", true);

        const auto is_half = [](glm::vec4 pixel) { return static_cast<float>(half(pixel.x)) == pixel.x; };
        CHECK(std::all_of(actual.begin(), actual.end(), is_half));  // so fp16 did run

        for (const float level : {0.0F, 1.0F}) {
            trial.fill_source([level](int, int) { return glm::vec4(level); });
            const Pixels flat = trial.on_gpu(*host);
            CHECK(std::count(flat.begin(), flat.end(), glm::vec4(level, level, level, 0)) ==
                  static_cast<std::ptrdiff_t>(flat.size()));
        }
    }
}

TEST_CASE("the quad variant equals the plain one, borders included") {
    const auto host = make_host(all_targets[GENERATE(0, 1)]);
    if (!can_run(*host, Shader::depth_aware_quad)) return;
    const Grid grids[] = {{}, {GridKind::blocks, 2}, {GridKind::points, 2}, {GridKind::stretch, 0, 0.3F, -0.2F}};
    for (const Grid& grid : grids) {
        const int odd = grid.kind == GridKind::stretch ? 0 : 1;
        for (const Size low : {Size{1, 1}, Size{4, 8}, Size{21, 13}}) {
            const Shape shape{low, {2 * low.width - odd, 2 * low.height}};
            const Case plain{"plain", DepthAwareOptions{grid}, low_given | with_normals | no_gather};
            const Case quad{"quad", plain.options, plain.traits | use_quad};
            const Pixels traded = Trial(quad, shape).on_gpu(*host, Framing::flipped, [](const ShaderPlan& plan) {
                REQUIRE(plan.passes[0].variant.shader == Shader::depth_aware_quad);
            });
            CHECK((traded == Trial(plain, shape).on_gpu(*host)));
        }
    }
}

}  // namespace upres::test
