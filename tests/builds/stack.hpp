// Measures the stack that a function takes, by running it on one that was filled with a known byte.
#pragma once

#include <pthread.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace builds {

/// In bytes, or SIZE_MAX if no thread would start.
template <class Function>
std::size_t stack_of([[maybe_unused]] const Function& function) {
#if defined(__EMSCRIPTEN__)  // built without threads
    return SIZE_MAX;
#else
    constexpr unsigned char unused = 0xa5;
    std::vector<unsigned char> stack(std::size_t{2} << 20U, unused);
    struct Job {
        const Function& function;
        std::uintptr_t top;
    } job{function, 0};
    const auto start = [](void* data) -> void* {
        Job& own = *static_cast<Job*>(data);
        own.top = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
        own.function();
        return nullptr;
    };

    pthread_attr_t attributes;
    pthread_t thread{};
    pthread_attr_init(&attributes);
    const bool ran = pthread_attr_setstack(&attributes, stack.data(), stack.size()) == 0 &&
                     pthread_create(&thread, &attributes, start, &job) == 0 && pthread_join(thread, nullptr) == 0;
    pthread_attr_destroy(&attributes);
    if (!ran) return SIZE_MAX;
    const auto deepest = std::find_if(stack.begin(), stack.end(), [](unsigned char byte) { return byte != unused; });
    return job.top - reinterpret_cast<std::uintptr_t>(&*deepest);
#endif
}

}  // namespace builds
