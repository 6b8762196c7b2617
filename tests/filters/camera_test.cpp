// The helpers around a renderer's camera: jitter, jittered, mip_bias and camera_motion.
#include <glm/gtc/matrix_transform.hpp>
#include <limits>

#include "support/sweep.hpp"

namespace upres::test {
namespace {

constexpr Size size{37, 21};
const glm::dmat4 identity(1.0);

/// Where a point is drawn: x and y with texels' centres at whole numbers, then z / w and w.
glm::dvec4 drawn(const glm::dmat4& view_projection, const glm::dvec4& point, bool y_up) {
    const glm::dvec4 clip = view_projection * point;
    return {(1 + clip.x / clip.w) * size.width / 2 - 0.5,
            (1 + (y_up ? -clip.y : clip.y) / clip.w) * size.height / 2 - 0.5, clip.z / clip.w, clip.w};
}

struct Lens {
    const char* name;
    glm::dmat4 projection;
    ClipDepth clip_depth;
};

std::vector<Lens> lenses() {
    glm::dmat4 endless = glm::perspectiveRH_ZO(1.0, 1.7, 0.5, 50.0);
    endless[2].z = 0;
    endless[3].z = 0.5;
    return {{"OpenGL", glm::perspectiveRH_NO(1.0, 1.7, 0.5, 50.0), ClipDepth::minus_one_to_one},
            {"Direct3D", glm::perspectiveRH_ZO(1.0, 1.7, 0.5, 50.0), ClipDepth::zero_to_one},
            {"reversed", glm::perspectiveRH_ZO(1.0, 1.7, 50.0, 0.5), ClipDepth::zero_to_one},
            {"reversed and infinite", endless, ClipDepth::zero_to_one},
            {"orthographic", glm::orthoRH_NO(-3.0, 4.0, -2.0, 2.0, 0.5, 50.0), ClipDepth::minus_one_to_one},
            {"linear", glm::perspectiveRH_NO(1.0, 1.7, 0.5, 50.0), ClipDepth::linear}};
}

}  // namespace

TEST_CASE("jitter is the Halton sequence, and repeats after eight samples a pixel") {
    const Float2 second = jitter(1, {960, 540}, {1920, 1080});
    CHECK(second.x == Approx(-0.25));
    CHECK(second.y == Approx(1.0 / 6));
    for (const auto& [destination, period] :
         {std::pair{Size{100, 100}, 8}, {{150, 150}, 18}, {{170, 130}, 18}, {{200, 200}, 32}}) {
        const auto at = [large = destination](std::int64_t frame) { return jitter(frame, {100, 100}, large).x; };
        for (int t = 1; t < period; ++t) CHECK(at(t) != at(0));
        CHECK(at(period) == at(0));
        CHECK(at(-1) == at(period - 1));
        CHECK(std::abs(at(std::numeric_limits<std::int64_t>::min())) < 0.5F);
    }
    CHECK(std::abs(jitter(5, {}, {-3, 0}).y) < 0.5F);
}

TEST_CASE("mip_bias is minus the logarithm of the ratio") {
    CHECK(mip_bias({960, 540}, {1920, 1080}) == Approx(-1));
    CHECK(mip_bias({640, 360}, {1920, 1080}) == Approx(-std::log2(3)));
    CHECK(mip_bias(size, size) == 0);
}

TEST_CASE("a jittered projection moves the picture right and down by the jitter, and keeps depth") {
    const glm::dvec4 point(0.4, -0.7, -6, 1);
    for (const Lens& lens : lenses()) {
        for (const bool y_up : {true, false}) {
            const glm::dvec4 moved = drawn(jittered(lens.projection, {0.25F, -0.375F}, size, y_up), point, y_up) -
                                     drawn(lens.projection, point, y_up);
            CHECK(glm::length(moved - glm::dvec4(0.25, -0.375, 0, 0)) < 1e-9);
        }
    }
}

TEST_CASE("camera_motion gives how far each point has moved, for every kind of projection") {
    const glm::dmat4 camera = glm::lookAt(glm::dvec3(1, 2, 3), glm::dvec3(0, 1.5, -4), glm::dvec3(0, 1, 0));
    const glm::dmat4 last_camera =
        glm::lookAt(glm::dvec3(1.2, 1.9, 3.3), glm::dvec3(0.5, 1.4, -4), glm::dvec3(0.1, 1, 0));
    const Pattern distance = noise(3, 1, 30);
    for (const Lens& lens : lenses()) {
        const CameraMotionOptions options{{0.3F, -0.4F}, lens.clip_depth, GENERATE(true, false)};
        INFO(lens.name << (options.y_up ? ", y up" : ", y down"));
        const glm::dmat4 now = lens.projection * camera;
        const glm::dmat4 last = lens.projection * last_camera;
        const glm::dmat4 unproject =
            glm::inverse(jittered(lens.projection, options.jitter, size, options.y_up) * camera);
        const Image depth(size, 1);
        const Image expected(size, 2, [&](int x, int y, int c) {
            const double z = drawn(lens.projection, {0, 0, -distance(x, y, 0), 1}, true).z;
            const glm::dvec4 point =
                unproject * glm::dvec4((2 * x + 1.0) / size.width - 1,
                                       ((2 * y + 1.0) / size.height - 1) * (options.y_up ? -1 : 1), z, 1);
            const bool linear = lens.clip_depth == ClipDepth::linear;
            depth.set(x, y, 0,
                      linear                                      ? -distance(x, y, 0)
                      : lens.clip_depth == ClipDepth::zero_to_one ? z
                                                                  : (z + 1) / 2);
            return (drawn(now, point, options.y_up) - drawn(last, point, options.y_up))[c];
        });
        on_every_backend([&](Backend backend) {
            const Image motion(size, 2);
            REQUIRE(camera_motion(depth, glm::mat4(now), glm::mat4(last), motion, options, on(backend)));
            CHECK(greatest_difference(motion, expected) < 2e-4);
            REQUIRE(camera_motion(depth, now, now, motion, options, on(backend)));
            CHECK(greatest_difference(motion, flat(0)) == 0);
        });
    }
}

TEST_CASE("camera_motion handles the sky, NaN, and what was behind the camera") {
    const glm::dmat4 lens = lenses()[0].projection;
    const Image depth({3, 1}, 1, flat(2));
    depth.set(0, 0, 0, std::numeric_limits<double>::infinity());
    depth.set(1, 0, 0, std::numeric_limits<double>::quiet_NaN());
    on_every_backend([&](Backend backend) {
        const Image motion({3, 1}, 2, Scalar::f16);
        REQUIRE(
            camera_motion(depth, lens, glm::translate(lens, {1, 0, 5}), motion, {{}, ClipDepth::linear}, on(backend)));
        CHECK(greatest_difference(motion, [](int x, int /*y*/, int /*c*/) { return x == 2 ? 32768 : 0; }) < 1e-6);
    });
}

TEST_CASE("camera_motion names what is wrong, and writes nothing") {
    using Catch::Contains;
    const Image depth(size, 1, flat(0.5));
    const Image motion(size, 2);
    glm::dmat4 broken = identity;
    broken[1].y = std::numeric_limits<double>::quiet_NaN();
    CHECK_THAT(camera_motion(depth, glm::dmat4(0.0), identity, motion).message(), Contains("no inverse"));
    CHECK_THAT(camera_motion(depth, identity, broken, motion).message(), Contains("last_view_projection holds NaN"));
    CHECK_THAT(camera_motion(depth, identity, identity, motion, {{}, ClipDepth::linear}).message(),
               Contains("perspective"));
    CHECK_THAT(camera_motion(Image({3, 3}, 1), identity, identity, motion).message(), Contains("depth is 3x3"));
    CHECK_THAT(camera_motion(depth, identity, identity, Image(size, 3)).message(), Contains("must have 2"));
    CHECK_THAT(camera_motion(depth, identity, identity, Image(size, 2, Scalar::u8)).message(), Contains("integers"));
    CHECK(camera_motion(motion.view().narrowed(0, 1), identity, identity, motion).code() == StatusCode::overlap);
    CHECK(motion.untouched_outside({}));
}

}  // namespace upres::test
