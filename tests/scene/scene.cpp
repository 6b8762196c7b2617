#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <glm/glm.hpp>
#include <upres/upres.hpp>

#include "demo/sheet.hpp"

namespace {

constexpr upres::Size size{384, 216};

const demo::Inputs& inputs() {
    static const demo::Inputs rendered = demo::render_inputs(size, [](const std::string&) {});
    return rendered;
}

double share_of_bilinear(const demo::Trial& trial, const char* filter) {
    return trial.result_of(filter).error / trial.result_of("bilinear").error;
}

template <class Visit>
void each_pixel(upres::Size of, const Visit& visit) {
    for (int i = 0; i < of.width * of.height; ++i) visit(glm::ivec2(i % of.width, i / of.width));
}

}  // namespace

TEST_CASE("the scene's passes stay in their ranges, and show near things and sky") {
    const scene::Frame frame = scene::render({97, 55}, 1);
    const auto within = [](float value, float least, float greatest) { return value >= least && value <= greatest; };
    int out_of_range = 0;
    each_pixel(frame.colour.size, [&](glm::ivec2 at) {
        const bool good = within(length(frame.colour[at]), 0, std::sqrt(3.0F)) && within(frame.ao[at], 0, 1) &&
                          within(frame.fog[at], 0, 1) && within(length(frame.motion[at]), 0, 2) &&
                          within(length(frame.geometry.normals[at]), 0.999F, 1.001F);
        out_of_range += good ? 0 : 1;
    });
    CHECK(out_of_range == 0);
    const std::vector<float>& depth = frame.geometry.depth.pixels;
    CHECK(within(*std::min_element(depth.begin(), depth.end()), 2, 4));
    CHECK(*std::max_element(depth.begin(), depth.end()) == scene::far_plane);
}

TEST_CASE("half-size effects belong to the pixels that downsample_gbuffer picks") {
    const demo::Inputs& in = inputs();
    scene::Image<float> picked(in.low_ao.size);
    demo::require(upres::downsample_gbuffer({in.ao.view()}, picked.view(), {}));
    const bool same_ao = picked.pixels == in.low_ao.pixels;
    CHECK(same_ao);

    // Only the offset of the steps differs.
    const scene::Image<float> low_fog = scene::render_fog(in.low_geometry.depth, size);
    demo::require(upres::downsample_gbuffer({in.fog.view()}, picked.view(), {}));
    float worst = 0;
    each_pixel(picked.size, [&](glm::ivec2 at) { worst = std::max(worst, std::abs(picked[at] - low_fog[at])); });
    CHECK(worst < 0.05F);
}

TEST_CASE("the colour filters beat bilinear on the scene") {
    const demo::Trial trial = demo::colour_trial(inputs());
    CHECK(share_of_bilinear(trial, "fsr") < 0.92);
    CHECK(share_of_bilinear(trial, "neural") < 0.95 * share_of_bilinear(trial, "fsr"));

    // The forms that the demo leaves out.
    const upres::ConstView low = inputs().low_colour.view();
    demo::Picture soft(size);
    demo::Picture result(size);
    const auto share = [&](const upres::Status& status) {
        demo::require(status);
        return demo::error_of(result, trial.truth) / trial.result_of("bilinear").error;
    };
    upres::FsrOptions mobile;
    mobile.mobile = true;
    demo::require(upres::bilinear(low, soft.view()));
    CHECK(share(upres::rcas(soft.view(), result.view())) < 0.99);
    CHECK(share(upres::fsr(low, result.view(), mobile)) < 0.99);
    const double easu = share(upres::easu(low, result.view()));
    CHECK(easu < 0.92);
    CHECK(share_of_bilinear(trial, "fsr") < easu);
}

TEST_CASE("at time 0 and with no jitter, an aliased frame has the still passes' depth and motion") {
    const scene::AliasedFrame frame = scene::render_aliased(size, 0);
    const bool same =
        frame.depth.pixels == inputs().geometry.depth.pixels && frame.motion.pixels == inputs().motion.pixels;
    CHECK(same);
}

