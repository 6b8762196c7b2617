#pragma once

#include <cstddef>
#include <cstdint>

#include "scalar.hpp"

#if defined(UPRES_ADDRESS_SANITIZER)
#include <sanitizer/asan_interface.h>
#endif

namespace upres::detail {
inline namespace UPRES_FLAGS {

/// Hands out cache-aligned pieces of a block. Without a block it only counts, so the code that lays memory out is also
/// the code that sizes it.
///
/// To AddressSanitizer the block is one object, so it would miss an overrun from one piece into the next. In such a
/// build each piece is followed by a gap, which is poisoned for as long as the arena lives.
class Arena {
public:
    static constexpr std::size_t alignment = 64;

    Arena() = default;
    Arena(std::byte* block, std::uint64_t bytes) : block_(block), capacity_(bytes) {}
    Arena(const Arena&) = delete;
    Arena& operator=(const Arena&) = delete;
#if defined(UPRES_ADDRESS_SANITIZER)
    ~Arena() { __asan_unpoison_memory_region(block_, static_cast<std::size_t>(capacity_)); }
#endif

    template <class T, class Count>
    T* take(Count count) {
        return static_cast<T*>(take_bytes(static_cast<std::uint64_t>(count) * sizeof(T)));
    }

    /// 64 bits, so that a 32-bit machine refuses a vast request and does not wrap it.
    [[nodiscard]] std::uint64_t used() const { return used_; }

private:
    UPRES_NOINLINE void* take_bytes(std::uint64_t bytes) {
        const std::uint64_t start = used_;
        used_ += (bytes + alignment - 1) / alignment * alignment;
#if defined(UPRES_ADDRESS_SANITIZER)
        used_ += 2 * alignment;
        if (block_ != nullptr) {
            __asan_poison_memory_region(block_ + start + bytes, static_cast<std::size_t>(used_ - start - bytes));
        }
#endif
        if (block_ == nullptr) return nullptr;
        UPRES_ASSERT(used_ <= capacity_);
        return block_ + start;
    }

    std::byte* block_ = nullptr;
    [[maybe_unused]] std::uint64_t capacity_ = 0;
    std::uint64_t used_ = 0;
};

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
