// Sequences of temporal() calls on one history, with changing sizes, formats and backends, and wild values. Whatever
// came before, a call that fails leaves the history as it was, and one that succeeds writes only finite numbers.
#include <upres/reference/samplers.hpp>

#include "any_call.hpp"

namespace upres::test {
namespace {

UPRES_UNTRACED bool is_finite(const View& image) {
    for (int i = 0; i < image.width * image.height * image.channels; ++i) {
        const int pixel = i / image.channels;
        const std::uint32_t bits =
            reference::stored_bits(image, {pixel % image.width, pixel / image.width}, i % image.channels);
        if ((bits & detail::magnitude_bits) >= detail::infinity_bits) return false;
    }
    return true;
}

void try_sequence(Arguments& any) {
    // The caller's own memory: unaligned, dirty, and often too small.
    std::vector<std::uint8_t> memory(any.rarely() ? std::size_t{1} << any.number(8, 19) : 0, 0xff);
    History history = memory.empty() ? History() : History(memory.data() + 1, memory.size() - 1);
    History spared;  // gets only the calls that succeed
    Size high;
    int channels = 0;
    FsrOptions colour;
    for (int frame = 0, frames = any.number(2, 8); frame < frames; ++frame) {
        // These start the history again, so they seldom change.
        if (frame == 0 || any.rarely()) {
            high = {any.number(1, 70), any.number(1, 12)};
            channels = any.number(1, 4);
            colour = {{}, any.choice(Alpha::independent), any.flag()};
        }
        const Sizes sizes{{any.number(1, high.width), any.number(1, high.height)}, high, 0};
        Call call;
        call.colour = colour;
        call.grid = {GridKind::stretch, 0, any.real(-1, 1), any.real(-1, 1)};
        call.source = any.image(sizes.low, channels);
        call.destination = any.image(high, channels);
        add_frame(any, call, sizes);
        if (any.rarely()) history = History(std::move(history));
        if (any.number(0, 15) == 15) {
            history.reset();
            spared.reset();
        }

        const Execution how = any.execution();
        const auto before = any.blocks();
        if (!feed(history, call, how)) {
            require(any.blocks() == before, "a failure writes nothing");
            continue;
        }
        require(is_finite(call.destination), "the result is finite");
        const auto after = any.blocks();
        require(feed(spared, call, how).ok() && any.blocks() == after, "a failure leaves the history as it was");
    }
}

}  // namespace
}  // namespace upres::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    upres::test::Arguments any({data, data + size});
    upres::test::try_sequence(any);
    return 0;
}
