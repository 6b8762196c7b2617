#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

// For loops over every byte, whose coverage would guide nothing and cost most of the time.
#if defined(__clang__)
#define UPRES_UNTRACED __attribute__((no_sanitize("coverage")))
#else
#define UPRES_UNTRACED
#endif

inline void require(bool holds, const char* rule) {
    if (holds) return;
    std::fprintf(stderr, "broken: %s\n", rule);
    std::abort();
}
