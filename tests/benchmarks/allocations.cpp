// Counts allocations by standing in for glibc's calloc and malloc, which operator new calls too.
#include <atomic>

#include "harness.hpp"

#if defined(__GLIBC__)
namespace {
std::atomic<std::size_t> count{0};
}

extern "C" void* __libc_malloc(std::size_t bytes);         // NOLINT(*-reserved-identifier, *-identifier-naming)
extern "C" void* __libc_calloc(std::size_t, std::size_t);  // NOLINT(*-reserved-identifier, *-identifier-naming)

extern "C" void* calloc(std::size_t nmemb, std::size_t size) noexcept {
    count.fetch_add(1, std::memory_order_relaxed);
    return __libc_calloc(nmemb, size);
}

extern "C" void* malloc(std::size_t bytes) noexcept {
    count.fetch_add(1, std::memory_order_relaxed);
    return __libc_malloc(bytes);
}

std::optional<std::size_t> bench::allocations() { return count.load(); }
#else
std::optional<std::size_t> bench::allocations() { return std::nullopt; }
#endif
