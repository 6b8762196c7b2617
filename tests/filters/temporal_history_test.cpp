// A History's memory and lifetime, and temporal's refusals.
#include <limits>

#include "clip.hpp"

namespace upres::test {
namespace {

using Catch::Contains;

const Clip clip{{48, 32}, {0.7F, 0.3F}, {}, {1.0, 0.5, 0.0, 1.0}};
constexpr Size low{24, 16};

Status dry_run(Size source, Size destination, int channels = 4) {
    History none;
    Execution execution;
    execution.dry_run = true;
    const auto shape = [&](Size size) { return view(static_cast<float*>(nullptr), size.width, size.height, channels); };
    const Status status = temporal({shape(source)}, none, shape(destination), {}, execution);
    CHECK(none.bytes() == 0);
    return status;
}

void warm(History& history, const Execution& execution = {}) {
    for (int t = 0; t < 3; ++t) clip.take(t, low).run(history, clip.size, execution);
}

bool goes_on(History& history, const Take& take, Size size = clip.size, Backend backend = Backend::automatic) {
    return greatest_difference(take.run(history, size, on(backend)), first_frame(take, size, backend)) > 0;
}

}  // namespace

TEST_CASE("a history takes 16 bytes a pixel and 16 a texel, plus its border") {
    const auto bordered = [](Size size) {
        return static_cast<std::uint64_t>(size.width + 32) * static_cast<unsigned>(size.height + 9);
    };
    for (const Size size : {Size{1920, 1080}, Size{max_side, max_side}, Size{7, 3}}) {
        const Size source{size.width / 2, size.height / 2};
        CHECK(dry_run(source, size).history_bytes() <= 16 * (bordered(size) + bordered(source)) + 512);
        CHECK(dry_run(source, size, 1).history_bytes() < dry_run(source, size).history_bytes());
    }
}

TEST_CASE("a fixed history of the dry run's size serves every smaller source, whatever it held") {
    const auto bytes = static_cast<int>(dry_run({31, 20}, clip.size).history_bytes());
    on_every_backend([&](Backend backend) {
        for (const Layout layout : {Layout::page_end, Layout::page_start, Layout::cropped}) {
            const Image memory({bytes, 1}, 1, Scalar::u8, layout);
            History fixed(memory.view().data, static_cast<std::size_t>(bytes));
            History grown;
            int t = 0;
            for (const Size source : {Size{9, 7}, low, Size{31, 20}, Size{31, 20}, Size{12, 20}}) {
                const Take take = clip.take(t++, source);
                CHECK(take.run(fixed, clip.size, on(backend)).bytes() ==
                      take.run(grown, clip.size, on(backend)).bytes());
            }
            CHECK(grown.bytes() == fixed.bytes());
            CHECK(memory.untouched_outside({0, 0, bytes, 1}));
        }
    });
}

TEST_CASE("a history starts again at a cut and when its meaning changes, and otherwise goes on") {
    History history;
    warm(history);
    Take take = clip.take(3, low);
    SECTION("another backend") {
        on_every_backend([&](Backend backend) { CHECK(goes_on(history, take, clip.size, backend)); });
    }
    SECTION("another source size") { CHECK(goes_on(history, clip.take(3, clip.size))); }
    SECTION("a move") {
        History other(std::move(history));
        History third;
        third = std::move(other);
        CHECK(goes_on(third, take));
        CHECK_FALSE(goes_on(other, take));  // NOLINT(bugprone-use-after-move): what is left must be usable
    }
    SECTION("a cut") {
        history.reset();  // NOLINT(bugprone-use-after-move): each section starts afresh
        CHECK_FALSE(goes_on(history, take));
        CHECK(goes_on(history, take));
    }
    SECTION("another destination size") { CHECK_FALSE(goes_on(history, take, {47, 32})); }
    SECTION("other channels") { CHECK_FALSE(goes_on(history, {swizzled(take.colour, {0, 1, 2})})); }
    SECTION("HDR") {
        take.options.hdr = true;
        CHECK_FALSE(goes_on(history, take));
    }
    SECTION("another alpha") {
        take.options.alpha = Alpha::premultiplied;
        CHECK_FALSE(goes_on(history, take));
    }
}

TEST_CASE("a call of temporal that fails leaves the destination and the history as they were") {
    std::vector<std::byte> memory(dry_run(low, clip.size).history_bytes());
    History history(memory.data(), memory.size());
    History witness;
    warm(history);
    warm(witness);
    const std::vector<std::byte> before = memory;
    const Take good = clip.take(3, low);
    const Image poisoned(clip.size, 4);

    struct Arguments {
        Frame frame;
        View destination;
        TemporalOptions options;
        Execution execution;
    };
    const auto refuses = [&](StatusCode code, const char* words, const std::function<void(Arguments&)>& spoil) {
        Arguments call{good.frame(), poisoned, good.options, {}};
        spoil(call);
        const Status status = temporal(call.frame, history, call.destination, call.options, call.execution);
        CHECK(status.code() == code);
        CHECK_THAT(status.message(), Contains(words));
        return status.history_bytes();
    };
    const Image wide({49, 16}, 4, flat(0));
    const Image larger({40, 30}, 4, flat(0));
    const View inside = view(memory.data() + 100, Scalar::u8, low.width, low.height, 4);
    Workspace tiny(nullptr, 0);
    Workspace shared(memory.data() + 8, 64);
    constexpr float nan = std::numeric_limits<float>::quiet_NaN();

    refuses(StatusCode::invalid_view, "source", [](Arguments& c) { c.frame = {}; });
    refuses(StatusCode::mismatch, "smaller than source", [&](Arguments& c) { c.frame = {wide}; });
    refuses(StatusCode::mismatch, "depth is 49x16", [&](Arguments& c) { c.frame.depth = wide; });
    refuses(StatusCode::mismatch, "motion is 49x16", [&](Arguments& c) { c.frame.motion = wide; });
    refuses(StatusCode::mismatch, "motion has 1 channel", [&](Arguments& c) { c.frame.motion = good.depth; });
    refuses(StatusCode::mismatch, "reactive has 2 channels", [&](Arguments& c) { c.frame.reactive = good.motion; });
    refuses(StatusCode::mismatch, "source has 1", [&](Arguments& c) { c.frame.colour = good.depth; });
    refuses(StatusCode::overlap, "destination overlaps motion", [](Arguments& c) {
        c.frame.motion = c.destination.cropped({0, 0, 24, 16});
    });
    refuses(StatusCode::overlap, "history overlaps source", [&](Arguments& c) { c.frame.colour = inside; });
    refuses(StatusCode::overlap, "history overlaps motion", [&](Arguments& c) { c.frame.motion = inside; });
    refuses(StatusCode::overlap, "history overlaps depth",
            [&](Arguments& c) { c.frame.depth = inside.narrowed(1, 1); });
    refuses(StatusCode::overlap, "history overlaps destination", [&](Arguments& c) { c.destination = inside; });
    refuses(StatusCode::overlap, "history overlaps workspace", [&](Arguments& c) { c.execution.workspace = &shared; });
    refuses(StatusCode::invalid_option, "region", [](Arguments& c) { c.execution.region = Rect{0, 0, 4, 4}; });
    refuses(StatusCode::invalid_option, "threads", [](Arguments& c) { c.execution.threads = -1; });
    refuses(StatusCode::invalid_option, "jitter.y", [](Arguments& c) { c.options.jitter.y = 1.5F; });
    refuses(StatusCode::invalid_option, "history_scale", [](Arguments& c) { c.options.history_scale = 0; });
    refuses(StatusCode::invalid_option, "motion_scale.x", [](Arguments& c) { c.options.motion_scale.x = nan; });
    refuses(StatusCode::out_of_memory, "workspace needs", [&](Arguments& c) {
        c.options.hdr = true;  // which would have reset the history
        c.execution.workspace = &tiny;
    });
    CHECK(refuses(StatusCode::out_of_memory, "history needs", [&](Arguments& c) { c.frame = {larger}; }) ==
          dry_run(larger.size(), clip.size).history_bytes());

    CHECK(poisoned.untouched_outside({}));
    CHECK(memory == before);
    CHECK(good.run(history, clip.size).bytes() == good.run(witness, clip.size).bytes());
}

TEST_CASE("a history that grew for a call which then failed keeps its contents") {
    History history;
    History witness;
    warm(history);
    warm(witness);
    Workspace tiny(nullptr, 0);
    Execution starved;
    starved.workspace = &tiny;
    CHECK_FALSE(temporal({Image({60, 40}, 4, flat(0))}, history, Image({90, 70}, 4), {}, starved));
    CHECK(clip.take(3, low).run(history, clip.size).bytes() == clip.take(3, low).run(witness, clip.size).bytes());
}

TEST_CASE("temporal reads and writes formats") {
    History packed_history;
    History plain_history;
    std::vector<std::uint32_t> source(std::size_t{24} * 16);
    std::vector<std::uint32_t> screen(std::size_t{48} * 32);
    const View packed = view(source.data(), Format::bgrx8, 24, 16);
    const Image decoded(low, 3);
    const Image shown(clip.size, 3);
    for (int t = 0; t < 3; ++t) {
        Take take = clip.take(t, low);
        REQUIRE(neural(take.colour, packed));
        REQUIRE(neural(packed, decoded));
        REQUIRE(temporal({packed, take.depth, take.motion}, packed_history,
                         view(screen.data(), Format::rgb10a2, 48, 32), take.options));
        REQUIRE(neural(view(screen.data(), Format::rgb10a2, 48, 32), shown));
        take.colour = decoded;
        CHECK(greatest_difference(shown, take.run(plain_history, clip.size)) < 1.0 / 1023);
    }
}

}  // namespace upres::test
