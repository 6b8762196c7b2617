// The share of the machine that a container gives this process. More threads than that only get it throttled.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "../../execution.hpp"
#include "../core/scalar.hpp"

namespace upres::detail {
inline namespace UPRES_FLAGS {

#if defined(__linux__)
/// Calls `use` with each line of a file, less its end. A missing file has no lines.
template <class Use>
void for_each_line(const char* root, const char* folder, const char* name, const Use& use) {
    char text[1024];
    if (std::snprintf(text, sizeof text, "%s%s/%s", root, folder, name) >= static_cast<int>(sizeof text)) return;
    std::FILE* const file = std::fopen(text, "re");
    if (file == nullptr) return;
    while (std::fgets(text, sizeof text, file) != nullptr) {
        text[std::strcspn(text, "\n")] = 0;
        use(text);
    }
    static_cast<void>(std::fclose(file));
}

/// The cores, rounded up, that the tightest of this process's control groups allows. `proc` is /proc/self and `groups`
/// /sys/fs/cgroup. Each group's parents count too: in a container, the root is often all that is mounted.
inline int cores_in_quota(const char* proc, const char* groups) {
    long long cores = max_threads;
    for_each_line(proc, "", "cgroup", [&](char* line) {
        // "0::/path" in version 2, and such as "4:cpu,cpuacct:/path" in version 1.
        const bool unified = std::strncmp(line, "0::", 3) == 0;
        if (!unified && std::strstr(line, "cpu,") == nullptr && std::strstr(line, "cpu:") == nullptr) return;
        char folder[1024];
        const char* const path = std::strchr(line, '/');
        if (path == nullptr || std::snprintf(folder, sizeof folder, "%s%s/", unified ? "" : "/cpu", path) < 0) return;
        while (char* const slash = std::strrchr(folder, '/')) {
            *slash = 0;
            long long time = 0;  // without a quota it is "max" or -1
            long long period = 0;
            for_each_line(groups, folder, unified ? "cpu.max" : "cpu.cfs_quota_us", [&](char* text) {
                time = std::strtoll(text, &text, 10);
                period = std::strtoll(text, nullptr, 10);
            });
            for_each_line(groups, folder, "cpu.cfs_period_us",
                          [&](char* text) { period = std::strtoll(text, nullptr, 10); });
            if (time > 0 && period > 0) cores = min_of(cores, (time - 1) / period + 1);
        }
    });
    return static_cast<int>(cores);
}

/// Read once, as it takes longer than a small call does.
inline int cores_in_quota() {
    static const int cores = cores_in_quota("/proc/self", "/sys/fs/cgroup");
    return cores;
}
#else
inline int cores_in_quota() { return max_threads; }
#endif

}  // namespace UPRES_FLAGS
}  // namespace upres::detail
