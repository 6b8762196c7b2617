// Built with -m flags that the CPU lacks, and linked first, so that the linker prefers its copy of any shared function.
#include <cstdlib>

#include "calls.hpp"

namespace {

/// Calling the filters from here must crash, or the test proves nothing.
void call_every_filter() {
    const float pixel = 0.5F;
    float result = 0;
    const upres::ConstView in = upres::view(&pixel, 1, 1, 1);
    builds::for_each_call([&](const builds::Call& call) {
        static_cast<void>(call.run({in, in, in, in, in, in, in, in, in, in}, upres::view(&result, 1, 1, 1), {}));
    });
}

__attribute__((constructor)) void call_if_asked() {
    if (std::getenv("CALL_WIDE") != nullptr) call_every_filter();
}

}  // namespace
