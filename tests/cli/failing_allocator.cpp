// For LD_PRELOAD, with glibc. It fails the allocation that UPRES_FAILED_ALLOCATION numbers, counting from 1 when the
// program first opens a file. With 0 it fails none, and prints their count at the end.
#include <dlfcn.h>

#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>

// NOLINTBEGIN(bugprone-reserved-identifier, readability-*): these are glibc's names
extern "C" {
void* __libc_malloc(std::size_t bytes);
void* __libc_calloc(std::size_t count, std::size_t bytes);
void* __libc_realloc(void* memory, std::size_t bytes);
void* __libc_memalign(std::size_t alignment, std::size_t bytes);
}

namespace {

std::atomic<bool> counting{false};
std::atomic<long> allocations{0};

long failed_allocation() {
    const char* number = std::getenv("UPRES_FAILED_ALLOCATION");
    return number == nullptr ? 0 : std::strtol(number, nullptr, 10);
}

bool fails() {
    if (!counting || ++allocations != failed_allocation()) return false;
    errno = ENOMEM;
    return true;
}

[[gnu::destructor]] void report() {
    if (failed_allocation() == 0) std::fprintf(stderr, "%ld", allocations.load());
}

}  // namespace

extern "C" {
void* malloc(std::size_t bytes) noexcept { return fails() ? nullptr : __libc_malloc(bytes); }
void* calloc(std::size_t count, std::size_t bytes) noexcept { return fails() ? nullptr : __libc_calloc(count, bytes); }
void* realloc(void* memory, std::size_t bytes) noexcept { return fails() ? nullptr : __libc_realloc(memory, bytes); }
void* aligned_alloc(std::size_t alignment, std::size_t bytes) noexcept {
    return fails() ? nullptr : __libc_memalign(alignment, bytes);
}
int posix_memalign(void** memory, std::size_t alignment, std::size_t bytes) noexcept {
    *memory = aligned_alloc(alignment, bytes);
    return *memory == nullptr ? ENOMEM : 0;
}
std::FILE* fopen(const char* name, const char* mode) {
    static const auto next = reinterpret_cast<decltype(&fopen)>(dlsym(RTLD_NEXT, "fopen"));
    counting = true;
    return next(name, mode);
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-*)
