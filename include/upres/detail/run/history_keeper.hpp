// Takes a History through one call: whether it goes on, where its halves lie, and what the call leaves in it.
#pragma once

#include "../../history.hpp"
#include "../../options/temporal.hpp"

namespace upres::detail {

struct HistoryAccess {
    static UPRES_INLINE Workspace& memory(History& history) { return history.memory_; }
    static UPRES_INLINE HistoryContents& contents(History& history) { return history.contents_; }
};

inline namespace UPRES_FLAGS {

/// One half of a history's memory, laid out for these contents. Without memory, it only has sizes.
inline Generation generation_in(Workspace* memory, const HistoryContents& contents, int which) {
    Generation generation{{nullptr, contents.destination, contents.source_channels},
                          {nullptr, contents.source, 4},
                          contents.opaque[which]};
    if (memory == nullptr) return generation;
    constexpr std::size_t line = Arena::alignment;
    auto* const block = static_cast<std::byte*>(memory->reserve(0));
    const std::size_t half_bytes = (memory->bytes() - line) / (2 * line) * line;
    generation.result.memory =
        block + (line - reinterpret_cast<std::uintptr_t>(block) % line) + (which == 0 ? 0 : half_bytes);
    generation.state.memory = generation.result.memory + generation.result.bytes();
    return generation;
}

inline std::uint64_t bytes_of_generation(const HistoryContents& contents) {
    const Generation sizes = generation_in(nullptr, contents, 0);
    return sizes.result.bytes() + sizes.state.bytes();
}

/// The last frame of a history that has one.
inline Generation last_generation(History& history) {
    const HistoryContents& contents = HistoryAccess::contents(history);
    return generation_in(&HistoryAccess::memory(history), contents, contents.newest);
}

/// A history in the caller's memory must share no byte with the rest of a call.
inline void check_apart(Validator& check, History& history, const CallImages& images, const Execution& execution) {
    const void* const memory = HistoryAccess::memory(history).reserve(0);
    const auto apart = [&](const char* name, bool overlaps) {
        check.demand(!overlaps, StatusCode::overlap, "history overlaps %s: they must not share any bytes", name);
    };
    const auto touches = [&](const ConstView& image) {
        return check.ok() && image.data != nullptr && overlap(image, memory, history.bytes());
    };
    apart("source", touches(images.source));
    apart("depth", touches(images.depth));
    apart("motion", touches(images.motion));
    apart("reactive", touches(images.reactive));
    apart("destination", touches(images.destination));
    if (execution.workspace == nullptr || execution.workspace->bytes() == 0 || history.bytes() == 0) return;
    const auto own = reinterpret_cast<std::uintptr_t>(memory);
    const auto other = reinterpret_cast<std::uintptr_t>(execution.workspace->reserve(0));
    apart("workspace", own - other < execution.workspace->bytes() || other - own < history.bytes());
}

/// Until finish(), the history still holds all that it did.
class HistoryKeeper {
public:
    HistoryKeeper(History& history, const CallImages& images, const TemporalOptions& options)
        : memory_(HistoryAccess::memory(history)), last_(HistoryAccess::contents(history)) {
        next_ = {last_.grows,
                 true,
                 1 - last_.newest,
                 images.source.size(),
                 images.destination.size(),
                 images.source.channels,
                 images.destination.channels,
                 {options.alpha, options.hdr}};
    }

    [[nodiscard]] std::uint64_t bytes() const { return 2 * bytes_of_generation(next_) + Arena::alignment; }

    [[nodiscard]] bool make_room() {
        if (bytes() <= memory_.bytes()) return true;
        Workspace larger;
        if (!last_.grows || bytes() >= SIZE_MAX || larger.reserve(static_cast<std::size_t>(bytes())) == nullptr)
            return false;
        if (last_.has_frame) {
            std::memcpy(generation_in(&larger, last_, last_.newest).result.memory,
                        generation_in(&memory_, last_, last_.newest).result.memory,
                        static_cast<std::size_t>(bytes_of_generation(last_)));
        }
        last_.opaque[next_.newest] = false;
        memory_ = static_cast<Workspace&&>(larger);
        return true;
    }

    /// Points the pass to the two halves. There must be room.
    void lend(TemporalPass& pass) const {
        pass.has_history = goes_on();
        pass.last = generation_in(&memory_, goes_on() ? last_ : next_, last_.newest);
        pass.next = generation_in(&memory_, next_, next_.newest);
        pass.next.opaque = goes_on() && last_.opaque[next_.newest];
    }

    void finish(bool opaque) {
        next_.opaque[next_.newest] = opaque;
        next_.opaque[last_.newest] = goes_on() && last_.opaque[last_.newest];
        last_ = next_;
    }

private:
    [[nodiscard]] bool goes_on() const {
        return last_.has_frame && last_.destination == next_.destination &&
               last_.source_channels == next_.source_channels &&
               last_.destination_channels == next_.destination_channels && last_.encoding.hdr == next_.encoding.hdr &&
               last_.encoding.alpha == next_.encoding.alpha;
    }

    Workspace& memory_;
    HistoryContents& last_;
    HistoryContents next_ = {};
};

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
