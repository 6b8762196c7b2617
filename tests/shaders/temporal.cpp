// Runs the shaders of temporal and camera_motion, and holds them to the reference. With UPRES_REPORT set, it prints
// what it measures.
#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <cstdio>
#include <glm/gtc/matrix_transform.hpp>
#include <upres/camera_motion.hpp>
#include <upres/shader_plans.hpp>

#include "film.hpp"
#include "hosts.hpp"

namespace upres::test {
namespace {

constexpr Shape shapes[] = {{{1, 1}, {1, 1}},     {{1, 3}, {5, 3}},     {{2, 2}, {4, 4}},  {{16, 9}, {16, 9}},
                            {{31, 23}, {62, 46}}, {{21, 12}, {41, 23}}, {{9, 7}, {31, 22}}};

constexpr double half_step = 1.0 / 1023;  // at most, as a share of a half's value

/// Errors as shares of the range, or of a value that lies beyond it.
struct Distance {
    double worst = 0;
    double decibels = 0;
};

Distance distance_of(const Pixels& actual, const Pixels& expected, double range = 1) {
    REQUIRE(actual.size() == expected.size());
    Distance found;
    double squares = 1e-30;
    for (std::size_t i = 0; i < actual.size(); ++i) {
        for (int c = 0; c < 4; ++c) {
            const double wanted = static_cast<double>(expected[i][c]);
            const double error =
                std::abs(static_cast<double>(actual[i][c]) - wanted) / std::max(range, std::abs(wanted));
            found.worst = std::max(found.worst, std::isnan(error) ? 1 : error);
            squares += error * error;
        }
    }
    found.decibels = -10 * std::log10(squares / (4 * static_cast<double>(actual.size())));
    return found;
}

Distance reported(const std::string& name, const Pixels& actual, const Pixels& expected, double range = 1) {
    const Distance found = distance_of(actual, expected, range);
    if (std::getenv("UPRES_REPORT") != nullptr) {
        std::printf("%-100s worst %.1e, %.1f dB\n", name.c_str(), found.worst, found.decibels);
    }
    return found;
}

std::string name_of(const FilmCase& tested, const gpu::Host& host) {
    return shader_name(Shader::temporal, host.target()) + (tested.sampler ? ", sampler, " : ", exact, ") + tested.name;
}

void check_step(const std::string& name, const FilmCase& tested, const Step& actual, const Step& expected) {
    INFO(name);
    const double hdr_range = tested.hostile ? 256 : 5;  // of the picture, as it is filtered
    const double range = tested.options.hdr ? hdr_range : 1;
    const Distance destination = reported(name + ": destination", actual.destination, expected.destination, range);
    const Distance history = reported(name + ": history", actual.history, expected.history, range);
    const Distance state = reported(name + ": state", actual.state, expected.state, range);
    if (tested.sampler) {
        CHECK(std::min(destination.decibels, history.decibels) >= 50);
        // Beside a depth of 0, one step of the sampler is enough to find a gap in depth.
        CHECK(std::max(destination.worst, history.worst) < (tested.hostile ? 0.2 : 0.05));
        CHECK(state.decibels >= (tested.hostile ? 20 : 35));
    } else {
        CHECK(destination.worst <= 2e-4);
        CHECK(std::max(history.worst, state.worst) <= half_step);
    }
}

/// The first frame, from textures of NaN; the third; and the fourth, whose source has another size.
void check_steps(gpu::Host& host, const FilmCase& tested, const std::function<void(ShaderPlan&)>& edit = {}) {
    for (const Shape& shape : shapes) {
        if (tested.sampler && shape.low.width == 1) continue;  // a plan then does without
        Film film(tested, shape.high);
        for (int number = 0; number < 4; ++number) {
            film.draw(number == 3 ? Size{(shape.low.width + shape.high.width) / 2, shape.low.height} : shape.low);
            const Framing framing = number == 2 ? Framing::viewport : Framing::flipped;
            const Step actual = number == 1 ? Step{} : film.step_on_gpu(host, framing, edit);
            const Step expected = film.step_on_cpu();
            const std::string where =
                ", width " + std::to_string(shape.high.width) + ", frame " + std::to_string(number);
            if (number != 1) check_step(name_of(tested, host) + where, tested, actual, expected);
        }
    }
}

void check_camera_motion(gpu::Host& host, ClipDepth clip_depth) {
    constexpr Size size{37, 21};
    const glm::mat4 lens = clip_depth == ClipDepth::zero_to_one ? glm::perspectiveRH_ZO(1.0F, 1.7F, 100.0F, 0.5F)
                                                                : glm::perspectiveRH_NO(1.0F, 1.7F, 0.5F, 100.0F);
    // The camera has backed away, so the nearest surfaces were behind it.
    const glm::mat4 last = lens * glm::lookAt(glm::vec3(0.3F, 0.1F, -3), glm::vec3(1, 0, -20), glm::vec3(0, 1, 0));
    const CameraMotionOptions options{{0.25F, -0.4F}, clip_depth, clip_depth != ClipDepth::zero_to_one};

    ShaderImages images;
    images.depth = {0, {0, 0, size.width, size.height}, 1};
    images.destination = {1, images.depth.viewport, 2};
    std::vector<gpu::Texture> textures(2, {size, Scalar::f32});
    for (int i = 0; i < size.width * size.height; ++i) {
        const glm::ivec2 texel(i % size.width, i / size.width);
        const float pick = hash(texel, 1);
        const float depth = pick < 0.1F ? 1 + 10 * pick : 50 * pick;
        const glm::vec4 clip = lens * glm::vec4(0, 0, -depth, 1);
        const float stored[] = {(clip.z / clip.w + 1) / 2, clip.z / clip.w, -depth};
        glm::vec4 value(stored[static_cast<int>(clip_depth)]);
        spoil(value.x, texel, 2);
        put(textures[0].view_of(images.depth), texel.x, texel.y, value);
    }
    gpu::Texture expected = textures[1];
    const View motion = expected.view_of(images.destination);
    REQUIRE(camera_motion(textures[0].view_of(images.depth), lens, last, motion, options, {Backend::reference}).ok());

    frame(images.depth, textures[0], Framing::flipped, 0);
    frame(images.destination, textures[1], Framing::flipped, 2);
    const auto plan = std::make_unique<ShaderPlan>();
    REQUIRE(plan_passes(*plan, images, lens, last, options, host.target()).ok());
    host.run(*plan, textures);
    const Pixels actual = pixels_of(textures[1].view_of(images.destination));
    CHECK(reported(shader_name(Shader::camera_motion, host.target()), actual, pixels_of(motion)).worst <= 2e-4);
}

void check_entry_points(const ShaderTarget& target) {
    if (is_left_out(target)) return;
    const auto host = make_host(target);
    check_steps(*host, {"as shipped"}, [](ShaderPlan& plan) {
        for (ShaderPass& pass : plan.passes.items) pass.variant = {pass.variant.shader};
    });
    FilmCase exact{"defaults"};
    exact.sampler = false;
    check_steps(*host, exact);
    check_camera_motion(*host, ClipDepth::minus_one_to_one);
}

}  // namespace

TEST_CASE("one step of temporal's HLSL compute entry points agrees with the reference", "[temporal]") {
    check_entry_points(all_targets[0]);
}

TEST_CASE("one step of temporal's other entry points agrees with the reference", "[ci][temporal]") {
    check_entry_points(all_targets[GENERATE(1, 2, 3, 4, 5)]);
}

TEST_CASE("one step of temporal agrees with the reference under every option", "[ci][options][temporal]") {
    const ShaderTarget target = all_targets[GENERATE(0, 1, 5)];
    if (is_left_out(target)) return;
    const auto host = make_host(target);
    for (const FilmCase& tested : film_cases()) check_steps(*host, tested);
    for (const ClipDepth kind : {ClipDepth::zero_to_one, ClipDepth::linear}) check_camera_motion(*host, kind);
}

TEST_CASE("temporal's samples hold at 4K coordinates", "[temporal]") {
    const auto host = make_host(all_targets[0]);
    const FilmCase tested{"at 4K"};
    Film film(tested, {3840, 4});
    film.draw({1920, 2});
    film.step_on_cpu();
    film.draw({1920, 2});
    const Step actual = film.step_on_gpu(*host, Framing::flipped);
    check_step(name_of(tested, *host), tested, actual, film.step_on_cpu());
}

TEST_CASE("a leap in exposure overflows none of temporal's halves", "[temporal]") {
    const auto host = make_host(all_targets[0]);
    FilmCase tested{"leap"};
    tested.options.history_scale = 1e6F;
    Film film(tested, {20, 12});
    for (int number = 0; number < 3; ++number) {
        film.draw({10, 6});
        const Step step = film.step_on_gpu(*host, Framing::whole);
        for (const Pixels* pixels : {&step.destination, &step.history, &step.state}) {
            const auto is_finite = [](glm::vec4 pixel) { return std::isfinite(pixel.x + pixel.y + pixel.z + pixel.w); };
            CHECK(std::all_of(pixels->begin(), pixels->end(), is_finite));
        }
        film.step_on_cpu();
    }
}

TEST_CASE("a host keeps temporal's history while the source changes size and the viewports move", "[temporal]") {
    const ShaderTarget target = all_targets[GENERATE(0, 5)];
    if (is_left_out(target)) return;
    const auto host = make_host(target);
    const FilmCase tested{"after 30 frames"};
    Film film(tested, {45, 27});
    Pixels actual;
    Pixels expected;
    for (int number = 0; number < 30; ++number) {
        const Size sizes[] = {{23, 14}, {15, 9}, {30, 18}};
        film.draw(sizes[number / 4 % 3]);
        actual = film.go_on(*host, Framing::flipped);
        expected = film.step_on_cpu().destination;
    }
    CHECK(reported(name_of(tested, *host), actual, expected).decibels >= 50);

    SECTION("and a flat colour stays as it is, though the driver may round halves down") {
        Film flat(tested, {45, 27});
        const glm::vec4 colour(0.3F, 0.9F, 0.6F, 0);
        for (int number = 0; number < 40; ++number) {
            flat.draw({23, 14});
            flat.fill_source(colour);
            actual = flat.go_on(*host, Framing::whole);
        }
        CHECK(distance_of(actual, Pixels(actual.size(), colour)).worst < half_step / 2);
    }
}

}  // namespace upres::test
