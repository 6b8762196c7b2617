// The C interface gives the bytes that C++ gives, and a status for whatever C lets a caller get wrong.
#include <upres/upres.h>

#include <catch2/catch.hpp>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <string>

#include "support/test_image.hpp"

namespace upres::test {
namespace {

constexpr Size low{12, 8};
constexpr Size high{48, 32};

/// An image that either language can be given.
struct Both : Image {
    Both(Size size, int channels, unsigned seed = 0) : Image(size, channels, noise(seed, 0.1, 0.9)) {}
    upres_view c = upres_view_of_channels(view().data, UPRES_SCALAR_F32, view().width, view().height, channels(), 0, 0);
};

template <class Options>
Options defaults(upres_status (*fill)(Options*, size_t)) {
    Options options;
    REQUIRE(fill(&options, sizeof options).code == UPRES_OK);
    return options;
}

void require_refusal(const upres_status& status, int code, const char* words) {
    REQUIRE_THAT(status.message, Catch::Contains(words));
    REQUIRE(status.code == code);
}

struct Images {
    Both source{low, 3, 1}, grey{low, 1, 2}, low_depth{low, 1, 3}, low_guide{low, 3, 4};
    Both photo{high, 3, 5}, depth{high, 1, 6}, mip{{24, 16}, 3, 7};
    Both by_c{high, 3}, by_cpp{high, 3};

