#pragma once

#include <cstddef>
#include <cstdint>

#include "scalar.hpp"

namespace upres::detail {

/// Hands out cache-aligned pieces of a block. Without a block it only counts, so the code that lays memory out is also
/// the code that sizes it.
class Arena {
public:
    static constexpr std::size_t alignment = 64;

    UPRES_INLINE explicit Arena(std::byte* block = nullptr) : block_(block) {}

    template <class T, class Count>
    UPRES_INLINE T* take(Count count) {
        const std::uint64_t start = used_;
        used_ += (static_cast<std::uint64_t>(count) * sizeof(T) + alignment - 1) / alignment * alignment;
        return block_ != nullptr ? static_cast<T*>(static_cast<void*>(block_ + start)) : nullptr;
    }

    /// 64 bits, so that a 32-bit machine refuses a vast request and does not wrap it.
    [[nodiscard]] UPRES_INLINE std::uint64_t used() const { return used_; }

private:
    std::byte* block_;
    std::uint64_t used_ = 0;
};

}  // namespace upres::detail
