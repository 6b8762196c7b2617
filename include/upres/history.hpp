// What temporal() remembers from one frame to the next.
#pragma once

#include "execution.hpp"
#include "parameters.hpp"

namespace upres {
namespace detail {

/// All of a History but its memory. That has two halves, which take turns to hold the last frame and the next.
struct HistoryContents {
    bool grows = true;
    bool has_frame = false;
    int newest = 0;  ///< The half that holds the last frame.
    Size source = {};
    Size destination = {};
    int source_channels = 0;
    int destination_channels = 0;
    ColourEncoding encoding = {};
    bool opaque[2] = {};  ///< Whether a half's alpha is 1 throughout, so that it need not be read or written.
};

struct HistoryAccess;

}  // namespace detail

/// Keep one for each camera, and give it to one call at a time. It takes 16 bytes a destination pixel for RGBA, and 16
/// a source texel, plus a border. Its bytes are not a format to store.
///
/// It goes on through a change of the source's size, of a format or of the backend. It starts again when the
/// destination's size, a count of channels, `hdr` or `alpha` changes. A call that fails leaves it as it was.
class History {
public:
    /// Grows on the heap when it must, and keeps its contents.
    UPRES_INLINE History() = default;

    /// Uses the caller's memory, at any alignment, and never grows: a call that needs more fails. A dry run with the
    /// largest source gives the size, as Status::history_bytes().
    UPRES_INLINE History(void* memory, std::size_t bytes) : memory_(memory, bytes) { contents_.grows = false; }

    UPRES_INLINE History(History&& other) noexcept { *this = static_cast<History&&>(other); }
    UPRES_INLINE History& operator=(History&& other) noexcept {
        if (this == &other) return *this;
        memory_ = Workspace(static_cast<Workspace&&>(other.memory_));
        contents_ = other.contents_;
        other.contents_ = {};
        return *this;
    }
    History(const History&) = delete;
    History& operator=(const History&) = delete;
    UPRES_INLINE ~History() = default;

    /// Forgets the past and keeps the memory. Call it at a cut.
    UPRES_INLINE void reset() { contents_.has_frame = false; }

    [[nodiscard]] UPRES_INLINE std::size_t bytes() const { return memory_.bytes(); }

private:
    friend struct detail::HistoryAccess;

    Workspace memory_;
    detail::HistoryContents contents_ = {};
};

}  // namespace upres
