#pragma once

#include "backend.hpp"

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

    /// The backend whose kernels ran; Backend::automatic if none did.
    [[nodiscard]] UPRES_INLINE Backend backend() const { return backend_; }

private:
    StatusCode code_;
    Backend backend_;
    char message_[capacity];
};

}  // namespace upres
