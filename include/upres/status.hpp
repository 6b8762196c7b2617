#pragma once

#include <cstdint>

#include "backend.hpp"

// Xlib defines Status as a macro. It is set aside for this file, and the other headers write CallStatus.
#pragma push_macro("Status")
#undef Status

namespace upres {

enum class StatusCode {
    ok,
    invalid_view,         ///< Null, empty, too large, or with impossible strides or channels.
    mismatch,             ///< Sizes or channel counts that do not go together.
    overlap,              ///< A destination shares bytes with another argument.
    invalid_option,       ///< NaN, out of range, or at odds with another option.
    unsupported_backend,  ///< See is_supported().
    out_of_memory,
};

/// What a call did. After a failure, nothing has been written. A Status never allocates.
class [[nodiscard]] Status {
public:
    static constexpr int capacity = 184;

    UPRES_INLINE Status() : Status(Backend::automatic) {}
    UPRES_INLINE explicit Status(Backend ran) : code_(StatusCode::ok), backend_(ran), message_{'o', 'k'} {}
    UPRES_INLINE Status(StatusCode code, const char* message) : code_(code), backend_(Backend::automatic), message_{} {
        for (int i = 0; i + 1 < capacity && message[i] != '\0'; ++i) message_[i] = message[i];
    }

    [[nodiscard]] UPRES_INLINE bool ok() const { return code_ == StatusCode::ok; }
    UPRES_INLINE explicit operator bool() const { return ok(); }
    [[nodiscard]] UPRES_INLINE StatusCode code() const { return code_; }

    /// Names the argument and the rule that it broke, or is "ok". It lives as long as this Status.
    [[nodiscard]] UPRES_INLINE const char* message() const { return message_; }

    /// The backend whose kernels ran, or in a dry run would have. Backend::automatic if there is none.
    [[nodiscard]] UPRES_INLINE Backend backend() const { return backend_; }

    /// The size of the smallest Workspace that this call fits in. It is known after a success, a dry run, and a failure
    /// for lack of memory; otherwise it is 0.
    [[nodiscard]] UPRES_INLINE std::uint64_t workspace_bytes() const { return workspace_bytes_; }

    UPRES_INLINE Status with_workspace_bytes(std::uint64_t bytes) const {
        Status copy = *this;
        copy.workspace_bytes_ = bytes;
        return copy;
    }

    /// The size of the smallest History that this call of temporal() fits in, known when workspace_bytes() is. It is 0
    /// for the other filters.
    [[nodiscard]] UPRES_INLINE std::uint64_t history_bytes() const { return history_bytes_; }

    UPRES_INLINE Status with_history_bytes(std::uint64_t bytes) const {
        Status copy = *this;
        copy.history_bytes_ = bytes;
        return copy;
    }

private:
    StatusCode code_;
    Backend backend_;
    char message_[capacity];
    std::uint64_t workspace_bytes_ = 0;
    std::uint64_t history_bytes_ = 0;
};

/// Another name for Status, for a program that includes Xlib.
using CallStatus = Status;

}  // namespace upres

#pragma pop_macro("Status")