    void require_same(const upres_status& c, const Status& cpp) const {
        REQUIRE(c.message == std::string("ok"));
        REQUIRE(cpp.ok());
        REQUIRE(c.backend == static_cast<int>(cpp.backend()));
        REQUIRE(c.workspace_bytes == cpp.workspace_bytes());
        REQUIRE(c.history_bytes == cpp.history_bytes());
        REQUIRE(by_c.bytes() == by_cpp.bytes());
    }
};

TEST_CASE_METHOD(Images, "each filter gives C what it gives C++") {
    require_same(upres_neural(&source.c, &by_c.c, nullptr, nullptr), neural(source, by_cpp));
    require_same(upres_fsr(&source.c, &by_c.c, nullptr, nullptr), fsr(source, by_cpp));
    require_same(upres_easu(&source.c, &by_c.c, nullptr, nullptr), easu(source, by_cpp));
    require_same(upres_rcas(&photo.c, &by_c.c, nullptr, nullptr), rcas(photo, by_cpp));
    require_same(upres_bilinear(&source.c, &by_c.c, nullptr, nullptr), bilinear(source, by_cpp));

    const ConstView mips[] = {mip};
    const upres_guide c{photo.c, low_guide.c, &mip.c, 1};
    const Guide cpp{photo, low_guide, mips, 1};
    require_same(upres_joint_bilateral(&source.c, &c, &by_c.c, nullptr, nullptr), joint_bilateral(source, cpp, by_cpp));
    require_same(upres_multistep(&source.c, &c, &by_c.c, nullptr, nullptr), multistep(source, cpp, by_cpp));
    require_same(upres_side_window(&source.c, &c, &by_c.c, nullptr, nullptr), side_window(source, cpp, by_cpp));

    const upres_gbuffer full{depth.c, photo.c};
    const upres_gbuffer reduced{low_depth.c, low_guide.c};
    require_same(upres_depth_aware(&source.c, &full, &reduced, &by_c.c, nullptr, nullptr),
                 depth_aware(source, {depth, photo}, {low_depth, low_guide}, by_cpp));
    require_same(upres_downsample_gbuffer(&full, &grey.c, &source.c, nullptr, nullptr),
                 downsample_gbuffer({depth, photo}, low_depth, low_guide));
    REQUIRE(grey.bytes() == low_depth.bytes());
    REQUIRE(source.bytes() == low_guide.bytes());
}

TEST_CASE_METHOD(Images, "every kind of option reaches the filter") {
    auto c = defaults(upres_depth_aware_noisy_defaults);
    DepthAwareNoisyOptions cpp;
    const upres_gbuffer full{depth.c, {}};
    require_same(upres_depth_aware_noisy(&source.c, &full, nullptr, &by_c.c, &c, nullptr),
                 depth_aware_noisy(source, {depth}, {}, by_cpp, cpp));

    c.grid = {UPRES_GRID_POINTS, 4, 0.25F, -0.5F};
    cpp.grid = {GridKind::points, 4, 0.25F, -0.5F};
    c.holes.invalid_above = {1, 0.8F};
    cpp.holes.invalid_above = 0.8F;
    c.depth_encoding = {UPRES_DEPTH_REVERSED, 0.5F, {1, 20}};
    cpp.depth_encoding = {DepthKind::reversed, 0.5F, 20.0F};
    c.frame = cpp.frame = 4000000000U;
    c.classic = 256;
    cpp.classic = true;
    c.tint = {1, {1, 2, 3}};
    cpp.tint = Tint{1, 2, 3};
    c.noise_tile = mip.c;
    cpp.noise_tile = mip;
    require_same(upres_depth_aware_noisy(&grey.c, &full, nullptr, &by_c.c, &c, nullptr),
                 depth_aware_noisy(grey, {depth}, {}, by_cpp, cpp));
}

TEST_CASE_METHOD(Images, "a C view has any format, and strides that flip it and skip pixels") {
    for (int format = 0; format < format_count; ++format) {
        CAPTURE(upres_format_name(format));
        const std::byte* const last_row = photo.view().data + 9 * 400;
        upres_view c = upres_view_of(last_row, format, 10, 10, -400);
        ConstView cpp = view(last_row, static_cast<Format>(format), 10, 10, -400);
        c.pixel_stride = 2 * upres_format_bytes(format);
        cpp.pixel_stride *= 2;
        const upres_view written = upres_view_of_channels(by_c.c.data, UPRES_SCALAR_F32, 20, 20, c.channels, 0, 16);
        require_same(upres_bilinear(&c, &written, nullptr, nullptr),
                     bilinear(cpp, view(by_cpp.view().data, Scalar::f32, 20, 20, cpp.channels, 0, 16)));
    }
}

TEST_CASE("C's job system, region and workspace are used") {
    const Both source({200, 200}, 1, 1), by_c({400, 400}, 1), by_cpp({400, 400}, 1);
    int jobs = 0;
    auto how = defaults(upres_execution_defaults);
    how.threads = 3;
    how.region = {1, {5, 7, 390, 380}};
    how.parallel_for = {[](void* user, int count, upres_task task) {
                            for (int i = count - 1; i >= 0; --i) task.function(task.data, i);
                            *static_cast<int*>(user) += count;
                        },
                        &jobs};
    how.dry_run = 1;
    std::vector<char> memory(upres_neural(&source.c, &by_c.c, nullptr, &how).workspace_bytes);
    how.dry_run = 0;

    how.workspace = upres_workspace_create(memory.data(), memory.size() - 1);
    CHECK(upres_neural(&source.c, &by_c.c, nullptr, &how).code == UPRES_OUT_OF_MEMORY);
    CHECK(jobs == 0);
    upres_workspace_destroy(how.workspace);

    for (const bool grows : {false, true}) {
        how.workspace =
            grows ? upres_workspace_create(nullptr, 0) : upres_workspace_create(memory.data(), memory.size());
        CHECK(upres_neural(&source.c, &by_c.c, nullptr, &how).code == UPRES_OK);
        upres_workspace_destroy(how.workspace);
    }
    CHECK(jobs == 6);
    Execution execution;
    execution.region = Rect{5, 7, 390, 380};
    REQUIRE(neural(source, by_cpp, {}, execution).ok());
    CHECK(by_c.bytes() == by_cpp.bytes());
}

TEST_CASE_METHOD(Images, "a C history goes on from frame to frame, in the caller's memory, until it is reset") {
    const Both motion(low, 2, 8);
    auto options = defaults(upres_temporal_defaults);
    auto dry = defaults(upres_execution_defaults);
    dry.dry_run = 1;
    upres_frame frame{source.c, low_depth.c, motion.c, grey.c};
    upres_history* growing = upres_history_create(nullptr, 0);
    std::vector<char> memory(upres_temporal(&frame, growing, &by_c.c, nullptr, &dry).history_bytes);
    upres_history_destroy(growing);

    const std::unique_ptr<upres_history, void (*)(upres_history*)> c(upres_history_create(memory.data(), memory.size()),
                                                                     upres_history_destroy);
    History cpp;
    for (unsigned t = 0; t < 4; ++t) {
        if (t == 2) {
            upres_history_reset(c.get());
            cpp.reset();
        }
        options.jitter = upres_jitter(t, {low.width, low.height}, {high.width, high.height});
        require_same(upres_temporal(&frame, c.get(), &by_c.c, &options, nullptr),
                     temporal({source, low_depth, motion, grey}, cpp, by_cpp, {jitter(t, low, high)}));
    }
}

TEST_CASE_METHOD(Images, "C's matrices are GLM's") {
    const glm::mat4 now = glm::perspective(1.0F, 1.5F, 0.1F, 50.0F);
    const glm::mat4 before = glm::translate(now, {0.1F, 0.2F, 0.3F});
    upres_view motion = by_c.c;
    motion.channels = 2;
    require_same(upres_camera_motion(&depth.c, glm::value_ptr(now), glm::value_ptr(before), &motion, nullptr, nullptr),
                 camera_motion(depth, now, before, by_cpp.view().narrowed(0, 2)));

    glm::mat4 moved = now;
    CHECK(upres_jittered(glm::value_ptr(moved), {0.25F, -0.5F}, {12, 8}, 0, glm::value_ptr(moved)).code == UPRES_OK);
    CHECK(moved == jittered(now, {0.25F, -0.5F}, low, false));
}

TEST_CASE("C's small helpers answer as C++'s do") {
    CHECK(upres_version() == std::string(UPRES_VERSION_STRING));
    CHECK(upres_backend_name(upres_best_backend()) == std::string(name_of(best_backend())));
    CHECK(upres_is_supported(upres_best_backend()) == 1);
    CHECK(upres_is_supported(99) == 0);
    CHECK(upres_mip_bias({10, 10}, {40, 40}) == -2);
    const upres_fog_sample fog = upres_unpack_fog(upres_pack_fog({0.25F, 30}, 100), 100);
    CHECK(fog.intensity == Approx(0.25).margin(0.005));
    CHECK(fog.depth == Approx(30));
}

TEST_CASE_METHOD(Images, "a null pointer is refused by name") {
    const float matrix[16] = {};
    const upres_frame frame{source.c, {}, {}, {}};
    const upres_guide no_mips{photo.c, {}, nullptr, 2};
    require_refusal(upres_neural(nullptr, &by_c.c, nullptr, nullptr), UPRES_INVALID_VIEW, "source is null");
    require_refusal(upres_neural(&source.c, nullptr, nullptr, nullptr), UPRES_INVALID_VIEW, "destination is null");
    require_refusal(upres_multistep(&source.c, nullptr, &by_c.c, nullptr, nullptr), UPRES_INVALID_VIEW,
                    "guide is null");
    require_refusal(upres_multistep(&source.c, &no_mips, &by_c.c, nullptr, nullptr), UPRES_INVALID_VIEW,
                    "mips is null");
    require_refusal(upres_depth_aware(&source.c, nullptr, nullptr, &by_c.c, nullptr, nullptr), UPRES_INVALID_VIEW,
                    "depth is null");
    require_refusal(upres_downsample_gbuffer(nullptr, nullptr, nullptr, nullptr, nullptr), UPRES_INVALID_VIEW,
                    "is null");
    require_refusal(upres_temporal(&frame, nullptr, &by_c.c, nullptr, nullptr), UPRES_INVALID_OPTION,
                    "history is null");
    require_refusal(upres_camera_motion(&depth.c, nullptr, matrix, &by_c.c, nullptr, nullptr), UPRES_INVALID_OPTION,
                    "view_projection is null");
    require_refusal(upres_camera_motion(&depth.c, matrix, nullptr, &by_c.c, nullptr, nullptr), UPRES_INVALID_OPTION,
                    "last_view_projection is null");
    require_refusal(upres_jittered(matrix, {}, {1, 1}, 1, nullptr), UPRES_INVALID_OPTION, "result is null");
    require_refusal(upres_jittered(nullptr, {}, {1, 1}, 1, nullptr), UPRES_INVALID_OPTION, "projection is null");
    require_refusal(upres_fsr_defaults(nullptr, sizeof(upres_fsr_options)), UPRES_INVALID_OPTION, "is null");
    upres_history_reset(nullptr);
    upres_history_destroy(nullptr);
    upres_workspace_destroy(nullptr);
    CHECK(by_c.bytes() == by_cpp.bytes());
}

TEST_CASE_METHOD(Images, "a wrong enum or count is refused") {
    const auto refused = [&](const upres_view& view, const char* words) {
        require_refusal(upres_neural(&view, &by_c.c, nullptr, nullptr), UPRES_INVALID_VIEW, words);
    };
    for (const int wrong : {-1, 99, 256, INT32_MAX, INT32_MIN}) {
        refused(upres_view_of(source.c.data, wrong, 4, 4, 0), "unknown format");
        refused(upres_view_of_channels(source.c.data, wrong, 4, 4, 3, 0, 0), "unknown scalar");

        auto options = defaults(upres_neural_defaults);
        options.alpha = wrong;
        require_refusal(upres_neural(&source.c, &by_c.c, &options, nullptr), UPRES_INVALID_OPTION, "alpha is");
        auto how = defaults(upres_execution_defaults);
        how.backend = wrong;
        require_refusal(upres_neural(&source.c, &by_c.c, nullptr, &how), UPRES_UNSUPPORTED_BACKEND, "unknown");
        const upres_guide guide{photo.c, {}, &mip.c, wrong};
        require_refusal(upres_multistep(&source.c, &guide, &by_c.c, nullptr, nullptr), UPRES_INVALID_OPTION,
                        "mip_count");
    }
    CHECK(by_c.bytes() == by_cpp.bytes());
}

TEST_CASE_METHOD(Images, "a struct of an unknown size is refused, and nothing is written past that size") {
    for (const size_t size :
         {size_t{0}, size_t{4}, sizeof(upres_neural_options) - 4, sizeof(upres_neural_options) + 4}) {
        upres_neural_options options{};
        require_refusal(upres_neural_defaults(&options, size), UPRES_INVALID_OPTION, "size");
        CHECK(options.strength == 0);
        require_refusal(upres_neural(&source.c, &by_c.c, &options, nullptr), UPRES_INVALID_OPTION,
                        "options has a size");
    }
    const upres_execution zeroed{};
    require_refusal(upres_neural(&source.c, &by_c.c, nullptr, &zeroed), UPRES_INVALID_OPTION,
                    "execution has a size of 0");
}

}  // namespace
}  // namespace upres::test