TEST_CASE("jitter moves the picture right and down, and motion leads back to the last frame") {
    constexpr upres::Size low{192, 108};
    const float time = GENERATE(-7.0F, 0.0F, 1885.0F);
    const scene::AliasedFrame now = scene::render_aliased(low, time);
    const scene::AliasedFrame moved = scene::render_aliased(low, time, {1, 1});
    const scene::AliasedFrame last = scene::render_aliased(low, time - 1);
    const auto inside = [&](glm::ivec2 at) { return clamp(at, glm::ivec2(0), glm::ivec2(low.width, low.height) - 1); };
    int misplaced = 0;
    float followed = 0;
    float unfollowed = 0;
    each_pixel(low, [&](glm::ivec2 at) {
        if (inside(at + 1) == at + 1) misplaced += std::abs(moved.depth[at + 1] / now.depth[at] - 1) > 1e-3F ? 1 : 0;
        if (length(now.motion[at]) < 0.9F) return;  // The nearest pixel would say little.
        followed += distance(now.colour[at], last.colour[inside(glm::ivec2(round(glm::vec2(at) - now.motion[at])))]);
        unfollowed += distance(now.colour[at], last.colour[at]);
    });
    CHECK(misplaced < 10);
    CHECK(followed < 0.7F * unfollowed);
}

TEST_CASE("on aliased frames, temporal beats the filters that see only one") {
    const demo::Trial trial = demo::aliased_trial(inputs());
    for (const char* other : {"bilinear", "fsr", "neural"}) {
        CHECK(trial.result_of("temporal").error < 0.8 * trial.result_of(other).error);
    }
}

TEST_CASE("the guided filters beat bilinear on the scene") {
    const demo::Trial motion = demo::motion_trial(inputs());
    CHECK(share_of_bilinear(motion, "joint_bilateral") < 0.7);
    CHECK(share_of_bilinear(motion, "multistep") < 0.75);
    CHECK(share_of_bilinear(motion, "side_window") < 0.85);
    const demo::Trial disparity = demo::disparity_trial(inputs());
    CHECK(share_of_bilinear(disparity, "multistep") < 0.9);

    // The noise mode's gain is on surfaces. Its RMS error is that of the few pixels at tall edges.
    const auto noisy_pixels = [&](const char* filter) {
        const demo::Picture& result = disparity.result_of(filter).picture;
        int count = 0;
        each_pixel(size, [&](glm::ivec2 at) { count += std::abs(result[at].x - disparity.truth[at].x) > 3 ? 1 : 0; });
        return count;
    };
    CHECK(noisy_pixels("multistep, noise") < 0.7 * noisy_pixels("bilinear"));
}

TEST_CASE("the depth-aware filters beat bilinear on the scene") {
    const demo::Trial ao = demo::ao_trial(inputs());
    CHECK(share_of_bilinear(ao, "depth_aware") < 0.9);
    CHECK(share_of_bilinear(ao, "depth_aware, normals") < share_of_bilinear(ao, "depth_aware"));
    const demo::Trial fog = demo::fog_trial(inputs());
    CHECK(share_of_bilinear(fog, "depth_aware") < 0.97);
    CHECK(share_of_bilinear(fog, "depth_aware_noisy") < 0.7);
}

TEST_CASE("crops keep their pixels and stay inside the picture") {
    const demo::Picture& colour = inputs().colour;
    const demo::Picture corner = demo::enlarged(colour, {1, 1}, {8, 6}, 3);
    REQUIRE(corner.size == upres::Size{24, 18});
    int changed = 0;
    const glm::ivec2 first(size.width - 8, size.height - 6);
    each_pixel(corner.size, [&](glm::ivec2 at) { changed += corner[at] == colour[first + at / 3] ? 0 : 1; });
    CHECK(changed == 0);
    CHECK(demo::labelled(corner, "a label far wider than its picture").size.width == 24);
}
